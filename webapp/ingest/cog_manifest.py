"""What a scene's COGs say of it, for a folder with no manifest, such as those that 0.1.0 wrote."""

import json
import warnings
from collections.abc import Sequence
from contextlib import suppress
from pathlib import PurePosixPath
from typing import Any

import numpy as np
from pyproj import CRS
from rasterio.errors import RasterioError
from rasterio.io import MemoryFile

from processing.core.grid import Grid
from processing.core.imagery import SceneIdentity
from processing.icing.altitude import ALTITUDE_LAYERS
from processing.products.layers import LAYERS
from processing.products.quality import Quality
from processing.raster.extent import bounds_of
from webapp import store
from webapp.api.times import parse_time
from webapp.rasters.sampling import COVERAGE_LAYER
from webapp.rasters.stored import StoredScene, current_packing, scene_id

UNKNOWN = "unknown"


def manifest_from_cogs(address: str, keys: Sequence[str]) -> StoredScene:
    """Raises ValueError if the files do not tell. The scan's end is lost, and is given as its start."""
    by_name = {name: key for key in keys if (name := PurePosixPath(key).stem) in LAYERS}
    if COVERAGE_LAYER not in by_name:
        raise ValueError(f"it has no {COVERAGE_LAYER}.tif")
    # Listed even if damaged or missing, so that they are reported and do not pass for layers with no values.
    needed = ALTITUDE_LAYERS if by_name.keys() & {"blended_threat", "blended_top", "unseen_top"} else ()
    packing = {name: current_packing(name) for name in (*by_name, *needed)}
    tags: dict[str, str] = {}
    grid, has_model = None, False
    for name, key in by_name.items():
        with (
            suppress(RasterioError),
            MemoryFile(store.get(key) or b"-") as memory,
            memory.open(driver="GTiff") as file,
        ):
            if "scene" not in file.tags() or not file.crs:
                continue
            grid, tags = grid or _grid_of(file), tags or file.tags()
            if LAYERS[name].kind == "continuous":
                packing[name] = [file.dtypes[0], file.scales[0], file.offsets[0], int(file.nodata)]
            if name == "quality":
                flags = file.read(1, masked=True).compressed()
                has_model = bool(flags.size and not np.any(flags & Quality.NO_MODEL_DATA.value))
    if grid is None:
        raise ValueError("none of its files can be read")

    name, _, version = address.partition("~")
    revision, _, token = version.partition("-")
    is_sample = name.startswith("sample-")
    identity = _identity(name, tags, is_sample)
    provenance = {
        "code_version": tags["code_version"],
        "options": json.loads(tags["options"]),
        "inputs": [],
        "bands": [],
        "models": [UNKNOWN] * has_model,
    }
    return StoredScene(
        name, int(revision), token, identity, grid, bounds_of(grid), is_sample, packing, provenance
    )


def _grid_of(file: Any) -> Grid:
    place = file.transform
    with warnings.catch_warnings(action="ignore"):  # that a PROJ string may lose something: this was one
        crs = CRS(file.crs.to_wkt()).to_proj4()
    return Grid(crs.removesuffix(" +type=crs"), place.c, place.f, place.a, place.e, *file.shape)


def _identity(name: str, tags: dict[str, str], is_sample: bool) -> SceneIdentity:
    platform, time = tags["platform"], parse_time(tags["time"])
    prefix = scene_id(SceneIdentity(platform, "", "", time, time), is_sample).rpartition("-")[0]
    sector = name.rpartition("-")[0].removeprefix(f"{prefix}-")
    identity = SceneIdentity(platform, "abi" if platform.startswith("GOES") else UNKNOWN, sector, time, time)
    if scene_id(identity, is_sample) != name:
        raise ValueError("its files belong to another scene")
    return identity
