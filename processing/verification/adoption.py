"""Whether a new fit should replace the one in use, judged on days that neither was trained on."""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from processing.core.arrays import Booleans, Floats, Integers
from processing.verification.chances import ChanceScores
from processing.verification.resampling import ResampledDays

# Stricter than the scoreboard's, because the question is asked again every day.
ADOPTION_CONFIDENCE = 0.99
# Any chance gains in Brier score by moving to the share of yes, so a fit must also tell yes from no.
MIN_AUC = 0.55
# A fit may lose no more than this of the area, and must gain at least this of the Brier score.
MAX_AUC_LOSS, MIN_BRIER_GAIN = 0.01, 0.001


@dataclass(frozen=True)
class Judgement:
    is_better: bool
    reason: str
    scores: dict[str, Any]


def judge(time_s: Floats, observed: Booleans, candidate: Integers, current: Integers) -> Judgement:
    """Chances are in thousandths, one for each report and lead."""
    days = ResampledDays(time_s)
    new, old = (ChanceScores(chance, observed, days) for chance in (candidate, current))
    values = {
        "auc": new.auc,
        "brier": new.brier,
        "current_auc": old.auc,
        "current_brier": old.brier,
        "brier_gain": old.brier - new.brier,
    }
    scores = {
        name: days.score(each, len(observed), (-1 if name == "brier_gain" else 0, 1), ADOPTION_CONFIDENCE)
        for name, each in values.items()
    }
    least_auc, least_gain = scores["auc"].low, scores["brier_gain"].low
    faults = {
        "It does not clearly tell ice from no ice.": not (
            least_auc and least_auc > 0.5 and new.auc[0] >= MIN_AUC
        ),
        "Its Brier score is not clearly better than that of what is in use.": not (
            least_gain and least_gain > 0 and values["brier_gain"][0] >= MIN_BRIER_GAIN
        ),
        "It ranks reports worse than what is in use.": np.less(new.auc[0], old.auc[0] - MAX_AUC_LOSS),
    }
    fault = next((reason for reason, applies in faults.items() if applies), None)
    reason = fault or "It beat what was in use, on later days."
    return Judgement(fault is None, reason, {name: asdict(score) for name, score in scores.items()})
