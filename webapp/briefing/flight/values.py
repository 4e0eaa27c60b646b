"""Times, distances and heights as a briefing gives them."""

from datetime import UTC, datetime
from math import ceil, floor, isfinite

from processing.outlook.flight.exposure import Condition
from processing.textfiles import format_time


def moment(time_s: float) -> datetime:
    return datetime.fromtimestamp(round(time_s), UTC)


def stamp(time_s: float) -> str:
    return format_time(moment(time_s))


def tenths(value: float) -> float:
    return round(float(value), 1)


def hundreds(feet: float) -> int:
    return int(round(float(feet), -2))


def hundreds_up(feet: float) -> int:
    return ceil(feet / 100) * 100


def chance(value: float) -> float | None:
    """Rounded down, as the outlook's are."""
    return floor(float(value) * 1000 + 1e-4) / 1000 if isfinite(value) else None


def word(condition: int) -> str:
    return Condition(condition).name.lower()
