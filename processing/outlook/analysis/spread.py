"""The chance at later times, as it is before it is moved: spread, and carried on as it was changing.

The shares are round figures near the least-squares fit on one winter hour of images.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from processing.core.arrays import Array, Floats
from processing.core.grid import Grid
from processing.outlook.analysis.fields import CHANCES, MOTION_STEP, SHARE
from processing.outlook.analysis.motion import WANTED_AGES_MIN, EarlierImage, shared_windows
from processing.outlook.analysis.pixels import has_icing
from processing.outlook.analysis.smoothing import blurred, enlarged, moved, positions, shrunk
from processing.outlook.fading import ramp

# For each stored lead after the first: the blur, the share that goes to a wider blur, and how many times
# the change of the last ten minutes is added.
SPREADS_PX = (1.5, 2.5, 4.5, 10.0)
WIDE_SHARES, WIDE_FACTOR = (0.25, 0.4, 0.6, 0.6), 5.0
TREND_GAINS = (0.3, 0.5, 0.6, 0.0)
MAX_CHANCE = 0.96
# A cloud's place is known to about a pixel, even at the image's own time.
BESIDE_ICE_CHANCE = 0.4
# Cloud that has kept its shape is spread less, and cloud that has not, more.
UNSTEADINESS_RANGE = (0.4, 1.5)
HIDDEN_SPREAD_PX = 5.0
_FULL = round(1 / SHARE.scale)


@dataclass(frozen=True, eq=False)
class IcingChange:
    """Since an earlier image, following the cloud."""

    packed: Array  # half of full for none; more where ice has come, less where it has gone
    unsteadiness: float  # about 1 where the change is as large as the first blur makes


def icing_change(
    grid: Grid, is_icing: Array, earlier: Sequence[EarlierImage], motion: tuple[Floats, Floats] | None
) -> IcingChange | None:
    if motion is None or not is_icing.any():
        return None
    image = max(earlier, key=lambda image: image.age_min)
    if (windows := shared_windows(grid, image.grid)) is None:
        return None
    stored = {
        name: image.read(name, windows[1][0])[:, windows[1][1]]
        for name in ("blended_threat", "blended_source")
    }
    # 0 where it is not known, then no ice, then ice.
    before = np.zeros(grid.shape, np.uint8)
    before[windows[0]] = (stored["blended_threat"] >= 0).view(np.uint8) + has_icing(stored)
    steps = (
        enlarged(np.nan_to_num(part) * np.float32(-image.age_min), MOTION_STEP, grid.shape) for part in motion
    )
    before = moved(before, *positions(*steps))
    change = (is_icing.view(np.int8) + np.int8(1) - before.view(np.int8)) * (before > 0)

    now = is_icing.view(np.uint8) * np.uint8(_FULL)
    roughness = cv2.norm(now, blurred(now, SPREADS_PX[0]), cv2.NORM_L1) / _FULL
    intervals = image.age_min / WANTED_AGES_MIN[-1]
    unsteadiness = np.count_nonzero(change) / max(roughness, 1) / intervals**0.5
    packed = change * np.int8(_FULL // 2 / max(intervals, 1)) + np.int8(_FULL // 2)
    return IcingChange(packed.view(np.uint8), float(np.clip(unsteadiness, *UNSTEADINESS_RANGE)))


def spread_maps(maps: Mapping[str, Array], unsteadiness: float) -> dict[str, Array]:
    """The chance at each lead, and the later weight under cloud."""
    is_icing = maps["chance_0"] > 0
    now = is_icing.view(np.uint8) * np.uint8(_FULL)
    coarse = shrunk(now, MOTION_STEP)
    spread = {}
    for name, spread_px, wide_share, gain in zip(
        CHANCES[1:], SPREADS_PX, WIDE_SHARES, TREND_GAINS, strict=True
    ):
        sigma_px = spread_px * unsteadiness
        wide = enlarged(blurred(coarse, WIDE_FACTOR * sigma_px / MOTION_STEP), MOTION_STEP, now.shape)
        chance = blurred(now, sigma_px)
        chance = cv2.addWeighted(chance, 1 - wide_share, wide, wide_share, 0, dst=chance)
        if gain and "change" in maps:
            chance = cv2.addWeighted(chance, 1, blurred(maps["change"], sigma_px), 2 * gain, -gain * _FULL)
        spread[name] = np.minimum(chance, np.uint8(MAX_CHANCE * _FULL), out=chance)
    # Ice is no gap in what is known, so only cloud that hides and tells nothing spreads its doubt.
    telling = np.maximum(now, maps["weight_below"])
    doubt = ramp(
        blurred(shrunk(telling, MOTION_STEP), HIDDEN_SPREAD_PX / MOTION_STEP), 0.3 * _FULL, 0.9 * _FULL
    )
    spread["spread_weight_below"] = np.minimum(
        maps["weight_below"], enlarged(SHARE.pack(doubt), MOTION_STEP, now.shape)
    )
    beside = cv2.dilate(is_icing.view(np.uint8), cv2.getStructuringElement(cv2.MORPH_CROSS, (3, 3)))
    spread["chance_0"] = np.maximum(maps["chance_0"], beside * np.uint8(BESIDE_ICE_CHANCE * _FULL))
    return spread
