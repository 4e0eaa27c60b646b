"""CIP and IFI files as NOAA's release notes describe them, with made-up weather."""

import sys
from datetime import datetime, timedelta
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import eccodes
import numpy as np
from pyproj import Proj

LEVELS_FT = tuple(range(500, 30_001, 500))
PROBABILITY, LARGE_DROPS, SEVERITY = 233, 217, 37
_MISSING = 9999.0
_LAMBERT = "+proj=lcc +lon_0=262.5 +lat_0=38.5 +lat_1=38.5 +lat_2=38.5 +R=6371229"
_POLAR = "+proj=stere +lat_0=90 +lat_ts=60 +lon_0=225 +R=6371229"


class FileGrid(NamedTuple):
    first_lat: float
    first_lon: float
    rows: int
    columns: int
    step_m: float = 3000
    is_polar: bool = False


CONUS = FileGrid(21.138123, 237.280472, 1059, 1799)


def grid_around(lat, lon, size=40, step_m=3000, is_polar=False):
    """A small square, with the place at the centre of cell [size // 2, size // 2]."""
    projection = Proj(_POLAR if is_polar else _LAMBERT)
    x, y = np.subtract(projection(lon, lat), size // 2 * step_m)
    first_lon, first_lat = projection(x, y, inverse=True)
    return FileGrid(round(first_lat, 6), round(first_lon % 360, 6), size, size, step_m, is_polar)


@lru_cache(maxsize=4)
def cell_centres(grid):
    """Latitude and longitude, [row, column]."""
    projection = Proj(_POLAR if grid.is_polar else _LAMBERT)
    x, y = projection(grid.first_lon, grid.first_lat)
    across, up = np.meshgrid(np.arange(grid.columns) * grid.step_m, np.arange(grid.rows) * grid.step_m)
    lon, lat = projection(x + across, y + up, inverse=True)
    return lat.astype(np.float32), lon.astype(np.float32)


def uniform(chance, severity=2, large_drops=-0.1):
    return lambda lat, lon, altitude_ft, time: (chance, severity, large_drops)


def storms(lat, lon, altitude_ft, time):
    """Ragged decks that drift east. At full size they make a file about as large as NOAA's."""
    lon = lon - np.float32(time.timestamp() % 864_000 / 3600 * 0.4)
    middle_ft = 10_000 + 6000 * np.sin(lon / 5) * np.cos(lat / 4)
    cloud = np.sin(lon / 2.3 + np.sin(lat / 1.7)) * np.cos(lat / 2.9 + np.sin(lon / 3.1)) + 0.35
    cloud += 0.2 * np.sin(lon * 9 + 3 * np.sin(lat * 7) + altitude_ft / 900) * np.sin(lat * 11 + lon * 3)
    cloud += 0.08 * np.random.default_rng(int(altitude_ft)).standard_normal(lat.shape, np.float32)
    chance = np.clip(0.6 * (cloud - ((altitude_ft - middle_ft) / 9000) ** 2), 0, 0.74)
    severity = np.digitize(chance, (0.05, 0.2, 0.45, 0.72))
    return chance, severity, np.where(chance > 0.5, np.round(chance - 0.3, 1), np.where(chance > 0, -0.1, 0))


def mountains(lat, lon):
    return 9000 * np.exp(-(((lon + 109) / 7) ** 2)) * (1 + 0.2 * np.sin(lat * 5) * np.sin(lon * 6))


def guidance_messages(cycle, step_h, weather, grid, levels_ft=LEVELS_FT, ground_ft=None, keys=None):
    """Each message, a level at a time. Step 0 is CIP, and any other IFI.

    `weather(lat, lon, altitude_ft, valid_time)` gives chance, class and large drops, as arrays or numbers.
    `ground_ft(lat, lon)` masks the levels below it. `keys(level_ft)` gives ecCodes keys to set otherwise.
    """
    lat, lon = cell_centres(grid)
    ground = np.broadcast_to(ground_ft(lat, lon) if ground_ft else 0, lat.shape)
    for level_ft in levels_ft:
        chance, severity, large_drops = weather(lat, lon, level_ft, cycle + timedelta(hours=step_h))
        for number, values in ((PROBABILITY, chance), (LARGE_DROPS, large_drops), (SEVERITY, severity)):
            in_ground = 0 if number == SEVERITY and step_h else _MISSING
            values = np.where(level_ft < ground, in_ground, np.broadcast_to(values, lat.shape)).astype(float)
            own = _keys(cycle, step_h, number, level_ft, grid) | (keys(level_ft) if keys else {})
            yield _message(own, values, {PROBABILITY: 10, LARGE_DROPS: 9, SEVERITY: 3}[number])


def write_guidance(path, cycle, step_h, weather, grid, **options):
    with Path(path).open("wb") as file:
        file.writelines(guidance_messages(cycle, step_h, weather, grid, **options))
    return path


def redated(content, cycle, step_h):
    """A file's messages under another cycle and step, without packing them again."""
    content, start = bytearray(content), 0
    while start < len(content):
        end = start + int.from_bytes(content[start + 8 : start + 16])
        at = start + 16
        while (section := content[at + 4]) <= 4:
            if section == 1:
                content[at + 12 : at + 17] = cycle.year.to_bytes(2) + bytes(
                    [cycle.month, cycle.day, cycle.hour]
                )
            elif section == 4:
                content[at + 18 : at + 22] = step_h.to_bytes(4)
            at += int.from_bytes(content[at : at + 4])
        start = end
    return bytes(content)


def _keys(cycle, step_h, number, level_ft, grid):
    cone = {"LaD": 38_500_000, "LoV": 262_500_000, "Latin1": 38_500_000, "Latin2": 38_500_000}
    return {
        "centre": 7,
        "gridDefinitionTemplateNumber": 20 if grid.is_polar else 30,
        "shapeOfTheEarth": 6,
        "Nx": grid.columns,
        "Ny": grid.rows,
        "numberOfDataPoints": grid.rows * grid.columns,
        "latitudeOfFirstGridPointInDegrees": grid.first_lat,
        "longitudeOfFirstGridPointInDegrees": grid.first_lon,
        **({"LaD": 60_000_000, "orientationOfTheGrid": 225_000_000} if grid.is_polar else cone),
        "Dx": round(grid.step_m * 1000),
        "Dy": round(grid.step_m * 1000),
        "scanningMode": 64,
        "dataDate": int(f"{cycle:%Y%m%d}"),
        "dataTime": int(f"{cycle:%H%M}"),
        "indicatorOfUnitOfTimeRange": 1,
        "forecastTime": step_h,
        "parameterCategory": 19,
        "parameterNumber": number,
        "typeOfFirstFixedSurface": 102,
        "scaleFactorOfFirstFixedSurface": 1,
        "scaledValueOfFirstFixedSurface": round(level_ft * 3.048),
    }


def _message(keys, values, bits):
    message = eccodes.codes_grib_new_from_samples("GRIB2")
    try:
        for key, value in keys.items():
            eccodes.codes_set(message, key, value)
        present = values[values != _MISSING]
        if present.size and np.ptp(present):  # a constant field has nothing to pack
            eccodes.codes_set(message, "packingType", "grid_complex_spatial_differencing")
            eccodes.codes_set(message, "orderOfSpatialDifferencing", 2)
            eccodes.codes_set(message, "bitsPerValue", bits)
        eccodes.codes_set(message, "missingValue", _MISSING)
        eccodes.codes_set(message, "bitmapPresent", int(present.size < values.size))
        eccodes.codes_set_values(message, values.ravel())
        return eccodes.codes_get_message(message)
    finally:
        eccodes.codes_release(message)


if __name__ == "__main__":  # a full-size file, for the benchmarks: PATH CYCLE STEP_HOURS
    write_guidance(
        sys.argv[1], datetime.fromisoformat(sys.argv[2]), int(sys.argv[3]), storms, CONUS, ground_ft=mountains
    )
