"""Model fields in netCDF: ERA5 in its old and new layouts, and NCEP's models as THREDDS serves them."""

from collections.abc import Iterator
from datetime import UTC, datetime
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
from pyproj import CRS
from pyproj.exceptions import CRSError

from processing.core.arrays import Floats
from processing.core.grid import Grid
from processing.core.netcdf_files import open_netcdf
from processing.errors import InputError
from processing.nwp.assembly import GRAVITY_M_S2, Field, Quantity, check_size, regular_grid
from processing.nwp.fields import LAT_LON_CRS

Variable = Any  # netCDF4.Variable is generic only in its type stubs

# Variable names, with the factor that gives the quantity's unit.
_ERA5_ON_LEVELS = {
    "t": (Quantity.TEMPERATURE, 1.0),
    "z": (Quantity.HEIGHT, 1 / GRAVITY_M_S2),
    "r": (Quantity.RELATIVE_HUMIDITY, 1.0),
    "q": (Quantity.SPECIFIC_HUMIDITY, 1.0),
}
_ON_LEVELS = _ERA5_ON_LEVELS | {
    "Temperature_isobaric": (Quantity.TEMPERATURE, 1.0),
    "Geopotential_height_isobaric": (Quantity.HEIGHT, 1.0),
    "Relative_humidity_isobaric": (Quantity.RELATIVE_HUMIDITY, 1.0),
    "Specific_humidity_isobaric": (Quantity.SPECIFIC_HUMIDITY, 1.0),
}
_AT_SURFACE = {
    "z": (Quantity.TERRAIN, 1 / GRAVITY_M_S2),
    "skt": (Quantity.SKIN_TEMPERATURE, 1.0),
    "t2m": (Quantity.AIR_TEMPERATURE, 1.0),
    "d2m": (Quantity.AIR_DEWPOINT, 1.0),
    "sd": (Quantity.SNOW_WATER, 1000.0),
    "siconc": (Quantity.SEA_ICE, 1.0),
    "Geopotential_height_surface": (Quantity.TERRAIN, 1.0),
    "Temperature_surface": (Quantity.SKIN_TEMPERATURE, 1.0),
    "Temperature_height_above_ground": (Quantity.AIR_TEMPERATURE, 1.0),
    "Relative_humidity_height_above_ground": (Quantity.AIR_HUMIDITY, 1.0),
    "Dewpoint_temperature_height_above_ground": (Quantity.AIR_DEWPOINT, 1.0),
    "Water_equivalent_of_accumulated_snow_depth_surface": (Quantity.SNOW_WATER, 1.0),
    "Snow_depth_surface": (Quantity.SNOW_DEPTH, 1.0),
    "Ice_cover_surface": (Quantity.SEA_ICE, 1.0),
}
_HPA_PER_UNIT = {"pa": 0.01, "hpa": 1.0, "millibars": 1.0, "millibar": 1.0, "mbar": 1.0, "mb": 1.0}
_LATITUDES, _LONGITUDES = ("lat", "latitude"), ("lon", "longitude")
_THREDDS_PROCESS = "Analysis_or_forecast_generating_process_identifier_defined_by_originating_centre"
_THREDDS_MODELS = {"HRRR": "HRRR", "Rapid Refresh": "RAP", "NAM": "NAM", "GFS": "GFS"}
MAX_FIELDS = 500_000  # a month of hourly ERA5 on every level has 110,000


def holds_model(dataset: netCDF4.Dataset) -> bool:
    return any(
        variable.ndim >= 2 for name, variable in dataset.variables.items() if name in _ON_LEVELS | _AT_SURFACE
    )


def netcdf_fields(path: Path) -> list[Field]:
    """Every field of use, with none decoded yet."""
    with open_netcdf(path) as dataset:
        check_whole(dataset, path)
        return [
            field for variable in dataset.variables.values() for field in _fields(dataset, variable, path)
        ]


def check_whole(dataset: netCDF4.Dataset, path: Path) -> None:
    """The library reads the lost end of a classic file as zeros, with no error."""
    if dataset.data_model.startswith("NETCDF3"):
        needed = sum(variable.size * variable.dtype.itemsize for variable in dataset.variables.values())
        if path.stat().st_size < needed:
            raise InputError(f"{path}: the netCDF file is truncated: its variables need {needed:,} bytes")


def read_times(variable: Variable, path: Path) -> list[datetime]:
    try:
        times = netCDF4.num2date(
            np.ravel(variable[:]),
            variable.units,
            only_use_cftime_datetimes=False,
            only_use_python_datetimes=True,
        )
        return [time.replace(tzinfo=UTC) for time in np.asarray(times)]
    except (ValueError, OverflowError, AttributeError) as error:
        raise InputError(f"{path}: the times in {variable.name!r} cannot be read ({error})") from error


