"""The ice that a flight meets: the worst across the corridor, at the aircraft's own time and altitude."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from processing.core.arrays import Array, Booleans, Floats, float32
from processing.outlook.answers import Answers, Status, severity_rank
from processing.outlook.contract import Points
from processing.outlook.flight.profile import FlightPhase, FlightProfile
from processing.outlook.outlook import Outlook
from processing.outlook.thresholds import ICE_CHANCE

# A runway can lie under the smoothed ground. Near one, the air just above that ground stands in.
ABOVE_GROUND_FT = 100.0
# Patches of ice less than this apart are one stretch.
STRETCH_GAP_MIN = 3.0


class Condition(IntEnum):
    """From least to most threat, so that the worst of several is their maximum."""

    GROUND = -1
    NONE = 0
    UNKNOWN = 1
    TRACE = 2
    LIGHT = 3
    UNGRADED = 4  # ice that may be moderate
    MODERATE = 5
    SEVERE = 6


def conditions(answers: Answers) -> Array:
    rank = severity_rank(answers.severity)
    no_answer = np.where(answers.status == Status.BELOW_GROUND.value, np.int8(-1), np.int8(Condition.UNKNOWN))
    is_answered = (answers.status == Status.OK.value) & np.isfinite(answers.chance)
    return np.where(is_answered, rank + (rank > 0), no_answer)


def is_ice(condition: Array) -> Booleans:
    return np.asarray(condition >= Condition.TRACE.value)


@dataclass(frozen=True, eq=False)
class Exposure:
    """Arrays are by the profile's segments."""

    profile: FlightProfile
    condition: Array
    chance: Floats
    large_drops: Floats  # NaN where no source knows
    sources: int  # a bit for each that spoke anywhere
    # Anywhere across the corridor, though worse ice beside it decides the condition.
    has_unknown: Booleans
    has_ungraded: Booleans

    @property
    def has_large_drops(self) -> Booleans:
        return np.asarray(is_ice(self.condition) & (self.large_drops >= ICE_CHANCE))

    @property
    def worst(self) -> Condition:
        return Condition(self.condition.max())

    @property
    def minutes_in_ice(self) -> float:
        return self.minutes_where(is_ice(self.condition))

    @property
    def minutes_unknown(self) -> float:
        return self.minutes_where(self.condition == Condition.UNKNOWN.value)

    @property
    def minutes_partly_unknown(self) -> float:
        """With those in which ice is known on one side of the corridor, and nothing on the other."""
        return self.minutes_where(self.has_unknown)

    @property
    def hides_ungraded(self) -> bool:
        """Whether ice that may be severe lies behind a `worst` that is milder."""
        return self.worst == Condition.MODERATE and bool(self.has_ungraded.any())

    def minutes_where(self, where: Booleans) -> float:
        """To a tenth, and never 0 for a moment that is there."""
        return max(round(float(self.profile.segments.minutes[where].sum()), 1), 0.1) if where.any() else 0.0

    def minutes_in_ice_during(self, phase: FlightPhase) -> float:
        return self.minutes_where(is_ice(self.condition) & (self.profile.segments.phase == phase.value))

    def worst_segment(self) -> int:
        """Of the worst condition, that with the highest chance."""
        return int((self.condition + np.nan_to_num(self.chance) / 2).argmax())

    def stretches(self) -> list[slice]:
        segments, icing = self.profile.segments, np.flatnonzero(is_ice(self.condition))
        breaks = np.flatnonzero(
            segments.start_min[icing[1:]] - segments.end_min[icing[:-1]] > STRETCH_GAP_MIN
        )
        return [slice(run[0], run[-1] + 1) for run in np.split(icing, breaks + 1) if run.size]


def expose(profiles: Sequence[FlightProfile], outlook: Outlook, known_at_s: float) -> list[Exposure]:
    """For profiles over the same ground, in one request to the outlook."""
    ground, every = profiles[0].ground, [profile.segments for profile in profiles]
    cell, altitude_ft, time_s, phase = (
        np.concatenate([getattr(each, name) for each in every])
        for name in ("cell", "altitude_ft", "time_s", "phase")
    )
    # By cell, so that each batch of the outlook reads a short piece of the route.
    order = np.argsort(cell, kind="stable")
    place, starts = ground.places_of(cell[order])
    segment = np.repeat(order, ground.place_count[cell[order]])
    is_lifted = ground.is_centre[place] & (phase != FlightPhase.CRUISE.value)[segment]
    asked_ft = np.maximum(altitude_ft[segment], is_lifted * (ground.elevation_ft[place] + ABOVE_GROUND_FT))
    known = np.full(len(place), known_at_s)
    answers = outlook.at(
        Points(ground.lat[place], ground.lon[place], time_s[segment], known, float32(asked_ft[None]))
    )

    found = conditions(answers)[0]
    # A cruise through the ground is not a flight in clear air.
    found[ground.is_centre[place] & (found == Condition.GROUND.value)] = Condition.UNKNOWN
    back, splits = np.argsort(order), np.cumsum([len(each.cell) for each in every])[:-1]

    def by_profile(worst: np.ufunc, values: Array) -> list[Array]:
        return np.split(worst.reduceat(values, starts)[back], splits)

    parts = (
        by_profile(np.maximum, found),
        by_profile(np.fmax, answers.chance[0]),
        by_profile(np.fmax, answers.large_drops[0]),
        [int(np.bitwise_or.reduce(bits)) for bits in by_profile(np.bitwise_or, answers.sources[0])],
        by_profile(np.logical_or, found == Condition.UNKNOWN.value),
        by_profile(np.logical_or, found == Condition.UNGRADED.value),
    )
    return list(map(Exposure, profiles, *parts))
