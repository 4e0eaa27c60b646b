"""A day's schedule in CSV. A row that cannot be read is named by its line, and the others are loaded."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from processing.errors import InputError
from processing.outlook.flight.aircraft import PRESETS
from processing.textfiles import Table, column_key, decode_text, format_time, parse_table, parse_time
from processing.textfiles.numbers import FEET, is_missing, parse_number
from processing.textfiles.times import find_day_first
from webapp.alerts import flights
from webapp.alerts.models import Board, IcingLimit
from webapp.alerts.serializers import WatchPlanSerializer
from webapp.outlook.finding import present

MAX_SCHEDULE_BYTES, MAX_SCHEDULE_ROWS = 2**20, 2000
# A smaller number may be a flight level, or have lost its thousands to a decimal point.
LOWEST_ALTITUDE_FT = 500

COLUMNS = {
    "name": ("name", "flight", "callsign", "flight number"),
    "path": ("route", "path"),
    "altitude_ft": ("altitude_ft", "altitude", "alt", "level"),
    "departure": ("departure", "departure utc", "departure time", "etd", "etd utc", "time", "time utc"),
    "date": ("date", "date utc"),
    "aircraft": ("aircraft", "aircraft preset"),
    "speed_kt": ("speed_kt", "speed", "tas"),
    "limit": ("limit", "icing limit"),
}
_REQUIRED = ("name", "path", "altitude_ft", "departure")
_AIRCRAFT = {column_key(word): each.name for each in PRESETS.values() for word in (each.name, each.label)}
_LIMITS = {column_key(word): each.value for each in IcingLimit for word in (each.value, each.label)}


@dataclass
class LoadedSchedule:
    added: int = 0
    updated: int = 0
    unchanged: int = 0
    landed: int = 0
    errors: list[str] = field(default_factory=list)
    ignored_columns: list[str] = field(default_factory=list)


def load_schedule(data: bytes, board: Board, account: str, name: str = "The schedule") -> LoadedSchedule:
    loaded = LoadedSchedule()
    text = decode_text(data, name, MAX_SCHEDULE_BYTES)
    required = [COLUMNS[column] for column in _REQUIRED]
    table = parse_table(text, name, required, MAX_SCHEDULE_ROWS, skipped=loaded.errors)
    loaded.ignored_columns = _ignored_columns(table)
    columns = {column: table.texts(*names) for column, names in COLUMNS.items()}
    columns["departure"] = list(map(_dated, columns["date"], columns["departure"]))
    day_first = find_day_first(columns["departure"], present().date())
    seen: dict[tuple[str, datetime], tuple[int, dict[str, Any]]] = {}
    for row, line in enumerate(table.line_numbers):
        try:
            cells = {column: texts[row] for column, texts in columns.items()}
            flight = flights.checked(_plan(cells, table.decimal_mark, day_first))
            first_line, first = seen.setdefault((flight["name"], flight["departure"]), (line, flight))
            if first != flight:
                raise InputError(f"line {first_line} has another plan for the same name and departure")
            outcome = flights.put(board, flight, account)[1]
        except flights.LandedError:
            outcome = "landed"
        except InputError as error:
            loaded.errors.append(str(table.error(row, str(error))))
            continue
        setattr(loaded, outcome, getattr(loaded, outcome) + 1)
    if not (loaded.added or loaded.updated or loaded.unchanged or loaded.landed):
        raise InputError("\n".join(loaded.errors[:20]) or f"{name}: there is no flight under the header")
    return loaded


def _ignored_columns(table: Table) -> list[str]:
    read = set()
    for column, names in COLUMNS.items():
        indices = list(dict.fromkeys(table.indices(*names)))
        if len({tuple(table.column(index)) for index in indices}) > 1:
            both = " and ".join(repr(table.header[index]) for index in indices)
            raise InputError(f"{table.name}: the columns {both} could each be the {column}; keep one")
        read.update(indices)
    return [title for index, title in enumerate(table.header) if title and index not in read]


def _dated(date: str, time: str) -> str:
    """A clock time takes its day from the date column. A spreadsheet turns 0730 into 730."""
    if bare := re.fullmatch(r"(\d{1,2}):?(\d\d) ?Z?", time, re.IGNORECASE):
        time = f"{bare[1]:0>2}:{bare[2]}"
    return f"{date} {time}".strip() if re.match(r"\d{1,2}:\d\d", time) else time


def _plan(cells: Mapping[str, str], decimal_mark: str, day_first: bool | None) -> dict[str, Any]:
    readers: dict[str, Callable[[str], object]] = {
        "name": str,
        "path": lambda cell: " ".join(cell.split()),
        "altitude_ft": lambda cell: _altitude_ft(cell, decimal_mark),
        "departure": lambda cell: _departure(cell, day_first),
        "aircraft": lambda cell: _one_of(cell, _AIRCRAFT),
        "speed_kt": lambda cell: parse_number(cell, decimal_mark, {"kt": 1, "kts": 1}),
        "limit": lambda cell: _one_of(cell, _LIMITS),
    }
    plan = {}
    for column, read in readers.items():
        try:
            if column in _REQUIRED and not cells[column]:
                raise ValueError("it is empty")
            if column in _REQUIRED or not is_missing(cells[column]):
                plan[column] = read(cells[column])
        except ValueError as error:
            raise InputError(f"{COLUMNS[column][0]}: {error}") from None
    serializer = WatchPlanSerializer(data=plan)
    if not serializer.is_valid():
        raise InputError(" ".join(f"{name}: {causes[0]}" for name, causes in serializer.errors.items()))
    return dict(serializer.validated_data)


def _altitude_ft(cell: str, decimal_mark: str) -> float:
    level = re.fullmatch(r"FL? ?(\d{2,3})", cell, re.IGNORECASE)
    feet = 100.0 * int(level[1]) if level else parse_number(cell, decimal_mark, FEET)
    if not feet >= LOWEST_ALTITUDE_FT:
        raise ValueError(f"{cell[:40]!r} is not a cruise altitude; write feet, as 9000, or a level, as FL090")
    return feet


def _departure(cell: str, day_first: bool | None) -> str:
    time = parse_time(cell, day_first)
    is_midnight = (time.hour, time.minute) == (0, 0)
    if is_midnight and not re.search(r"\d:\d\d|0000 ?(Z|UTC)?$|^\d{10,}$", cell, re.IGNORECASE):
        raise ValueError(f"{cell!r} has no time of day")
    return format_time(time)


def _one_of(cell: str, spellings: Mapping[str, str]) -> str:
    if column_key(cell) not in spellings:
        raise ValueError(f"{cell[:40]!r} is not one of {', '.join(dict.fromkeys(spellings.values()))}")
    return spellings[column_key(cell)]
