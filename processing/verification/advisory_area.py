"""Where G-AIRMETs are issued. Elsewhere, the lack of one says nothing."""

import numpy as np
import shapely

from processing.core.arrays import Booleans, Floats

# The contiguous United States and its coastal waters, to about 50 km along the land borders.
_OUTLINE = shapely.Polygon(
    [
        (-127.0, 48.5), (-123.2, 48.3), (-123.2, 49.0), (-95.0, 49.0), (-88.4, 48.2), (-84.4, 46.5),
        (-82.5, 45.3), (-82.2, 43.3), (-83.1, 42.0), (-82.5, 41.7), (-79.0, 42.8), (-79.1, 43.5),
        (-76.8, 43.6), (-74.8, 45.0), (-71.5, 45.0), (-69.2, 47.4), (-67.8, 47.1), (-67.0, 44.5),
        (-68.5, 40.5), (-73.0, 38.5), (-74.0, 34.5), (-79.0, 31.0), (-79.3, 24.5), (-83.0, 24.0),
        (-85.0, 28.0), (-95.0, 27.5), (-96.0, 25.9), (-99.1, 26.3), (-101.4, 29.7), (-103.2, 28.9),
        (-106.5, 31.7), (-108.2, 31.3), (-111.1, 31.3), (-114.8, 32.5), (-120.0, 32.0), (-126.5, 40.0),
    ]
)  # fmt: skip


def has_gairmets(lat: Floats, lon: Floats) -> Booleans:
    return np.asarray(shapely.intersects_xy(_OUTLINE, lon, lat))
