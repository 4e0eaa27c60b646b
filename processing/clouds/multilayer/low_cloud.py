"""The low cloud seen in the open near each place: the first guess at what lies under cirrus."""

import math
from dataclasses import dataclass

import numpy as np

from processing.arrays import Floats, float32
from processing.atmosphere.tiles import TileField, tile_of
from processing.cloud_properties import Clouds, Phase
from processing.clouds.types import LowCloud
from processing.compiled import kernel
from processing.pixels import Pixels

# Stratiform decks keep their height for a few hundred kilometres. Samples reach 2.5 times this far.
REACH_DEG = 1.5
LEAST_WEIGHT = 1e-5
LEAST_TOP_PRESSURE_HPA = 500.0
# The temperature of thinner cloud is uncertain, as the surface shows through.
LEAST_OPTICAL_DEPTH = 4.0


@dataclass(frozen=True, eq=False)
class LowCloudField:
    """[tile row, tile column, quantity]: weighted sums of the fields of `LowCloud`, then their weight."""

    sums: Floats

    def at(self, lat: Floats, lon: Floats) -> LowCloud:
        return LowCloud(*_means_at(self.sums, float32(lat), float32(lon)))


def survey_low_cloud(pixels: Pixels, clouds: Clouds) -> LowCloudField:
    """Smooth means of the opaque, low, liquid cloud among some pixels of a scene."""
    surveyed = (clouds.temperature_k, clouds.top_height_m, clouds.optical_depth, clouds.effective_radius_um)
    low = (
        ((clouds.phase == Phase.WARM_LIQUID) | (clouds.phase == Phase.SUPERCOOLED))
        & (clouds.top_pressure_hpa >= LEAST_TOP_PRESSURE_HPA)
        & (clouds.optical_depth >= LEAST_OPTICAL_DEPTH)
        & np.isfinite(surveyed).all(axis=0)
    )
    tiles = tile_of(pixels.lat[low], pixels.lon[low])
    fields = [TileField.from_tiles(tiles, values[low], REACH_DEG) for values in surveyed]
    return LowCloudField(float32(np.dstack([*(field.weighted_sum for field in fields), fields[0].weight])))


@kernel
def _means_at(sums: Floats, lat: Floats, lon: Floats) -> Floats:
    """`TileField.at` for all the quantities in one pass, since this runs on every pixel of a scene."""
    rows, columns, quantities = sums.shape
    means = np.full((quantities - 1, len(lat)), np.nan, np.float32)
    blended = np.empty(quantities)
    for pixel in range(len(lat)):
        if math.isnan(lat[pixel] + lon[pixel]):
            continue
        y, x = min(max(lat[pixel] + 89.5, 0.0), rows - 1.0), lon[pixel] + 179.5
        south, up, across = min(int(y), rows - 2), y - min(int(y), rows - 2), x - math.floor(x)
        west, east = math.floor(x) % columns, (math.floor(x) + 1) % columns
        for q in range(quantities):
            below = sums[south, west, q] + across * (sums[south, east, q] - sums[south, west, q])
            above = sums[south + 1, west, q] + across * (sums[south + 1, east, q] - sums[south + 1, west, q])
            blended[q] = below + up * (above - below)
        if blended[-1] > LEAST_WEIGHT:
            for q in range(quantities - 1):
                means[q, pixel] = blended[q] / blended[-1]
    return means
