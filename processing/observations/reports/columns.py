"""The time and place columns of a table of observations, under the names and spellings that people use."""

import re
from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta
from itertools import chain

from processing.textfiles import Table
from processing.textfiles.numbers import is_missing

LAT_NAMES = ("lat", "latitude", "lat_deg", "latitude_deg", "lat_n", "latitude_n")
LON_NAMES = ("lon", "longitude", "long", "lng", "lon_deg", "longitude_deg", "lon_e", "longitude_e")

FEED_TIME_NAMES = ("observation_time", "valid", "obs_time")
_STAMP_NAMES = (
    *FEED_TIME_NAMES,
    *("datetime", "datetime_utc", "timestamp", "timestamp_utc", "valid_time", "valid_utc", "report_time"),
    "when",
)
_CLOCK_NAMES = ("time", "time_utc", "utc_time", "time_z", "utc", "zulu")
_DATE_NAMES = ("date", "date_utc", "utc_date", "report_date", "obs_date", "observation_date", "day")
TIME_NAMES = (*_STAMP_NAMES, *_CLOCK_NAMES, *_DATE_NAMES)

_DATE = re.compile(
    r"\d{1,4}([-/.])\w{1,3}\1\d{2}|\d{12}$|\d{1,2} [A-Za-z]{3,9} \d{4}|[A-Za-z]{3,9} \d{1,2}, \d{4}"
)
_SHOWS_CLOCK = re.compile(r":|\dT\d|^\d{10}|\d ?(?:Z|UTC)$| 0000$", re.IGNORECASE)
_CLOCK_END = r" ?(?P<half>[AP]M)? ?(?:Z|UTC)?"
_CLOCKS = tuple(
    re.compile(form + _CLOCK_END, re.IGNORECASE | re.ASCII)
    for form in (
        r"(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d{1,6})?))?",
        r"(?P<hour>\d\d)(?P<minute>\d\d)(?P<second>\d\d)",
        # A spreadsheet takes the zeros off 0130 and 0005.
        r"(?P<hour>\d{0,2}?)(?P<minute>\d\d?)(?P<second>)",
    )
)
_FRACTION_OF_DAY = re.compile(r"0[.,]\d{1,20}", re.ASCII)
_LONGEST_CLOCK = len("18:00:00")


def table_times(table: Table, day: date | None) -> list[datetime | date | None]:
    """Each row's time, or its date where that is all that it gives. `day` serves rows with a clock alone."""
    if all(table.has(part) for part in ("year", "month", "day")):
        table = _with_joined_parts(table)
    column = next((name for name in (*_STAMP_NAMES, *_CLOCK_NAMES) if table.has(name)), None)
    date_column = _date_column(table, column)
    cells = table.texts(column) if column else []
    clocks = [_parse_clock(cell) for cell in cells]
    clock_count = sum(clock is not None for clock in clocks)
    has_clocks = 2 * clock_count >= max(sum(not is_missing(cell) for cell in cells), 1) or (
        date_column is not None and all(len(cell) <= _LONGEST_CLOCK for cell in cells)
    )
    if column is None or not has_clocks:
        return _stamps(table, column or date_column or "time", day)
    days = (stamp.date() if stamp else day for stamp in table.times(date_column or "date", near=day))
    return [
        each if each is None or clock is None else datetime.combine(each, time(), UTC) + clock
        for each, clock in zip(days, clocks, strict=True)
    ]


def row_text(table: Table, row: int) -> str:
    """A row as it was written, to stand as the raw text of an observation that has none."""
    return ", ".join(filter(None, table.rows[row]))


def _stamps(table: Table, column: str, day: date | None) -> list[datetime | date | None]:
    stamps = table.times(column, near=day)
    if any(stamp and stamp.time() != time() for stamp in stamps) or any(
        map(_SHOWS_CLOCK.search, table.texts(column))
    ):
        return list(stamps)
    return [stamp.date() if stamp else None for stamp in stamps]


def _date_column(table: Table, besides: str | None) -> str | None:
    """By its name, else the first other column whose first cell is a date."""
    named = (name for name in _DATE_NAMES if table.has(name))
    first_row = table.rows[0] if table.rows else []
    taken = table.indices(besides) if besides else []
    dated = (
        table.header[index]
        for index, cell in enumerate(first_row)
        if index not in taken and _DATE.match(cell)
    )
    return next(chain(named, dated), None)


def _with_joined_parts(table: Table) -> Table:
    """The table with a date column made of its year, month and day, and a time of its hour and minute."""
    joined = {"date": ("-", ("year", "month", "day")), "time": (":", ("hour", "minute"))}
    for name, (mark, parts) in joined.items():
        if all(map(table.has, parts)) and not table.has(name):
            cells = (
                "" if any(map(is_missing, row)) else mark.join(part.zfill(2) for part in row)
                for row in zip(*map(table.texts, parts), strict=True)
            )
            rows = [[cell, *row] for cell, row in zip(cells, table.rows, strict=True)]
            table = replace(table, header=[name, *table.header], rows=rows)
    return table


def _parse_clock(cell: str) -> timedelta | None:
    """The time since midnight."""
    if _FRACTION_OF_DAY.fullmatch(cell):
        return timedelta(seconds=round(float(cell.replace(",", ".")) * 86400))
    parts = next((found for form in _CLOCKS if (found := form.fullmatch(cell))), None)
    if parts is None or (parts["half"] and not parts["hour"]):
        return None
    hour, minute = int(parts["hour"] or 0), int(parts["minute"])
    second = float((parts["second"] or "0").replace(",", "."))
    if parts["half"]:
        is_afternoon = parts["half"].upper() == "PM"
        if hour > (23 if is_afternoon else 12):
            return None
        hour = hour % 12 + 12 * is_afternoon
    return (
        timedelta(hours=hour, minutes=minute, seconds=second)
        if hour < 24 and max(minute, second) < 60
        else None
    )
