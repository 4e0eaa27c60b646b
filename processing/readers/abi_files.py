"""What a GOES-R ABI file holds, and which scan it belongs to, from its header alone."""

import math
import re
import threading
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
from cachetools import LRUCache, cached
from cachetools.keys import hashkey

from processing.core.arrays import Floats
from processing.core.geometry import GeostationaryProjection
from processing.core.grid import Grid
from processing.core.imagery import SceneIdentity, extent_of
from processing.core.netcdf_files import open_netcdf
from processing.errors import InputError
from processing.readers.instruments import ABI

# The bands that the retrieval uses, by number.
ABI_BANDS = {int(band.names[0][1:]): band for band in ABI.bands}
WINDOW_BAND, SUBSTITUTE_WINDOW_BAND = 14, 13
# NOAA's cloud products, and the variables that may hold each.
LEVEL2_PRODUCTS = {
    "ACM": ("BCM",),
    "ACTP": ("Phase",),
    "COD": ("COD",),
    "CPS": ("CPS", "PSD"),
    "ACHA": ("HT",),
    "CTP": ("PRES",),
    "ACHT": ("TEMP",),
}
# Bands of one scan start together; the fastest sector repeats every 30 s.
SAME_SCAN = timedelta(seconds=10)
# Band 2 of a full disk has 21,696 pixels a side.
MAX_SIDE_PIXELS = 22_000

_SECTORS = {"Full Disk": "full-disk", "CONUS": "conus", "Mesoscale": "meso"}
_PROJECTION = "goes_imager_projection"
# The units that x and y may have, without a final s. Lengths are scan angles times the satellite's height.
_RADIANS_PER_UNIT = {"": 1.0, "rad": 1.0, "radian": 1.0, "microradian": 1e-6, "urad": 1e-6}
_RADIANS_PER_UNIT |= dict.fromkeys(("deg", "degree"), math.pi / 180)
_METRES_PER_UNIT = dict.fromkeys(("m", "metre", "meter"), 1.0)
_METRES_PER_UNIT |= dict.fromkeys(("km", "kilometre", "kilometer"), 1000.0)
# ABI's pixels are 14 to 280 microradians wide, and the Earth reaches 0.152 rad from the centre.
_STEP_LIMITS_RAD, _MAX_ANGLE_RAD = (1e-6, 0.01), 0.25


@dataclass(frozen=True)
class AbiFile:
    path: Path
    identity: SceneIdentity
    projection: GeostationaryProjection
    satellite_lon: float
    grid: Grid
    bands: dict[int, str]  # band number to variable
    products: dict[str, str]  # Level-2 product to variable


_headers: LRUCache[Hashable, AbiFile | None] = LRUCache(256)
_headers_lock = threading.Lock()


def read_header(path: Path) -> AbiFile:
    if header := header_if_abi(path):
        return header
    raise InputError(f"{path}: not a GOES-R ABI file")


def header_if_abi(path: Path) -> AbiFile | None:
    """None for a netCDF file of another kind."""
    return _parse_header(path, _version(path))


@contextmanager
def headers_unchanged(paths: Sequence[Path]) -> Iterator[None]:
    """For a block that writes only the images of these files, so that their headers are not parsed again."""
    headers = [header_if_abi(path) for path in paths]
    yield
    with _headers_lock:
        _headers.update(
            {hashkey(path, _version(path)): one for path, one in zip(paths, headers, strict=True)}
        )


def _version(path: Path) -> tuple[int, ...]:
    status = path.stat()
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


