"""The air over and under a flight, each column at the time that the aircraft passes it."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from processing.core.arrays import Array, Booleans, Floats
from processing.outlook.contract import COLUMN_FT, Points
from processing.outlook.flight.exposure import conditions, is_ice
from processing.outlook.flight.profile import FlightProfile
from processing.outlook.outlook import Outlook
from processing.outlook.thresholds import ICE_CHANCE

LEVEL_STEP_FT = 500.0
ABOVE_CRUISE_FT = 4000.0


@dataclass(frozen=True, eq=False)
class Curtain:
    """Arrays are [level, cell], and hold the worst across the corridor."""

    profile: FlightProfile
    altitudes_ft: Floats
    time_s: Floats  # [cell]
    condition: Array
    has_large_drops: Booleans
    temperature_c: Floats  # on the route itself

    @classmethod
    def of(cls, profile: FlightProfile, outlook: Outlook, known_at_s: float) -> Self:
        ground = profile.ground
        top_ft = max(float(COLUMN_FT[-1]), profile.plan.altitude_ft + ABOVE_CRUISE_FT)
        altitudes_ft = np.arange(0, top_ft + 1, LEVEL_STEP_FT, dtype=np.float32)
        time_s = profile.time_s(profile.minutes_at(ground.corridor.centres_nm))
        known = np.full(len(ground.lat), known_at_s)
        points = Points(
            ground.lat, ground.lon, np.repeat(time_s, ground.place_count), known, altitudes_ft[:, None]
        )
        answers = outlook.at(points)
        found = conditions(answers)
        drops = is_ice(found) & (answers.large_drops >= ICE_CHANCE)
        condition, has_drops = (
            np.maximum.reduceat(each, ground.first_place, axis=1) for each in (found, drops)
        )
        return cls(
            profile, altitudes_ft, time_s, condition, has_drops, answers.temperature_c[:, ground.is_centre]
        )
