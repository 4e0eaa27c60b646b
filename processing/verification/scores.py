"""Contingency tables and skill scores (Smith et al. 2011, section 4.2.1), with confidence intervals.

The paper misprints two formulas. PODN is NN / (NN + YN) and TSS is PODY + PODN - 1, as its own figures show.
"""

import math
from dataclasses import asdict, dataclass, field
from statistics import NormalDist
from typing import Any

from processing.observations.reports.types import IcingClass, SatelliteVerdict

CONFIDENCE = 0.95
_Z = NormalDist().inv_cdf((1 + CONFIDENCE) / 2)


@dataclass(frozen=True)
class Score:
    """A value and its interval, from `count` cases. With no cases there is no value."""

    value: float | None = None
    low: float | None = None
    high: float | None = None
    count: int = 0


def proportion(successes: int, count: int) -> Score:
    """With Wilson's score interval, which holds for small counts and stays within 0 to 1."""
    if count == 0:
        return Score()
    share, spread = successes / count, _Z**2 / count
    centre = (share + spread / 2) / (1 + spread)
    reach = math.sqrt(spread * share * (1 - share) + spread**2 / 4) / (1 + spread)
    return Score(share, max(min(centre - reach, share), 0.0), min(max(centre + reach, share), 1.0), count)


def skill_score(pody: Score) -> Score:
    """SS = (YY - NY) / (YY + NY), which is 2 PODY - 1."""
    if pody.value is None or pody.low is None or pody.high is None:
        return Score()
    return Score(2 * pody.value - 1, 2 * pody.low - 1, 2 * pody.high - 1, pody.count)


def true_skill_score(pody: Score, podn: Score) -> Score:
    """PODY + PODN - 1. The two rest on separate reports, so their Wilson intervals add in quadrature."""
    value, below, above = -1.0, 0.0, 0.0
    for part in (pody, podn):
        if part.value is None or part.low is None or part.high is None:
            return Score(count=pody.count + podn.count)
        value += part.value
        below, above = math.hypot(below, part.value - part.low), math.hypot(above, part.high - part.value)
    return Score(value, value - below, value + above, pody.count + podn.count)


@dataclass
class DetectionTable:
    """The first letter is the satellite's yes or no, and the second the observer's."""

    yy: int = 0
    yn: int = 0
    ny: int = 0
    nn: int = 0
    unknown_yes: int = 0
    unknown_no: int = 0

    @property
    def total(self) -> int:
        return sum(asdict(self).values())

    def scores(self, unknown_as_miss: bool) -> dict[str, Score]:
        """As a miss, an unknown fails whichever was reported. It raises no alarm, so POFA stays."""
        pody = proportion(self.yy, self.yy + self.ny + unknown_as_miss * self.unknown_yes)
        podn = proportion(self.nn, self.nn + self.yn + unknown_as_miss * self.unknown_no)
        return {
            "pody": pody,
            "podn": podn,
            "pofa": proportion(self.yn, self.yy + self.yn),
            "ss": skill_score(pody),
            "tss": true_skill_score(pody, podn),
        }


@dataclass
class IntensityTable:
    """Reported intensity, then the satellite's, where both found ice and graded it."""

    light_as_light: int = 0
    light_as_moderate: int = 0
    moderate_as_light: int = 0
    moderate_as_moderate: int = 0


_DETECTION_CELLS = {
    (SatelliteVerdict.ICING, True): "yy",
    (SatelliteVerdict.ICING, False): "yn",
    (SatelliteVerdict.NO_ICING, True): "ny",
    (SatelliteVerdict.NO_ICING, False): "nn",
    (SatelliteVerdict.UNKNOWN, True): "unknown_yes",
    (SatelliteVerdict.UNKNOWN, False): "unknown_no",
}
_GRADES: dict[str | None, str] = {IcingClass.LIGHT: "light", IcingClass.MODERATE_OR_GREATER: "moderate"}
_OUTCOMES = {"yy": "hit", "yn": "false_alarm", "ny": "miss", "nn": "correct_negative"}
OUTCOMES = (*_OUTCOMES.values(), "unknown")


def outcome(verdict: str, found_ice: bool) -> str:
    return _OUTCOMES.get(_DETECTION_CELLS[SatelliteVerdict(verdict), found_ice], "unknown")


@dataclass
class Tally:
    detection: DetectionTable = field(default_factory=DetectionTable)
    intensity: IntensityTable = field(default_factory=IntensityTable)

    def add(
        self, found_ice: bool, reported: str | None, verdict: str, diagnosed: str | None, count: int = 1
    ) -> None:
        """Count cases. `reported` and `diagnosed` are the observer's and the satellite's icing classes."""
        cell = _DETECTION_CELLS[SatelliteVerdict(verdict), found_ice]
        vars(self.detection)[cell] += count
        if cell == "yy" and reported in _GRADES and diagnosed in _GRADES:
            vars(self.intensity)[f"{_GRADES[reported]}_as_{_GRADES[diagnosed]}"] += count

    def as_json(self) -> dict[str, Any]:
        table, grades = self.detection, self.intensity
        light, moderate = grades.light_as_light, grades.moderate_as_moderate
        return {
            "table": asdict(table),
            "intensity_table": asdict(grades),
            "unknown_share": asdict(proportion(table.unknown_yes + table.unknown_no, table.total)),
            "podl": asdict(proportion(light, light + grades.light_as_moderate)),
            "podm": asdict(proportion(moderate, moderate + grades.moderate_as_light)),
            "without_unknown": {name: asdict(score) for name, score in table.scores(False).items()},
            "unknown_as_miss": {name: asdict(score) for name, score in table.scores(True).items()},
        }
