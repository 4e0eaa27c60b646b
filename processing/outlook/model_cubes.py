"""The cube that is stored for each model time."""

import numpy as np

from processing.core.arrays import Array, float32
from processing.core.grid import Grid
from processing.icing.model_levels import (
    CLOUD_LEVELS_FT,
    ICING_LEVELS_FT,
    TEMPERATURE_LEVELS_FT,
    WIND_LEVELS_FT,
    fields_by_altitude,
)
from processing.nwp.fields import ModelFields, circles_earth
from processing.raster.cubes import CubeField, encode_cube
from processing.raster.projection import pixel_centres

FORMATS = {
    "terrain_ft": CubeField(10, -2000, dtype="uint16"),
    "temperature_c": CubeField(0.1, -130, TEMPERATURE_LEVELS_FT, "uint16"),
    "east_wind_m_s": CubeField(1, -127, WIND_LEVELS_FT),
    "north_wind_m_s": CubeField(1, -127, WIND_LEVELS_FT),
    "cloud": CubeField(0.05, 0, CLOUD_LEVELS_FT),
    "weight": CubeField(0.005, 0, ICING_LEVELS_FT),
    # These three are multiplied by the weight, and the severity by the chance too.
    "chance": CubeField(0.005, 0, ICING_LEVELS_FT),
    "severity": CubeField(0.002, 0, ICING_LEVELS_FT, "uint16"),
    "large_drops": CubeField(0.02, 0, ICING_LEVELS_FT),
}


def model_cube(model: ModelFields, grid: Grid) -> bytes:
    """A model with no humidity or no wind has none of the fields that need them."""
    lat, _ = pixel_centres(grid, slice(0, grid.rows), slice(0, grid.columns))
    packed: dict[str, Array] = {}
    for run, fields in fields_by_altitude(model, grid, float32(np.nan_to_num(lat)).ravel()):
        if "chance" in fields:
            # The grade is the ratio of the two, which must outlast the rounding of a small chance.
            rounded = FORMATS["chance"].values[FORMATS["chance"].pack(fields["chance"])]
            fields["severity"] *= rounded / np.maximum(fields["chance"], 1e-6)
        for name, values in fields.items():
            if name not in packed:
                packed[name] = np.empty((len(values), lat.size), FORMATS[name].dtype)
            packed[name][:, run] = FORMATS[name].pack(values)
    return encode_cube(
        grid,
        ((name, FORMATS[name], packed.pop(name).reshape(-1, *grid.shape)) for name in list(packed)),
        circles_earth=circles_earth(grid),
    )
