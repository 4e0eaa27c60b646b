"""A day scene of CONUS size, for timing only: a mesoscale image, repeated over GOES-West's sector."""

from datetime import datetime, timedelta
from pathlib import Path
from typing import Any, NamedTuple

import netCDF4
import numpy as np

from processing.core.arrays import Array

SOURCE_SIDE_PX, REPEATS = 500, {"y": 3, "x": 5}
# Scan angles: of the sector's north-west corner, and from one 2 km pixel to the next.
CORNER_RAD, STEP_RAD = {"y": 0.12824, "x": -0.07}, {"y": -5.6e-5, "x": 5.6e-5}
COPIED_BANDS = (4, 5, 6, 7, 10, 11, 14, 15, 16)
# The source has no band 2, which is most of a real scene's bytes. Band 1 stands in at twice its resolution,
# with noise, so that it compresses no better than a real one.
RED_BAND, RED_WAVELENGTH_UM, RED_NOISE_COUNTS = 2, 0.64, 4
CHUNK_SHAPE = (250, 250)
# An earlier image is the same one further west: a wind of 13 m/s.
DRIFT_PX_PER_MIN = 0.4


class _Contents(NamedTuple):
    values: Array
    attributes: dict[str, Any]


def write_scene(source: Path, folder: Path, minutes_earlier: int = 0) -> None:
    """From the folder of a mesoscale scene's L1b files."""
    for band, like in {RED_BAND: 1, **{band: band for band in COPIED_BANDS}}.items():
        path = next(source.glob(f"*C{like:02}_*.nc"))
        name = path.name.replace("RadM1", "RadC").replace(f"C{like:02}_", f"C{band:02}_")
        with netCDF4.Dataset(path) as small, netCDF4.Dataset(folder / name, "w") as large:
            small.set_auto_maskandscale(False)
            contents = _enlarged(small, band == RED_BAND, round(DRIFT_PX_PER_MIN * minutes_earlier))
            large.setncatts(_description(small, name, timedelta(minutes=minutes_earlier)))
            for variable in small.variables.values():
                _write(large, variable, contents[variable.name])


def _description(small: netCDF4.Dataset, name: str, earlier: timedelta) -> dict[str, Any]:
    described = vars(small) | {"scene_id": "CONUS", "dataset_name": name, "comment": __doc__}
    for key in ("time_coverage_start", "time_coverage_end"):
        time = datetime.fromisoformat(described[key]) - earlier
        described[key] = f"{time:%Y-%m-%dT%H:%M:%S}.{time.microsecond // 100_000}Z"
    return described


def _enlarged(small: netCDF4.Dataset, is_red: bool, drift_px: int) -> dict[str, _Contents]:
    contents = {name: _Contents(np.array(each[...]), vars(each)) for name, each in small.variables.items()}
    zoom = 1 + is_red
    side = zoom * len(contents["x"].values)
    fineness = side // SOURCE_SIDE_PX
    for axis, repeats in REPEATS.items():
        step = STEP_RAD[axis] / fineness
        packing = {"scale_factor": np.float32(step), "add_offset": np.float32(CORNER_RAD[axis] + step / 2)}
        contents[axis] = _Contents(np.arange(repeats * side), contents[axis].attributes | packing)
    rows, columns = contents["y"].values, contents["x"].values + drift_px * fineness
    for name in ("Rad", "DQF"):
        image = contents[name].values[np.ix_(rows % side // zoom, columns % side // zoom)]
        contents[name] = contents[name]._replace(values=image)
    if is_red:
        counts = contents["Rad"].values
        counts += np.random.default_rng(0).integers(0, RED_NOISE_COUNTS, counts.shape, counts.dtype)
        contents["band_id"].values[...], contents["band_wavelength"].values[...] = RED_BAND, RED_WAVELENGTH_UM
    return contents


def _write(dataset: netCDF4.Dataset, like: "netCDF4.Variable[Any]", contents: _Contents) -> None:
    for dimension, size in zip(like.dimensions, contents.values.shape, strict=True):
        if dimension not in dataset.dimensions:
            dataset.createDimension(dimension, size)
    attributes = dict(contents.attributes)
    storage: dict[str, Any] = {"fill_value": attributes.pop("_FillValue", None)}
    if like.dimensions == tuple(REPEATS):
        storage |= {"compression": "zlib", "complevel": 1, "chunksizes": CHUNK_SHAPE}
    variable = dataset.createVariable(like.name, like.dtype, like.dimensions, **storage)
    variable.setncatts(attributes)
    variable.set_auto_maskandscale(False)
    variable[...] = contents.values
