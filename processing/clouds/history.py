"""Lays composites over a scene, on their own grid or remapped to another, and runs the GHCC tests on it."""

import threading

import numpy as np
from cachetools import LRUCache
from pyproj import Proj

from processing.atmosphere.standard import standard_ground_k
from processing.atmosphere.surface import surface_at
from processing.clouds import ghcc
from processing.clouds.composites import Composites
from processing.clouds.types import History, HistoryEvidence
from processing.core.arrays import Array, Booleans, Floats, Integers, float32, missing, radians
from processing.core.bands import Role
from processing.core.geodesy import distance_km
from processing.core.grid import Grid
from processing.core.imagery import Geometry, Imagery
from processing.core.pixels import DAY_MAX_SOLAR_ZENITH
from processing.core.threads import in_threads

# A few days may all have been cloudy, and composites of cloud hide cloud. So until there are this many,
# the mask on its own also tests against a first guess of the clear sky.
MATURE_DAYS = 5
# The guess of 11 - 3.9 um under an overhead sun. It scales with the sun's cosine, and is zero at night.
GUESSED_LAND_DIFFERENCE_K, GUESSED_WATER_DIFFERENCE_K = -14.0, -4.0
_SAMPLES_A_SIDE = 32
_PIXELS_AT_ONCE, _KEPT_STRIPS = 80_000, 3


def history_for(scene: Imagery, composites: Composites | None) -> History:
    """With no composites, the GHCC mask still runs, on the first guess alone."""
    return _SceneHistory(scene, composites, max(round(ghcc.NEIGHBOUR_KM / _pixel_km(scene)), 1))


