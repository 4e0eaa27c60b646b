"""Sets two methods' classes against each other, as in Tables 1 to 3 of Minnis et al. (2005)."""

from dataclasses import dataclass

import numpy as np

from processing.core.arrays import Floats, Integers
from processing.products.cloud_properties import Phase
from processing.products.layered_cloud import INDETERMINATE, MULTILAYER, SINGLE_LAYER

CLASSES = ("SL water", "SL ice", "ML water", "ML ice", "indeterminate", "clear")
_SINGLE, _MULTIPLE = slice(0, 2), slice(2, 4)
_UNCLASSIFIED = -1


@dataclass(frozen=True, eq=False)
class Comparison:
    """Pixel counts as [reference's class, other method's class], in the order of CLASSES."""

    reference_name: str
    other_name: str
    counts: Integers

    @property
    def agreement(self) -> float | None:
        """The paper's score: of the pixels that the reference calls SL or ML, the share called the same."""
        decided = self.counts[_SINGLE].sum() + self.counts[_MULTIPLE].sum()
        same = self.counts[_SINGLE, _SINGLE].sum() + self.counts[_MULTIPLE, _MULTIPLE].sum()
        return float(same / decided) if decided else None

    def __str__(self) -> str:
        width = max(map(len, CLASSES)) + 2
        percent = 100 * self.counts / max(self.counts.sum(), 1)
        lines = [
            f"{self.reference_name} (rows) against {self.other_name} (columns), in percent of all pixels",
            " " * width + "".join(f"{name:>{width}}" for name in (*CLASSES, "pixels")),
        ]
        for name, shares, count in zip(CLASSES, percent, self.counts.sum(axis=1), strict=True):
            lines.append(
                f"{name:<{width}}" + "".join(f"{share:{width}.1f}" for share in shares) + f"{count:{width}}"
            )
        agreement = "no pixel to score" if self.agreement is None else f"{self.agreement:.1%}"
        return "\n".join([*lines, f"Agreement on single or multiple layers: {agreement}"])


def compare_methods(
    cloud_phase: Floats, reference: tuple[str, Floats], other: tuple[str, Floats]
) -> Comparison:
    """Each method is its name and its `multilayer` values. Pixels that either lacks are left out."""
    rows, columns = _paper_class(cloud_phase, *reference), _paper_class(cloud_phase, *other)
    both = (rows != _UNCLASSIFIED) & (columns != _UNCLASSIFIED)
    counts = np.bincount(rows[both] * len(CLASSES) + columns[both], minlength=len(CLASSES) ** 2)
    return Comparison(reference[0], other[0], counts.reshape(len(CLASSES), -1))


def _paper_class(phase: Floats, method: str, multilayer: Floats) -> Integers:
    ice, single, multiple = phase == Phase.ICE, multilayer == SINGLE_LAYER, multilayer == MULTILAYER
    conditions = [
        single & ~ice & (method != "mvi"),  # MVI examines only ice tops
        single & ice,
        multiple & ~ice,
        multiple & ice,
        multilayer == INDETERMINATE,
        phase == Phase.CLEAR,
    ]
    return np.select(conditions, list(range(len(CLASSES))), _UNCLASSIFIED)
