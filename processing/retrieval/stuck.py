"""Finds where a band is stuck: saturated, zeroed or frozen at one value, with no flag to say so.

Real scenes have even patches too, where a count is coarse. But those shade into the next count up or
down, and a stuck patch breaks off into whatever the weather is.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from processing.core.arrays import Booleans, Floats, Integers, float32
from processing.core.bands import Role
from processing.core.imagery import Imagery
from processing.core.threads import in_threads
from processing.kernels.compiled import bare_kernel, kernel

# A patch is looked at if it holds this many equal pixels in a row or a column, and this many in all.
MIN_RUN_PIXELS, MIN_PATCH_PIXELS = 4, 16
# It is real if this share of its rim is within a few counts of it, or within the noise. The smallest step
# on the rim is taken for a count, up to a limit. At 3.9 um, the counts of cold cloud lie kelvins apart.
MIN_SMOOTH_RIM_SHARE, SMOOTH_COUNTS = 0.5, 3.5
NOISE_K, NOISE_CO2_K, NOISE_REFLECTANCE = 0.3, 1.0, 0.002
COARSEST_COUNT_K, COARSEST_COUNT_3_9_K, COARSEST_COUNT_REFLECTANCE = 0.6, 4.0, 0.002
COARSE_3_9_BELOW_K = 250.0
# In an instrument's image, far more of the pixels than this differ from all four neighbours.
MIN_NOISY_SHARE = 0.05
_NOISE_ROW_STEP, _RUN_STEP, _COLUMN_RUN_STEP = 16, 2, 8


def without_stuck_patches(scene: Imagery) -> Imagery:
    """The scene with such patches missing and flagged. An image with no noise at all is left as it is."""
    if not any(map(_has_noise, scene.images.values())):
        return scene
    images, flagged = dict(scene.images), scene.flagged
    found = in_threads(partial(_stuck_in, scene), scene.images)
    for (role, image), stuck in zip(scene.images.items(), found, strict=True):
        if stuck.size:
            images[role] = np.where(stuck, np.float32(np.nan), image)
            flagged = stuck if flagged is None else flagged | stuck
    return replace(scene, images=images, flagged=flagged)


def _stuck_in(scene: Imagery, role: Role) -> Booleans:
    noise_k = NOISE_CO2_K if scene.channels[role].wavelength_um > 13 else NOISE_K
    # Darkness is even by night. By day, `Pixels.without_dead_bands` deals with it.
    limits = (
        (NOISE_REFLECTANCE, NOISE_REFLECTANCE, COARSEST_COUNT_REFLECTANCE, -np.inf)
        if role.is_reflectance
        else (0.0, noise_k, COARSEST_COUNT_K, COARSE_3_9_BELOW_K if role is Role.BT_3_9 else -np.inf)
    )
    return _stuck(float32(scene.images[role]), *limits)


def _has_noise(image: Floats) -> bool:
    if min(image.shape) < 3:
        return False
    above, middle, below = (image[first : len(image) - 2 + first : _NOISE_ROW_STEP] for first in range(3))
    around = above[:, 1:-1], below[:, 1:-1], middle[:, :-2], middle[:, 2:]
    smallest_step = np.abs(np.array(around) - middle[:, 1:-1]).min(axis=0)
    return bool((smallest_step > 0).sum() > MIN_NOISY_SHARE * np.isfinite(smallest_step).sum())


@kernel
def _stuck(image: Floats, darkest: float, noise: float, coarsest: float, coarser_below: float) -> Booleans:
    """An empty array if nothing is stuck."""
    height, width = image.shape
    stuck, visited = np.zeros((0, 0), np.bool_), np.zeros(image.size, np.bool_)
    flat, patch = image.reshape(-1), np.empty(image.size, np.int32)
    for row in range(height):
        line = image[row]
        looks_down = row % _COLUMN_RUN_STEP == 0 and row + MIN_RUN_PIXELS <= height
        for column in range(0, width, 1 if looks_down else _RUN_STEP):
            value = line[column]
            is_run = column % _RUN_STEP == 0 and column + MIN_RUN_PIXELS <= width
            if is_run:
                for step in range(1, MIN_RUN_PIXELS):
                    is_run &= line[column + step] == value
            if looks_down and not is_run:
                is_run = True
                for step in range(1, MIN_RUN_PIXELS):
                    is_run &= image[row + step, column] == value
            if not is_run or abs(value) < darkest or visited[row * width + column]:
                continue
            size = _flood(flat, width, row * width + column, visited, patch)
            limit = COARSEST_COUNT_3_9_K if value < coarser_below else coarsest
            if size >= MIN_PATCH_PIXELS and not _has_smooth_rim(flat, width, patch[:size], noise, limit):
                if not stuck.size:
                    stuck = np.zeros((height, width), np.bool_)
                for place in patch[:size]:
                    stuck[place // width, place % width] = True
    return stuck


@bare_kernel
def _beside(place: int, width: int, size: int) -> tuple[int, int, int, int]:
    """The four neighbours in a flattened image. Beyond an edge, the pixel itself."""
    column = place % width
    return (
        place - (column > 0),
        place + (column < width - 1),
        place - width * (place >= width),
        place + width * (place + width < size),
    )


@bare_kernel
def _flood(flat: Floats, width: int, start: int, visited: Booleans, patch: Integers) -> int:
    """Lists the equal pixels that join `start` in `patch`, and gives their number."""
    patch[0], visited[start] = start, True
    size, done = 1, 0
    while done < size:
        for place in _beside(np.int64(patch[done]), width, len(flat)):  # type: ignore[arg-type]
            if flat[place] == flat[start] and not visited[place]:
                patch[size], visited[place] = place, True
                size += 1
        done += 1
    return size


@kernel
def _has_smooth_rim(flat: Floats, width: int, patch: Integers, noise: float, coarsest: float) -> bool:
    steps, count = np.empty(4 * len(patch), np.float32), 0
    for member in patch:
        for place in _beside(np.int64(member), width, len(flat)):  # type: ignore[arg-type]
            step = abs(flat[place] - flat[member])
            if step > 0:
                steps[count] = step
                count += 1
    if not count:
        return False
    tolerance = max(SMOOTH_COUNTS * min(steps[:count].min(), coarsest), noise)
    return bool((steps[:count] <= tolerance).sum() >= MIN_SMOOTH_RIM_SHARE * count)
