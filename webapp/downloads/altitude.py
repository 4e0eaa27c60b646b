"""Downloads at one altitude. As on the map, it changes `blended_threat` and no other layer."""

from collections.abc import Collection
from functools import lru_cache

import numpy as np
from rest_framework.request import Request

from processing.core.arrays import Array
from processing.icing.altitude import ALTITUDE_LAYERS, threat_at_altitude
from processing.products.layers import LAYERS
from processing.raster.blocks import BLOCK_SIZE
from processing.textfiles import format_time
from webapp.api.ignored import note_ignored
from webapp.downloads.serializers import DownloadAltitudeQuery
from webapp.rasters import sampling
from webapp.rasters.pictures import ALTITUDE_LAYER
from webapp.rasters.stored import StoredScene


def asked_altitude_ft(request: Request, names: Collection[str]) -> float | None:
    """None where it has no meaning or is no altitude. 0.1.0 took both, so the answer names it as ignored."""
    if ALTITUDE_LAYER not in names:
        return None
    query = DownloadAltitudeQuery(data=request.query_params)
    if not query.is_valid():
        note_ignored(request._request, query.errors)
        return None
    altitude_ft: float | None = query.validated_data.get("altitude_ft")
    return altitude_ft


def window_at(scene: StoredScene, name: str, rows: slice, columns: slice, altitude_ft: float | None) -> Array:
    """`sampling.window`, with the blended threat at the altitude if there is one."""
    if altitude_ft is None or name != ALTITUDE_LAYER:
        return sampling.window(scene, name, rows, columns)
    strips = []
    for top in range(rows.start, rows.stop, BLOCK_SIZE):
        strip = slice(top, min(top + BLOCK_SIZE, rows.stop))
        values = {
            needed: sampling.unpack(needed, sampling.window(scene, needed, strip, columns))
            for needed in ALTITUDE_LAYERS
        }
        strips.append(LAYERS[name].pack(threat_at_altitude(values, altitude_ft)))
    return np.concatenate(strips)


@lru_cache(maxsize=8)
def cog_at(scene: StoredScene, altitude_ft: float) -> bytes:
    """Kept for a while, because a reader asks for one range of it after another."""
    from processing.raster.cog import encode_cog  # it brings GDAL

    rows, columns = (slice(0, size) for size in scene.grid.shape)
    tags = {
        "scene": scene.id,
        "revision": str(scene.revision),
        "time": format_time(scene.time),
        "platform": scene.platform,
        "altitude_ft": f"{altitude_ft:g}",
    }
    packed = window_at(scene, ALTITUDE_LAYER, rows, columns, altitude_ft)
    return encode_cog(LAYERS[ALTITUDE_LAYER], packed, scene.grid, tags)
