"""The vertical slice of the air along a corridor."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from processing.atmosphere.surface import elevation_at
from processing.core.arrays import Array, Booleans, Floats, missing
from processing.core.geodesy import METRES_PER_FOOT
from processing.icing.altitude import ALTITUDE_LAYERS, threat_at_altitude
from processing.navigation.corridor import Corridor
from processing.products.icing_codes import is_icing, worst_threat
from webapp.briefing.cloud_layers import CLOUD_LAYERS, cloud_layers
from webapp.briefing.line_of_sight import LinesOfSight
from webapp.rasters.mosaic import Mosaic

LEVEL_STEP_FT = 500
HIGHEST_LEVEL_FT = 30_000
LEVELS_FT: Floats = np.arange(0.0, HIGHEST_LEVEL_FT + 1, LEVEL_STEP_FT)
# Altitudes this close share their pixels, which moves them by under 1 km at a view zenith of 60 degrees.
PARALLAX_STEP_M = 1000.0

# The ground is taken where it is, not where a slanted pixel has it.
_THREAT_LAYERS = tuple(name for name in ALTITUDE_LAYERS if name != "terrain_height")


@dataclass(frozen=True, eq=False)
class Section:
    """Arrays are [cell] or [cell, altitude]. All but the cloud is the worst across the corridor."""

    altitudes_ft: Floats
    threat: Array
    cloud_phase: Array  # on the route itself; 0 outside cloud
    terrain_m: Floats
    freezing_level_m: Floats

    @property
    def is_terrain(self) -> Booleans:
        """Below the corridor's highest ground. Icing in a valley beside that ground still counts as icing."""
        is_below = self.altitudes_ft * METRES_PER_FOOT < self.terrain_m[:, None]
        return np.asarray(is_below & ~is_icing(self.threat))


def section_through(mosaic: Mosaic, corridor: Corridor, altitudes_ft: Floats) -> Section:
    across = LinesOfSight(mosaic, corridor.lat, corridor.lon)
    # A thinned image has no cloud to draw, as its note says.
    along = LinesOfSight(
        mosaic.without_refusals(), corridor.lat[:, corridor.middle], corridor.lon[:, corridor.middle]
    )
    threat = np.empty((len(corridor.lat), len(altitudes_ft)), np.int8)
    cloud_phase = np.empty_like(threat)

    parallax_height_m = np.round(altitudes_ft * METRES_PER_FOOT / PARALLAX_STEP_M) * PARALLAX_STEP_M
    for height_m in np.unique(parallax_height_m).tolist():
        levels = parallax_height_m == height_m
        values = across.values_at(height_m, _THREAT_LAYERS) | {"terrain_height": missing(1)}
        codes = threat_at_altitude(_at_least_a_level_deep(values), altitudes_ft[levels, None, None])
        threat[:, levels] = worst_threat(codes, axis=2).T
        cloud_phase[:, levels] = _phase_at(along.values_at(height_m, CLOUD_LAYERS), altitudes_ft[levels]).T

    freezing_level_m = np.fmin.reduce(across.values_at(0.0, ["freezing_level"])["freezing_level"], axis=1)
    terrain_m = elevation_at(corridor.lat, corridor.lon).max(axis=1)
    return Section(altitudes_ft, threat, cloud_phase, terrain_m, freezing_level_m)


def _at_least_a_level_deep(values: Mapping[str, Floats]) -> dict[str, Floats]:
    """Raises the top of a thin icing layer, so that it cannot slip between two levels."""
    min_top_m = values["blended_base"] + LEVEL_STEP_FT * METRES_PER_FOOT
    return {**values, "blended_top": np.maximum(values["blended_top"], min_top_m)}


def _phase_at(values: Mapping[str, Floats], altitudes_ft: Floats) -> Array:
    """[altitude, cell]. Cloud within half a level counts, so that a thin layer cannot slip between two."""
    low_m, high_m = ((altitudes_ft[:, None] + side * LEVEL_STEP_FT / 2) * METRES_PER_FOOT for side in (-1, 1))
    layers = cloud_layers(values)
    is_inside = [(layer.base_m < high_m) & (layer.top_m >= low_m) for layer in layers]
    return np.select(is_inside, [layer.phase for layer in layers], 0)
