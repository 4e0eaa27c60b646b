"""Reports in tables: aviationweather.gov's CSV, the Iowa Mesonet's, and people's own spreadsheets."""

from collections.abc import Iterator
from datetime import date, datetime, time
from itertools import zip_longest

from processing.observations.clock import Dating
from processing.observations.reports.bulletins import TEXT_NAMES, holds_report
from processing.observations.reports.columns import (
    FEED_TIME_NAMES,
    LAT_NAMES,
    LON_NAMES,
    TIME_NAMES,
    row_text,
    table_times,
)
from processing.observations.reports.decoder import RawReport, tidy
from processing.observations.reports.records import is_flagged, stated_position
from processing.observations.reports.types import PositionRank
from processing.textfiles import Table, column_key, has_columns, parse_table
from processing.textfiles.decoding import HEAD_BYTES
from processing.textfiles.numbers import is_missing
from processing.textfiles.tables import MAX_TITLE_LINES, SEPARATORS, Required, split_line

_ROWS_TO_SNIFF = 200
_FEED_COLUMNS = (["raw_text", "observation_time"], ["valid", "urgent", "report"])


def find_sheet(
    text: str, name: str, max_rows: int | None = None, skipped: list[str] | None = None
) -> Table | None:
    """The table of reports in `text`, or None if it is not laid out as one."""
    choices: list[Required] = [[TEXT_NAMES, TIME_NAMES], [TEXT_NAMES, LAT_NAMES]]
    if header := _header_above_first_report(text):
        choices.append(header)
    required = next((required for required in choices if has_columns(text, required)), None)
    if required is None:
        return None
    is_feed = any(has_columns(text, columns) for columns in _FEED_COLUMNS)
    return parse_table(text, name, required, max_rows, is_feed=is_feed, skipped=skipped if is_feed else None)


def sheet_entries(table: Table, dating: Dating) -> Iterator[RawReport]:
    texts = table.column(_text_column(table))
    datings = _datings(table, texts, dating)
    rank = PositionRank.ARCHIVE if table.has("valid") and table.has("report") else PositionRank.STATED
    lats, lons = table.texts(*LAT_NAMES), table.texts(*LON_NAMES)
    flags, quality_bits = table.texts("bad_location"), table.texts("qc_field")
    for row, cell in enumerate(texts):
        warnings: list[str] = []
        position = None
        if not is_flagged(flags[row], quality_bits[row]):
            position = stated_position(lats[row], lons[row], table.decimal_mark, warnings)
        text = row_text(table, row) if is_missing(tidy(cell)) else cell
        if tidy(text):
            yield RawReport(text, datings.get(row, dating), position, rank, tuple(warnings))


def _datings(table: Table, texts: list[str], dating: Dating) -> dict[int, Dating]:
    """By row. One with no report, such as a footnote, may hold anything in its time column."""
    rows = [row for row, text in enumerate(texts) if not is_missing(tidy(text))]
    stamps = table_times(table.only(rows), dating.day)
    is_feed = table.has(*FEED_TIME_NAMES)
    # A column of midnights holds dates, and the time of day is in the text.
    are_dates = not (is_feed and len(rows) == 1) and all(
        stamp.time() == time() for stamp in stamps if isinstance(stamp, datetime)
    )

    def dating_of(stamp: datetime | date) -> Dating:
        if not isinstance(stamp, datetime):
            return Dating(day=stamp)
        return Dating(day=stamp.date()) if are_dates else Dating(stamp, is_rough=not is_feed)

    return {row: dating_of(stamp) for row, stamp in zip(rows, stamps, strict=True) if stamp}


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
    columns = zip_longest(*table.rows[:_ROWS_TO_SNIFF], fillvalue="")
    counts = [sum(map(holds_report, cells)) for cells in columns]
    if any(counts):
        return counts.index(max(counts))
    return next(iter(table.indices(*TEXT_NAMES)), 0)