def as_floats(values: Any) -> Floats:
    return np.asarray(np.ma.filled(np.ma.asarray(values, np.float64), np.nan))


def _fields(dataset: netCDF4.Dataset, variable: Variable, path: Path) -> Iterator[Field]:
    if variable.ndim < 2 or variable.name not in _ON_LEVELS | _AT_SURFACE:
        return
    axes = {name: dataset.variables[name] for name in variable.dimensions if name in dataset.variables}
    level_axis = next((name for name, axis in axes.items() if _units(axis) in _HPA_PER_UNIT), None)
    if not (meaning := (_ON_LEVELS if level_axis else _AT_SURFACE).get(variable.name)):
        return
    grid, plane = _grid(dataset, variable, path)
    model = _model(dataset, variable, grid)
    clock = _clock(dataset, variable, path)
    if clock.size * (axes[level_axis].size if level_axis else 1) > MAX_FIELDS:
        raise InputError(
            f"{path}: {variable.name!r} holds more than {MAX_FIELDS:,} fields; split the file by time"
        )
    levels: list[float | None] = [None]
    if level_axis:
        levels = np.round(
            as_floats(axes[level_axis][:]) * _HPA_PER_UNIT[_units(axes[level_axis])], 2
        ).tolist()
    fixed = {}
    for name in axes.keys() - plane:
        if name.startswith("height_above_ground"):
            if 2 not in (heights := as_floats(axes[name][:]).tolist()):
                return
            fixed[name] = heights.index(2)
    for (step, time), (level, pressure_hpa) in product(enumerate(read_times(clock, path)), enumerate(levels)):
        position = fixed | dict.fromkeys(clock.dimensions, step) | ({level_axis: level} if level_axis else {})
        load = partial(_decode, path, variable.name, position, plane, meaning[1])
        yield Field(path, model, grid, time, time, meaning[0], pressure_hpa, load)


def _clock(dataset: netCDF4.Dataset, variable: Variable, path: Path) -> Variable:
    """The variable of valid times: one of the axes, or a single value beside the field."""
    for name in ("valid_time", *variable.dimensions, "time"):
        clock = dataset.variables.get(name)
        if clock is None or " since " not in _units(clock) or clock.ndim > 1:
            continue
        if clock.size == 1 or set(clock.dimensions) <= set(variable.dimensions):
            return clock
    raise InputError(f"{path}: {variable.name!r} has no time")


def _grid(dataset: netCDF4.Dataset, variable: Variable, path: Path) -> tuple[Grid, tuple[str, str]]:
    """The grid, and the names of its row and column dimensions."""
    y_name = next((name for name in variable.dimensions if name.lower() in (*_LATITUDES, "y")), None)
    x_name = next((name for name in variable.dimensions if name.lower() in (*_LONGITUDES, "x")), None)
    if y_name not in dataset.variables or x_name not in dataset.variables or not (x_name and y_name):
        raise InputError(f"{path}: {variable.name!r} has no latitude and longitude, or x and y, coordinates")
    x, y = dataset[x_name], dataset[y_name]
    check_size(path, y.size, x.size)
    crs, metres = LAT_LON_CRS, 1000.0 if _units(x) == "km" else 1.0
    if x_name.lower() == "x":
        try:
            crs = CRS.from_cf(vars(dataset[variable.grid_mapping])).to_wkt()
        except (AttributeError, IndexError, KeyError, CRSError) as error:
            raise InputError(f"{path}: the projection of {variable.name!r} is missing or unknown") from error
    return regular_grid(path, crs, as_floats(x[:]) * metres, as_floats(y[:]) * metres), (y_name, x_name)


def _model(dataset: netCDF4.Dataset, variable: Variable, grid: Grid) -> str:
    if variable.name.islower():
        return "ERA5"
    process = str(getattr(dataset, _THREDDS_PROCESS, ""))
    # NCEP's regional models are on projected grids.
    unnamed = "GFS" if grid.crs == LAT_LON_CRS else "NCEP"
    return next((name for words, name in _THREDDS_MODELS.items() if words in process), unnamed)


def _decode(path: Path, name: str, position: dict[str, int], plane: tuple[str, str], factor: float) -> Floats:
    with open_netcdf(path) as dataset:
        dimensions = dataset[name].dimensions
        values = np.ma.masked_invalid(
            dataset[name][tuple(position.get(axis, slice(None)) for axis in dimensions)]
        )
    left = [axis for axis in dimensions if axis not in position]
    values = np.moveaxis(values, [left.index(axis) for axis in plane], [-2, -1])
    # Any other axis is of ensemble members, or of ERA5's final and early releases, of which one has data.
    return as_floats(values.reshape(-1, *values.shape[-2:]).mean(axis=0)) * factor


def _units(variable: Variable) -> str:
    return str(getattr(variable, "units", "")).lower()
