"""Cutting an image to a box of latitude and longitude."""

from collections.abc import Callable

import numpy as np

from processing.core.arrays import Booleans, Floats
from processing.core.grid import Window
from processing.core.region import Bbox
from processing.errors import InputError

Locate = Callable[[slice, slice], tuple[Floats, Floats]]

# A first pass looks at every eighth pixel, with a margin wider than eight pixels are even near the limb.
_SAMPLE_STEP = 8
_SAMPLE_MARGIN_DEG = 3.0
_BLOCK_ROWS = 256


def find_window(locate: Locate, shape: tuple[int, int], bbox: Bbox | None, source: object) -> Window:
    """The fewest rows and columns that hold every pixel centred in the box."""
    whole = slice(0, shape[0]), slice(0, shape[1])
    if bbox is None:
        return whole
    thinned = slice(None, None, _SAMPLE_STEP)
    rows, columns = whole
    if near := _extent(_inside(*locate(thinned, thinned), bbox, _SAMPLE_MARGIN_DEG)):
        rows, columns = (
            slice(max((part.start - 2) * _SAMPLE_STEP, 0), min((part.stop + 1) * _SAMPLE_STEP, size))
            for part, size in zip(near, shape, strict=True)
        )
    inside = np.zeros(shape, bool)
    for start in range(rows.start, rows.stop, _BLOCK_ROWS):
        block = slice(start, min(start + _BLOCK_ROWS, rows.stop))
        inside[block, columns] = _inside(*locate(block, columns), bbox)
    if window := _extent(inside):
        return window
    raise InputError(f"{source}: no pixel lies in the box {','.join(f'{edge:g}' for edge in bbox)}")


def widened(bbox: Bbox, margin_deg: float) -> Bbox:
    west, south, east, north = bbox
    if (east - west if east > west else east - west + 360) + 2 * margin_deg >= 360:
        west, east = -180 + margin_deg, 180 - margin_deg
    return west - margin_deg, max(south - margin_deg, -90), east + margin_deg, min(north + margin_deg, 90)


def _inside(lat: Floats, lon: Floats, bbox: Bbox, margin_deg: float = 0.0) -> Booleans:
    west, south, east, north = bbox
    width = east - west if east > west else east - west + 360
    between_meridians = (lon - west + margin_deg) % 360 <= width + 2 * margin_deg
    return between_meridians & (lat >= south - margin_deg) & (lat <= north + margin_deg)


def _extent(inside: Booleans) -> Window | None:
    rows, columns = np.flatnonzero(inside.any(axis=1)), np.flatnonzero(inside.any(axis=0))
    if not rows.size:
        return None
    return slice(int(rows[0]), int(rows[-1]) + 1), slice(int(columns[0]), int(columns[-1]) + 1)
