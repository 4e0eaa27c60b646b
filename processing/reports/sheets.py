"""Reports in tables: aviationweather.gov's CSV, the Iowa Mesonet's, and people's own spreadsheets."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime, time
from itertools import chain

from processing.reports.bulletins import holds_report
from processing.reports.clock import Dating
from processing.reports.decoder import Entry
from processing.reports.records import given_position, is_flagged
from processing.reports.types import PositionRank
from processing.textfiles import Table, column_key, has_columns, parse_table
from processing.textfiles.decoding import HEAD_BYTES
from processing.textfiles.numbers import is_missing
from processing.textfiles.tables import MAX_TITLE_LINES, SEPARATORS, Required, split_line

LAT_NAMES = ("lat", "latitude", "lat_deg", "latitude_deg")
LON_NAMES = ("lon", "longitude", "long", "lng", "lon_deg", "longitude_deg")

_FEED_TIME_NAMES = ("observation_time", "valid", "obs_time")
_DATE_NAMES = ("date", "date_utc", "utc_date", "day", "report_date", "obs_date", "observation_date")
_CLOCK_NAMES = ("time", "time_utc", "utc_time", "time_z", "utc", "zulu")
TIME_NAMES = (
    *_FEED_TIME_NAMES,
    *(
        "datetime",
        "datetime_utc",
        "timestamp",
        "timestamp_utc",
        "valid_time",
        "valid_utc",
        "report_time",
        "when",
    ),
    *_CLOCK_NAMES,
    *_DATE_NAMES,
)
_TEXT_NAMES = (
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
_BARE_CLOCK = re.compile(r"(\d{1,2}?):?(\d\d)(:\d\d)? ?(?:Z|UTC)?( ?[AP]M)?", re.IGNORECASE | re.ASCII)
_DATE = re.compile(
    r"\d{1,4}([-/.])\w{1,3}\1\d{2}|\d{12}$|\d{1,2} [A-Za-z]{3,9} \d{4}|[A-Za-z]{3,9} \d{1,2}, \d{4}"
)
_ROWS_TO_SNIFF = 200


def find_sheet(text: str, name: str) -> Table | None:
    """The table of reports in `text`, or None if it is not laid out as one."""
    choices: list[Required] = [[_TEXT_NAMES, TIME_NAMES], [_TEXT_NAMES, LAT_NAMES]]
    if header := _header_above_first_report(text):
        choices.append(header)
    required = next((required for required in choices if has_columns(text, required)), None)
    return None if required is None else parse_table(text, name, required)


def sheet_entries(table: Table, dating: Dating) -> Iterator[Entry]:
    column = _text_column(table)
    stamps = table_times(table, dating.day)
    # A column of midnights holds dates, and the time of day is in the text.
    are_dates = not table.has(*_FEED_TIME_NAMES) or len(table) > 1
    are_dates = are_dates and all(stamp is None or stamp.time() == time() for stamp in stamps)
    is_archive = table.has("valid") and table.has("report")
    may_be_local = not table.has(*_FEED_TIME_NAMES)
    lats, lons = table.texts(*LAT_NAMES), table.texts(*LON_NAMES)
    flags, quality_bits = table.texts("bad_location"), table.texts("qc_field")
    for row, (cells, stamp) in enumerate(zip(table.rows, stamps, strict=True)):
        row_dating = dating
        if stamp is not None:
            row_dating = Dating(day=stamp.date()) if are_dates else Dating(stamp, may_be_local=may_be_local)
        warnings: list[str] = []
        position = None
        if not is_flagged(flags[row], quality_bits[row]):
            position = given_position(lats[row], lons[row], table.decimal_mark, warnings)
        text = row_text(table, row) if is_missing(cells[column]) else cells[column]
        rank = PositionRank.ARCHIVE if is_archive else PositionRank.GIVEN
        yield Entry(text, row_dating, position, rank, tuple(warnings))


def row_text(table: Table, row: int) -> str:
    """A row as it was written, to stand as the raw text of an observation that has none."""
    return ", ".join(filter(None, table.rows[row]))


def table_times(table: Table, day: date | None) -> list[datetime | None]:
    """Each row's time, from one column or from a date column and a clock column."""
    column = _time_column(table)
    clocks = [_BARE_CLOCK.fullmatch(cell) for cell in table.texts(column)]
    if column not in _CLOCK_NAMES or not (any(clocks) or all(map(is_missing, table.texts(column)))):
        return table.times(column, near=day)
    cells = []
    for day_cell, clock in zip(table.texts(*_DATE_NAMES), clocks, strict=True):
        stamp = str(day or "") if is_missing(day_cell) else day_cell.removesuffix(" 00:00:00")
        if stamp and clock:
            stamp += f" {clock[1]}:{clock[2]}{clock[3] or ''}{clock[4] or ''}"
        cells.append([stamp])
    return replace(table, header=[column], rows=cells).times(column, near=day)


def _time_column(table: Table) -> str:
    """By its name, else the first column whose first cell is a date."""
    named = (name for name in TIME_NAMES if table.has(name))
    dated = (
        (name for name, cell in zip(table.header, table.rows[0], strict=True) if _DATE.match(cell))
        if table.rows
        else ()
    )
    return next(chain(named, dated), "time")


def _header_above_first_report(text: str) -> list[str]:
    """The names in the line above the first report, if that report is one cell of as many."""
    above = ""
    for line in text[:HEAD_BYTES].split("\n")[:MAX_TITLE_LINES]:
        if holds_report(line):
            for separator in SEPARATORS:
                names, cells = (split_line(each, separator) for each in (above, line))
                if len(names) == len(cells) and (len(cells) > 1 or line.startswith('"')):
                    return [name for name in names if column_key(name)]
            break
        above = line if column_key(line) else above
    return []


def _text_column(table: Table) -> int:
    """The column with most reports in it, whatever its name."""
    counts = [sum(map(holds_report, cells)) for cells in zip(*table.rows[:_ROWS_TO_SNIFF], strict=True)]
    if any(counts):
        return counts.index(max(counts))
    return next(iter(table.indices(*_TEXT_NAMES)), 0)
