"""One estimate from those of several inputs of a source."""

from collections.abc import Sequence

import numpy as np

from processing.core.arrays import Array, Floats
from processing.outlook.contract import Estimate

_TINY = np.float32(1e-12)


def mix(parts: Sequence[tuple[Array | slice, Floats, Estimate]], shape: tuple[int, int]) -> Estimate | None:
    """Each part has its places, how much it counts at each from 0 to 1, and its estimate there."""
    if not parts:
        return None
    if len(parts) == 1 and isinstance(parts[0][0], slice):
        return parts[0][2]
    weight, total, chance, graded, severity = np.zeros((5, *shape), np.float32)
    large_drops, input_time_s = np.full(shape, np.nan, np.float32), np.full(shape[1], np.nan)
    for index, share, part in parts:
        here, counted = np.s_[:, index], share * part.weight
        weight[here] = np.maximum(weight[here], counted)
        total[here] += counted
        chance[here] += (ice := counted * part.chance)
        graded[here] += (grade := ice * part.severity_weight)
        severity[here] += grade * part.severity
        large_drops[here] = np.fmax(
            large_drops[here], np.where(counted > 0, share * part.large_drops, np.nan)
        )
        input_time_s[index] = np.fmax(input_time_s[index], np.where(share > 0, part.input_time_s, np.nan))
    return Estimate(
        weight=weight,
        chance=chance / (total + _TINY),
        severity=np.maximum(severity / (graded + _TINY), 1),
        severity_weight=graded / (chance + _TINY),
        large_drops=large_drops,
        input_time_s=input_time_s,
    )