def share_covered(scene: Imagery, grid: Grid) -> float:
    """How much of a scene lies on a composite grid, from 0 to 1."""
    rows, columns = (slice(0, None, max(length // _SAMPLES_A_SIDE, 1)) for length in scene.grid.shape)
    geometry = scene.geometry(rows, columns)
    on_earth = np.isfinite(geometry.lat)
    inside = _cells(scene, grid, rows, columns, geometry)[1]
    return float((inside & on_earth).sum() / max(on_earth.sum(), 1))


class _SceneHistory:
    """The fill-in test carries cloud along a row, so whole rows are tested, and kept for other blocks."""

    def __init__(self, scene: Imagery, composites: Composites | None, lag: int) -> None:
        self.scene, self.composites, self.lag = scene, composites, lag
        self._kept: LRUCache[range, list[HistoryEvidence]] = LRUCache(_KEPT_STRIPS)
        self._lock = threading.Lock()

    def evidence(self, rows: slice, columns: slice) -> HistoryEvidence:
        height, width = self.scene.grid.shape
        numbers, each = range(height)[rows], max(_PIXELS_AT_ONCE // width, 1)
        with self._lock:
            if numbers not in self._kept:
                parts = (numbers[first : first + each] for first in range(0, len(numbers), each))
                cuts = [slice(part.start, part.stop, part.step) for part in parts]
                self._kept[numbers] = list(in_threads(self._of_whole_rows, cuts))
            by_field = zip(*(vars(part).values() for part in self._kept[numbers]), strict=True)
        return HistoryEvidence(*(np.concatenate([part[:, columns] for part in field]) for field in by_field))

    def _of_whole_rows(self, rows: slice) -> HistoryEvidence:
        geometry = self.scene.geometry(rows, slice(None))
        window_k = self._image(Role.BT_11, rows, geometry)
        difference_k = window_k - self._image(Role.BT_3_9, rows, geometry)
        surface = surface_at(geometry.lat, geometry.lon)
        regime = _regimes(geometry, surface.is_water)
        days, positive_k, negative_k, warmest_k, reflectance = self._remapped(rows, geometry)

        # A place that has only ever shown one sign is taken to be clear at zero on the other side.
        zero = np.where(days > 0, np.float32(0), np.float32(np.nan))
        by_composites = ghcc.minimum_difference_test(
            difference_k, np.fmax(positive_k, zero), np.fmin(negative_k, zero), regime
        ) | ghcc.infrared_test(window_k, warmest_k, regime)
        cloudy = by_composites | ghcc.spatial_tests(difference_k, regime, surface.is_water, self.lag)
        young = (days < MATURE_DAYS) & np.isfinite(difference_k)
        if young.any():
            noon_k = float32(
                np.where(surface.is_water, GUESSED_WATER_DIFFERENCE_K, GUESSED_LAND_DIFFERENCE_K)
            )
            guess_k = noon_k * np.maximum(np.cos(radians(geometry.solar_zenith)), 0)
            ground_k = standard_ground_k(
                geometry.lat, surface.elevation_m, self.scene.identity.mid_time.timestamp()
            )
            cloudy |= young & ghcc.minimum_difference_test(
                difference_k, np.zeros_like(guess_k), guess_k, regime
            )
            cloudy |= young & ghcc.infrared_test(window_k, ground_k, regime)
        mask = np.where(np.isnan(difference_k), np.float32(np.nan), cloudy)
        return HistoryEvidence(mask, by_composites, days, warmest_k, reflectance)

    def _image(self, role: Role, rows: slice, geometry: Geometry) -> Floats:
        return self.scene.images[role][rows] if role in self.scene.images else missing(geometry.lat.shape)

    def _remapped(self, rows: slice, geometry: Geometry) -> list[Floats]:
        """Days, then the four composites, at the nearest cell to each pixel."""
        composites = self.composites
        if composites is None:
            return [np.zeros_like(geometry.lat), *[missing(geometry.lat.shape)] * 4]
        index, inside = _cells(self.scene, composites.grid, rows, slice(None), geometry)

        def gather(plane: Array, outside: float = np.nan) -> Floats:
            return np.where(inside, plane.take(index), np.float32(outside))

        return [
            gather(composites.days, outside=0),
            gather(composites.least_positive_k),
            gather(composites.least_negative_k),
            gather(composites.warmest_window_k),
            # Reflectance depends on the direction of view, so another satellite's would mislead.
            gather(composites.clear_reflectance)
            if _same_view(self.scene, composites.grid)
            else missing(index.shape),
        ]


def _same_view(scene: Imagery, grid: Grid) -> bool:
    return isinstance(scene.grid, Grid) and scene.grid.crs == grid.crs


def _cells(
    scene: Imagery, grid: Grid, rows: slice, columns: slice, geometry: Geometry
) -> tuple[Integers, Booleans]:
    """The flat index of each pixel's cell on a grid, and whether it has one."""
    own = scene.grid
    if isinstance(own, Grid) and _same_view(scene, grid):
        x = own.x_edge + own.x_step * (np.arange(own.columns)[None, columns] + 0.5)
        y = own.y_edge + own.y_step * (np.arange(own.rows)[rows, None] + 0.5)
    else:
        x, y = Proj(grid.crs)(geometry.lon, geometry.lat)
    row, column = (y - grid.y_edge) / grid.y_step, (x - grid.x_edge) / grid.x_step
    has_row, has_column = (row >= 0) & (row < grid.rows), (column >= 0) & (column < grid.columns)
    index = np.where(has_row, row, 0).astype(np.intp) * grid.columns + np.where(has_column, column, 0).astype(
        np.intp
    )
    return index, has_row & has_column


def _regimes(geometry: Geometry, is_water: Booleans) -> Integers:
    regime = np.full(is_water.shape, ghcc.LAND, np.uint8)
    sunlit = is_water & (geometry.solar_zenith < DAY_MAX_SOLAR_ZENITH)
    sun, view = radians(geometry.solar_zenith[sunlit]), radians(geometry.view_zenith[sunlit])
    between = radians(geometry.solar_azimuth[sunlit] - geometry.view_azimuth[sunlit])
    mirror_cosine = np.cos(sun) * np.cos(view) - np.sin(sun) * np.sin(view) * np.cos(between)
    regime[sunlit] = np.where(
        mirror_cosine > np.cos(np.radians(ghcc.GLINT_ANGLE_DEG)), ghcc.GLINT, ghcc.DAY_OCEAN
    )
    return regime


def _pixel_km(scene: Imagery) -> float:
    """The nominal distance between neighbours in a row."""
    if isinstance(scene.grid, Grid) and scene.grid.is_geostationary:
        return abs(scene.grid.x_step) / 1000
    sample = scene.geometry(slice(0, None, max(scene.grid.shape[0] // _SAMPLES_A_SIDE, 1)), slice(None))
    steps_km = distance_km(sample.lat[:, 1:], sample.lon[:, 1:], sample.lat[:, :-1], sample.lon[:, :-1])
    steps_km = steps_km[steps_km > 0]
    return float(np.median(steps_km)) if len(steps_km) else ghcc.NEIGHBOUR_KM
