"""How much is stored a day, from measured sizes. `python -m benchmarks sizing` measures them again.

docs/sizing.md gives the method, and says which sizes rest on made-up files.
"""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from django.conf import settings
from pyproj import Proj

from processing.core.grid import Grid, Window
from processing.core.region import GUIDANCE_MARGIN_KM, MARGIN_KM, Region
from processing.nwp.fields import LAT_LON_CRS
from processing.products.layers import LAYERS
from processing.raster.extent import Box, window_of
from webapp.rasters.kept_layers import THINNED_LAYERS
from webapp.scenes.catalogue import THINNING_PERIOD

# The retrieval interpolates between model times this far apart, as it always does for GFS.
THINNED_PROFILE_HOURS = 3
# NOAA's own files, by its listings. No real one was at hand.
GUIDANCE_FILE_BYTES = {"cip": 60e6, "ifi": 34e6}
# As airports with automatic stations do. Others report hourly.
METARS_AN_HOUR = 3
# Replaced forecasts are kept this long after their time, to be scored.
_SCORED_HOURS = 12


@dataclass(frozen=True)
class MeasuredSizes:
    """In bytes. Those of images are for one pixel, and are the mean of day and night."""

    layers: Mapping[str, float]
    analysis: float  # with its motion
    model_cube: float  # for one grid point
    model_profiles: float  # for one grid point and pressure level
    guidance_cube: float  # for each byte of NOAA's file
    scene_rows: float  # a scene's row in the database, and its manifest file
    job_row: float
    metars_a_day: float
    reports_a_day: float  # with their matches and pairs
    silent_aireps_a_day: float
    advisories_a_day: float


# fmt: off
MEASURED = MeasuredSizes(
    layers={
        "blended_threat": 0.146, "blended_top": 0.308, "blended_base": 0.336, "freezing_level": 0.708,
        "rgb": 2.240, "blended_source": 0.056, "icing_threat": 0.146, "icing_mask": 0.106,
        "icing_probability": 0.202, "icing_probability_index": 0.145, "icing_intensity": 0.129,
        "icing_top": 0.264, "icing_base": 0.262, "supercooled_water_path": 0.179,
        "blended_water_path": 0.124, "large_drops": 0.081, "cloud_mask": 0.076, "cloud_phase": 0.130,
        "optical_depth": 0.733, "effective_radius": 1.103, "ice_diameter": 0.849, "liquid_water_path": 0.319,
        "ice_water_path": 0.142, "cloud_temperature": 1.247, "cloud_emissivity": 0.729, "top_height": 1.440,
        "base_height": 1.423, "liquid_top": 0.127, "liquid_base": 0.126, "unseen_top": 0.249,
        "terrain_height": 0.686, "top_pressure": 1.157, "parallax_north": 0.090, "parallax_east": 0.137,
        "multilayer": 0.115, "upper_height": 0.150, "upper_temperature": 0.137, "upper_optical_depth": 0.127,
        "lower_height": 0.145, "lower_temperature": 0.129, "lower_optical_depth": 0.143,
        "skin_temperature": 0.643, "outgoing_longwave": 1.188, "visible_albedo": 0.290,
        "shortwave_albedo": 0.274, "optical_depth_uncertainty": 0.414, "effective_radius_uncertainty": 0.627,
        "height_uncertainty": 0.590, "quality": 0.123,
    },
    analysis=3.42, model_cube=120, model_profiles=2.85, guidance_cube=0.476, scene_rows=7800, job_row=2200,
    metars_a_day=99e6, reports_a_day=2.6e6, silent_aireps_a_day=12e6, advisories_a_day=2.1e6,
)
# fmt: on

_SATELLITE_M = 35_786_023
_SATELLITE_LONGITUDES = {"east": -75.0, "west": -137.0}
_CONUS_WEST_EDGES_RAD = {"east": -0.10136, "west": -0.07}
_PIXEL_RAD, _CONUS_NORTH_EDGE_RAD, _DISK_EDGE_RAD = 5.6e-5, 0.12824, 0.151872
_DISK_PIXELS_ON_EARTH = 23_000_000
# There are two such sectors, which move.
_MESOSCALE_PIXELS = 2 * 500 * 500
SCAN_MINUTES = {"conus": 5, "full-disk": 10, "mesoscale": 1}
# The hours between valid times, and between cycles.
_MODELS = {"rap": (1, 1), "hrrr": (1, 1), "gfs": (3, 6)}
_FETCHED_LEVELS = 24


@dataclass(frozen=True)
class Workload:
    """By default, the default feeds."""

    region: Region | None = None
    satellites: Collection[str] = ("east", "west")
    sectors: Collection[str] = ("conus",)
    every_minutes: int = 0  # 0 takes every scan
    layers: Collection[str] = field(default_factory=lambda: tuple(LAYERS))
    guidance: Collection[str] = ("cip", "ifi")
    models: Collection[str] = ("rap", "gfs")
    forecast_hours: float = 18
    forecast_every_hours: int = 1

    @classmethod
    def from_settings(cls) -> "Workload":
        return cls(
            settings.REGION,
            settings.SATELLITES,
            settings.SECTORS,
            settings.IMAGE_EVERY_MINUTES,
            settings.KEPT_LAYERS,
            settings.GUIDANCE,
            settings.WEATHER_MODELS,
            settings.FORECAST_HOURS,
            settings.FORECAST_EVERY_HOURS,
        )


