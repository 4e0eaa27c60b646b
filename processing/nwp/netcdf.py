"""Model fields in netCDF: ERA5 in its old and new layouts, and NCEP's models as THREDDS serves them."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import netCDF4
import numpy as np
from pyproj import CRS
from pyproj.exceptions import CRSError

from processing.core.arrays import Floats
from processing.core.grid import Grid
from processing.core.netcdf_files import open_netcdf
from processing.errors import InputError
from processing.nwp.fields import LAT_LON_CRS
from processing.nwp.grids import check_size, regular_grid
from processing.nwp.netcdf_axes import RELEASE_AXIS, Variable, as_floats, pressure_axis, slabs, units_of
from processing.nwp.quantities import Field, Quantity, conversion

# Variables by their names in ERA5 or cfgrib, and in THREDDS.
_PROFILES = {
    Quantity.TEMPERATURE: "t Temperature_isobaric",
    Quantity.HEIGHT: "z gh Geopotential_height_isobaric",
    Quantity.RELATIVE_HUMIDITY: "r Relative_humidity_isobaric",
    Quantity.SPECIFIC_HUMIDITY: "q Specific_humidity_isobaric",
}
_GROUND = {
    Quantity.TERRAIN: "z orog Geopotential_height_surface",
    Quantity.SKIN_TEMPERATURE: "skt Temperature_surface",
    Quantity.AIR_TEMPERATURE: "t2m Temperature_height_above_ground",
    Quantity.AIR_HUMIDITY: "r2 Relative_humidity_height_above_ground",
    Quantity.AIR_DEWPOINT: "d2m Dewpoint_temperature_height_above_ground",
    Quantity.SNOW_WATER: "sd sdwe Water_equivalent_of_accumulated_snow_depth_surface",
    Quantity.SNOW_DEPTH: "sde Snow_depth_surface",
    Quantity.SEA_ICE: "siconc Ice_cover_surface",
}
_OUTLOOK_PROFILES = {
    Quantity.OMEGA: "w Vertical_velocity_pressure_isobaric",
    Quantity.UPWARD_WIND: "wz Vertical_velocity_geometric_isobaric",
    Quantity.X_WIND: "u u-component_of_wind_isobaric",
    Quantity.Y_WIND: "v v-component_of_wind_isobaric",
    Quantity.CLOUD_WATER: "clwc clwmr Cloud_mixing_ratio_isobaric",
    Quantity.CLOUD_ICE: "ciwc icmr Ice_water_mixing_ratio_isobaric",
    Quantity.RAIN: "crwc rwmr Rain_mixing_ratio_isobaric",
    Quantity.SNOW: "cswc snmr Snow_mixing_ratio_isobaric",
    Quantity.GRAUPEL: "grle Graupel_snow_pellets_isobaric",
}
_OUTLOOK_GROUND = {
    Quantity.PRECIPITATION: "prate mtpr avg_tprate Precipitation_rate_surface",
    Quantity.CONVECTIVE_PRECIPITATION: "cprat mcpr avg_cpr Convective_precipitation_rate_surface",
    Quantity.CAPE: "cape Convective_available_potential_energy_surface",
    Quantity.CIN: "cin Convective_inhibition_surface",
}
_ON_LEVELS, _AT_SURFACE, _MARKS_OF_A_MODEL = (
    {name: quantity for quantity, names in table.items() for name in names.split()}
    for table in (_PROFILES | _OUTLOOK_PROFILES, _GROUND | _OUTLOOK_GROUND, _PROFILES | _GROUND)
)
# A variable that states no units has those that its name usually has: these, or else its quantity's.
_USUAL_UNITS = {"z": "m2 s-2", "sd": "m"} | dict.fromkeys(
    f"{_OUTLOOK_GROUND[Quantity.PRECIPITATION]} {_OUTLOOK_GROUND[Quantity.CONVECTIVE_PRECIPITATION]}".split(),
    "mm/s",
)
_LATITUDES, _LONGITUDES = ("lat", "latitude"), ("lon", "longitude")
_THREDDS_PROCESS = "Analysis_or_forecast_generating_process_identifier_defined_by_originating_centre"
_THREDDS_MODELS = {"HRRR": "HRRR", "Rapid Refresh": "RAP", "NAM": "NAM", "GFS": "GFS"}


def holds_model(dataset: netCDF4.Dataset) -> bool:
    return any(
        variable.ndim >= 2 for name, variable in dataset.variables.items() if name in _MARKS_OF_A_MODEL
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


def _fields(dataset: netCDF4.Dataset, variable: Variable, path: Path) -> Iterator[Field]:
    if variable.ndim < 2 or variable.name not in _ON_LEVELS | _AT_SURFACE:
        return
    names = _AT_SURFACE if pressure_axis(dataset, variable) is None else _ON_LEVELS
    if not (quantity := names.get(variable.name)):
        return
    units = units_of(variable) or _USUAL_UNITS.get(variable.name, quantity.unit)
    if quantity is Quantity.OMEGA and conversion(units, Quantity.UPWARD_WIND.unit):
        quantity = Quantity.UPWARD_WIND
    grid, plane = _grid(dataset, variable, path)
    model = _model(dataset, variable, grid)
    is_true = getattr(variable, "standard_name", "") == "eastward_wind"
    is_along_grid = quantity is Quantity.X_WIND and bool(
        getattr(variable, "GRIB_uvRelativeToGrid", not is_true)
    )
    for position, *times, pressure_hpa, member in slabs(dataset, variable, plane, path):
        load = partial(_decode, path, variable.name, position, plane, units, quantity)
        yield Field(
            path,
            model,
            grid,
            times[0],
            times[1],
            quantity,
            pressure_hpa,
            load,
            variable.name,
            member,
            is_along_grid,
        )


def _grid(dataset: netCDF4.Dataset, variable: Variable, path: Path) -> tuple[Grid, tuple[str, str]]:
    """The grid, and the names of its row and column dimensions."""
    y_name = next((name for name in variable.dimensions if name.lower() in (*_LATITUDES, "y")), None)
    x_name = next((name for name in variable.dimensions if name.lower() in (*_LONGITUDES, "x")), None)
    if y_name not in dataset.variables or x_name not in dataset.variables or not (x_name and y_name):
        raise InputError(f"{path}: {variable.name!r} has no latitude and longitude, or x and y, coordinates")
    x, y = dataset[x_name], dataset[y_name]
    check_size(path, y.size, x.size)
    crs, metres = LAT_LON_CRS, 1.0
    if x_name.lower() == "x":
        metres, _ = conversion(units_of(x), "m") or (1.0, 0.0)
        try:
            crs = CRS.from_cf(vars(dataset[variable.grid_mapping])).to_wkt()
        except (AttributeError, IndexError, KeyError, CRSError) as error:
            raise InputError(f"{path}: the projection of {variable.name!r} is missing or unknown") from error
    return regular_grid(path, crs, as_floats(x[:]) * metres, as_floats(y[:]) * metres), (y_name, x_name)


def _model(dataset: netCDF4.Dataset, variable: Variable, grid: Grid) -> str:
    centre = getattr(dataset, "GRIB_centre", "ecmf")
    if not variable.name.endswith(("_isobaric", "_surface", "_ground")) and centre != "kwbc":
        return "ERA5" if centre == "ecmf" else "GRIB"
    process = str(getattr(dataset, _THREDDS_PROCESS, ""))
    # NCEP's regional models are on projected grids.
    unnamed = "GFS" if grid.crs == LAT_LON_CRS else "NCEP"
    return next((name for words, name in _THREDDS_MODELS.items() if words in process), unnamed)


def _decode(
    path: Path, name: str, position: dict[str, int], plane: tuple[str, str], units: str, quantity: Quantity
) -> Floats:
    if not (scale := conversion(units, quantity.unit)):
        raise InputError(f"{path}: {name!r} is in {units!r}, which is not a known unit of {quantity.words}")
    with open_netcdf(path) as dataset:
        dimensions = dataset[name].dimensions
        values = as_floats(dataset[name][tuple(position.get(axis, slice(None)) for axis in dimensions)])
        releases = np.ravel(dataset[RELEASE_AXIS][:]) if RELEASE_AXIS in dataset.variables else ()
    left = [axis for axis in dimensions if axis not in position]
    values = np.moveaxis(
        np.where(np.isfinite(values), values, np.nan), list(map(left.index, plane)), [-2, -1]
    )
    if RELEASE_AXIS in left:
        if len(releases) == len(values):  # the final release has the lower number, and comes first
            values = values[np.argsort(releases)]
        values = np.take_along_axis(values, np.isfinite(values).argmax(axis=0)[None], axis=0)[0]
    return values * scale[0] + scale[1]
