"""One ABI band, calibrated with its file's own constants and averaged onto the scene's grid."""

import math
from dataclasses import dataclass, replace
from typing import Any

import netCDF4
import numpy as np

from processing.core.arrays import Array, Booleans, Floats
from processing.core.bands import Channel
from processing.core.grid import Grid, Window
from processing.core.netcdf_files import open_netcdf
from processing.errors import InputError
from processing.readers.abi_files import ABI_BANDS, AbiFile, scalar
from processing.readers.plausible import blank_implausible

# Quality flags: 0 is good and 1 conditionally usable. Out of range (2), no value (3) and a focal plane
# too warm (4) are dropped. The fill value marks what was not scanned.
CONDITIONALLY_USABLE = 1
NOT_SCANNED = 255
# A coarse pixel needs this share of its fine pixels.
MIN_USABLE_SHARE = 0.5

_SECOND_RADIATION_CONSTANT_UM_K = 14387.752
_STRIP_ROWS = 250  # of the scene's grid; bounds memory, and follows the files' chunks


@dataclass(frozen=True, eq=False)
class BandImage:
    channel: Channel
    values: Floats
    flagged: Booleans
    unscanned: Booleans


def read_band(file: AbiFile, number: int, grid: Grid) -> BandImage:
    """Reflectance or brightness temperature on `grid`, which the file must cover."""
    factor, first_row, first_column = _placement(file, grid)
    columns = slice(first_column, first_column + grid.columns * factor)
    values = np.empty(grid.shape, np.float32)
    flagged, unscanned = np.zeros(grid.shape, bool), np.zeros(grid.shape, bool)
    with open_netcdf(file.path) as dataset:
        name = file.bands[number]
        image = dataset[name]
        quality = dataset.variables.get(quality_name(name))
        for variable in (image, quality):
            _cache_one_row_of_chunks(variable)
        for start in range(0, grid.rows, _STRIP_ROWS):
            strip = slice(start, min(start + _STRIP_ROWS, grid.rows))
            part = slice(first_row + strip.start * factor, first_row + strip.stop * factor), columns
            counts, fill = stored_values(image, part)
            flags = np.zeros(counts.shape, np.uint8) if quality is None else stored_flags(quality, part)
            values[strip], flagged[strip] = _average(counts, fill, flags, factor)
            unscanned[strip] = flags[::factor, ::factor] == NOT_SCANNED
        unpack(image, values)
        channel = _channel(dataset, number)
        if name == "Rad":
            _calibrate(values, dataset, file, number)
    for start in range(0, grid.rows, _STRIP_ROWS):
        blank_implausible(values[start : start + _STRIP_ROWS], ABI_BANDS[number].role)
    return BandImage(channel, values, flagged, unscanned)


def quality_name(image_name: str) -> str:
    return image_name.replace("CMI", "DQF").replace("Rad", "DQF")


def band_window(file: AbiFile, grid: Grid) -> Window:
    """The file's own rows and columns under `grid`."""
    factor, row, column = _placement(file, grid)
    return slice(row, row + grid.rows * factor), slice(column, column + grid.columns * factor)


