"""Pilot reports: the reported layer, near the report, for an hour or so. The limits are our own."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from processing.core.arrays import Floats, Integers, float32
from processing.observations.reports.types import IcingLayer, Report
from processing.outlook.contract import Atmosphere, Estimate, Points
from processing.outlook.fading import fade, layer_shape
from processing.outlook.sources.nearby import Influences, places_near

FULL_KM, REACH_KM = 8.0, 90.0
FULL_AGE_S, MAX_AGE_S = 15 * 60.0, 120 * 60.0
# Looking back, ice was there a little before it was reported.
EARLY_S = 10 * 60.0
# A report gives one level, or ends that are good to about this; doubt reaches further.
MARGIN_FT, DOUBT_FT = 500.0, 4500.0
# The 90th percentile of reported depths, for a layer with an open end.
OPEN_LAYER_FT = 6000.0
# A report with no altitude warns less strongly of all the air in which nearly all ice is met.
UNPLACED_INFLUENCE, UNPLACED_TOP_FT, UNPLACED_COLDEST_C = 0.6, 24_000.0, -30.0
# No ice says little of other places and levels.
NO_ICE_REACH_KM, NO_ICE_DOUBT_FT = 40.0, 1500.0
# A range counts as its worse end, nearly, so that the class does not understate it.
SEVERITIES = {"TRC": 1.0, "TRC-LGT": 1.7, "LGT": 2.0, "LGT-MOD": 2.7, "MOD": 3.0, "MOD-SEV": 3.7, "SEV": 4.0}
REPORTED_LARGE_DROPS = 0.9
_LARGE_DROP_WORDS = re.compile(
    r"(?<!NO )(?<!NEG )(?<![A-Z])(?:FZRA|FZDZ|SLD|FREEZING (?:RAIN|DRIZZLE))(?![A-Z])"
)


@dataclass(frozen=True)
class KnownReport:
    report: Report  # with a time and a position
    known_at_s: float


class PilotReports:
    def __init__(self, reports: Sequence[KnownReport], atmosphere: Atmosphere | None = None) -> None:
        self._reports = [known.report for known in reports]
        self._atmosphere = atmosphere
        self._lat, self._lon = (
            np.array([getattr(one, name) for one in self._reports], float) for name in ("lat", "lon")
        )
        self._time_s = np.array([report.time.timestamp() for report in self._reports if report.time])
        self._known_at_s = np.array([known.known_at_s for known in reports])

    def estimate(self, points: Points) -> Estimate | None:
        is_timely = (self._time_s - EARLY_S < points.time_s.max()) & (
            self._time_s + MAX_AGE_S > points.time_s.min()
        )
        timely = np.flatnonzero(is_timely & (self._known_at_s <= points.known_at_s.max()))
        influences = None
        for site, index, distance_km in places_near(points, self._lat[timely], self._lon[timely], REACH_KM):
            number = timely[site]
            age_s = points.time_s[index] - self._time_s[number]
            freshness = np.minimum(fade(age_s, MAX_AGE_S, FULL_AGE_S), fade(age_s, -EARLY_S, -60))
            is_used = (
                (freshness > 0)
                & (distance_km < REACH_KM)
                & (points.known_at_s[index] >= self._known_at_s[number])
            )
            if is_used.any():
                influences = influences or Influences(points)
                index = index[is_used]
                self._add(
                    influences,
                    self._reports[number],
                    points.take(index),
                    index,
                    distance_km[is_used],
                    freshness[is_used],
                )
                influences.note_time(index, self._time_s[number])
        return influences.estimate() if influences else None

    def _add(
        self,
        influences: Influences,
        report: Report,
        near: Points,
        index: Integers,
        distance_km: Floats,
        freshness: Floats,
    ) -> None:
        for layer in report.icing:
            bounds = layer_bounds_ft(layer, report.altitude_ft)
            if layer.intensity == "NEG":
                if bounds:
                    shape = layer_shape(near.altitude_ft, *bounds, NO_ICE_DOUBT_FT, NO_ICE_DOUBT_FT)
                    influences.add_no_ice(
                        index, shape * (freshness * fade(distance_km, NO_ICE_REACH_KM, FULL_KM))
                    )
                continue
            shape = (
                layer_shape(near.altitude_ft, *bounds, DOUBT_FT, DOUBT_FT)
                if bounds
                else self._cold_column(near)
            )
            influences.add_ice(
                index,
                shape * (freshness * fade(distance_km, REACH_KM, FULL_KM)),
                SEVERITIES.get(layer.intensity or ""),
                REPORTED_LARGE_DROPS * bool(_LARGE_DROP_WORDS.search(report.raw.upper())),
            )

    def _cold_column(self, points: Points) -> Floats:
        by_height = fade(points.altitude_ft, UNPLACED_TOP_FT + DOUBT_FT, UNPLACED_TOP_FT)
        if self._atmosphere is None:
            return float32(UNPLACED_INFLUENCE * by_height)
        celsius = self._atmosphere.temperature_c(points)
        by_cold = fade(celsius, UNPLACED_COLDEST_C - 10, UNPLACED_COLDEST_C) * fade(celsius, 3, 0)
        return float32(UNPLACED_INFLUENCE * np.where(np.isnan(celsius), by_height, by_cold))


def layer_bounds_ft(layer: IcingLayer, flown_ft: int | None) -> tuple[float, float] | None:
    """The base and top that a layer speaks for, or None if the report gives no height."""
    base, top = layer.base_ft, layer.top_ft
    depth_ft = 0 if layer.intensity == "NEG" else OPEN_LAYER_FT
    if base is None and top is None:
        return None if flown_ft is None else (flown_ft - MARGIN_FT, flown_ft + MARGIN_FT)
    if base is not None and top is not None:
        margin_ft = max(MARGIN_FT - (top - base) / 2, 0)
        return base - margin_ft, top + margin_ft
    if base is not None:
        return base, max(base + depth_ft, flown_ft or 0)
    assert top is not None
    return min(top - depth_ft, top if flown_ft is None else flown_ft), top
