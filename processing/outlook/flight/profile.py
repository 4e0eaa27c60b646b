"""When the aircraft is where, and how high: from the ground, through its cruise, to the ground."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np

from processing.core.arrays import Floats, Integers, float32
from processing.core.geodesy import KM_PER_NAUTICAL_MILE
from processing.outlook.contract import Atmosphere, Points
from processing.outlook.flight.aircraft import Aircraft
from processing.outlook.flight.ground import Ground

# The wind is taken at this many cells of the route, and again at the times that it leads to.
WIND_SAMPLES, WIND_PASSES = 80, 2
# Against a wind that the aircraft could not beat, so that the flight still ends.
MIN_GROUND_SPEED_SHARE = 0.2
# In a climb or descent, so that no layer is stepped over however steep it is.
ALTITUDE_STEP_FT = 250.0
_KNOTS_PER_M_S = 3.6 / KM_PER_NAUTICAL_MILE


class FlightPhase(IntEnum):
    CLIMB = 0
    CRUISE = 1
    DESCENT = 2


@dataclass(frozen=True)
class Plan:
    altitude_ft: float
    departure_s: float


@dataclass(frozen=True, eq=False)
class Segments:
    """Short pieces of a flight, each within one cell and one phase. Minutes count from the departure."""

    start_min: Floats
    end_min: Floats
    cell: Integers
    altitude_ft: Floats  # in the middle
    time_s: Floats  # in the middle
    phase: Integers

    @property
    def minutes(self) -> Floats:
        return self.end_min - self.start_min


@dataclass(frozen=True, eq=False)
class FlightProfile:
    ground: Ground
    aircraft: Aircraft
    plan: Plan
    edges_min: Floats  # at the edges of the corridor's cells
    wind_share: float = 0.0  # of the route where a model gave the wind
    from_s: float = -np.inf  # what was flown before this is left out

    @property
    def minutes(self) -> float:
        return float(self.edges_min[-1])

    @cached_property
    def cruise_min(self) -> tuple[float, float]:
        """The top of the climb and of the descent, which coincide on a flight too short to level off."""
        (start_ft, end_ft), climb, descent = (
            self.ground.ends_ft,
            self.aircraft.climb_fpm,
            self.aircraft.descent_fpm,
        )
        level = max(self.plan.altitude_ft - start_ft, 0) / climb
        down = self.minutes - max(self.plan.altitude_ft - end_ft, 0) / descent
        if level <= down:
            return level, down
        peak = min(max((end_ft + descent * self.minutes - start_ft) / (climb + descent), 0), self.minutes)
        return peak, peak

    @property
    def levels_off(self) -> bool:
        return self.cruise_min[0] < self.cruise_min[1]

    def altitude_at(self, minutes: Floats) -> Floats:
        climbing = self.ground.ends_ft[0] + self.aircraft.climb_fpm * minutes
        descending = self.ground.ends_ft[1] + self.aircraft.descent_fpm * (self.minutes - minutes)
        return np.asarray(np.minimum(np.minimum(climbing, descending), self.plan.altitude_ft))

    def distance_at(self, minutes: Floats) -> Floats:
        return np.interp(minutes, self.edges_min, self.ground.corridor.edges_nm)

    def minutes_at(self, distance_nm: Floats) -> Floats:
        return np.interp(distance_nm, self.ground.corridor.edges_nm, self.edges_min)

    def time_s(self, minutes: Floats) -> Floats:
        return self.plan.departure_s + 60 * minutes

    @cached_property
    def segments(self) -> Segments:
        level, down = self.cruise_min
        climb = np.arange(0, level, ALTITUDE_STEP_FT / self.aircraft.climb_fpm)
        descent = np.arange(self.minutes, down, -ALTITUDE_STEP_FT / self.aircraft.descent_fpm)
        first = min(max((self.from_s - self.plan.departure_s) / 60, 0), self.edges_min[-2])
        edges = np.unique(np.concatenate([self.edges_min, climb, descent, [level, down, first]]))
        edges = edges[edges >= first]
        middle = (edges[:-1] + edges[1:]) / 2
        cell = np.searchsorted(self.edges_min[1:-1], middle)
        phase = np.searchsorted([level, down], middle)
        return Segments(edges[:-1], edges[1:], cell, self.altitude_at(middle), self.time_s(middle), phase)


def fly(
    ground: Ground,
    aircraft: Aircraft,
    plans: Sequence[Plan],
    atmosphere: Atmosphere | None,
    known_at_s: float,
) -> list[FlightProfile]:
    """Each plan in the model's wind; in still air where there is none."""
    corridor = ground.corridor
    profiles = [
        FlightProfile(ground, aircraft, plan, corridor.edges_nm * 60 / aircraft.speed_kt) for plan in plans
    ]
    if atmosphere is None or not plans:
        return profiles
    cells = np.unique(np.linspace(0, len(corridor.lat) - 1, WIND_SAMPLES).round().astype(np.intp))
    sample_nm = corridor.centres_nm[cells]
    lat, lon = (np.tile(values, len(plans)) for values in ground.centre(cells))
    for _ in range(WIND_PASSES):
        minutes = [profile.minutes_at(sample_nm) for profile in profiles]
        time_s = np.concatenate(list(map(FlightProfile.time_s, profiles, minutes)))
        altitude_ft = np.concatenate(list(map(FlightProfile.altitude_at, profiles, minutes)))
        points = Points(lat, lon, time_s, np.full(len(lat), known_at_s), float32(altitude_ft[None]))
        east, north = (wind.reshape(len(plans), -1) * _KNOTS_PER_M_S for wind in atmosphere.wind_m_s(points))
        profiles = [
            _in_wind(each, sample_nm, *wind) for each, *wind in zip(profiles, east, north, strict=True)
        ]
    return profiles


def _in_wind(profile: FlightProfile, sample_nm: Floats, east_kt: Floats, north_kt: Floats) -> FlightProfile:
    """The wind triangle: the aircraft heads into the crosswind to hold its course."""
    corridor, airspeed = profile.ground.corridor, profile.aircraft.speed_kt
    east, north = (
        np.interp(corridor.centres_nm, sample_nm, np.nan_to_num(each)) for each in (east_kt, north_kt)
    )
    sine, cosine = np.sin(np.radians(corridor.course_deg)), np.cos(np.radians(corridor.course_deg))
    tailwind, crosswind = east * sine + north * cosine, east * cosine - north * sine
    speed_kt = np.sqrt(np.maximum(airspeed**2 - crosswind**2, 0)) + tailwind
    cell_min = 60 * np.diff(corridor.edges_nm) / np.maximum(speed_kt, MIN_GROUND_SPEED_SHARE * airspeed)
    share = float(np.isfinite(east_kt + north_kt).mean())
    return FlightProfile(
        profile.ground, profile.aircraft, profile.plan, np.append(0, np.cumsum(cell_min)), share
    )
