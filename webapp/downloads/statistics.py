"""Statistics of the pixels whose centres lie in a box."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from processing.core.arrays import Array, Booleans
from processing.errors import InputError
from processing.products.layer_format import Layer
from processing.products.layers import LAYERS
from processing.raster.extent import Box, window_of
from processing.raster.projection import pixel_centres
from webapp.downloads.altitude import window_at
from webapp.downloads.series import plain_number
from webapp.downloads.subsets import pixel_count
from webapp.rasters import sampling
from webapp.rasters.mosaic import Mosaic
from webapp.rasters.stored import StoredScene

# Both CONUS sectors fit whole, with twelve layers.
MAX_STATISTICS_PIXELS = 8_000_000
MAX_STATISTICS_VALUES = 100_000_000
STRIP_ROWS = 256
COVERAGE_PROBES_PER_SIDE = 100
SUMMARY = {
    "minimum": "min",
    "maximum": "max",
    "mean": "mean",
    "standard_deviation": "std",
    "median": "median",
}
SUMMARY |= {"percentile_10": "percentile_10", "percentile_90": "percentile_90"}

Windows = dict[StoredScene, tuple[slice, slice]]


def windows_within_limits(mosaic: Mosaic, box: Box, layer_count: int) -> Windows:
    windows = {scene: window for scene in mosaic.scenes if (window := window_of(scene.grid, box))}
    pixels = sum(pixel_count(*window) for window in windows.values())
    if pixels > MAX_STATISTICS_PIXELS or pixels * layer_count > MAX_STATISTICS_VALUES:
        raise InputError(
            f"This box has {pixels:,} pixels. The limit is {MAX_STATISTICS_PIXELS:,} pixels, and "
            f"{MAX_STATISTICS_VALUES:,} values over all layers."
        )
    return windows


def box_statistics(
    mosaic: Mosaic, box: Box, windows: Windows, names: Sequence[str], altitude_ft: float | None
) -> dict[str, Any]:
    """Where scenes overlap, only the one that the mosaic shows is counted."""
    counted = {scene: _counted(mosaic, scene, box, *window) for scene, window in windows.items()}
    layers = {}
    for name in names:
        parts = [
            window_at(scene, name, *windows[scene], altitude_ft)[mask] for scene, mask in counted.items()
        ]
        layers[name] = _summarise(LAYERS[name], np.concatenate([np.empty(0, LAYERS[name].dtype), *parts]))
    pixels = sum(int(mask.sum()) for mask in counted.values())
    return {"pixels": pixels, "covered_share": _covered_share(mosaic, box), "layers": layers}


def _counted(mosaic: Mosaic, scene: StoredScene, box: Box, rows: slice, columns: slice) -> Booleans:
    strips = []
    for top in range(rows.start, rows.stop, STRIP_ROWS):
        lat, lon = pixel_centres(scene.grid, slice(top, min(top + STRIP_ROWS, rows.stop)), columns)
        inside = box.contains(lat, lon)
        owners = sampling.Cover.at(mosaic, lat[inside], lon[inside]).scene_index()
        inside[inside] = owners == mosaic.scenes.index(scene)
        strips.append(inside)
    return np.concatenate(strips)


def _covered_share(mosaic: Mosaic, box: Box) -> float:
    """By area. Without it, a box that the images barely touch could pass for one with no icing."""
    steps = (np.arange(COVERAGE_PROBES_PER_SIDE) + 0.5) / COVERAGE_PROBES_PER_SIDE
    south, north = np.sin(np.radians([box.south, box.north]))
    lat, lon = np.degrees(np.arcsin(south + (north - south) * steps)), box.west + box.width * steps
    return float(np.mean(sampling.Cover.at(mosaic, lat[:, None], lon[None, :]).scene_index() >= 0))


def _summarise(layer: Layer, packed: Array) -> dict[str, Any]:
    present = packed[packed != layer.fill]
    summary: dict[str, Any] = {"unit": layer.unit, "missing": packed.size - present.size, "classes": []}
    summary |= dict.fromkeys(SUMMARY)
    for entry in layer.classes:
        count = np.count_nonzero(present & entry.value if layer.kind == "flags" else present == entry.value)
        share = count / packed.size if packed.size else None
        summary["classes"].append(
            {"value": entry.value, "label": entry.label, "pixels": count, "share": share}
        )
    if layer.kind == "continuous" and present.size:
        from rio_tiler.utils import get_array_statistics  # it brings GDAL

        values = np.ma.masked_array(layer.unpack(present).astype(float)[None, None])
        (found,) = get_array_statistics(values, percentiles=[10, 90])
        summary |= {ours: plain_number(found[theirs]) for ours, theirs in SUMMARY.items()}
    return summary
