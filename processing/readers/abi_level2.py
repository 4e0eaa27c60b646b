"""NOAA's ABI cloud products, as layers on the scene's grid.

Their resolutions, codes and quality flags have changed over the years, so each is read from what the
file says of itself: its coordinates, and the `flag_meanings` of its classes and of its quality flags.
"""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

import netCDF4
import numpy as np

from processing.core.arrays import Array, Booleans, Floats, Integers, missing
from processing.core.geometry import grid_axes
from processing.core.grid import Grid, Window
from processing.core.netcdf_files import open_netcdf
from processing.errors import InputError
from processing.products.cloud_properties import Phase
from processing.readers.abi_files import AbiFile
from processing.readers.abi_images import NOT_SCANNED, stored_flags, stored_values, unpack

LAYER_OF_PRODUCT = {
    "ACM": "cloud_mask",
    "ACTP": "cloud_phase",
    "COD": "optical_depth",
    "CPS": "effective_radius",
    "ACHA": "top_height",
    "CTP": "top_pressure",
    "ACHT": "cloud_temperature",
}
QUALITY_NAME = "DQF"
HEIGHT_PRODUCTS = ("ACHA", "CTP", "ACHT")

# NOAA's `unknown` class has no entry: it is a cloud whose retrieval failed.
_PHASES = {
    "clear_sky": Phase.CLEAR,
    "liquid_water": Phase.WARM_LIQUID,
    "super_cooled_liquid_water": Phase.SUPERCOOLED,
    "mixed_phase": Phase.MIXED,
    "ice": Phase.ICE,
}
# What a quality flag means is judged from its name.
_HARMLESS = re.compile(r"(overall_)?good|(not_)?(day|night)_algorithm")
_DEGRADED = re.compile(r"(overall_)?degraded|marginal|opaque")
_UNUSABLE = re.compile(r"invalid|bad|missing")
# The newer files store zero where these could not be retrieved, which would pass for a harmless cloud.
_NEVER_ZERO = ("COD", "CPS")
# They also set these bits on every cloudy pixel, so only the others tell pixels apart.
_BITS_OF_ALL_CLOUD = {"COD": (4, 32), "CPS": (4, 32)}


@dataclass(frozen=True, eq=False)
class CloudProducts:
    layers: dict[str, Floats]
    flagged: Booleans


def is_complete(products: Collection[str]) -> bool:
    """Whether the products are enough to assess icing: phase, optical depth and some height."""
    return "ACTP" in products and "COD" in products and any(name in products for name in HEIGHT_PRODUCTS)


def read_products(files: Mapping[str, AbiFile], grid: Grid) -> CloudProducts:
    """Each product's nearest pixel, for every pixel of `grid`."""
    layers, flagged = {}, np.zeros(grid.shape, bool)
    for product, file in files.items():
        window = product_window(file, grid)
        values, degraded = _read_product(file, product, window)
        rows, columns = (
            np.where(index < 0, -1, index - part.start)
            for index, part in zip(_nearest(file, grid), window, strict=True)
        )
        # The extra row and column serve pixels that lie beyond the product's edge.
        layers[LAYER_OF_PRODUCT[product]] = np.pad(values, (0, 1), constant_values=np.nan)[rows, columns]
        flagged |= np.pad(degraded, (0, 1))[rows, columns]
    return CloudProducts(layers, flagged)


def product_window(file: AbiFile, grid: Grid) -> Window:
    """The file's own rows and columns under `grid`."""
    rows, columns = (slice(int(at[at >= 0].min()), int(at.max()) + 1) for at in _nearest(file, grid))
    return rows, columns


def _read_product(file: AbiFile, product: str, window: Window) -> tuple[Floats, Booleans]:
    with open_netcdf(file.path) as dataset:
        variable = dataset[file.products[product]]
        stored, fill = stored_values(variable, window)
        if product == "ACTP":
            values = _phases(variable, stored)
        else:
            values = stored.astype(np.float32)
            unpack(variable, values)
        unusable, degraded = _judge(dataset.variables.get(QUALITY_NAME), window, product)
    values[unusable | (stored == fill)] = np.nan
    if product in _NEVER_ZERO:
        values[values <= 0] = np.nan
    return values, degraded & np.isfinite(values)


def _phases(variable: "netCDF4.Variable[Any]", stored: Array) -> Floats:
    meanings = getattr(variable, "flag_meanings", " ".join(_PHASES)).split()
    phases = missing(stored.shape)
    for code, meaning in zip(getattr(variable, "flag_values", range(len(meanings))), meanings, strict=False):
        phases[stored == code] = _PHASES.get(meaning, np.nan)
    return phases


def _judge(
    quality: "netCDF4.Variable[Any] | None", window: Window, product: str
) -> tuple[Booleans, Booleans]:
    """Which pixels the quality flags call unusable, and which degraded.

    Flags are codes or bit fields. A code of unknown meaning is unusable. A bit of unknown meaning only
    degrades.
    """
    shape = tuple(part.stop - part.start for part in window)
    unusable, degraded = np.zeros(shape, bool), np.zeros(shape, bool)
    if quality is None:
        return unusable, degraded
    flags = stored_flags(quality, window)
    meanings = getattr(quality, "flag_meanings", "good").split()
    masks = np.atleast_1d(getattr(quality, "flag_masks", [-1] * len(meanings))).astype(flags.dtype)
    codes = np.atleast_1d(getattr(quality, "flag_values", getattr(quality, "flag_masks", 0))).astype(
        flags.dtype
    )
    is_bit_field = "flag_masks" in quality.ncattrs()
    explained = np.full(shape, is_bit_field)
    for meaning, mask, code in zip(meanings, masks, codes, strict=False):
        applies = flags & mask == code
        explained |= applies
        is_of_all_cloud = mask in _BITS_OF_ALL_CLOUD.get(product, ())
        if _HARMLESS.match(meaning) or (is_bit_field and (code == 0 or is_of_all_cloud)):
            continue
        if _DEGRADED.match(meaning) or (is_bit_field and not _UNUSABLE.match(meaning)):
            degraded |= applies
        else:
            unusable |= applies
    is_fill = (flags == NOT_SCANNED) | (flags == np.iinfo(flags.dtype).max)
    return unusable | is_fill | ~explained, degraded


def _nearest(file: AbiFile, grid: Grid) -> tuple[Integers, Integers]:
    own = file.grid
    x, y = grid_axes(grid)
    rows = np.floor((y - own.y_edge) / own.y_step).astype(int)
    columns = np.floor((x - own.x_edge) / own.x_step).astype(int)
    rows[(rows < 0) | (rows >= own.rows)] = -1
    columns[(columns < 0) | (columns >= own.columns)] = -1
    if own.crs != grid.crs or rows.max() < 0 or columns.max() < 0:
        raise InputError(f"{file.path}: its grid does not match that of the scene's other files")
    return rows[:, np.newaxis], columns
