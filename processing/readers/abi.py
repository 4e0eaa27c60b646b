"""GOES-R ABI scenes: L1b radiances, CMIP or MCMIP imagery, and NOAA's cloud products."""

import logging
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from pathlib import Path

import numpy as np

from processing.core.arrays import Floats
from processing.core.bands import Role
from processing.core.geometry import (
    FULL_DISK_HALF_ANGLE_RAD,
    GeostationaryGeometry,
    GeostationaryProjection,
    grid_axes,
)
from processing.core.grid import Grid, Window
from processing.core.imagery import Cutout, Imagery, SceneIdentity
from processing.core.region import Bbox, OutsideRegionError, Region
from processing.errors import InputError
from processing.readers import abi_level2
from processing.readers.abi_files import (
    ABI_BANDS,
    SUBSTITUTE_WINDOW_BAND,
    WINDOW_BAND,
    AbiFile,
    read_header,
    require_one_scan,
)
from processing.readers.abi_images import BandImage, band_window, quality_name, read_band
from processing.readers.cutouts import cut_identity, cutout_of
from processing.readers.window import find_window

# Reader names that choose between the two kinds of file when a scan has both.
IMAGERY_READER = "abi"
LEVEL2_READER = "abi_l2"

# GOES-17 loses 11.2 um before 10.35 um when its detectors run warm. The substitute takes over once
# the preferred band has less than this share of the substitute's usable pixels.
MIN_WINDOW_SHARE = 0.9
# The reflective bands are most of a scene's bytes, and are not decoded when the sun is this low everywhere.
# The margin past sunset covers the ground between the samples, which is widest at the limb.
DARK_SOLAR_ZENITH = 95.0
_SUN_SAMPLE_STEP = 8

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class _Scan:
    bands: dict[int, AbiFile]
    products: dict[str, AbiFile]
    reference: AbiFile  # gives the scene its identity and its grid


def identify_abi(paths: Sequence[Path], reader: str | None = None) -> SceneIdentity:
    return _choose_files(paths, reader).reference.identity


def read_abi(
    paths: Sequence[Path], reader: str | None = None, bbox: Bbox | None = None, region: Region | None = None
) -> Imagery:
    scan = _choose_files(paths, reader)
    file = scan.reference
    cutout = _cutout(file, region) if region else None
    locate = partial(_locate, file.projection, file.grid)
    geometry = _geometry(
        file, cutout.window if cutout else find_window(locate, file.grid.shape, bbox, file.path)
    )
    grid = geometry.grid
    is_dark = _is_dark(geometry)

    products = abi_level2.read_products(scan.products, grid)
    flagged, unscanned, channels, images = products.flagged, None, {}, {}
    for number, band_file in scan.bands.items():
        role = ABI_BANDS[number].role
        if role in images or (role.is_reflectance and is_dark):
            continue
        band = _read_window(scan, grid) if role is Role.BT_11 else read_band(band_file, number, grid)
        channels[role], images[role] = band.channel, band.values
        flagged |= band.flagged
        if role is Role.BT_11:
            unscanned = band.unscanned
    used = {source.path.name for source in (*scan.bands.values(), *scan.products.values())}
    return Imagery(
        cut_identity(file.identity, region),
        grid,
        channels,
        images,
        geometry,
        flagged,
        unscanned,
        products.layers,
        tuple(sorted(used)),
        cutout,
    )


def require_in_region(paths: Sequence[Path], region: Region) -> None:
    """Raises OutsideRegionError, from the headers alone."""
    _cutout(_choose_files(paths, None).reference, region)


def parts_to_read(paths: Sequence[Path], region: Region) -> dict[Path, dict[str, Window]]:
    """Of each file's images, the rows and columns that `read_abi` may ask for. It reads only headers."""
    scan = _choose_files(paths, None)
    geometry = _geometry(scan.reference, _cutout(scan.reference, region).window)
    is_dark = _is_dark(geometry)
    parts: dict[Path, dict[str, Window]] = defaultdict(dict)
    for number, file in scan.bands.items():
        if not (is_dark and ABI_BANDS[number].role.is_reflectance):
            names = file.bands[number], quality_name(file.bands[number])
            parts[file.path] |= dict.fromkeys(names, band_window(file, geometry.grid))
    for product, file in scan.products.items():
        names = file.products[product], abi_level2.QUALITY_NAME
        parts[file.path] |= dict.fromkeys(names, abi_level2.product_window(file, geometry.grid))
    return parts


def _cutout(file: AbiFile, region: Region) -> Cutout:
    if cutout := _cutout_of_grid(file.projection, file.grid, region):
        return cutout
    raise OutsideRegionError(region)