# Opening a file costs as much as decoding a mesoscale band, and sorting a scene asks several times.
@cached(_headers, lock=_headers_lock)
def _parse_header(path: Path, version: tuple[int, ...]) -> AbiFile | None:
    with open_netcdf(path) as dataset:
        if _PROJECTION not in dataset.variables or "platform_ID" not in dataset.ncattrs():
            return None
        try:
            projection = GeostationaryProjection.from_cf(dataset[_PROJECTION].__dict__)
            station = scalar(dataset, "nominal_satellite_subpoint_lon")
            grid = _grid(dataset, projection)
            header = AbiFile(
                path,
                replace(_identity(dataset, path), extent=extent_of(grid)),
                projection,
                projection.lon if station is None else station,
                grid,
                _bands(dataset),
                _products(dataset),
            )
            _require_images(dataset, [*header.bands.values(), *header.products.values()])
        except (AttributeError, IndexError, KeyError, ValueError) as error:
            raise InputError(f"{path}: the ABI header is incomplete or wrong ({error})") from error
    if not header.bands and not header.products:
        known = ", ".join(LEVEL2_PRODUCTS)
        raise InputError(f"{path}: this ABI product is not used; give L1b, CMIP, MCMIP or one of {known}")
    return header


def group_scans(files: Iterable[AbiFile]) -> list[list[AbiFile]]:
    """The files of each scan together, oldest first. Each cut of a scan stands apart."""
    scans: list[list[AbiFile]] = []
    latest: dict[tuple[str, str], list[AbiFile]] = {}
    for file in sorted(files, key=lambda file: (file.identity.start_time, file.path.name)):
        view = file.identity.platform, file.identity.sector
        scan = latest.get(view)
        if scan is None or file.identity.start_time - scan[0].identity.start_time > SAME_SCAN:
            scan = latest[view] = []
            scans.append(scan)
        scan.append(file)
    return [cut for scan in scans for cut in _cuts(scan)]


def _cuts(scan: list[AbiFile]) -> list[list[AbiFile]]:
    """A cut for each grid of the 11 um band, with the files of each other band that fit it best."""
    grids: dict[str, Grid] = {}
    for part in (WINDOW_BAND, SUBSTITUTE_WINDOW_BAND, "ACTP", "ACM"):
        grids = grids or {f.identity.extent: f.grid for f in scan if part in f.bands or part in f.products}
    if len(grids) < 2:
        return [scan]
    cuts = []
    for grid in grids.values():
        best: dict[tuple[object, ...], float] = defaultdict(float)
        fits = [(file, (*file.bands, *file.products), _overlap(file.grid, grid)) for file in scan]
        for _, parts, overlap in fits:
            best[parts] = max(best[parts], overlap)
        cuts.append([file for file, parts, overlap in fits if 0 < overlap == best[parts]])
    left_over = [file for file in scan if not any(file in cut for cut in cuts)]
    return [*cuts, left_over] if left_over else cuts


def _overlap(grid: Grid, cut: Grid) -> float:
    """Their common area over that of the box around both; 0 unless the grid has most of the cut."""
    share = 1.0
    for own, wanted in zip(_spans_m(grid), _spans_m(cut), strict=True):
        common_m = min(own[1], wanted[1]) - max(own[0], wanted[0])
        if common_m < (wanted[1] - wanted[0]) / 2:
            return 0.0
        share *= common_m / (max(own[1], wanted[1]) - min(own[0], wanted[0]))
    return share


def _spans_m(grid: Grid) -> list[list[float]]:
    axes = (grid.x_edge, grid.x_step * grid.columns), (grid.y_edge, grid.y_step * grid.rows)
    return [sorted((edge, edge + length)) for edge, length in axes]


def require_one_scan(files: Sequence[AbiFile]) -> None:
    first, *others = (scan[0] for scan in group_scans(files))
    if others:
        same_time = abs(first.identity.start_time - others[0].identity.start_time) <= SAME_SCAN
        cause = "different satellites or sectors, or cuts of one" if same_time else "different times"
        raise InputError(f"the files are of {cause}: {_describe(first)}, but {_describe(others[0])}")


def scalar(dataset: netCDF4.Dataset, name: str) -> float | None:
    """A one-value variable, or None if it is absent or holds its fill value."""
    if name not in dataset.variables:
        return None
    value = np.ma.compressed(dataset[name][...])
    return _as_written(value[0]) if value.size and np.isfinite(value[0]) and value[0] != -999 else None


