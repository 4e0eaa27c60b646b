"""Reads microwave liquid water from the netCDF form that docs/multilayer.md describes."""

import math
from collections.abc import Mapping
from datetime import UTC
from numbers import Real
from pathlib import Path

import netCDF4
import numpy as np

from processing.core.arrays import Floats, float32
from processing.core.netcdf_files import open_netcdf
from processing.errors import InputError
from processing.observations.microwave import Microwave

MAX_FOOTPRINTS = 20_000_000  # a day of a conical scanner has about 14 million
DEFAULT_FOOTPRINT_KM = 12.0  # AMSR-E at 36.5 GHz
LARGEST_FOOTPRINT_KM = 100.0

WATER_PATH, WATER_TEMPERATURE, RAIN = "liquid_water_path", "water_temperature", "rain"
# Scale and offset into our unit, by the file's unit in lower case without spaces, carets or stars.
_PATH_UNITS = {"gm-2": (1, 0), "g/m2": (1, 0), "kgm-2": (1000, 0), "kg/m2": (1000, 0), "mm": (1000, 0)}
_TEMPERATURE_UNITS = {"k": (1, 0), "kelvin": (1, 0), "degc": (1, 273.15), "celsius": (1, 273.15)}
# Values outside these are undeclared fill. Noise makes real retrievals of dry air slightly negative.
_PATH_RANGE_G_M2 = (-100.0, 10_000.0)
_TEMPERATURE_RANGE_K = (220.0, 320.0)


def is_microwave_file(path: Path) -> bool:
    """By content. Rimecast's own output has a water path too, but no water temperature."""
    try:
        with open_netcdf(path) as dataset:
            return WATER_PATH in dataset.variables and WATER_TEMPERATURE in dataset.variables
    except InputError:
        return False


def read_microwave(path: Path) -> Microwave:
    """The footprints of a swath, a grid or a list that have a place, a time, and a water path or rain."""
    with open_netcdf(path) as dataset:
        file = _File(path, dataset)
        water_path = _within(file.in_units(WATER_PATH, _PATH_UNITS), _PATH_RANGE_G_M2)
        temperature_k = _within(file.in_units(WATER_TEMPERATURE, _TEMPERATURE_UNITS), _TEMPERATURE_RANGE_K)
        rain = _within(file.values(RAIN), (0.0, math.inf))
        lat = _within(file.values("lat", "latitude"), (-90.0, 90.0))
        lon = _within(file.values("lon", "longitude"), (-180.0, 360.0))
        time_s, footprint_km = file.times_s(), file.footprint_km()

    keep = np.isfinite(lat + lon + time_s) & (np.isfinite(water_path) | (rain > 0))
    if not keep.any():
        raise InputError(f"{path}: no footprint has a place, a time and a liquid water path")
    return Microwave(
        lat=float32(lat[keep]),
        lon=float32(lon[keep]),
        time_s=time_s[keep],
        # To the corner of a square cell, so that a grid of footprints leaves no gaps.
        radius_km=np.full(keep.sum(), footprint_km / math.sqrt(2), np.float32),
        liquid_water_path_g_m2=float32(water_path[keep]),
        water_temperature_k=float32(temperature_k[keep]),
        rain=float32(np.sign(rain[keep])),
    )


def _within(values: Floats, bounds: tuple[float, float]) -> Floats:
    return np.where((values >= bounds[0]) & (values <= bounds[1]), values, np.nan)


class _File:
    """Gives each variable flat, repeated along whichever of the water path's dimensions it lacks."""

    def __init__(self, path: Path, dataset: netCDF4.Dataset) -> None:
        self._path, self._dataset = path, dataset
        water_path = self._variable(WATER_PATH)
        self._dimensions, self._shape = water_path.dimensions, water_path.shape
        if math.prod(self._shape) > MAX_FOOTPRINTS:
            raise InputError(f"{path}: more than {MAX_FOOTPRINTS:,} footprints; split the file")

    def values(self, *names: str) -> Floats:
        variable = self._variable(*names)
        own = variable.dimensions
        if not set(own) <= set(self._dimensions) or len(set(own)) < len(own):
            raise InputError(f"{self._path}: {variable.name} has dimensions that {WATER_PATH} lacks")
        if not (isinstance(variable.datatype, np.dtype) and variable.datatype.kind in "iuf"):
            raise InputError(f"{self._path}: {variable.name} does not hold numbers")
        values = np.ma.filled(np.ma.asarray(variable[...], np.float64), np.nan)
        ordered = values.transpose([own.index(name) for name in self._dimensions if name in own])
        lacking = [axis for axis, name in enumerate(self._dimensions) if name not in own]
        return np.broadcast_to(np.expand_dims(ordered, lacking), self._shape).ravel()

    def in_units(self, name: str, known: Mapping[str, tuple[float, float]]) -> Floats:
        units = str(getattr(self._variable(name), "units", ""))
        spelling = units.lower().translate(str.maketrans("", "", " ^*"))
        if spelling not in known:
            raise InputError(f"{self._path}: {name} has units {units!r}; use one of {', '.join(known)}")
        scale, offset = known[spelling]
        return self.values(name) * scale + offset

    def times_s(self) -> Floats:
        counts, variable = self.values("time"), self._variable("time")
        units = str(getattr(variable, "units", ""))
        # xarray may count nanoseconds, but dates stop at microseconds.
        steps = 1000 if units.startswith("nano") else 1
        try:
            origin, later = np.asarray(
                netCDF4.num2date(
                    [0, 1],
                    units.replace("nano", "micro"),
                    only_use_cftime_datetimes=False,
                    only_use_python_datetimes=True,
                )
            )
        except (ValueError, TypeError, OverflowError) as error:
            raise InputError(f"{self._path}: time has units {units!r}, not 'seconds since <date>'") from error
        return np.asarray(
            origin.replace(tzinfo=UTC).timestamp() + counts * (later - origin).total_seconds() / steps
        )

    def footprint_km(self) -> float:
        width_km = getattr(self._dataset, "footprint_km", DEFAULT_FOOTPRINT_KM)
        if not (isinstance(width_km, Real) and 0 < float(width_km) <= LARGEST_FOOTPRINT_KM):
            raise InputError(
                f"{self._path}: footprint_km must be a number above 0, up to {LARGEST_FOOTPRINT_KM:g}"
            )
        return float(width_km)

    def _variable(self, *names: str) -> "netCDF4.Variable[np.generic]":
        for name in names:
            if name in self._dataset.variables:
                return self._dataset.variables[name]
        raise InputError(f"{self._path}: a microwave file needs the variable {names[0]}")
