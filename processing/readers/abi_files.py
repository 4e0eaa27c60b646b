"""What a GOES-R ABI file holds, and which scan it belongs to, from its header alone."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import lru_cache
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np

from processing.core.arrays import Floats
from processing.core.geometry import GeostationaryProjection
from processing.core.grid import Grid
from processing.core.imagery import SceneIdentity
from processing.core.netcdf_files import open_netcdf
from processing.errors import InputError
from processing.readers.instruments import ABI

# The bands that the retrieval uses, by number.
ABI_BANDS = {int(band.names[0][1:]): band for band in ABI.bands}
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


@dataclass(frozen=True)
class AbiFile:
    path: Path
    identity: SceneIdentity
    projection: GeostationaryProjection
    satellite_lon: float
    grid: Grid
    bands: dict[int, str]  # band number to variable
    products: dict[str, str]  # Level-2 product to variable


def read_header(path: Path) -> AbiFile:
    if header := header_if_abi(path):
        return header
    raise InputError(f"{path}: not a GOES-R ABI file")


def header_if_abi(path: Path) -> AbiFile | None:
    """None for a netCDF file of another kind."""
    status = path.stat()
    return _parse_header(path, (status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns))


# Opening a file costs as much as decoding a mesoscale band, and sorting a scene asks several times.
@lru_cache(maxsize=256)
def _parse_header(path: Path, version: tuple[int, ...]) -> AbiFile | None:
    with open_netcdf(path) as dataset:
        if _PROJECTION not in dataset.variables or "platform_ID" not in dataset.ncattrs():
            return None
        try:
            projection = GeostationaryProjection.from_cf(dataset[_PROJECTION].__dict__)
            station = scalar(dataset, "nominal_satellite_subpoint_lon")
            header = AbiFile(
                path,
                _identity(dataset, path),
                projection,
                projection.lon if station is None else station,
                _grid(dataset, projection),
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
    """The files of each scan together, oldest first."""
    scans: list[list[AbiFile]] = []
    latest: dict[tuple[str, str], list[AbiFile]] = {}
    for file in sorted(files, key=lambda file: (file.identity.start_time, file.path.name)):
        view = file.identity.platform, file.identity.sector
        scan = latest.get(view)
        if scan is None or file.identity.start_time - scan[0].identity.start_time > SAME_SCAN:
            scan = latest[view] = []
            scans.append(scan)
        scan.append(file)
    return scans


def require_one_scan(files: Sequence[AbiFile]) -> None:
    first, *others = (scan[0] for scan in group_scans(files))
    if others:
        same_time = abs(first.identity.start_time - others[0].identity.start_time) <= SAME_SCAN
        cause = "different satellites or sectors" if same_time else "different times"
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
    (x_edge, x_step), (y_edge, y_step) = (_axis_rad(dataset[name]) for name in "xy")
    x_edge, y_edge, x_step, y_step = (a * projection.height_m for a in (x_edge, y_edge, x_step, y_step))
    return Grid(projection.crs, x_edge, y_edge, x_step, y_step, dataset["y"].size, dataset["x"].size)


def _axis_rad(variable: "netCDF4.Variable[Any]") -> tuple[float, float]:
    """The outer edge and the step, rounded so that every file of a sector gives the very same grid."""
    if not 2 <= variable.size <= MAX_SIDE_PIXELS:
        raise ValueError(f"{variable.name} has {variable.size} pixels; 2 to {MAX_SIDE_PIXELS} can be read")
    variable.set_auto_maskandscale(False)
    scale, offset = getattr(variable, "scale_factor", 1.0), getattr(variable, "add_offset", 0.0)
    centres: Floats = variable[:].astype(np.float64) * _as_written(scale) + _as_written(offset)
    step = round(float(centres[-1] - centres[0]) / (centres.size - 1), 8)
    if not step or not np.allclose(np.diff(centres), step, rtol=0.01, atol=0):
        raise ValueError(f"{variable.name} is not evenly spaced")
    return round(float(centres[0]) - step / 2, 7), step


def _as_written(value: Any) -> float:
    """The decimal that a float32 stands for: 5.6e-05 rather than 5.5999999e-05."""
    return float(str(value))
