"""From measurements to a cloud mask, keeping what the later steps need of the way there."""

from dataclasses import dataclass, replace

import numpy as np

from processing.atmosphere.air import Air
from processing.atmosphere.clear_sky import ClearSky, expected_clear_sky
from processing.atmosphere.ground_state import GroundState
from processing.atmosphere.surface import Surface
from processing.atmosphere.surface_optics import hot_spot
from processing.clouds.lookalikes import Lookalikes, find_lookalikes
from processing.clouds.mask import cloud_mask, cloud_score
from processing.clouds.sunlight import Sunlight, apparent_albedo, read_sunlight
from processing.clouds.types import HistoryEvidence
from processing.core.arrays import Floats, float32, missing
from processing.core.bands import Role
from processing.core.pixels import Pixels
from processing.options import MaskMethod

# The darkest of a few days may be cloud or snow, and the darkest of many may be a shadow.
REMEMBERED_MIN_DAYS, REMEMBERED_MAX_DARKENING, REMEMBERED_MAX_BRIGHTENING = 5, 0.06, 0.15


@dataclass(frozen=True, eq=False)
class Detection:
    clear_sky: ClearSky
    sunlight: Sunlight
    lookalikes: Lookalikes
    mask: Floats
    score: Floats  # see `cloud_score`


def detect_cloud(
    pixels: Pixels,
    air: Air,
    surface: Surface,
    ground: GroundState,
    history: HistoryEvidence | None = None,
    method: MaskMethod = "combined",
) -> Detection:
    clear_sky = expected_clear_sky(pixels, air, surface, ground)
    if history is not None and Role.REFL_0_64 in air.columns.two_way:
        clear_sky = _with_remembered_ground(pixels, air, clear_sky, history)
    sunlight = read_sunlight(pixels, air, clear_sky)
    if Role.BT_11 not in air.columns.thermal:  # another system's products, with no imagery
        nowhere = np.zeros(len(pixels), np.bool_)
        nothing = missing(len(pixels))
        return Detection(clear_sky, sunlight, Lookalikes(nowhere, nowhere, nowhere), nothing, nothing)
    lookalikes = find_lookalikes(pixels, clear_sky, sunlight)
    score = cloud_score(pixels, air, clear_sky, sunlight, lookalikes)
    mask = cloud_mask(pixels, air, clear_sky, sunlight, score, history, method)
    return Detection(clear_sky, sunlight, lookalikes, mask, score)


def _with_remembered_ground(
    pixels: Pixels, air: Air, clear_sky: ClearSky, history: HistoryEvidence
) -> ClearSky:
    """The composite knows each pixel's own visible albedo, where the map knows only its kind of cover."""
    role = Role.REFL_0_64
    usable = (history.days >= REMEMBERED_MIN_DAYS) & pixels.is_day & ~clear_sky.is_water
    gases = air.at_height(air.columns.two_way[role], air.surface_height_m)
    reflectance = float32(np.where(usable, history.clear_reflectance / gases, np.nan))
    wavelength_um = np.full(len(pixels), pixels.channels[role].wavelength_um, np.float32)
    remembered = apparent_albedo(pixels, air, reflectance, wavelength_um) / hot_spot(
        pixels, clear_sky.surface.water_fraction
    )
    change = remembered - clear_sky.bare_albedo[role]
    change = np.where(change < REMEMBERED_MAX_BRIGHTENING, np.maximum(change, -REMEMBERED_MAX_DARKENING), 0)
    return replace(
        clear_sky,
        bare_albedo={**clear_sky.bare_albedo, role: clear_sky.bare_albedo[role] + change},
        albedo={**clear_sky.albedo, role: clear_sky.albedo[role] + change * (1 - clear_sky.snow_fraction)},
    )
