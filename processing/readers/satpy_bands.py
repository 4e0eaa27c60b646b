"""Bands of a satpy scene: finding them, and bringing them onto the window band's pixels in our units."""

from typing import Any

import numpy as np
from scipy.spatial import KDTree

from processing.core.arrays import Floats, missing
from processing.core.geometry import unit_vectors
from processing.core.grid import Window
from processing.errors import InputError
from processing.readers.satpy_geometry import Layout, positions_of


def load(scene: Any, names: tuple[str, ...], calibration: str | None, resolution_m: float | None) -> Any:
    """The first of the named datasets that the files hold, at the nearest resolution; None if none."""
    for key in offered(scene, names, calibration, resolution_m):
        if key not in scene:
            scene.load([key])
        if key in scene:
            return scene[key]
    return None


def offered(
    scene: Any, names: tuple[str, ...], calibration: str | None, resolution_m: float | None
) -> list[Any]:
    """The keys of the datasets that the reader offers under these names, best first."""
    keys = scene.available_dataset_ids()
    keys = [key for key in keys if key["name"] in names and _has_calibration(key, calibration)]

    def rank(key: Any) -> tuple[int, float]:
        # The window band comes first, with no resolution to match: its finest is the scene's.
        return names.index(key["name"]), abs((key.get("resolution") or 0) - (resolution_m or 0))

    return sorted(keys, key=rank)


def on_layout(band: Any, layout: Layout, window: Window) -> Floats:
    """The band's values in the window. Finer pixels are averaged; coarser ones are repeated."""
    (rows, columns), area = layout.area.shape, band.attrs.get("area")
    factors = max(round(band.shape[0] / rows), 1), max(round(band.shape[1] / columns), 1)
    if factors != (1, 1):
        band = band.drop_vars(list(band.coords))
        band = band.coarsen(dict(zip(band.dims, factors, strict=True)), boundary="trim").mean()
    if band.shape == (rows, columns) and (factors == (1, 1) or _same_extent(area, layout.area)):
        return np.array(band[window].values, np.float32)
    # The older GOES imager's bands neither nest nor start at the same place.
    centres = tuple(slice(f // 2, f * size, f) for f, size in zip(factors, band.shape, strict=True))
    lat, lon = positions_of(area)
    return _nearest(np.asarray(band.values), lat[centres], lon[centres], *layout.locate(*window))


def as_fraction(values: Floats, units: str | None, source: object) -> Floats:
    if units not in ("%", "percent", "1", "", None):
        raise InputError(f"{source}: a reflectance is in {units!r}, not in percent or a fraction")
    return values * np.float32(0.01) if units in ("%", "percent") else values


def _has_calibration(key: Any, calibration: str | None) -> bool:
    own = key.get("calibration")
    return calibration is None or (own.name == calibration if own else calibration != "counts")


def _same_extent(area: Any, other: Any) -> bool:
    if not hasattr(area, "area_extent") or not hasattr(other, "area_extent"):
        return False
    return bool(np.allclose(area.area_extent, other.area_extent, rtol=0, atol=abs(other.pixel_size_x) / 2))


def _nearest(values: Floats, lat: Floats, lon: Floats, target_lat: Floats, target_lon: Floats) -> Floats:
    points, placed, wanted = unit_vectors(lat, lon), np.isfinite(lat), np.isfinite(target_lat)
    result = missing(target_lat.shape)
    if placed.any():
        # Pixels grow towards the limb, so the search reaches as far as nearly the largest of them.
        reach = np.nanpercentile(np.linalg.norm(np.diff(points, axis=0), axis=-1), 99)
        tree = KDTree(points[placed], balanced_tree=False, compact_nodes=False)
        _, index = tree.query(
            unit_vectors(target_lat[wanted], target_lon[wanted]), distance_upper_bound=reach
        )
        result[wanted] = np.append(values[placed], np.nan)[index]
    return result
