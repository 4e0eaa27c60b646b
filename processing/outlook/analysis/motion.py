"""Cloud motion from a run of images, by dense inverse search (Kroeger et al. 2016), as OpenCV has it.

It follows the outgoing longwave flux, which is nearly the 11 um image: the same by day and by night, and
stored with every scene. Cloud that stands still, as wave cloud does, has no motion whatever the wind.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from processing.core.arrays import Array, Floats
from processing.core.grid import Grid, Window
from processing.outlook.analysis.fields import MOTION_STEP, ReadLayer
from processing.outlook.analysis.smoothing import blurred, filled, shrunk
from processing.products.cloud_properties import Phase
from processing.products.layers import LAYERS

TRACKED_LAYER = "outgoing_longwave"
# The ages of the earlier images that are sought. Over a longer gap, cloud changes too much to follow.
WANTED_AGES_MIN = (5.0, 10.0)
MIN_AGE_MIN, MAX_AGE_MIN = 0.9, 35.0
FLUX_RANGE_W_M2 = (90.0, 330.0)
MIN_SIDE_PX = 32
# A larger image is tracked at half its size.
MAX_FULL_SIZE_PIXELS = 1_000_000
SMOOTHING_PX = 6.0
# Liquid cloud is what is to be moved. Ice cloud gives the motion only where none is in view.
ICE_CLOUD_WEIGHT = 0.05
# Under cirrus, the lower cloud's motion is unknown unless this share of the sky around shows such cloud.
MIN_LIQUID_COVER, LIQUID_REACH_PX = 0.02, 24.0
# That holds well beyond the lower cloud, or the cirrus around it would carry it off.
MIN_LOWER_COVER = 0.001


@dataclass(frozen=True, eq=False)
class EarlierImage:
    age_min: float
    grid: Grid
    read: ReadLayer


def shared_windows(grid: Grid, other: Grid) -> tuple[Window, Window] | None:
    """The pixels that two grids share, in each. A sector that has moved still has the same pixels."""
    if grid.crs != other.crs or not np.allclose(
        (grid.x_step, grid.y_step), (other.x_step, other.y_step), 1e-4
    ):
        return None
    down, along = (
        round((other.y_edge - grid.y_edge) / grid.y_step),
        round((other.x_edge - grid.x_edge) / grid.x_step),
    )
    top, bottom = max(down, 0), min(down + other.rows, grid.rows)
    left, right = max(along, 0), min(along + other.columns, grid.columns)
    if min(bottom - top, right - left) < MIN_SIDE_PX:
        return None
    return np.s_[top:bottom, left:right], np.s_[top - down : bottom - down, left - along : right - along]


def cloud_motion(
    grid: Grid, flux: Array, phase: Array, is_under_cirrus: Array, earlier: Sequence[EarlierImage]
) -> tuple[Floats, Floats] | None:
    """Rows and columns a minute, every `MOTION_STEP` pixels; NaN where unknown, and None if nowhere known."""
    liquid = _cover((phase >= Phase.WARM_LIQUID.value) & (phase <= Phase.MIXED.value) & ~is_under_cirrus)
    cloud = liquid + ICE_CLOUD_WEIGHT * _cover((phase == Phase.ICE.value) & ~is_under_cirrus)
    sums, weights = np.zeros((2, *cloud.shape), np.float32), np.zeros_like(cloud)
    for image in earlier:
        if windows := shared_windows(grid, image.grid):
            flow, is_valid = _flow(flux, image.read(TRACKED_LAYER, slice(0, image.grid.rows)), *windows)
            # The error of a displacement hardly grows with the interval, so a longer one counts for more.
            share = is_valid * np.float32(image.age_min / sum(other.age_min for other in earlier))
            sums -= flow * (share * cloud / image.age_min)
            weights += share
    if not (weights * cloud).any():
        return None
    rows, columns = (filled(part, weights * cloud, SMOOTHING_PX / MOTION_STEP) for part in sums)
    is_unseen = blurred(liquid, LIQUID_REACH_PX / MOTION_STEP) < MIN_LIQUID_COVER
    has_lower_layer = blurred(_cover(is_under_cirrus), LIQUID_REACH_PX / MOTION_STEP) > MIN_LOWER_COVER
    is_unknown = (is_unseen & has_lower_layer) | (blurred(weights, SMOOTHING_PX / MOTION_STEP) == 0)
    return np.where(is_unknown, np.nan, rows), np.where(is_unknown, np.nan, columns)


def _cover(is_so: Array) -> Floats:
    return shrunk(is_so.view(np.uint8) * np.uint8(255), MOTION_STEP) * np.float32(1 / 255)


def _flow(flux: Array, earlier: Array, here: Window, there: Window) -> tuple[Floats, Floats]:
    """[rows or columns, row, column]: from each pixel to where its cloud was; and where that is measured."""
    layer = LAYERS[TRACKED_LAYER]
    before = np.full_like(flux, layer.fill)
    before[here] = earlier[there]
    is_valid = (flux != layer.fill) & (before != layer.fill)
    low, high = (bound / layer.scale for bound in FLUX_RANGE_W_M2)
    step = 1 if flux.size <= MAX_FULL_SIZE_PIXELS else 2
    # Gaps are given the same in both images, so that their edges cannot be taken for cloud.
    pair = [
        shrunk(
            cv2.addWeighted(image, 255 / (high - low), image, 0, -255 * low / (high - low), dtype=cv2.CV_8U)
            * is_valid,
            step,
        )
        for image in (flux, before)
    ]
    tracker = cv2.DISOpticalFlow.create(cv2.DISOPTICAL_FLOW_PRESET_FAST)
    tracker.setFinestScale(1)
    flow = tracker.calc(pair[0], pair[1], None)  # type: ignore[call-overload]
    coarse = step * shrunk(flow, MOTION_STEP // step)
    is_clear_of_gaps = cv2.erode(_cover(is_valid), np.ones((5, 5), np.uint8)) > 0.9
    return np.stack([coarse[..., 1], coarse[..., 0]]), is_clear_of_gaps.astype(np.float32)
