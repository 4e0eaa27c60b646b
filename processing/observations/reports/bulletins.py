"""Splits plain text, WMO bulletins and FIS-B captures into single reports."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, time, timedelta
from itertools import dropwhile

from processing.observations.clock import Dating, resolve_day_time
from processing.observations.reports.decoder import AIREP, RawReport, tidy
from processing.observations.reports.icing_words import is_icing_word
from processing.textfiles import column_key, parse_time

TEXT_NAMES = (
    "raw",
    "raw_text",
    "raw_ob",
    "raw_report",
    "report",
    "report_text",
    "pirep",
    "pirep_text",
    "text",
)
"""What people call a column of reports."""

_WMO_HEADING = re.compile(r"^[ \x01]{0,4}[A-Z]{4}\d{0,2} [A-Z]{4} (\d{6})(?: [A-Z]{3})? *$", re.MULTILINE)
_FIS_B_HEADING = re.compile(r"PIREP [^/]{1,30}? (\d{6})Z ", re.IGNORECASE)
_PIREP = re.compile(r"\bUU?A\s{0,3}(?:/ ?OV|$)|/ ?OV [^/]{1,60}/ ?TM|^/ ?OV ", re.IGNORECASE)
_UNPLACED_AIREP = re.compile(r"AR[PS] [A-Z0-9]{2,10} ")
# Sequence numbers, product and region codes, and end marks.
_FRAMING = re.compile(r"\d{3,5}|ZCZC.{0,20}|NNNN")
_ROUTING = re.compile(r"[A-Z]{2,6}(?: \d{6})?")
_CONTROLS = str.maketrans({"\x01": "", "\x02": "", "\x03": "\nNNNN\n", "\x1e": "", "\xa0": " "})
_GROUP_TAG = re.compile(r"/ ?(?:OV|TM|FL|TP|SK|WX|TA|WV|TB|IC|RM)", re.IGNORECASE)
_HEIGHTS = re.compile(r"(?:FL)?\d{3}\b")
_LOGGED = re.compile(r"(\d{4}[-/]\d\d[-/]\d\d(?:[T ]\d\d:\d\d(?::\d\d)?Z?)?)[ \t,;|]+")
_QUOTED = re.compile(r'"(.*)"')
_START_CHARS = 120
# No report wraps so far. Stray lines come out as they go, so that a limit on their number acts early.
_MAX_LINES = 200


def holds_report(text: str) -> bool:
    """Whether there is a PIREP or an AIREP anywhere in `text`."""
    text = text.upper().replace("\\/", "/").replace("\xa0", " ")
    return any("/" in found[0] for found in _PIREP.finditer(text)) or AIREP.search(text) is not None


def is_bulletin(text: str) -> bool:
    return _WMO_HEADING.search(text) is not None


@dataclass
class _Passage:
    """The lines from one report's start to the next."""

    dating: Dating
    in_bulletin: bool = False
    lines: list[str] = field(default_factory=list)


def split_reports(text: str, dating: Dating) -> Iterator[RawReport]:
    """The reports in `text`, in order. Stray lines come out too, so that nothing is lost unseen."""
    passage = _Passage(dating)
    follows_heading = False
    for line in dropwhile(_is_column_name, _lines(text)):
        stripped = line.strip()
        if heading := _WMO_HEADING.fullmatch(line):
            yield from _entries(passage)
            passage, follows_heading = _Passage(_headed(dating, heading[1]), in_bulletin=True), True
        elif _is_framing(stripped, passage) or (follows_heading and _is_routing(stripped)):
            continue
        else:
            follows_heading = False
            if _starts_report(stripped) and not _awaits_groups(passage):
                yield from _entries(passage)
            passage.lines.append(line)
            if stripped.endswith("=") or len(passage.lines) >= _MAX_LINES:
                yield from _entries(passage)
    yield from _entries(passage)


def _lines(text: str) -> Iterator[str]:
    """The lines that are not empty, cut again where one report ends and the next starts."""
    for line in text.translate(_CONTROLS).split("\n"):
        # A sheet of one column quotes the reports that hold a comma.
        if quoted := _QUOTED.fullmatch(line):
            line = quoted[1].replace('""', '"')
        start = 0
        for mark in re.finditer("=", line):
            if _starts_report(line[mark.end() : mark.end() + _START_CHARS].partition("=")[0].strip()):
                yield line[start : mark.end()]
                start = mark.end()
        if line[start:].strip():
            yield line[start:]


def _is_column_name(line: str) -> bool:
    return column_key(line) in map(column_key, TEXT_NAMES)


def _starts_report(line: str) -> bool:
    start = line[:_START_CHARS].upper()
    return bool(_PIREP.search(start) or AIREP.search(start) or _UNPLACED_AIREP.match(start))


def _awaits_groups(passage: _Passage) -> bool:
    return len(passage.lines) == 1 and passage.lines[0].rstrip().upper().endswith((" UA", " UUA"))


def _is_routing(line: str) -> bool:
    return _ROUTING.fullmatch(line) is not None and line not in ("UA", "UUA")


def _is_framing(line: str, passage: _Passage) -> bool:
    # Digits alone may be a wrapped height, so within a report they wait for `_entries` to judge.
    return _FRAMING.fullmatch(line) is not None and not (line.isdigit() and passage.lines)


def _entries(passage: _Passage) -> Iterator[RawReport]:
    """Empty the passage into entries."""
    lines, passage.lines = passage.lines, []
    if not lines:
        return
    is_closed = lines[-1].rstrip().endswith("=")
    if passage.in_bulletin and len(lines) > 1 and lines[-1].rstrip().isdigit():
        lines.pop()  # the next bulletin's sequence number
    reports = [[lines[0]]]
    for line in lines[1:]:
        if is_closed or passage.in_bulletin or _continues(line):
            reports[-1].append(line)
        else:
            reports.append([line])
    for report_lines in reports:
        text = "\n".join(report_lines)
        if tidy(text):
            yield _entry(text, passage.dating)


def _entry(text: str, dating: Dating) -> RawReport:
    """A report, dated by the broadcast's heading or the log's date that it starts with, if any."""
    if heading := _FIS_B_HEADING.match(text):
        return RawReport(text, _headed(dating, heading[1]))
    if logged := _LOGGED.match(text):
        with suppress(ValueError):
            stamp = parse_time(logged[1])
            dating = Dating(stamp, is_rough=True) if ":" in logged[1] else Dating(day=stamp.date())
    return RawReport(text, dating)


def _continues(line: str) -> bool:
    """Whether a line outside a bulletin, with no end mark, is the rest of the report above it."""
    first_word = line.split()[0].upper()
    return bool(
        line[0].isspace() or _GROUP_TAG.search(line) or is_icing_word(first_word) or _HEIGHTS.match(line)
    )


def _headed(dating: Dating, day_time: str) -> Dating:
    """The dating under a heading's DDHHMM, whose month and year come from the date given."""
    reference = dating.issued
    if reference is None and dating.day is not None:
        reference = datetime.combine(dating.day, time(), UTC) + timedelta(hours=12)
    if reference is None:
        return dating
    issued = resolve_day_time(int(day_time[:2]), int(day_time[2:4]), int(day_time[4:]), reference)
    return replace(dating, issued=issued) if issued else dating
