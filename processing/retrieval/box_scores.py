"""Scores one cloud mask against another by cloud cover in boxes, as Haines et al. (2004) do.

Two masks of the same sky rarely agree pixel for pixel at cloud edges. Boxes forgive that, and no more.
"""

from dataclasses import dataclass

import numpy as np

from processing.core.arrays import Floats
from processing.core.geodesy import KM_PER_DEGREE

BOX_KM = 40.0
WRONG_FROM_TENTHS = 3  # cover is judged in tenths, and is wrong when it is this far out or more
# Scraps of boxes at the edge of an image would count as much as whole ones.
MIN_SHARE_OF_TYPICAL_BOX = 0.5


@dataclass(frozen=True)
class BoxScores:
    """Fractions of the boxes; NaN if there are none."""

    boxes: int
    correct: float
    over: float  # the mask has too much cloud
    under: float


def score_boxes(mask: Floats, reference: Floats, lat: Floats, lon: Floats) -> BoxScores:
    """Masks are 0 or 1, of any one shape. Pixels that either lacks are left out."""
    both = np.isfinite(mask + reference + lat + lon)
    if not both.any():
        return BoxScores(0, np.nan, np.nan, np.nan)
    box_deg = BOX_KM / KM_PER_DEGREE
    band = np.floor(lat[both] / box_deg)
    along = np.floor((lon[both] % 360) * np.cos(np.radians((band + 0.5) * box_deg)) / box_deg)
    number = band.astype(np.int64) * int(360 / box_deg + 2) + along.astype(np.int64)
    number -= number.min()
    pixels = np.bincount(number)
    whole = pixels >= MIN_SHARE_OF_TYPICAL_BOX * np.median(pixels[number])
    ours, theirs = (
        np.rint(10 * np.bincount(number, values[both])[whole] / pixels[whole]) for values in (mask, reference)
    )
    over, under = ours - theirs >= WRONG_FROM_TENTHS, theirs - ours >= WRONG_FROM_TENTHS
    return BoxScores(len(ours), float((~over & ~under).mean()), float(over.mean()), float(under.mean()))
