"""Where a pilot report is scored, and which other reports may be the same again. The limits are our own."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from processing.core.arrays import Floats, Integers
from processing.core.geodesy import distance_km
from processing.observations.reports.types import IcingLayer, Report, plain_text

# Half the median depth of reported layers.
INTO_OPEN_LAYER_FT = 1250
# Two reports within all of these, from one type of aircraft, are one.
SAME_S, SAME_KM, SAME_FT = 600.0, 10.0, 500.0
# Within these they may come from one flight, so they are both scored, but neither predicts the other.
FLIGHT_S, FLIGHT_KM = 1800.0, 30.0
# A report that says that it is a correction, or repeats another's words, may lie this far from it.
CORRECTION_S, CORRECTION_KM = 3600.0, 120.0
# Whatever their aircraft, which may be misspelt, reports of one place and level this close may be one.
SAME_MINUTE_S = 60.0
_CORRECTION = re.compile(r"(?<![A-Z])(?:COR|CORR|CORRECTION|CORRECTED|CC[A-C])(?![A-Z])")
_CLOCK = re.compile(r"/ ?TM ?\d+Z?")


def scored_altitude_ft(report: Report) -> int | None:
    """The middle of its worst layer. A layer's worst answer would favour deep layers, which all have ice."""
    layers = [layer for layer in report.icing if layer.intensity == report.intensity] or report.icing
    heights = (_middle_ft(layer, report.altitude_ft) for layer in layers)
    return next((height for height in heights if height is not None), None)


def _middle_ft(layer: IcingLayer, flown_ft: int | None) -> int | None:
    base, top = layer.base_ft, layer.top_ft
    if base is not None:
        return base + INTO_OPEN_LAYER_FT if top is None else (base + top) // 2
    return flown_ft if top is None else max(top - INTO_OPEN_LAYER_FT, top // 2)


@dataclass(frozen=True, eq=False)
class Relatives:
    kin: Integers  # the reports that must not help to predict it, itself among them
    is_repeat: bool  # another stands for it in the scores


class ReportFamilies:
    """Dated and placed reports, in the order in which they were stored."""

    def __init__(self, reports: Sequence[Report], posted: Sequence[bool]) -> None:
        texts = [plain_text(report.raw) for report in reports]
        self._time_s = np.array([report.time.timestamp() for report in reports if report.time])
        self._lat, self._lon, self._altitude_ft = (
            np.array([value(report) for report in reports], float)
            for value in (lambda one: one.lat, lambda one: one.lon, scored_altitude_ft)
        )
        self._aircraft = np.array([re.sub(r"\W", "", report.aircraft or "").upper() for report in reports])
        self._words = np.array([hash(_CLOCK.sub("", text[max(text.find("/OV"), 0) :])) for text in texts])
        self._corrects = np.array([bool(_CORRECTION.search(text)) for text in texts])
        # Of repeats, the last correction is scored, or else the first stored. A post displaces no feed's.
        count = len(reports)
        self._rank = np.where(self._corrects, 1, -1) * np.arange(1, count + 1) - 3 * count * np.array(posted)
        self._rank[np.isnan(self._altitude_ft)] = -5 * count

    def within(self, number: int, apart_s: float, km: float) -> Integers:
        timely = np.flatnonzero(np.abs(self._time_s - self._time_s[number]) <= apart_s)
        return timely[self._km(number, timely) <= km]

    def _km(self, number: int, others: Integers) -> Floats:
        return distance_km(self._lat[number], self._lon[number], self._lat[others], self._lon[others])

    def of(self, number: int) -> Relatives:
        near = self.within(number, CORRECTION_S, CORRECTION_KM)
        apart_s, km = np.abs(self._time_s[near] - self._time_s[number]), self._km(number, near)
        own, aircraft = self._aircraft[number], self._aircraft[near]
        same_aircraft, same_place = (aircraft == own) | (aircraft == "") | (own == ""), km <= SAME_KM
        same_level = ~(np.abs(self._altitude_ft[near] - self._altitude_ft[number]) > SAME_FT)
        agreeing = np.sum([same_aircraft, same_place, same_level, apart_s <= SAME_S], axis=0)
        is_corrected = self._corrects[near] | self._corrects[number]
        is_same = (agreeing == 4) | (is_corrected & (agreeing == 3))
        is_kin = (
            is_same
            | (is_corrected & (agreeing == 2))
            | (same_aircraft & (apart_s <= FLIGHT_S) & (km <= FLIGHT_KM))
            | (same_place & same_level & (apart_s <= SAME_MINUTE_S))
            | (self._words[near] == self._words[number])
        )
        return Relatives(near[is_kin], bool((self._rank[near[is_same]] > self._rank[number]).any()))