def _cache_one_row_of_chunks(variable: "netCDF4.Variable[Any] | None") -> None:
    """No more is read twice. The usual cache would fill with tens of megabytes."""
    if variable is not None and isinstance(chunk := variable.chunking(), list):
        across = -(-variable.shape[-1] // chunk[-1])
        variable.set_var_chunk_cache(size=across * math.prod(chunk) * variable.dtype.itemsize)


def stored_values(variable: "netCDF4.Variable[Any]", part: tuple[slice, slice]) -> tuple[Array, Any]:
    """Values as stored, and their fill value. Older files keep unsigned numbers in signed types."""
    variable.set_auto_maskandscale(False)
    stored = np.asarray(variable[part])
    fill = np.asarray(getattr(variable, "_FillValue", netCDF4.default_fillvals[stored.dtype.str[1:]]))
    fill = fill.astype(stored.dtype)
    if stored.dtype.kind == "i" and str(getattr(variable, "_Unsigned", "")).lower() == "true":
        unsigned = f"u{stored.itemsize}"
        return stored.view(unsigned), fill.view(unsigned)
    return stored, fill


def stored_flags(variable: "netCDF4.Variable[Any]", part: tuple[slice, slice]) -> Array:
    flags, _ = stored_values(variable, part)
    if flags.dtype.kind == "f":  # saved again by a tool that decodes fill values
        return np.nan_to_num(flags, nan=NOT_SCANNED).astype(np.uint16)
    return flags.view(f"u{flags.itemsize}")


def unpack(variable: "netCDF4.Variable[Any]", values: Floats) -> None:
    values *= np.float32(getattr(variable, "scale_factor", 1))
    values += np.float32(getattr(variable, "add_offset", 0))


def _placement(file: AbiFile, grid: Grid) -> tuple[int, int, int]:
    """How many of the file's pixels span one of the grid's, and the row and column of the first."""
    own = file.grid
    factor = round(grid.x_step / own.x_step)
    row, column = (
        round((grid.y_edge - own.y_edge) / own.y_step),
        round((grid.x_edge - own.x_edge) / own.x_step),
    )
    nests = factor >= 1 and np.allclose(
        (own.x_step * factor, own.y_step * factor), (grid.x_step, grid.y_step)
    )
    covers = 0 <= row <= own.rows - grid.rows * factor and 0 <= column <= own.columns - grid.columns * factor
    if own.crs != grid.crs or not nests or not covers:
        raise InputError(f"{file.path}: its grid does not match that of the scene's other files")
    return factor, row, column


def _average(counts: Array, fill: Any, flags: Array, factor: int) -> tuple[Floats, Booleans | bool]:
    """The mean of the usable counts in each block, and whether a count in it was doubtful or lost."""
    if counts.dtype.kind != "f" and not flags.any() and counts.max() < fill:
        return _block_sum(counts, factor) * np.float32(1 / factor**2), False
    usable = (flags <= CONDITIONALLY_USABLE) & (counts != fill) & np.isfinite(counts)
    if factor == 1:
        return np.where(usable, counts.astype(np.float32), np.float32(np.nan)), (flags != 0) & (
            flags != NOT_SCANNED
        )
    used = _block_sum(usable, factor)
    used[used < MIN_USABLE_SHARE * factor**2] = np.nan
    doubtful = _block_sum((flags != 0) & (flags != NOT_SCANNED), factor) > 0
    return _block_sum(np.where(usable, counts, 0), factor) / used, doubtful


def _block_sum(values: Array, factor: int) -> Floats:
    # Adding strided views is several times faster than a sum over short axes.
    rows = values[::factor].astype(np.float32)
    for offset in range(1, factor):
        rows += values[offset::factor]
    total = np.ascontiguousarray(rows[:, ::factor])
    for offset in range(1, factor):
        total += rows[:, offset::factor]
    return total


def _channel(dataset: netCDF4.Dataset, number: int) -> Channel:
    """The band's nominal physics, with this satellite's Planck constants if the file has them."""
    nominal = ABI_BANDS[number].channel
    fk2, offset_k, slope = (scalar(dataset, f"planck_{name}") for name in ("fk2", "bc1", "bc2"))
    if not fk2 or offset_k is None or not slope:
        return nominal
    wavelength_um = _SECOND_RADIATION_CONSTANT_UM_K / fk2
    return replace(nominal, wavelength_um=wavelength_um, planck_offset_k=offset_k, planck_slope=slope)


def _calibrate(values: Floats, dataset: netCDF4.Dataset, file: AbiFile, number: int) -> None:
    """Radiance to reflectance factor or brightness temperature, in place (GOES-R Product User's Guide)."""

    def constant(name: str) -> np.float32:
        if (value := scalar(dataset, name)) is None:
            raise InputError(f"{file.path}: the calibration constant {name} is missing")
        return np.float32(value)

    if ABI_BANDS[number].role.is_reflectance:
        values *= constant("kappa0")
        return
    # Noise takes the 3.9 um radiance of very cold cloud below zero, which is no temperature at all.
    values[values <= 0] = np.nan
    np.divide(constant("planck_fk1"), values, out=values)
    values += 1
    np.log(values, out=values)
    np.divide(constant("planck_fk2"), values, out=values)
    values -= constant("planck_bc1")
    values /= constant("planck_bc2")
