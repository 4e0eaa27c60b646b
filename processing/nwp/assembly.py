"""Turns the loose fields that a model file holds into `ModelFields`, the same way for every format."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from datetime import datetime
from enum import Enum, auto
from pathlib import Path

import numpy as np

from processing.core.arrays import Floats, float32, missing
from processing.core.grid import Grid
from processing.core.humidity import (
    humidity_from_dewpoint,
    humidity_from_specific,
)
from processing.errors import InputError
from processing.nwp.fields import LAT_LON_CRS, ModelFields, SurfaceField, circles_earth, spacing_km
from processing.nwp.mixed_phase import over_water

GRAVITY_M_S2 = 9.80665
LEVEL_RANGE_HPA = (50.0, 1100.0)
# A usable profile has this many levels, from the first pressure or lower down up to the second or higher.
MIN_LEVELS, MIN_BOTTOM_HPA, GREATEST_TOP_HPA = 4, 700.0, 500.0
TEMPERATURE_RANGE_K = (150.0, 360.0)
# Profiles are needed only tens of kilometres apart, so finer or larger grids are thinned on reading.
FINEST_SPACING_KM = 9.0
MAX_KEPT_POINTS = 400_000
MAX_FILE_POINTS = 30_000_000  # in one field; a global grid of 0.05 degrees has 26 million
FULL_COVER_SNOW_M, FULL_COVER_SNOW_KG_M2 = 0.05, 10.0


class Quantity(Enum):
    """In K, m, percent, kg/kg, kg m-2 or fractions."""

    TEMPERATURE = auto()
    HEIGHT = auto()
    RELATIVE_HUMIDITY = auto()
    SPECIFIC_HUMIDITY = auto()
    TERRAIN = auto()
    SKIN_TEMPERATURE = auto()
    AIR_TEMPERATURE = auto()
    AIR_HUMIDITY = auto()
    AIR_DEWPOINT = auto()
    SNOW_WATER = auto()
    SNOW_DEPTH = auto()
    SEA_ICE = auto()


@dataclass(frozen=True, eq=False)
class Field:
    """One 2-D field of a file, which is decoded only if it is wanted."""

    path: Path
    model: str
    grid: Grid
    valid_time: datetime
    run_time: datetime
    quantity: Quantity
    pressure_hpa: float | None  # None at the surface
    load: Callable[[], Floats]


def regular_grid(path: Path, crs: str, x: Floats, y: Floats) -> Grid:
    """The grid whose points lie at these coordinates. Gaussian latitudes are even enough to pass."""
    if crs == LAT_LON_CRS:
        x = np.unwrap(x, period=360)
    for axis in (x, y):
        even = np.linspace(axis[0], axis[-1], len(axis)) if len(axis) > 1 else axis
        if len(axis) < 2 or not np.abs(axis - even).max() < 0.1 * abs(even[1] - even[0]):
            raise InputError(f"{path}: the grid must have at least 2 x 2 evenly spaced points")
    x_step, y_step = (float(axis[-1] - axis[0]) / (len(axis) - 1) for axis in (x, y))
    return Grid(crs, float(x[0]) - x_step / 2, float(y[0]) - y_step / 2, x_step, y_step, len(y), len(x))


def check_size(path: Path, rows: int, columns: int) -> None:
    if rows * columns > MAX_FILE_POINTS:
        raise InputError(
            f"{path}: a grid of {columns} x {rows} points is over the limit of {MAX_FILE_POINTS:,}"
        )


def group_fields(fields: Iterable[Field]) -> list[list[Field]]:
    """The fields of each model, grid and valid time, earliest first."""
    groups: dict[object, list[Field]] = {}
    for field in sorted(fields, key=lambda field: (field.valid_time, field.run_time)):
        if field.pressure_hpa is None or LEVEL_RANGE_HPA[0] <= field.pressure_hpa <= LEVEL_RANGE_HPA[1]:
            groups.setdefault((field.model, field.grid, field.valid_time), []).append(field)
    return list(groups.values())


def shortfall(group: list[Field]) -> str | None:
    """Why these fields do not make a profile, if they do not."""
    if reason := levels_shortfall(_levels(group, Quantity.TEMPERATURE), "temperature"):
        return reason
    return levels_shortfall(_levels(group, Quantity.TEMPERATURE, Quantity.HEIGHT), "geopotential height")


def levels_shortfall(levels_hpa: list[float], name: str) -> str | None:
    """`levels_hpa` runs upwards."""
    if (
        len(levels_hpa) >= MIN_LEVELS
        and levels_hpa[0] >= MIN_BOTTOM_HPA
        and levels_hpa[-1] <= GREATEST_TOP_HPA
    ):
        return None
    if len(levels_hpa) > 1:
        found = f"on {len(levels_hpa)} levels, from {levels_hpa[0]:g} to {levels_hpa[-1]:g} hPa"
    else:
        found = f"only at {levels_hpa[0]:g} hPa" if levels_hpa else "on no pressure level"
    return (
        f"not enough for a profile: it has {name} {found}. Temperature and geopotential height are needed on "
        f"at least {MIN_LEVELS} pressure levels that span {MIN_BOTTOM_HPA:g} to {GREATEST_TOP_HPA:g} hPa"
    )


def assemble(group: list[Field]) -> ModelFields:
    """Decode one group that has no `shortfall`."""
    # The group is in order of run, so the latest forecast of each field wins.
    fields = {(field.quantity, field.pressure_hpa): field for field in group}
    latest = group[-1]
    grid, stride = _thinned(latest.grid)

    def load(quantity: Quantity, pressure_hpa: float | None = None) -> Floats:
        field = fields.get((quantity, pressure_hpa))
        return float32(field.load()[::stride, ::stride]) if field else missing(grid.shape)

    levels = _levels(group, Quantity.TEMPERATURE, Quantity.HEIGHT)
    temperature_k = np.stack([load(Quantity.TEMPERATURE, level) for level in levels])
    height_m = np.stack([load(Quantity.HEIGHT, level) for level in levels])
    path = fields[Quantity.TEMPERATURE, levels[0]].path
    check_plausible(path, temperature_k, height_m)
    humidity = np.empty_like(temperature_k)
    for index, level in enumerate(levels):
        if (Quantity.SPECIFIC_HUMIDITY, level) in fields:
            specific = load(Quantity.SPECIFIC_HUMIDITY, level)
            humidity[index] = humidity_from_specific(temperature_k[index], specific, level)
        else:
            relative = load(Quantity.RELATIVE_HUMIDITY, level)
            humidity[index] = over_water(latest.model, relative, temperature_k[index])
    return ModelFields(
        latest.model,
        latest.valid_time,
        latest.run_time,
        grid,
        float32(levels),
        temperature_k,
        height_m,
        np.clip(humidity, 0, 100, out=humidity),
        _surface(latest.model, load),
    )


def check_plausible(path: Path, temperature_k: Floats, height_m: Floats) -> None:
    """Wrong units would otherwise pass as weather."""
    if not np.isfinite(temperature_k + height_m).any():
        raise InputError(f"{path}: every temperature or height is missing")
    coldest, warmest = np.nanmin(temperature_k), np.nanmax(temperature_k)
    if coldest < TEMPERATURE_RANGE_K[0] or warmest > TEMPERATURE_RANGE_K[1]:
        raise InputError(f"{path}: temperatures of {coldest:.0f} to {warmest:.0f} K are not those of air")
    if not 4000 < (highest := np.nanmax(height_m)) < 50_000:
        raise InputError(f"{path}: the highest level is at {highest:.0f} m, which does not fit its pressure")


def _surface(model: str, load: Callable[[Quantity], Floats]) -> dict[SurfaceField, Floats]:
    air_k, skin_k = (
        np.where((kelvin > TEMPERATURE_RANGE_K[0]) & (kelvin < TEMPERATURE_RANGE_K[1]), kelvin, np.nan)
        for kelvin in (load(Quantity.AIR_TEMPERATURE), load(Quantity.SKIN_TEMPERATURE))
    )
    humidity = humidity_from_dewpoint(air_k, load(Quantity.AIR_DEWPOINT))
    humidity = np.where(np.isnan(humidity), over_water(model, load(Quantity.AIR_HUMIDITY), air_k), humidity)
    snow = np.fmax(
        load(Quantity.SNOW_DEPTH) / FULL_COVER_SNOW_M, load(Quantity.SNOW_WATER) / FULL_COVER_SNOW_KG_M2
    )
    if np.isfinite(snow).any():  # models leave snow undefined over open water
        snow = np.nan_to_num(np.fmax(snow, load(Quantity.SEA_ICE)))
    surface = {
        SurfaceField.TERRAIN_M: load(Quantity.TERRAIN),
        SurfaceField.SKIN_TEMPERATURE_K: skin_k,
        SurfaceField.AIR_TEMPERATURE_K: air_k,
        SurfaceField.AIR_HUMIDITY_PERCENT: np.clip(humidity, 0, 100),
        SurfaceField.SNOW_FRACTION: np.clip(snow, 0, 1),
    }
    return {name: float32(values) for name, values in surface.items() if np.isfinite(values).any()}


def _levels(group: list[Field], *quantities: Quantity) -> list[float]:
    """The pressures that have all the quantities, from the ground up."""
    sets = [
        {field.pressure_hpa for field in group if field.quantity is quantity and field.pressure_hpa}
        for quantity in quantities
    ]
    return sorted(set.intersection(*sets), reverse=True)


def _thinned(grid: Grid) -> tuple[Grid, int]:
    """The grid of every nth point, and n."""
    stride = max(
        round(FINEST_SPACING_KM / spacing_km(grid)),
        math.ceil(math.sqrt(math.prod(grid.shape) / MAX_KEPT_POINTS)),
    )
    while circles_earth(grid) and grid.columns % stride:
        stride += 1
    stride = min(stride, min(grid.shape) - 1)
    thinned = replace(
        grid,
        x_edge=grid.x_edge - grid.x_step * (stride - 1) / 2,
        y_edge=grid.y_edge - grid.y_step * (stride - 1) / 2,
        x_step=grid.x_step * stride,
        y_step=grid.y_step * stride,
        rows=math.ceil(grid.rows / stride),
        columns=math.ceil(grid.columns / stride),
    )
    return thinned, stride
