"""Corrects the first guess of the clear sky by a scene's own clear pixels, tile by tile.

The first look trusts only the warm side of each tile, and no tile that is far colder than those around
it: cloud that was taken for ground would hide all the cloud like it. The second look, with the skin
temperature about right, measures each band's bias, the albedos and the snow.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import ndimage

from processing.atmosphere.air import Air
from processing.atmosphere.anchor import with_air_temperature
from processing.atmosphere.background import Background
from processing.atmosphere.columns import build_columns
from processing.atmosphere.ground_state import (
    HIGHEST_SEA_M,
    LAND,
    SEA_WARMER_THAN_AIR_K,
    WATER,
    GroundState,
    first_guess,
)
from processing.atmosphere.profiles import STANDARD_LAPSE_K_PER_M
from processing.atmosphere.surface import Surface, surface_at
from processing.atmosphere.surface_optics import snow_albedo
from processing.atmosphere.tiles import TileField, tile_of, tile_quantile, tile_sums
from processing.atmosphere.weather import profiles_at
from processing.clouds.description import describe_clouds
from processing.clouds.detection import Detection, detect_cloud
from processing.clouds.multilayer import LowCloudField, map_low_cloud
from processing.clouds.sunlight import VISIBLE_ROLES
from processing.core.arrays import Booleans, Floats, float32
from processing.core.bands import Role
from processing.core.imagery import Imagery
from processing.nwp.fields import ModelFields
from processing.retrieval.blocks import Block, cut_block
from processing.retrieval.lattice import Lattice

SAMPLE_PIXELS, SAMPLE_STEPS = 100_000, (2, 10)
MAX_VIEW_ZENITH = 78.0
MAX_SOLAR_ZENITH = 80.0
# How far, in degrees, a correction spreads into overcast tiles.
SKIN_REACH_DEG, BIAS_REACH_DEG, ALBEDO_REACH_DEG = 4.0, 4.0, 1.5
# The weight of tiles (see `TileField`) at which a correction counts half, and at which it is half sure.
CORRECTION_HALF_WEIGHT, CERTAINTY_HALF_WEIGHT = 0.001, 0.03
MIN_CLEAR_SAMPLES, MIN_CLEAR_SHARE = 3, 0.1
# The few "clear" pixels of a cloudy tile are often shadows and thin edges, which would teach a wrong albedo.
MIN_CLEAR_SHARE_FOR_BANDS = 0.3
# By kind of surface, land then water: how much colder than its neighbours a tile may be.
COOLING_K_PER_DEG, COOLING_SLACK_K, COOLING_REACH_DEG = (2.5, 1.2), (3.0, 1.5), 8
# The spread of skin temperature within a tile that no correction removes; land's grows under the sun.
MIN_SKIN_UNCERTAINTY_K, SUNLIT_LAND_UNCERTAINTY_K = (2.0, 1.1), 2.0
# Part of the land's departure is its own daily swing, which the air does not share.
AIR_SHARE_OF_LAND, COAST_WIDTH_NODES = 0.8, 2.0
# Beyond these, a departure is more likely to be thin cloud than an error of the model.
MAX_BIAS_K, MAX_ALBEDO_OFFSET = 2.0, 0.12
MAX_NEGATIVE_3_9_BIAS_K, MAX_CO2_BIAS_K = 0.8, 6.0


@dataclass(frozen=True, eq=False)
class FirstPass:
    """The background of a scene's lattice, and the thinned image from which it was corrected."""

    lattice: Lattice
    background: Background
    sample: Block
    sample_surface: Surface

    def air_over(self, block: Block, surface: Surface) -> Air:
        corners, weights = self.lattice.between_nodes(block.row_numbers, block.column_numbers)
        return Air(self.background.columns, corners, weights, surface.elevation_m)

    def look(self) -> tuple[Air, Detection]:
        air = self.air_over(self.sample, self.sample_surface)
        return air, detect_cloud(self.sample.pixels, air, self.sample_surface, self.background.ground)

    def low_cloud(self) -> LowCloudField:
        air, detection = self.look()
        return map_low_cloud(self.sample.pixels, describe_clouds(self.sample.pixels, air, detection))


def run_first_pass(scene: Imagery, lattice: Lattice, models: Sequence[ModelFields]) -> FirstPass:
    nodes, time_s = lattice.nodes, scene.identity.mid_time.timestamp()
    profiles, node_surface = (
        profiles_at(nodes.lat, nodes.lon, time_s, models),
        surface_at(nodes.lat, nodes.lon),
    )
    place = nodes.lat, nodes.lon, np.full(len(nodes.lat), time_s)
    guess = first_guess(profiles, node_surface, place, nodes.solar_zenith, profiles.from_model)
    columns = build_columns(profiles, scene.channels, nodes.solar_zenith, nodes.view_zenith)

    sample = cut_block(scene, *_sampled(scene))
    first_pass = FirstPass(
        lattice, Background(columns, guess), sample, surface_at(sample.pixels.lat, sample.pixels.lon)
    )
    if Role.BT_11 not in columns.thermal or not len(sample.pixels):
        return first_pass

    ground = _first_look(first_pass)
    if not profiles.from_model.all():
        profiles = with_air_temperature(profiles, _air_temperature_k(first_pass, node_surface, ground))
        columns = build_columns(profiles, scene.channels, nodes.solar_zenith, nodes.view_zenith)
    first_pass = replace(first_pass, background=Background(columns, ground))
    return replace(first_pass, background=Background(columns, _second_look(first_pass)))


