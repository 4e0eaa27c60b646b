"""Reading planes of radius by optical depth, forwards and backwards.

A *position* is a fractional index on an axis. Positions are clamped to the axis, and NaN stays NaN.
"""

import math
from typing import NamedTuple

import numpy as np

from processing.core.arrays import Floats
from processing.kernels.compiled import bare_kernel
from processing.kernels.lanes import WIDTH, each, gather, gather_two, lane_numbers, load, where, whole
from processing.optics.tables import (
    DEPTH_COUNT,
    DEPTHS_PER_DOUBLING,
    PLANE_SIZE,
    RADII_UM,
    RADIUS_COUNT,
    THINNEST_DEPTH,
)

Four = tuple[float, float, float, float]

LOG_DEPTH_STEP = math.log(2) / DEPTHS_PER_DOUBLING
_SMALLEST_RADIUS_UM = tuple(RADII_UM[:, 0].tolist())
LOG_RADIUS_STEP = tuple(np.log(RADII_UM[:, 1] / RADII_UM[:, 0]).tolist())


class Spot(NamedTuple):
    """A point of a plane: the flat index of the node below it, and the weights of those above."""

    corner: int
    radius_weight: float
    depth_weight: float


@bare_kernel
def clamped(position: float, count: int) -> float:
    return where(position < 0.0, 0.0, where(position > count - 1.0, count - 1.0, position))


@bare_kernel
def cell_of(position: float, count: int) -> tuple[int, float]:
    """The node below a position, and the weight of the node above. NaN gives a safe index and NaN weight."""
    inside = clamped(position, count)
    node = min(whole(inside), count - 2)
    return node, inside - node


@bare_kernel
def depth_position(depth: float) -> float:
    return _position(depth / THINNEST_DEPTH, LOG_DEPTH_STEP, DEPTH_COUNT)


@bare_kernel
def depth_at(position: float) -> float:
    return THINNEST_DEPTH * math.exp(clamped(position, DEPTH_COUNT) * LOG_DEPTH_STEP)


@bare_kernel
def radius_position(kind: int, radius_um: float) -> float:
    return _position(radius_um / _SMALLEST_RADIUS_UM[kind], LOG_RADIUS_STEP[kind], RADIUS_COUNT)


@bare_kernel
def radius_at(kind: int, position: float) -> float:
    smallest_um: float = _SMALLEST_RADIUS_UM[kind]
    return smallest_um * math.exp(clamped(position, RADIUS_COUNT) * LOG_RADIUS_STEP[kind])


@bare_kernel
def _position(over_first: float, log_step: float, count: int) -> float:
    return clamped(math.log(where(over_first < 1.0, 1.0, over_first)) / log_step, count)


@bare_kernel
def between(low: float, high: float, weight: float) -> float:
    return low + weight * (high - low)


@bare_kernel
def four_between(low: Four, high: Four, weight: float) -> Four:
    return (
        between(low[0], high[0], weight),
        between(low[1], high[1], weight),
        between(low[2], high[2], weight),
        between(low[3], high[3], weight),
    )


@bare_kernel
def value_at(plane: Floats, radius_pos: float, depth_pos: float) -> float:
    return value_in(plane, 0, spot_at(radius_pos, depth_pos))


@bare_kernel
def spot_at(radius_pos: float, depth_pos: float) -> Spot:
    r, radius_weight = cell_of(radius_pos, RADIUS_COUNT)
    d, depth_weight = cell_of(depth_pos, DEPTH_COUNT)
    return Spot(r * DEPTH_COUNT + d, radius_weight, depth_weight)


@bare_kernel
def value_in(planes: Floats, plane: int, spot: Spot) -> float:
    """From one of a stack of planes, the same in every lane."""
    smaller = along_depth(planes, spot.corner, plane * PLANE_SIZE, spot.depth_weight)
    larger = along_depth(planes, spot.corner, plane * PLANE_SIZE + DEPTH_COUNT, spot.depth_weight)
    return between(smaller, larger, spot.radius_weight)


@bare_kernel
def along_depth(planes: Floats, at: int, offset: int, weight: float) -> float:
    thinner, thicker = gather_two(planes, at, offset)
    return between(thinner, thicker, weight)


@bare_kernel
def row_value(rows: Floats, count: int, position: float) -> float:
    """`rows` is [node, lane], and holds a row of `count` nodes in each lane."""
    node, weight = cell_of(position, count)
    at = node * WIDTH + lane_numbers(0, WIDTH)
    return between(gather(rows, at), gather(rows, at, WIDTH), weight)


@bare_kernel
def invert_row(rows: Floats, count: int, value: float) -> float:
    """Position at which each lane's row first crosses a value; if it never does, the nearer end."""
    last = after = load(rows, count - 1) - value
    found, found_before, found_after = each(-1.0), each(0.0), each(0.0)
    for node in range(count - 2, -1, -1):
        before = load(rows, node) - value
        crosses = before * after <= 0.0
        found = where(crosses, node, found)
        found_before, found_after = where(crosses, before, found_before), where(crosses, after, found_after)
        after = before
    return where(found < 0, _nearer_end(after, last, count), found + _crossing(found_before, found_after))


@bare_kernel
def invert_depth(plane: Floats, radius_pos: float, value: float) -> float:
    """`invert_row` for one value, along optical depth at a fractional radius."""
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
    return before / where(before == after, 1.0, before - after)


@bare_kernel
def _nearer_end(first_misfit: float, last_misfit: float, count: int) -> float:
    end = where(abs(first_misfit) <= abs(last_misfit), 0.0, count - 1.0)
    return where(math.isnan(first_misfit + last_misfit), math.nan, end)