def _describe(file: AbiFile) -> str:
    scan = file.identity
    return f"{file.path} is {scan.platform} {scan.sector} at {scan.start_time:%Y-%m-%d %H:%M:%S}Z"


def _identity(dataset: netCDF4.Dataset, path: Path) -> SceneIdentity:
    sector = _SECTORS[dataset.scene_id]
    if sector == "meso":
        number = re.search(r"M([12])-M\d", f"{getattr(dataset, 'dataset_name', '')} {path.name}")
        sector += number[1] if number else "1"
    start, end = (
        datetime.fromisoformat(text).replace(tzinfo=UTC, microsecond=0)
        for text in (dataset.time_coverage_start, dataset.time_coverage_end)
    )
    return SceneIdentity(f"GOES-{int(dataset.platform_ID[1:])}", ABI.name, sector, start, end)


def _bands(dataset: netCDF4.Dataset) -> dict[int, str]:
    for name in ("Rad", "CMI"):
        if name in dataset.variables:
            return {int(np.ravel(dataset["band_id"][...])[0]): name}
    return {int(name[-2:]): name for name in dataset.variables if re.fullmatch(r"CMI_C\d\d", name)}


def _products(dataset: netCDF4.Dataset) -> dict[str, str]:
    held = dataset.variables
    return {product: name for product, names in LEVEL2_PRODUCTS.items() for name in names if name in held}


def _require_images(dataset: netCDF4.Dataset, names: list[str]) -> None:
    flags = [name for name in dataset.variables if name.startswith("DQF")] if names else []
    for name in (*names, *flags):
        if (dimensions := dataset[name].dimensions) != ("y", "x"):
            raise ValueError(f"{name} has the dimensions {', '.join(dimensions)}, not y and x")


def _grid(dataset: netCDF4.Dataset, projection: GeostationaryProjection) -> Grid:
    (x_edge, x_step), (y_edge, y_step) = (_axis_rad(dataset[name], projection.height_m) for name in "xy")
    x_edge, y_edge, x_step, y_step = (a * projection.height_m for a in (x_edge, y_edge, x_step, y_step))
    return Grid(projection.crs, x_edge, y_edge, x_step, y_step, dataset["y"].size, dataset["x"].size)


def _axis_rad(variable: "netCDF4.Variable[Any]", height_m: float) -> tuple[float, float]:
    """The outer edge and the step, rounded so that every file of a sector gives the very same grid."""
    if not 2 <= variable.size <= MAX_SIDE_PIXELS:
        raise ValueError(f"{variable.name} has {variable.size} pixels; 2 to {MAX_SIDE_PIXELS} can be read")
    variable.set_auto_maskandscale(False)
    scale, offset = getattr(variable, "scale_factor", 1.0), getattr(variable, "add_offset", 0.0)
    centres: Floats = variable[:].astype(np.float64) * _as_written(scale) + _as_written(offset)
    units = str(getattr(variable, "units", "")).strip()
    known = _RADIANS_PER_UNIT | {name: metres / height_m for name, metres in _METRES_PER_UNIT.items()}
    if (radians_per_unit := known.get(units.lower().removesuffix("s"))) is None:
        raise ValueError(
            f"{variable.name} is in {units!r}; radians, degrees, metres or kilometres can be read"
        )
    centres *= radians_per_unit
    step = round(float(centres[-1] - centres[0]) / (centres.size - 1), 8)
    if not step or not np.allclose(np.diff(centres), step, rtol=0.01, atol=0):
        raise ValueError(f"{variable.name} is not evenly spaced")
    if np.abs(centres).max() > _MAX_ANGLE_RAD or not _STEP_LIMITS_RAD[0] <= abs(step) <= _STEP_LIMITS_RAD[1]:
        raise ValueError(f"the values of {variable.name} are no scan angles in {units or 'radians'}")
    return round(float(centres[0]) - step / 2, 7), step


def _as_written(value: Any) -> float:
    """The decimal that a float32 stands for: 5.6e-05 rather than 5.5999999e-05."""
    return float(str(value))
