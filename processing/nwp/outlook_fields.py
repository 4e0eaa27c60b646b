"""Ascent, condensate, precipitation and wind, which only the outlook reads."""

from itertools import pairwise

import numpy as np
from pyproj import Proj

from processing.core.arrays import Floats, float32
from processing.core.grid import Grid
from processing.nwp.decoding import Decoder
from processing.nwp.fields import LAT_LON_CRS, OutlookField
from processing.nwp.quantities import GRAVITY_M_S2, Quantity

_DRY_AIR_J_KG_K = 287.05
_CONDENSATE = {
    Quantity.CLOUD_WATER: OutlookField.CLOUD_WATER_G_KG,
    Quantity.CLOUD_ICE: OutlookField.CLOUD_ICE_G_KG,
    Quantity.RAIN: OutlookField.RAIN_G_KG,
    Quantity.SNOW: OutlookField.SNOW_G_KG,
    Quantity.GRAUPEL: OutlookField.SNOW_G_KG,
}
_AT_SURFACE = {
    Quantity.PRECIPITATION: OutlookField.PRECIPITATION_MM_H,
    Quantity.CONVECTIVE_PRECIPITATION: OutlookField.CONVECTIVE_PRECIPITATION_MM_H,
    Quantity.CAPE: OutlookField.CAPE_J_KG,
    Quantity.CIN: OutlookField.CIN_J_KG,
}


def read_outlook_fields(
    decoder: Decoder, levels_hpa: list[float], temperature_k: Floats
) -> dict[OutlookField, Floats]:
    fields = _wind(decoder, levels_hpa)
    if (omega := decoder.checked(Quantity.OMEGA, levels_hpa)) is not None:
        fields[OutlookField.OMEGA_PA_S] = omega
    elif (upward := decoder.checked(Quantity.UPWARD_WIND, levels_hpa)) is not None:
        density = 100 * float32(levels_hpa)[:, None, None] / (_DRY_AIR_J_KG_K * temperature_k)
        fields[OutlookField.OMEGA_PA_S] = -GRAVITY_M_S2 * density * upward
    for quantity, name in _CONDENSATE.items():
        if (values := decoder.checked(quantity, levels_hpa)) is not None:
            np.fmax(values, 0, out=values)
            values *= 1000
            values += fields.get(name, 0)
            fields[name] = values
    for quantity, name in _AT_SURFACE.items():
        if (values := decoder.checked(quantity)) is not None:
            # NCEP gives the inhibition a minus sign, and ECMWF does not.
            fields[name] = -np.abs(values[0]) if quantity is Quantity.CIN else values[0]
    return fields


def _wind(decoder: Decoder, levels_hpa: list[float]) -> dict[OutlookField, Floats]:
    u, v = decoder.checked(Quantity.X_WIND, levels_hpa), decoder.checked(Quantity.Y_WIND, levels_hpa)
    if u is None or v is None:
        return {}
    for component in (u, v):
        _fill_levels(component, levels_hpa)
    is_along_grid = any(field.is_along_grid for offers in decoder.group.fields.values() for field in offers)
    if is_along_grid and decoder.grid.crs != LAT_LON_CRS:
        north_x, north_y = _true_north(decoder.grid)
        u, v = u * north_y - v * north_x, u * north_x + v * north_y
    return {OutlookField.EAST_WIND_M_S: u, OutlookField.NORTH_WIND_M_S: v}


def _fill_levels(values: Floats, levels_hpa: list[float]) -> None:
    """Wind may come on fewer levels than temperature."""
    filled_levels = np.flatnonzero(np.isfinite(values).any(axis=(1, 2)))
    for lower, upper in pairwise(filled_levels):
        for level in range(lower + 1, upper):
            share = (levels_hpa[lower] - levels_hpa[level]) / (levels_hpa[lower] - levels_hpa[upper])
            values[level] = values[lower] + share * (values[upper] - values[lower])


def _true_north(grid: Grid) -> tuple[Floats, Floats]:
    """Its x and y at each point, as a unit vector. The grids that are read keep angles."""
    x, y = np.meshgrid(
        grid.x_edge + grid.x_step * (np.arange(grid.columns) + 0.5),
        grid.y_edge + grid.y_step * (np.arange(grid.rows) + 0.5),
    )
    projection = Proj(grid.crs)
    lon, lat = projection(x, y, inverse=True)
    step = np.where(lat > 0, -0.001, 0.001)
    moved_x, moved_y = projection(lon, lat + step)
    angle = np.arctan2((moved_x - x) / step, (moved_y - y) / step)
    return float32(np.sin(angle)), float32(np.cos(angle))
