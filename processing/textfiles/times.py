"""Dates and times as people and spreadsheets spell them. A time with no zone is UTC."""

import re
import unicodedata
import warnings
from collections.abc import Iterable
from datetime import UTC, date, datetime, timedelta

from dateutil import parser

_DAY_AND_MONTH = re.compile(r"(\d{1,2})([/.-])(\d{1,2})\2(\d{4}|\d{2})(?!\d)", re.ASCII)
_DATE_THEN_BARE_CLOCK = re.compile(r"^(\S+[ T])(\d\d)(\d\d) ?(?:Z|UTC)?$", re.ASCII)
_NUMBER = re.compile(r"\d+([.,]\d+)?", re.ASCII)
_NAMED_OFFSET = re.compile(r"(?:UTC|GMT) ?(?=[+-]\d)")
_COMPACT_FORMATS = {8: "%Y%m%d", 12: "%Y%m%d%H%M", 14: "%Y%m%d%H%M%S"}
_SPREADSHEET_EPOCH = datetime(1899, 12, 30, tzinfo=UTC)
_SPREADSHEET_DAYS = (20_000, 80_000)
YEARS = range(1900, 2200)
_LONGEST_TIME = 64


def format_time(time: datetime) -> str:
    """ISO 8601 in UTC, to the second."""
    return time.astimezone(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def parse_time(text: str, day_first: bool | None = None) -> datetime:
    """A date, with or without a time of day, in UTC.

    Takes ISO 8601, month names, day and month in either order, YYYYMMDDHHMM, Unix seconds or
    milliseconds, and spreadsheet serial days. Raises ValueError for anything else, and for a date like
    01/02/2024 unless `day_first` settles it.
    """
    cleaned = unicodedata.normalize("NFKC", text[: _LONGEST_TIME + 1]).strip().upper()
    if day_first is None and is_ambiguous(cleaned):
        raise ValueError(f"{text!r} could be day first or month first; write dates as YYYY-MM-DD")
    try:
        time = _from_number(cleaned) if _NUMBER.fullmatch(cleaned) else _from_words(cleaned, day_first)
        time = time.astimezone(UTC) if time.tzinfo else time.replace(tzinfo=UTC)
    except (ValueError, ArithmeticError, OSError, parser.UnknownTimezoneWarning):
        time = None
    if time is None or time.year not in YEARS or len(text) > _LONGEST_TIME:
        raise ValueError(f"{text[:_LONGEST_TIME]!r} is not a date and time like 2024-01-14T04:48Z")
    return time


def is_ambiguous(text: str) -> bool:
    """Whether swapping day and month gives another valid date."""
    parts = _DAY_AND_MONTH.match(text)
    return bool(parts and _shown_order(text) is None and int(parts[1]) != int(parts[3]))


def find_day_first(cells: Iterable[str], near: date | None = None) -> bool | None:
    """Whether a column puts the day first: as its dates show, else as brings one closest to `near`."""
    distinct = set(cells)
    shown = {_shown_order(cell) for cell in distinct} - {None}
    if shown:
        return shown.pop() if len(shown) == 1 else None
    ambiguous = list(filter(is_ambiguous, distinct))
    if near is None or not ambiguous:
        return None
    try:
        day_gap, month_gap = (
            min(abs(parse_time(cell, day_first).date() - near) for cell in ambiguous)
            for day_first in (True, False)
        )
    except ValueError:
        return None
    return None if day_gap == month_gap else day_gap < month_gap


def _shown_order(text: str) -> bool | None:
    parts = _DAY_AND_MONTH.match(text)
    if parts is None:
        return None
    if int(parts[3]) > 12:
        return False
    # Only day-first countries write dates with points.
    return True if int(parts[1]) > 12 or parts[2] == "." else None


def _from_number(text: str) -> datetime:
    if text.isdigit() and len(text) in _COMPACT_FORMATS:
        return datetime.strptime(text, _COMPACT_FORMATS[len(text)]).replace(tzinfo=UTC)
    # As Unix time, ten digits that start so would lie after 2030.
    if text.isdigit() and len(text) == 10 and "197" <= text[:3] <= "209":
        return datetime.strptime(text, "%Y%m%d%H").replace(tzinfo=UTC)
    number = float(text.replace(",", "."))
    if _SPREADSHEET_DAYS[0] < number < _SPREADSHEET_DAYS[1]:
        return _SPREADSHEET_EPOCH + timedelta(seconds=round(number * 86400))
    if 1e8 < number < 1e10:
        return datetime.fromtimestamp(number, UTC)
    if 1e12 < number < 1e13:
        return datetime.fromtimestamp(number / 1000, UTC)
    # This includes 2.02401E+11, a YYYYMMDDHHMM whose digits a spreadsheet has thrown away.
    raise ValueError(text)


def _from_words(text: str, day_first: bool | None) -> datetime:
    try:
        return datetime.fromisoformat(text)
    except ValueError:
        pass
    if _DAY_AND_MONTH.match(text):
        shown = _shown_order(text)
        day_first = bool(day_first if shown is None else shown)
        text = _DATE_THEN_BARE_CLOCK.sub(r"\1\2:\3", text)
    else:
        day_first = False
    # dateutil reads UTC+2 as POSIX does, two hours behind.
    text = _NAMED_OFFSET.sub("", text)
    with warnings.catch_warnings():
        warnings.simplefilter("error", parser.UnknownTimezoneWarning)
        # dateutil fills what is absent from a default, so two defaults expose a partial date.
        first, second = (
            parser.parse(text, dayfirst=day_first, default=default)
            for default in (datetime(2000, 1, 1, tzinfo=UTC), datetime(2004, 3, 2, tzinfo=UTC))
        )
    if first != second:
        raise ValueError(text)
    return first