def stored_bytes_a_day(work: Workload, is_thinned: bool, sizes: MeasuredSizes = MEASURED) -> dict[str, float]:
    """By part: what a day takes while it is whole, or once it is thinned. See also `forecast_bytes`.

    The database is counted for the whole world, whatever the region.
    """
    layers = THINNED_LAYERS if is_thinned else work.layers
    pixels = scenes = jobs = 0.0
    for satellite in work.satellites:
        for sector in work.sectors:
            every_minutes = max(SCAN_MINUTES[sector], work.every_minutes)
            kept = 1440 / max(every_minutes, THINNING_PERIOD.total_seconds() / 60 * is_thinned)
            if scan_pixels := image_pixels(satellite, sector, work.region):
                count = 2 if sector == "mesoscale" else 1
                pixels, scenes = pixels + kept * scan_pixels, scenes + kept * count
                jobs += 1440 / every_minutes * count
    # Where there is CIP, thinning leaves no IFI.
    products = ["cip"] if is_thinned and "cip" in work.guidance else work.guidance
    cubes = profiles = 0.0
    for model in work.models:
        valid_hours, points = _MODELS[model][0], model_points(model, work.region)
        cubes += 24 / valid_hours * points * sizes.model_cube
        profile_hours = max(valid_hours, THINNED_PROFILE_HOURS * is_thinned)
        profiles += 24 / profile_hours * points * _FETCHED_LEVELS * sizes.model_profiles
    records = sizes.metars_a_day + sizes.reports_a_day + sizes.silent_aireps_a_day + sizes.advisories_a_day
    return {
        "layers": pixels * sum(sizes.layers[name] for name in layers),
        "analyses": pixels * sizes.analysis,
        "guidance": 24 * sum(_guidance_bytes(product, work.region, sizes) for product in products),
        "model cubes": cubes,
        "model profiles": profiles,
        "database": records + scenes * sizes.scene_rows + jobs * sizes.job_row,
    }


def forecast_bytes(work: Workload, sizes: MeasuredSizes = MEASURED) -> float:
    """What forecasts take at any time, until they have been scored. It does not grow."""

    def steps(valid_hours: int, cycle_hours: int) -> float:
        kept_hours = work.forecast_hours / 2 + _SCORED_HOURS
        return work.forecast_hours / valid_hours * kept_hours / max(cycle_hours, work.forecast_every_hours)

    total = steps(1, 1) * _guidance_bytes("ifi", work.region, sizes) if "ifi" in work.guidance else 0.0
    for model in work.models:
        total += steps(*_MODELS[model]) * model_points(model, work.region) * sizes.model_cube
    return total


def image_pixels(satellite: str, sector: str, region: Region | None) -> int:
    """Of one scan, within the region and its margin."""
    if sector == "mesoscale":
        return _MESOSCALE_PIXELS
    window = image_window(satellite, sector, region)
    return min(math.prod(part.stop - part.start for part in window), _DISK_PIXELS_ON_EARTH) if window else 0


def image_window(satellite: str, sector: str, region: Region | None) -> Window | None:
    """Of a fixed sector. None if it misses the region itself, as its scans are then skipped."""
    west, north, shape = -_DISK_EDGE_RAD, _DISK_EDGE_RAD, (5424, 5424)
    if sector == "conus":
        west, north, shape = _CONUS_WEST_EDGES_RAD[satellite], _CONUS_NORTH_EDGE_RAD, (1500, 2500)
    crs = f"+proj=geos +lon_0={_SATELLITE_LONGITUDES[satellite]} +h={_SATELLITE_M} +ellps=GRS80 +sweep=x"
    step_m = _PIXEL_RAD * _SATELLITE_M
    grid = Grid(crs, west * _SATELLITE_M, north * _SATELLITE_M, step_m, -step_m, *shape)
    if region is None:
        return slice(0, grid.rows), slice(0, grid.columns)
    return window_of(grid, Box(*region.bbox)) and window_of(grid, Box(*region.with_margin.bbox))


def model_points(model: str, region: Region | None) -> int:
    """As it is kept: HRRR at 9 km, and GFS at half a degree."""
    if model == "gfs":
        return _cells(Grid(LAT_LON_CRS, -180.25, 90.25, 0.5, -0.5, 361, 720), region)
    if model == "rap":
        return _cells(_lambert(25, -95, (16.281, -126.138), 13_545, 337, 451), region)
    return _cells(_hrrr_grid(3), region)


def guidance_share(region: Region | None) -> float:
    """Of NOAA's grid."""
    grid = _hrrr_grid(1)
    return _cells(grid, region, GUIDANCE_MARGIN_KM) / _cells(grid, None)


def _guidance_bytes(product: str, region: Region | None, sizes: MeasuredSizes) -> float:
    return GUIDANCE_FILE_BYTES[product] * sizes.guidance_cube * guidance_share(region)


def _hrrr_grid(every: int) -> Grid:
    return _lambert(38.5, -97.5, (21.138, -122.72), 3000 * every, -(-1059 // every), -(-1799 // every))


def _lambert(lat: float, lon: float, first: tuple[float, float], step_m: float, *shape: int) -> Grid:
    crs = f"+proj=lcc +lat_0={lat} +lat_1={lat} +lat_2={lat} +lon_0={lon} +R=6371229"
    x, y = Proj(crs)(*first[::-1])
    return Grid(crs, x, y + shape[0] * step_m, step_m, -step_m, shape[0], shape[1])


def _cells(grid: Grid, region: Region | None, margin_km: float = MARGIN_KM) -> int:
    if region is None:
        return grid.rows * grid.columns
    rows, columns = window_of(grid, Box(*region.widened(margin_km).bbox)) or (slice(0, 0), slice(0, 0))
    return int((rows.stop - rows.start) * (columns.stop - columns.start))
