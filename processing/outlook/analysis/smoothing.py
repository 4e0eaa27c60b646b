"""Means over neighbourhoods, for whole images."""

import cv2
import numpy as np

from processing.core.arrays import Array, Floats
from processing.core.threads import in_threads

# A coarser mean counts as much as this share of a pixel's own neighbourhood.
_COARSER_WEIGHT = 0.02
_STRIP_ROWS = 64


def shrunk(image: Array, step: int) -> Array:
    """Means of squares of pixels. A ragged last square is made up from the edge."""
    rows, columns = image.shape[:2]
    padded = image
    if rows % step or columns % step:
        padded = cv2.copyMakeBorder(image, 0, -rows % step, 0, -columns % step, cv2.BORDER_REPLICATE)
    size = padded.shape[1] // step, padded.shape[0] // step
    return cv2.resize(padded, size, interpolation=cv2.INTER_AREA)


def enlarged(image: Array, step: int, shape: tuple[int, ...]) -> Array:
    """The reverse, by linear interpolation."""
    size = image.shape[1] * step, image.shape[0] * step
    return cv2.resize(image, size, interpolation=cv2.INTER_LINEAR)[: shape[0], : shape[1]]


def blurred(image: Array, sigma_px: float) -> Array:
    """Gaussian. A wide blur is done on a smaller image."""
    step = int(sigma_px // 2)
    if step < 2:
        return cv2.GaussianBlur(image, (0, 0), sigma_px, borderType=cv2.BORDER_REPLICATE)
    return enlarged(blurred(shrunk(image, step), sigma_px / step), step, image.shape)


def filled(sums: Floats, weights: Floats, sigma_px: float, default: float = 0.0) -> Floats:
    """Weighted local means, with gaps filled from ever farther off (push-pull; Gortler et al. 1996)."""
    sums, weights = blurred(sums, sigma_px), blurred(weights, sigma_px)
    if max(weights.shape) <= 2:
        coarser = np.full_like(sums, sums.sum() / weights.sum() if weights.any() else default)
    else:
        coarser = enlarged(filled(4 * shrunk(sums, 4), 4 * shrunk(weights, 4), 1.0, default), 4, sums.shape)
    return np.asarray((sums + _COARSER_WEIGHT * coarser) / (weights + _COARSER_WEIGHT), np.float32)


def positions(down: Floats, along: Floats) -> tuple[Floats, Floats]:
    """The row and column that lie this far from each pixel. In place."""
    rows, columns = down.shape
    down += np.arange(rows, dtype=np.float32)[:, None]
    along += np.arange(columns, dtype=np.float32)
    return down, along


def moved(image: Array, rows: Floats, columns: Floats, *, smooth: bool = False) -> Array:
    """Each pixel takes the value at a row and column. Off the image, its edge serves."""
    method = cv2.INTER_LINEAR if smooth else cv2.INTER_NEAREST
    return cv2.remap(image, columns, rows, method, borderMode=cv2.BORDER_REPLICATE)


def nearest_pixels(down: Floats, along: Floats, step: int, shape: tuple[int, ...]) -> Array:
    """`positions` for `moved_to`, from shifts at every `step`. Whole, the enlarged shifts would be large."""
    places = np.empty((*shape, 2), np.int16)

    def fill(first: int) -> None:
        top, strip = max(first - 1, 0), places[first * step : (first + _STRIP_ROWS) * step]
        # A coarse row more on each side makes the interpolation that of the whole.
        skipped = (first - top) * step
        rows, columns = (
            enlarged(shift[top : first + _STRIP_ROWS + 1], step, (skipped + len(strip), shape[1]))[skipped:]
            for shift in (down, along)
        )
        rows += np.arange(first * step, first * step + len(strip), dtype=np.float32)[:, None]
        columns += np.arange(shape[1], dtype=np.float32)
        strip[:] = cv2.convertMaps(columns, rows, cv2.CV_16SC2, nninterpolation=True)[0]

    list(in_threads(fill, range(0, len(down), _STRIP_ROWS)))
    return places


def moved_to(image: Array, places: Array) -> Array:
    """`moved`, for many images that move alike."""
    return cv2.remap(image, places, None, cv2.INTER_NEAREST, borderMode=cv2.BORDER_REPLICATE)
