"""The low cloud seen in the open near each place: the first guess at what lies under cirrus."""

import math
from dataclasses import dataclass

import numpy as np

from processing.atmosphere.tiles import TileField, tile_of
from processing.clouds.multilayer.infrared import ROLES
from processing.core.arrays import Booleans, Floats, float32
from processing.core.bands import Role
from processing.core.pixels import Pixels
from processing.kernels.compiled import bare_kernel, kernel
from processing.kernels.lanes import WIDTH, gather, read, where, write
from processing.optics.axes import between, cell_of
from processing.products.cloud_properties import Clouds, Phase
from processing.products.layered_cloud import LowCloud

# Stratiform decks keep their height for a few hundred kilometres. Samples reach 2.5 times this far.
REACH_DEG = 1.5
MIN_WEIGHT = 1e-5
MIN_TOP_PRESSURE_HPA = 500.0
# The temperature of thinner cloud is uncertain, as the surface shows through.
MIN_OPTICAL_DEPTH = 4.0

# Cirrus too thin to change the retrieved phase still cools a deck by several kelvin, and shows in these.
# Vapour cools 8.5 and 12 um alike, so their difference is the best test. Its limit is by cloud temperature.
AT_CLOUD_K, MAX_8_5_LESS_12_K = (250.0, 265.0), (0.8, -0.2)
MAX_SPLIT_WINDOW_K = 2.0
MAX_1_38_OVER_WARM_CLOUD = 0.012

# A pixel that is this thin in all holds no deck, whatever its phase.
MIN_DECK_DEPTH = 1.0

# A hidden top may differ from the mean by the spread of the tops in view, and by this much more: amid
# many samples, and far from any. The weight is that at which the doubt is halfway.
NEAR_SPREAD_K, FAR_SPREAD_K, HALF_SURE_WEIGHT = 3.0, 8.0, 0.002
_SPREAD_ORIGIN_K = 273.0  # squares are taken about this, to keep their digits
_MIN_SHARE_WITH_BAND = 0.5


@dataclass(frozen=True, eq=False)
class LowCloudField:
    roles: tuple[Role, ...]
    # [tile row, tile column, quantity]: weighted sums of what was sampled, then their weight.
    sums: Floats

    def at(self, lat: Floats, lon: Floats) -> LowCloud:
        means = np.empty((self.sums.shape[2], len(lat)), np.float32)
        _fill_means(means, self.sums, float32(lat), float32(lon))
        temperature_k, height_m, depth, radius_um, square_k2, *brightness_k, cover, weight = means
        variance_k2 = np.maximum(square_k2 - (temperature_k - _SPREAD_ORIGIN_K) ** 2, 0)
        doubt_k = NEAR_SPREAD_K + (FAR_SPREAD_K - NEAR_SPREAD_K) * HALF_SURE_WEIGHT / (
            HALF_SURE_WEIGHT + weight
        )
        by_role = dict(zip(self.roles, brightness_k, strict=True))
        spread_k = np.sqrt(variance_k2 + doubt_k**2)
        return LowCloud(temperature_k, height_m, depth, radius_um, cover, spread_k, by_role)


def map_low_cloud(pixels: Pixels, clouds: Clouds) -> LowCloudField:
    """Smooth means of the opaque, low, liquid cloud with nothing above it, among some pixels of a scene."""
    low = (
        ((clouds.phase == Phase.WARM_LIQUID) | (clouds.phase == Phase.SUPERCOOLED))
        & (clouds.top_pressure_hpa >= MIN_TOP_PRESSURE_HPA)
        & (clouds.optical_depth >= MIN_OPTICAL_DEPTH)
        & ~_shows_cirrus(pixels, clouds)
    )
    roles = tuple(
        role for role in ROLES if np.isfinite(pixels.band(role)[low]).sum() > _MIN_SHARE_WITH_BAND * low.sum()
    )
    sampled = [clouds.temperature_k, clouds.top_height_m, clouds.optical_depth, clouds.effective_radius_um]
    sampled += [(clouds.temperature_k - _SPREAD_ORIGIN_K) ** 2, *map(pixels.band, roles)]
    low &= np.isfinite(sampled).all(axis=0)
    tiles = tile_of(pixels.lat[low], pixels.lon[low])
    fields = [TileField.from_tiles(tiles, values[low], REACH_DEG) for values in sampled]
    weight = fields[0].weight
    sums = np.dstack([*(field.weighted_sum for field in fields), weight * _cover(pixels, clouds), weight])
    return LowCloudField(roles, float32(sums))


def _cover(pixels: Pixels, clouds: Clouds) -> Floats:
    """For each tile, the share of liquid cloud among the pixels that are not hidden by ice."""
    is_bare = (clouds.phase == Phase.CLEAR) | (clouds.optical_depth < MIN_DECK_DEPTH)
    is_open = is_bare | clouds.is_liquid
    tiles = tile_of(pixels.lat[is_open], pixels.lon[is_open])
    field = TileField.from_tiles(tiles, float32(~is_bare[is_open]), REACH_DEG)
    return np.asarray(field.weighted_sum / np.maximum(field.weight, MIN_WEIGHT))


def _shows_cirrus(pixels: Pixels, clouds: Clouds) -> Booleans:
    difference_k = pixels.band(Role.BT_8_5) - pixels.band(Role.BT_12)
    in_the_window = np.where(
        np.isnan(difference_k),
        pixels.band(Role.BT_11) - pixels.band(Role.BT_12) > MAX_SPLIT_WINDOW_K,
        difference_k > np.interp(clouds.temperature_k, AT_CLOUD_K, MAX_8_5_LESS_12_K),
    )
    bright_at_1_38 = pixels.is_day & (pixels.band(Role.REFL_1_38) > MAX_1_38_OVER_WARM_CLOUD)
    return np.asarray(in_the_window | (bright_at_1_38 & (clouds.phase == Phase.WARM_LIQUID)))


@kernel
def _fill_means(means: Floats, sums: Floats, lat: Floats, lon: Floats) -> None:
    """`TileField.at` for all the quantities in one pass, since this runs on every pixel of a scene."""
    rows, columns, count = sums.shape
    for first in range(0, len(lat), WIDTH):
        south, up = cell_of(read(lat, first) + 89.5, rows)
        x = read(lon, first) + 179.5
        west, across = cell_of(where(x < 0, x + columns, x), columns + 1)
        east = where(west == columns - 1, 0, west + 1)
        at = (south * columns + west) * count, (south * columns + east) * count
        weight = _between_tiles(sums, at, count - 1, across, up)
        scale = where(weight > MIN_WEIGHT, 1 / weight, math.nan)
        write(means[count - 1], first, where(weight > MIN_WEIGHT, weight, math.nan))
        for q in range(count - 1):
            write(means[q], first, scale * _between_tiles(sums, at, q, across, up))


@bare_kernel
def _between_tiles(sums: Floats, at: tuple[int, int], quantity: int, across: float, up: float) -> float:
    north = quantity + sums.shape[1] * sums.shape[2]
    below = between(gather(sums, at[0], quantity), gather(sums, at[1], quantity), across)
    return between(below, between(gather(sums, at[0], north), gather(sums, at[1], north), across), up)
