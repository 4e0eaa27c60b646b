"""A layer of a mosaic in colour, for tiles and product images alike."""

from processing.core.geodesy import METRES_PER_FOOT
from processing.errors import InputError
from processing.icing.altitude import ALTITUDE_LAYERS, threat_at_altitude
from processing.products.layer_format import Layer
from processing.products.layers import LAYERS
from processing.raster.colour import Picture, gap_layer, paint
from webapp.api.errors import NotFoundError
from webapp.rasters.sampling import Cover

ALTITUDE_LAYER = "blended_threat"


def find_layer(name: str) -> Layer:
    if name not in LAYERS:
        raise NotFoundError(f"There is no layer {name[:80]!r}. /api/v1/layers/ lists them.")
    return LAYERS[name]


def require_altitude_layer(layer: Layer) -> None:
    if layer.name != ALTITUDE_LAYER:
        raise InputError(f"altitude_ft applies to {ALTITUDE_LAYER} only.")


def draw(cover: Cover, layer: Layer, altitude_ft: float | None = None) -> Picture:
    if altitude_ft is not None:
        require_altitude_layer(layer)
        values = cover.values(ALTITUDE_LAYERS)
        threat = threat_at_altitude(values, altitude_ft)
        below_ground = (threat < 0) & (altitude_ft * METRES_PER_FOOT < values["terrain_height"])
        return paint(layer, layer.pack(threat), below_ground=below_ground)
    threat_name = gap_layer(layer)
    return paint(layer, cover.packed(layer.name), cover.packed(threat_name) if threat_name else None)