def _sampled(scene: Imagery) -> list[slice]:
    """A region's cut has the very pixels that the whole image has there."""
    cutout = scene.cutout
    count = math.prod(cutout.whole_shape if cutout else scene.grid.shape)
    step = int(np.clip(math.ceil(math.sqrt(count / SAMPLE_PIXELS)), *SAMPLE_STEPS))
    starts = [-part.start % step for part in cutout.window] if cutout else [0, 0]
    return [slice(start, None, step) for start in starts]


def _first_look(first_pass: FirstPass) -> GroundState:
    _, detection = first_pass.look()
    pixels, guess, nodes = first_pass.sample.pixels, first_pass.background.ground, first_pass.lattice.nodes
    anomaly_k, tiles = _skin_anomaly_k(first_pass, detection), tile_of(pixels.lat, pixels.lon)
    skin_k, uncertainty_k = guess.skin_temperature_k.copy(), guess.skin_uncertainty_k.copy()
    for kind, of_kind in enumerate(_kinds(first_pass)):
        clear = of_kind & (detection.mask == 0)
        counts = tile_sums(tiles[clear])
        enough = (counts >= MIN_CLEAR_SAMPLES) & (counts >= MIN_CLEAR_SHARE * tile_sums(tiles[of_kind]))
        usual_k = np.where(enough, tile_quantile(tiles[clear], anomaly_k[clear], 0.65), -np.inf)
        credible = enough & (usual_k > _warm_envelope_k(usual_k, kind) - COOLING_SLACK_K[kind])
        trusted = tiles[clear & credible.ravel()[tiles]]
        field = TileField.from_tiles(trusted, usual_k.ravel()[trusted], SKIN_REACH_DEG)
        skin_k[kind] += field.shrunk_at(nodes.lat, nodes.lon, CORRECTION_HALF_WEIGHT)

        min_k = MIN_SKIN_UNCERTAINTY_K[kind] + (kind == LAND) * SUNLIT_LAND_UNCERTAINTY_K * _sun(
            nodes.solar_zenith
        )
        doubt = 1 - field.support_at(nodes.lat, nodes.lon, CERTAINTY_HALF_WEIGHT)
        uncertainty_k[kind] = min_k + doubt * np.maximum(uncertainty_k[kind] - min_k, 0)
    return replace(guess, skin_temperature_k=skin_k, skin_uncertainty_k=uncertainty_k)


def _warm_envelope_k(per_tile_k: Floats, kind: int) -> Floats:
    """The least that each tile should read, given its neighbours. The median drops a lone hot tile."""
    envelope = np.minimum(per_tile_k, ndimage.rank_filter(per_tile_k, -2, size=3, mode="wrap"))
    for _ in range(COOLING_REACH_DEG):
        nearby = ndimage.maximum_filter(envelope, size=3, mode=("nearest", "wrap"))
        envelope = np.maximum(envelope, nearby - COOLING_K_PER_DEG[kind])
    return np.asarray(envelope)


def _air_temperature_k(first_pass: FirstPass, surface: Surface, ground: GroundState) -> Floats:
    """Of the air on the ground, where no model gives it: the sea's own, or climate moved with the land."""
    profiles, guess = first_pass.background.columns.profiles, first_pass.background.ground
    land_shift_k = AIR_SHARE_OF_LAND * (ground.skin_temperature_k[LAND] - guess.skin_temperature_k[LAND])
    # Hot ground in the sun says little of the air, and a freezing level that is too high is the worse error.
    land_shift_k *= 1 - (land_shift_k > 0) * _sun(first_pass.lattice.nodes.solar_zenith)
    sea_k = ground.skin_temperature_k[WATER] - STANDARD_LAPSE_K_PER_M * profiles.surface_height_m
    sea_shift_k = sea_k - SEA_WARMER_THAN_AIR_K - profiles.air_temperature_k
    shift_k = np.where(surface.is_water & (surface.elevation_m < HIGHEST_SEA_M), sea_shift_k, land_shift_k)
    return profiles.air_temperature_k + first_pass.lattice.smoothed(shift_k, COAST_WIDTH_NODES)


