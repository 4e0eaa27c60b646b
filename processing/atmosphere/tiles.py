"""Statistics over 1-degree tiles, spread into a field with no seams.

Minnis et al. (2005) give each tile the clear-sky values of its own clear pixels, which leaves a step
at every tile's edge and a hole where a tile is overcast. Here a tile's mean holds at its centre,
values are interpolated between centres, and a tile with few samples borrows from those around it.
"""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from processing.core.arrays import Floats, Integers, float32

TILES = (180, 360)
_EDGES = ("nearest", "wrap")
# A tile's own mean counts half with this many samples.
_HALF_WEIGHT_SAMPLES = 8.0
# What all of a tile's near and far neighbours together weigh, beside its own weight of 1.
_NEAR_DEG, _NEAR_WEIGHT, _FAR_WEIGHT = 1.0, 0.3, 0.03


def tile_of(lat: Floats, lon: Floats) -> Integers:
    """The flat index of the tile that holds each finite position."""
    row = np.clip((lat + 90).astype(np.intp), 0, TILES[0] - 1)
    return np.asarray(row * TILES[1] + (lon + 180).astype(np.intp) % TILES[1])


def tile_sums(tiles: Integers, values: Floats | None = None) -> Floats:
    """The sum of the values in each tile, or the number of samples."""
    return np.bincount(tiles, values, TILES[0] * TILES[1]).reshape(TILES).astype(np.float64)


def tile_quantile(tiles: Integers, values: Floats, quantile: float) -> Floats:
    """NaN in a tile with no samples."""
    counts = np.bincount(tiles, minlength=TILES[0] * TILES[1])
    if not len(values):
        return np.full(TILES, np.nan)
    # One sort of a combined key is several times quicker than sorting by two keys.
    low, span = float(values.min()), float(np.ptp(values)) + 1
    ordered = np.sort(tiles * span + (values - low))
    chosen = np.minimum(
        np.cumsum(counts) - counts + (quantile * (counts - 1)).astype(np.intp), len(values) - 1
    )
    quantiles = ordered[chosen] - np.arange(len(counts)) * span + low
    return np.where(counts > 0, quantiles, np.nan).reshape(TILES)


def interpolate_tiles(per_tile: Floats, lat: Floats, lon: Floats) -> Floats:
    """Bilinear between the centres of the tiles, and across 180 degrees."""
    row = np.clip(lat + 89.5, 0, TILES[0] - 1)
    return float32(ndimage.map_coordinates(per_tile, [row, lon + 179.5], order=1, mode="grid-wrap"))


@dataclass(frozen=True, eq=False)
class TileField:
    """A smooth mean of scattered samples, with the weight that stands behind it."""

    weighted_sum: Floats
    weight: Floats  # about 1.3 amid well-sampled tiles, 0 out of their reach

    @classmethod
    def from_tiles(cls, tiles: Integers, values: Floats, reach_deg: float) -> "TileField":
        """`reach_deg` is the Gaussian width of the borrowing."""
        counts = tile_sums(tiles)
        share = 1 / (counts + _HALF_WEIGHT_SAMPLES)
        return cls(_spread(tile_sums(tiles, values) * share, reach_deg), _spread(counts * share, reach_deg))

    def at(self, lat: Floats, lon: Floats) -> Floats:
        """The mean near each finite position; NaN out of reach of every sample."""
        weight = interpolate_tiles(self.weight, lat, lon)
        total = interpolate_tiles(self.weighted_sum, lat, lon)
        return np.divide(total, weight, out=np.full_like(total, np.nan), where=weight > 1e-5)

    def shrunk_at(self, lat: Floats, lon: Floats, prior_weight: float) -> Floats:
        """The mean of a correction, which fades to zero as its weight falls below the prior's."""
        return interpolate_tiles(self.weighted_sum / (self.weight + prior_weight), lat, lon)

    def support_at(self, lat: Floats, lon: Floats, prior_weight: float) -> Floats:
        """From 0, with no samples near, towards 1."""
        return interpolate_tiles(self.weight / (self.weight + prior_weight), lat, lon)


def _spread(per_tile: Floats, reach_deg: float) -> Floats:
    near = ndimage.gaussian_filter(per_tile, min(_NEAR_DEG, reach_deg), mode=_EDGES, truncate=2.5)
    far = ndimage.gaussian_filter(per_tile, reach_deg, mode=_EDGES, truncate=2.5)
    return np.asarray(per_tile + _NEAR_WEIGHT * near + _FAR_WEIGHT * far)