# A fixed sector's is the same for every scan.
@lru_cache(maxsize=8)
def _cutout_of_grid(projection: GeostationaryProjection, grid: Grid, region: Region) -> Cutout | None:
    return cutout_of(partial(_locate, projection, grid), grid.shape, region)


def _locate(
    projection: GeostationaryProjection, grid: Grid, rows: slice, columns: slice
) -> tuple[Floats, Floats]:
    x_m, y_m = grid_axes(grid)
    return projection.locate(x_m[columns], y_m[rows])


def _geometry(file: AbiFile, window: Window) -> GeostationaryGeometry:
    row_time_s = _row_times_s(file)[window[0]]
    return GeostationaryGeometry(file.projection, file.grid.cut(window), file.satellite_lon, row_time_s)


def _choose_files(paths: Sequence[Path], reader: str | None) -> _Scan:
    """Imagery is retrieved from, unless cloud products come alone or are enough to replace the retrieval."""
    files = [read_header(path) for path in paths]
    require_one_scan(files)
    # Of two files with the same band, the later name wins: it is the one that NOAA made last.
    files.sort(key=lambda file: file.path.name)
    bands = {number: file for file in files for number in file.bands if number in ABI_BANDS}
    # Of two forms of a product, the finer wins.
    coarse_first = sorted(files, key=lambda file: -round(abs(file.grid.x_step), -2))
    products = {product: file for file in coarse_first for product in file.products}
    window = bands.get(WINDOW_BAND) or bands.get(SUBSTITUTE_WINDOW_BAND)
    if reader == LEVEL2_READER and not products:
        raise InputError(f"{paths[0]}: none of the files is one of NOAA's cloud products")
    has_imagery = any(file.bands for file in files)
    if reader == IMAGERY_READER or (reader is None and has_imagery and not abi_level2.is_complete(products)):
        if window is None:
            present = ", ".join(map(str, sorted({number for file in files for number in file.bands})))
            raise InputError(
                f"{paths[0]}: the scene has no 11 um band (ABI band 14, or else 13); "
                f"its bands are: {present or 'none'}"
            )
        if products:
            logger.info("Retrieving from the imagery, and leaving aside %s", ", ".join(products))
        return _Scan(bands, {}, window)
    base = products.get("ACTP") or products.get("ACM")
    if base is None:
        raise InputError(
            f"{paths[0]}: NOAA's cloud products need the phase (ACTP) or the mask (ACM) with them"
        )
    reference = window or base
    if not abi_level2.is_complete(products):
        # Under the scan's own name, a lone mask would replace a full retrieval in the catalogue.
        identity = replace(reference.identity, sector=f"{reference.identity.sector}-partial")
        reference = replace(reference, identity=identity)
    return _Scan(bands if window else {}, products, reference)


def _is_dark(geometry: GeostationaryGeometry) -> bool:
    thinned = slice(None, None, _SUN_SAMPLE_STEP)
    return not (geometry(thinned, thinned).solar_zenith < DARK_SOLAR_ZENITH).any()


def _read_window(scan: _Scan, grid: Grid) -> BandImage:
    if WINDOW_BAND not in scan.bands:
        return read_band(scan.bands[SUBSTITUTE_WINDOW_BAND], SUBSTITUTE_WINDOW_BAND, grid)
    preferred = read_band(scan.bands[WINDOW_BAND], WINDOW_BAND, grid)
    usable = np.isfinite(preferred.values).sum()
    if SUBSTITUTE_WINDOW_BAND not in scan.bands or usable > MIN_WINDOW_SHARE * (~preferred.unscanned).sum():
        return preferred
    substitute = read_band(scan.bands[SUBSTITUTE_WINDOW_BAND], SUBSTITUTE_WINDOW_BAND, grid)
    return substitute if usable < MIN_WINDOW_SHARE * np.isfinite(substitute.values).sum() else preferred


def _row_times_s(file: AbiFile) -> Floats:
    """When each row was seen. ABI scans from north to south, and the sun moves 2.5 degrees in a full disk."""
    start_s, end_s = file.identity.start_time.timestamp(), file.identity.end_time.timestamp()
    angle = grid_axes(file.grid)[1] / file.projection.height_m
    is_disk = file.identity.sector.startswith("full-disk")
    south, north = (
        (-FULL_DISK_HALF_ANGLE_RAD, FULL_DISK_HALF_ANGLE_RAD) if is_disk else (angle.min(), angle.max())
    )
    return np.asarray(np.interp(angle, (south, north), (end_s, start_s)))
