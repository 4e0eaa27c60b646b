"""A researcher's flight track: a table of times, places and altitudes."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, datetime
from pathlib import Path

import numpy as np

from processing.core.arrays import Booleans, Floats
from processing.errors import InputError
from processing.icing.altitude import MAX_ALTITUDE_FT
from processing.observations.reports.columns import LAT_NAMES, LON_NAMES, TIME_NAMES, table_times
from processing.outlook.records import ANSWER_NAMES, Record
from processing.textfiles import Table, column_key, csv_lines, read_table
from processing.textfiles.numbers import FEET, LATITUDE, LONGITUDE, parse_number

ALTITUDE_NAMES = ("altitude_ft", "alt_ft", "altitude_feet", "altitude_ft_msl")
# An altimeter on the ground can read a little below sea level.
MIN_ALTITUDE_FT = -2000


@dataclass(frozen=True, eq=False)
class Track:
    """NaN is a missing value."""

    table: Table
    time_s: Floats
    lat: Floats
    lon: Floats
    altitude_ft: Floats

    @property
    def is_complete(self) -> Booleans:
        return np.isfinite(self.time_s + self.lat + self.lon)


def read_track(path: Path) -> Track:
    table = read_table(path, [TIME_NAMES, LAT_NAMES, LON_NAMES])
    unclear = [name for name in table.header if column_key(name).startswith(("alt", "height", "flightlevel"))]
    if unclear and not table.has(*ALTITUDE_NAMES):
        raise InputError(
            f"{path}: the column {unclear[0]!r} is not read; give feet above sea level as altitude_ft"
        )
    times = table_times(table, None)
    for row, time in enumerate(times):
        if isinstance(time, date) and not isinstance(time, datetime):
            raise table.error(row, f"time: {time} has no time of day")
    return Track(
        table,
        np.array([time.timestamp() if isinstance(time, datetime) else np.nan for time in times]),
        table.numbers(*LAT_NAMES, units=LATITUDE, within=(-90, 90)),
        table.numbers(*LON_NAMES, units=LONGITUDE, within=(-180, 360)),
        table.numbers(*ALTITUDE_NAMES, units=FEET, within=(MIN_ALTITUDE_FT, MAX_ALTITUDE_FT)),
    )


def answered_lines(track: Track, records: Iterable[Record]) -> Iterator[str]:
    """The track as CSV with each row's answer. Its own columns of those names get a prefix."""
    table, taken = track.table, {column_key(name) for name in ANSWER_NAMES}
    header = [f"input_{name}" if column_key(name) in taken else name for name in table.header]
    rows = (
        [
            *(_carried(cell, table.decimal_mark) for cell in [*cells, *[""] * len(header)][: len(header)]),
            *(" ".join(record[name]) if name == "sources" else record[name] for name in ANSWER_NAMES),
        ]
        for cells, record in zip(table.rows, records, strict=True)
    )
    return csv_lines([*header, *ANSWER_NAMES], rows)


def _carried(cell: str, decimal_mark: str) -> str | float:
    """As it was, but a signed number must stay a number, and the result's decimal mark is a point."""
    if cell.startswith(("-", "+")) or (decimal_mark == "," and "," in cell):
        try:
            number = parse_number(cell, decimal_mark)
        except ValueError:
            return cell
        if number == number:
            return int(number) if cell[1:].isdigit() else number
    return cell
