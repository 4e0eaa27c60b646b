"""Chooses among places of one name, and refuses a waypoint that cannot be the one meant."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from processing.errors import InputError
from processing.navigation.place_tables import HOME_COUNTRIES
from processing.navigation.waypoints import Waypoint, apart_nm

# An end has only one neighbour to go by, so being at home and being an airport count as this many miles.
END_ABROAD_NM = 1000.0
END_NOT_AIRPORT_NM = 100.0

# A detour is beyond a limit when it adds both these miles, and this multiple of the direct distance.
NOTED = (50.0, 0.5)
WILD = (250.0, 1.5)
# Between airports, for several wrong points in a row, which hide each other.
WILD_OVERALL = (600.0, 2.0)
# An airport may be a stop on a tour.
WILD_FOR_AIRPORT = (2500.0, 5.0)
# A flight that comes back to where it began is all detour.
ROUND_TRIP_NM = 30.0
WILD_ON_ROUND_TRIP = (1200.0, 0.0)
# A beacon that is named like an airway is taken only if it lies right on the way.
ON_THE_WAY = (10.0, 0.1)


@dataclass(frozen=True)
class Step:
    """A point of the route, before it is known which place of its name is meant."""

    choices: list[Waypoint]
    via: str = ""
    is_filed: bool = True
    published: str = ""
    """Its name on an airway or procedure, which leaves one choice."""
    refusal: str = ""
    """What to say unless it lies on the way, as the name may be an airway's."""
    is_airport_code: bool = False
    """Filed by a code that only an airport has, so not a slip for a navaid."""


def choose_places(steps: Sequence[Step]) -> list[Waypoint]:
    """The choices that make the shortest route."""
    routes = [(_as_end_nm(first), [first]) for first in steps[0].choices]
    for step in steps[1:]:
        routes = [
            min(
                ((nm + apart_nm(route[-1], choice), [*route, choice]) for nm, route in routes),
                key=lambda each: each[0],
            )
            for choice in step.choices
        ]
    return min(routes, key=lambda each: each[0] + _as_end_nm(each[1][-1]))[1]


def check_detours(steps: Sequence[Step], route: Sequence[Waypoint]) -> list[str]:
    """Raises InputError for the wildest detour, and gives a note on each that is only large."""
    filed = [index for index, step in enumerate(steps) if step.is_filed or index in (0, len(steps) - 1)]
    stops = [index for index in filed if route[index].kind == "position" or steps[index].is_airport_code]
    notes, wild = [], []
    for before, index, after in zip(filed, filed[1:], filed[2:], strict=False):
        here, step = route[index], steps[index]
        leg = (route[before], here, route[after])
        if here.kind == "position":
            _check_sign(*leg)
            continue
        if step.refusal:
            if _is_beyond(ON_THE_WAY, *leg):
                raise InputError(step.refusal)
            notes.append(f"{here.name} is read as {_described(here)}, not as an airway.")
        start = route[max((stop for stop in stops if stop < index), default=0)]
        end = route[min((stop for stop in stops if stop > index), default=-1)]
        is_round_trip = (
            apart_nm(start, end) <= ROUND_TRIP_NM or apart_nm(route[0], route[-1]) <= ROUND_TRIP_NM
        )
        if step.is_airport_code or (here.kind == "airport" and is_round_trip):
            is_wild = not is_round_trip and _is_beyond(WILD_FOR_AIRPORT, *leg)
        elif is_round_trip:
            is_wild = _is_beyond(WILD_ON_ROUND_TRIP, start, here, end)
        else:
            is_wild = _is_beyond(WILD, *leg) or _is_beyond(WILD_OVERALL, start, here, end)
        if is_wild:
            wild.append((_added_nm(start, here, end), here))
        elif not is_round_trip and _is_beyond(NOTED, *leg):
            notes.append(
                f"{here.name}, {_described(here)}, adds {_added_nm(*leg):,.0f} NM. Check that you mean it."
            )
    if wild:
        added_nm, here = max(wild, key=lambda each: each[0])
        raise InputError(
            f"Waypoint {here.name} is {_described(here)}, a detour of {added_nm:,.0f} NM. "
            f"Check its spelling, or write it as {here.lat:.3f},{here.lon:.3f} if you mean it."
        )
    return notes


def _check_sign(before: Waypoint, here: Waypoint, after: Waypoint) -> None:
    mirrored = replace(here, lon=-here.lon)
    if _is_beyond(WILD_FOR_AIRPORT, before, here, after) and not _is_beyond(WILD, before, mirrored, after):
        raise InputError(
            f"Waypoint {here.name} is a detour of {_added_nm(before, here, after):,.0f} NM. "
            f"West is negative: write {here.lat:g},{mirrored.lon:g} if you mean that."
        )


def _as_end_nm(waypoint: Waypoint) -> float:
    is_abroad = waypoint.country not in HOME_COUNTRIES
    return END_ABROAD_NM * is_abroad + END_NOT_AIRPORT_NM * (waypoint.kind != "airport")


def _added_nm(before: Waypoint, here: Waypoint, after: Waypoint) -> float:
    return apart_nm(before, here) + apart_nm(here, after) - apart_nm(before, after)


def _is_beyond(limit: tuple[float, float], before: Waypoint, here: Waypoint, after: Waypoint) -> bool:
    return _added_nm(before, here, after) > max(limit[0], limit[1] * apart_nm(before, after))


def _described(waypoint: Waypoint) -> str:
    where = waypoint.state or waypoint.country
    what = "a fix" if waypoint.label == waypoint.name else waypoint.label
    return f"{what} ({where})" if where else what
