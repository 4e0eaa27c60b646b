"""Reading planes of radius by optical depth, forwards and backwards.

A *position* is a fractional index on an axis. Positions are clamped to the axis, and NaN stays NaN.
"""

import math

import numpy as np

from processing.arrays import Floats
from processing.compiled import bare_kernel
from processing.optics.tables import (
    DEPTH_COUNT,
    DEPTHS_PER_DOUBLING,
    RADII_UM,
    RADIUS_COUNT,
    THINNEST_DEPTH,
)

_LOG_DEPTH_STEP = math.log(2) / DEPTHS_PER_DOUBLING
_SMALLEST_RADIUS_UM = tuple(RADII_UM[:, 0].tolist())
_LOG_RADIUS_STEP = tuple(np.log(RADII_UM[:, 1] / RADII_UM[:, 0]).tolist())


@bare_kernel
def clamped(position: float, count: int) -> float:
    if position < 0.0:
        return 0.0
    return count - 1.0 if position > count - 1.0 else position


@bare_kernel
def cell_of(position: float, count: int) -> tuple[int, float]:
    """The node below a position, and the weight of the node above. NaN gives a safe index and NaN weight."""
    inside = clamped(position, count)
    node = min(int(inside), count - 2) if inside > 0.0 else 0
    return node, inside - node


@bare_kernel
def depth_position(depth: float) -> float:
    if depth < THINNEST_DEPTH:
        return 0.0
    return clamped(np.log(depth / THINNEST_DEPTH) / _LOG_DEPTH_STEP, DEPTH_COUNT)


@bare_kernel
def depth_at(position: float) -> float:
    return THINNEST_DEPTH * math.exp(clamped(position, DEPTH_COUNT) * _LOG_DEPTH_STEP)


@bare_kernel
def radius_position(kind: int, radius_um: float) -> float:
    if radius_um < _SMALLEST_RADIUS_UM[kind]:
        return 0.0
    return clamped(np.log(radius_um / _SMALLEST_RADIUS_UM[kind]) / _LOG_RADIUS_STEP[kind], RADIUS_COUNT)


@bare_kernel
def radius_at(kind: int, position: float) -> float:
    return float(
        _SMALLEST_RADIUS_UM[kind] * math.exp(clamped(position, RADIUS_COUNT) * _LOG_RADIUS_STEP[kind])
    )


@bare_kernel
def between(low: float, high: float, weight: float) -> float:
    return low + weight * (high - low)


@bare_kernel
def row_value(row: Floats, position: float) -> float:
    node, weight = cell_of(position, row.size)
    return between(row[node], row[node + 1], weight)


@bare_kernel
def value_at(plane: Floats, radius_pos: float, depth_pos: float) -> float:
    r, radius_weight = cell_of(radius_pos, RADIUS_COUNT)
    d, depth_weight = cell_of(depth_pos, DEPTH_COUNT)
    smaller = between(plane[r, d], plane[r, d + 1], depth_weight)
    larger = between(plane[r + 1, d], plane[r + 1, d + 1], depth_weight)
    return between(smaller, larger, radius_weight)


@bare_kernel
def invert_row(row: Floats, value: float) -> float:
    """Position at which a row first crosses a value; if it never does, the end that comes nearer."""
    first = before = row[0] - value
    for node in range(1, row.size):
        after = row[node] - value
        if before * after <= 0.0:
            return node - 1 + _crossing(before, after)
        before = after
    return _nearer_end(first, before, row.size)


@bare_kernel
def invert_depth(plane: Floats, radius_pos: float, value: float) -> float:
    """`invert_row` along optical depth, at a fractional radius."""
    r, weight = cell_of(radius_pos, RADIUS_COUNT)
    first = before = between(plane[r, 0], plane[r + 1, 0], weight) - value
    for d in range(1, DEPTH_COUNT):
        after = between(plane[r, d], plane[r + 1, d], weight) - value
        if before * after <= 0.0:
            return d - 1 + _crossing(before, after)
        before = after
    return _nearer_end(first, before, DEPTH_COUNT)


@bare_kernel
def _crossing(before: float, after: float) -> float:
    return 0.0 if before == after else before / (before - after)


@bare_kernel
def _nearer_end(first_misfit: float, last_misfit: float, count: int) -> float:
    if math.isnan(first_misfit + last_misfit):
        return math.nan
    return 0.0 if abs(first_misfit) <= abs(last_misfit) else count - 1.0
