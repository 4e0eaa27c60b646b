"""Reported icing against the satellite's liquid water path (Smith et al. 2011, section 3.4.2.2)."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from processing.observations.reports.types import IcingClass
from processing.verification.scores import proportion, true_skill_score

# The paper's screening drops a match whose water path contradicts the report.
MIN_FOR_ICING_G_M2 = 50
MIN_FOR_MODERATE_G_M2 = 200
MAX_FOR_LESS_THAN_LIGHT_G_M2 = 750
MAX_FOR_LIGHT_G_M2 = 1000

STEP_G_M2 = 10
"""Counts are gathered in steps of this size, which is also how finely the best threshold is found."""

BIN_G_M2 = 100
LAST_BIN_G_M2 = 1200

Counts = Mapping[tuple[int, IcingClass], int]
"""Matches by step and reported class. Step n holds water paths above n - 1 steps, up to n steps."""


@dataclass(frozen=True)
class Threshold:
    threshold_g_m2: int
    podl: float
    podm: float
    count: int


def frequency_bins(counts: Counts) -> list[dict[str, Any]]:
    """The paper's Figure 5, as counts."""
    totals: Counter[tuple[int, IcingClass]] = Counter()
    for (step, reported), count in counts.items():
        start = max(step - 1, 0) * STEP_G_M2 // BIN_G_M2 * BIN_G_M2
        totals[min(start, LAST_BIN_G_M2), reported] += count
    return [
        {"min_g_m2": start, "max_g_m2": start + BIN_G_M2 if start < LAST_BIN_G_M2 else None}
        | {reported.value: totals[start, reported] for reported in IcingClass}
        for start in range(0, LAST_BIN_G_M2 + 1, BIN_G_M2)
    ]


def best_threshold(counts: Counts) -> Threshold | None:
    """The water path above which to say moderate or greater that gives the highest PODL + PODM.

    The lowest of equals is taken, as it understates least. It is fitted to the matches that it is scored on.
    """
    light, moderate = (
        Counter({step: count for (step, reported), count in counts.items() if reported is wanted})
        for wanted in (IcingClass.LIGHT, IcingClass.MODERATE_OR_GREATER)
    )
    light_total, moderate_total = light.total(), moderate.total()
    if not light_total or not moderate_total:
        return None
    candidates = []
    light_below, moderate_above = 0, moderate_total
    for step in sorted(light | moderate):
        light_below += light[step]
        moderate_above -= moderate[step]
        # Whole numbers, so that equal scores are equal.
        merit = light_below * moderate_total + moderate_above * light_total
        candidates.append((-merit, step, light_below / light_total, moderate_above / moderate_total))
    _, step, podl, podm = min(candidates)
    return Threshold(step * STEP_G_M2, podl, podm, light_total + moderate_total)


def clearly_splits(threshold: Threshold, counts: Counts) -> bool:
    """Whether PODL + PODM is over 1, which is a guess's, by more than its interval."""
    light = sum(count for (_, reported), count in counts.items() if reported is IcingClass.LIGHT)
    shares = (threshold.podl, light), (threshold.podm, threshold.count - light)
    return (
        true_skill_score(*(proportion(round(share * total), total) for share, total in shares)).low or 0
    ) > 0
