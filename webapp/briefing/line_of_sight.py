"""The pixels that show the air above places.

A pixel is a slanted column that leans towards the satellite. The air 3 km above a place is therefore
shown by a pixel that lies beyond the place, by 3 km times the tangent of the view zenith.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from processing.core.arrays import Booleans, Floats, missing
from processing.core.geodesy import KM_PER_DEGREE, wrap_longitude
from processing.raster.projection import satellite_longitude
from webapp.rasters import sampling
from webapp.rasters.mosaic import Mosaic

_PARALLAX_LAYERS = ("parallax_north", "parallax_east")
_METRES_PER_DEGREE = 1000 * KM_PER_DEGREE
_MIN_COSINE = 1e-3  # at a pole, east has no meaning


@dataclass(frozen=True, eq=False)
class _View:
    """The places that one satellite shows, and how far its pixels lie from them for a metre of height."""

    mosaic: Mosaic
    where: Booleans
    lat_per_m: Floats
    lon_per_m: Floats


class LinesOfSight:
    def __init__(self, mosaic: Mosaic, lat: Floats, lon: Floats) -> None:
        self._lat, self._lon = lat, lon
        self._views = list(_views(mosaic, lat, lon))

    def values_at(self, height_m: float, names: Sequence[str]) -> dict[str, Floats]:
        """Layers of the pixel whose line of sight passes each place at that height; NaN with no image."""
        values = {name: missing(self._lat.shape) for name in names}
        for view in self._views:
            lat = np.clip(self._lat[view.where] + height_m * view.lat_per_m, -90, 90)
            lon = wrap_longitude(self._lon[view.where] + height_m * view.lon_per_m)
            for name, found in sampling.Cover.at(view.mosaic, lat, lon).values(names).items():
                values[name][view.where] = found
        return values


def _views(mosaic: Mosaic, lat: Floats, lon: Floats) -> Iterator[_View]:
    """A place keeps its satellite at every height: across a seam, the columns lean the other way."""
    scene_index = sampling.Cover.at(mosaic, lat, lon).scene_index()
    scenes_of_satellite: dict[float | None, list[int]] = {}
    for index, scene in enumerate(mosaic.scenes):
        scenes_of_satellite.setdefault(satellite_longitude(scene.grid), []).append(index)
    for indices in scenes_of_satellite.values():
        where = np.isin(scene_index, indices)
        if not where.any():
            continue
        own = Mosaic.of(*(mosaic.scenes[index] for index in indices))
        lean = sampling.sample(own, _PARALLAX_LAYERS, lat[where], lon[where]).values
        north, east = (np.nan_to_num(lean[name]) / _METRES_PER_DEGREE for name in _PARALLAX_LAYERS)
        yield _View(own, where, -north, -east / np.maximum(np.cos(np.radians(lat[where])), _MIN_COSINE))
