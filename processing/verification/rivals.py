"""Sources side by side, always on the same reports."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from processing.core.arrays import Booleans, Floats, Integers
from processing.verification.chances import CERTAIN, ChanceScores
from processing.verification.resampling import ResampledDays, ratio

# With fewer days, or fewer reports of either kind, no winner is named.
MIN_DAYS, MIN_REPORTS_OF_EACH_KIND = 7, 20
# Two sources that nearly always agree can differ surely, but by too little to matter.
MIN_WINNING_AREA = 0.005
# Unless it is asked for, a source that answers less often than this beside the first stays out of a table,
# which would otherwise shrink to the few reports that it answers.
MIN_ANSWERED_SHARE = 0.5


@dataclass(frozen=True, eq=False)
class Cases:
    """Reports, and each source's chance for them in thousandths. Over `CERTAIN` is no answer."""

    time_s: Floats
    observed: Booleans
    chances: Mapping[str, Integers]  # [report]
    air: Mapping[str, Integers]  # [report, sample]: the chances at random points around it

    def take(self, wanted: Booleans, names: Sequence[str] | None = None) -> "Cases":
        index, names = np.flatnonzero(wanted), names or list(self.chances)
        return Cases(
            self.time_s[index],
            self.observed[index],
            {name: self.chances[name].take(index) for name in names},
            {name: self.air[name].take(index, axis=0) for name in names},
        )

    def answered_by(self, names: Sequence[str]) -> "Cases":
        return self.take(np.all([self.chances[name] <= CERTAIN for name in names], axis=0), names)

    def usually_answering(self, names: Sequence[str]) -> list[str]:
        """The first, and those that answer enough of the reports that it does."""
        first = self.chances[names[0]] <= CERTAIN
        least = max(MIN_ANSWERED_SHARE * first.sum(), 1)
        return [
            names[0],
            *(name for name in names[1:] if (self.chances[name][first] <= CERTAIN).sum() >= least),
        ]


class SideBySide:
    """Some sources, on the reports that all of them answered."""

    def __init__(self, cases: Cases, names: Sequence[str]) -> None:
        self._cases = common = cases.answered_by(names)
        self._days = days = ResampledDays(common.time_s)
        self._scores = {name: ChanceScores(common.chances[name], common.observed, days) for name in names}
        self._count, self._yes_count = len(common.observed), int(common.observed.sum())
        rarer = min(self._yes_count, self._count - self._yes_count)
        self._is_enough = days.days >= MIN_DAYS and rarer >= MIN_REPORTS_OF_EACH_KIND

    def table(self, threshold: int, *, with_curves: bool = False) -> dict[str, Any]:
        days, air = self._days, self._cases.air
        is_known = np.all([samples <= CERTAIN for samples in air.values()], axis=0)
        known = days.totals(is_known @ np.ones(is_known.shape[1]))
        results = []
        for name, scores in self._scores.items():
            warned = days.totals((is_known & (air[name] >= threshold)) @ np.ones(is_known.shape[1]))
            summary = scores.summary(threshold) | {"volume": days.score(ratio(warned, known), int(known[0]))}
            result: dict[str, Any] = {"source": name, **{key: asdict(one) for key, one in summary.items()}}
            if with_curves:
                result |= {"curve": scores.curve(air[name][is_known]), "reliability": scores.reliability()}
            results.append(result)
        return self._counts() | {"scores": results}

    def duel(self) -> dict[str, Any]:
        """Of two sources: the first's scores less the second's."""
        (_, ours), (rival, theirs) = self._scores.items()
        score, count = self._days.score, self._count
        return self._counts() | {
            "rival": rival,
            "auc": asdict(score(ours.auc, count)),
            "rival_auc": asdict(score(theirs.auc, count)),
            "auc_difference": asdict(score(ours.auc - theirs.auc, count, (-1, 1))),
            "brier_difference": asdict(score(ours.brier - theirs.brier, count, (-1, 1))),
        }

    def _counts(self) -> dict[str, Any]:
        return {
            "reports": self._count,
            "observed": self._yes_count,
            "days": self._days.days,
            "enough": self._is_enough,
            "winner": self._winner(),
        }

    def _winner(self) -> str | None:
        """The source whose area is greater than every other's by more than the interval, if there is one."""
        if not self._is_enough or len(self._scores) < 2:
            return None
        best = max(self._scores, key=lambda name: self._scores[name].auc[0])
        margins = (
            self._days.score(self._scores[best].auc - scores.auc, self._count, (-1, 1))
            for name, scores in self._scores.items()
            if name != best
        )
        return (
            best
            if all((margin.low or 0) > 0 and (margin.value or 0) >= MIN_WINNING_AREA for margin in margins)
            else None
        )