def _second_look(first_pass: FirstPass) -> GroundState:
    _, detection = first_pass.look()
    pixels, ground, nodes = first_pass.sample.pixels, first_pass.background.ground, first_pass.lattice.nodes
    clear_sky, sunlight, tiles = detection.clear_sky, detection.sunlight, tile_of(pixels.lat, pixels.lon)
    clear = (detection.mask == 0) & ~detection.lookalikes.smoke & ~detection.lookalikes.fire
    mostly_clear = tile_sums(tiles[clear]) >= MIN_CLEAR_SHARE_FOR_BANDS * tile_sums(tiles)
    kinds = [of_kind & clear & mostly_clear.ravel()[tiles] for of_kind in _kinds(first_pass)]

    def by_kind(values: Floats, reach_deg: float, read: Callable[[TileField], Floats]) -> Floats:
        chosen = (of_kind & np.isfinite(values) for of_kind in kinds)
        return float32(
            [read(TileField.from_tiles(tiles[which], values[which], reach_deg)) for which in chosen]
        )

    def correction(
        values: Floats, reach_deg: float, half_weight: float = CERTAINTY_HALF_WEIGHT / 10
    ) -> Floats:
        return by_kind(values, reach_deg, lambda field: field.shrunk_at(nodes.lat, nodes.lon, half_weight))

    def only(values: Floats, where: Booleans) -> Floats:
        return np.where(where, values, np.float32(np.nan))

    window_error_k = pixels.band(Role.BT_11) - clear_sky.temperature_k[Role.BT_11]
    bias_k = {}
    for role in clear_sky.temperature_k.keys() - {Role.BT_11}:
        share = clear_sky.ground_transmittance[role] / clear_sky.ground_transmittance[Role.BT_11]
        error_k: Floats = pixels.band(role) - clear_sky.temperature_k[role] - share * window_error_k
        max_k = MAX_CO2_BIAS_K if pixels.channels[role].wavelength_um > 13 else MAX_BIAS_K
        lowest_k = -max_k
        if role is Role.BT_3_9:
            error_k, lowest_k = only(error_k, pixels.solar_cosine <= 0), -MAX_NEGATIVE_3_9_BIAS_K
        bias_k[role] = np.clip(correction(error_k, BIAS_REACH_DEG), lowest_k, max_k)
    skin_k = ground.skin_temperature_k + correction(_skin_anomaly_k(first_pass, detection), 1.0, 0.3)
    ground = replace(ground, skin_temperature_k=skin_k, bias_k=bias_k)

    lit = (pixels.solar_zenith < MAX_SOLAR_ZENITH) & ~clear_sky.glint
    if not lit.any():
        return ground
    apparent = {sunlight.near_role: sunlight.near_apparent, Role.BT_3_9: sunlight.reflectance_3_9}
    for choice, role in enumerate(VISIBLE_ROLES):
        apparent[role] = only(sunlight.visible_apparent, sunlight.visible_choice == choice)
    offsets = {}
    for role in apparent.keys() & first_pass.background.columns.two_way.keys():
        excess = only(apparent[role] - clear_sky.bare_albedo[role], lit & ~detection.lookalikes.snow)
        offsets[role] = np.clip(correction(excess, ALBEDO_REACH_DEG), -MAX_ALBEDO_OFFSET, MAX_ALBEDO_OFFSET)

    bare = sunlight.of_visible(clear_sky.bare_albedo)
    whiteness = np.clip(
        (sunlight.visible_apparent - bare) / np.maximum(snow_albedo(Role.REFL_0_64) - bare, 0.1), 0, 1.25
    )
    snow: Floats = only(whiteness * detection.lookalikes.snow, lit)
    found = by_kind(snow, ALBEDO_REACH_DEG, lambda field: field.at(nodes.lat, nodes.lon))
    sure = by_kind(
        snow, ALBEDO_REACH_DEG, lambda field: field.support_at(nodes.lat, nodes.lon, CERTAINTY_HALF_WEIGHT)
    )
    known = np.where(np.isnan(ground.snow_fraction), found * (sure > 0), ground.snow_fraction)
    snow = np.where(np.isnan(found), known, known + sure * (found - known))
    return replace(ground, albedo_offset=offsets, snow_fraction=float32(snow))


def _skin_anomaly_k(first_pass: FirstPass, detection: Detection) -> Floats:
    """How much warmer than believed the ground is, if the pixel is clear."""
    excess_k = first_pass.sample.pixels.band(Role.BT_11) - detection.clear_sky.temperature_k[Role.BT_11]
    return np.asarray(excess_k / np.maximum(detection.clear_sky.ground_transmittance[Role.BT_11], 0.6))


def _kinds(first_pass: FirstPass) -> tuple[Booleans, Booleans]:
    """The sample's plain land and plain water: a shore may be either."""
    wet, steep = (
        first_pass.sample_surface.water_fraction,
        first_pass.sample.pixels.view_zenith < MAX_VIEW_ZENITH,
    )
    return steep & (wet < 0.01), steep & (wet > 0.99)


def _sun(solar_zenith: Floats) -> Floats:
    return np.asarray(np.maximum(np.cos(np.radians(solar_zenith)), 0))
