"""Heights as pilots read them: in feet, and no finer than they are known."""

from collections.abc import Callable
from math import ceil, floor, isfinite

import numpy as np

from processing.core.arrays import Array, Floats
from processing.core.geodesy import METRES_PER_FOOT

ROUNDING_FT = 100

Run = tuple[int, int, int]
"""Base and top in feet, and the code that holds between them."""


def feet(height_m: float, rounding: Callable[[float], int] = round) -> int | None:
    return rounding(height_m / METRES_PER_FOOT / ROUNDING_FT) * ROUNDING_FT if isfinite(height_m) else None


def base_feet(height_m: float) -> int | None:
    """Rounded outwards, like a top, so that rounding never shrinks a layer."""
    return feet(height_m, floor)


def top_feet(height_m: float) -> int | None:
    return feet(height_m, ceil)


def runs_by_column(codes: Array, altitudes_ft: Floats) -> list[list[Run]]:
    """For each column of [column, altitude] codes, its runs of one code other than 0, from the bottom up.

    Each of the evenly spaced altitudes stands for the air within half a step of it.
    """
    half_step_ft = (altitudes_ft[1] - altitudes_ft[0]) / 2
    edges_ft = np.maximum(np.append(altitudes_ft - half_step_ft, altitudes_ft[-1]), 0).astype(int)
    changes = np.diff(codes, axis=1, prepend=0, append=0) != 0
    column, first = np.nonzero(changes[:, :-1] & (codes != 0))
    _, last = np.nonzero(changes[:, 1:] & (codes != 0))
    found = zip(
        edges_ft[first].tolist(), edges_ft[last + 1].tolist(), codes[column, first].tolist(), strict=True
    )
    runs: list[list[Run]] = [[] for _ in codes]
    for index, run in zip(column.tolist(), found, strict=True):
        runs[index].append(run)
    return runs


def threat_bands(runs: list[Run]) -> list[dict[str, int]]:
    return [{"base_ft": base_ft, "top_ft": top_ft, "threat": threat} for base_ft, top_ft, threat in runs]
