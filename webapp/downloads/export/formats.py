"""An export as Zarr, which can be written piece by piece, and its copy as netCDF."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import dask.array
import netCDF4
import numpy as np
import xarray as xr
import zarr
from numcodecs import Zlib
from pyproj import CRS

from processing.core.netcdf_lock import NETCDF_LOCK
from webapp.downloads.export.description import REQUEST_ATTRIBUTE, GridVariable, axes_of, variables_of
from webapp.downloads.export.request import PIECE_SIDE, ExportRequest, Piece
from webapp.downloads.export.values import Values

UNFINISHED_ATTRIBUTE = "rimecast_unfinished"

_CHUNK_CACHE_BYTES = 1024  # less than a chunk, so each goes straight to the disk


def create_zarr(path: Path, request: ExportRequest, is_for_netcdf: bool) -> None:
    """Format 2, which GDAL and netCDF read too. What is not yet written reads as missing."""
    dataset = axes_of(request).assign_attrs({UNFINISHED_ATTRIBUTE: "Parts have not been worked out yet."})
    encoding: dict[Any, Any] = {name: {"_FillValue": None, "compressors": None} for name in dataset.variables}
    for name, variable in variables_of(request).items():
        # JSON's integers come back as 64 bits, and CF wants flags of their variable's own type.
        is_wide = "flag_meanings" in variable.attributes and not is_for_netcdf
        shape = [dataset.sizes[dimension] for dimension in variable.dimensions]
        unwritten = dask.array.empty(shape, dtype="int64" if is_wide else variable.dtype, chunks=-1)
        attributes = dict(variable.attributes)
        if is_wide:  # for the netCDF library, which would take them for 32
            attributes["_nczarr_attr"] = {"types": dict.fromkeys(("flag_values", "flag_masks"), "<i8")}
        dataset[name] = variable.dimensions, unwritten, attributes
        encoding[name] = {
            "chunks": variable.chunk_shape(dataset),
            "compressors": Zlib(1),
            "_FillValue": variable.fill,
        }
    dataset.to_zarr(path, mode="w", zarr_format=2, encoding=encoding, consolidated=False, compute=False)


class ZarrPieces:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._arrays = {
            name: array.with_config({"write_empty_chunks": True})
            for name, array in zarr.open_group(path, mode="r+", use_consolidated=False).arrays()
        }

    def write(self, piece: Piece, values: Values) -> None:
        """It is on the disk when this returns."""
        for name, part in values.items():
            self._arrays[name][piece.step, ..., piece.rows, piece.columns] = part
            corner = piece.rows.start // PIECE_SIDE, piece.columns.start // PIECE_SIDE
            chunk = ".".join(map(str, (piece.step, *[0] * (part.ndim - 2), *corner)))
            sync(self._path / name / chunk)

    def read(self, piece: Piece, name: str) -> Any:
        return self._arrays[name][piece.step, ..., piece.rows, piece.columns]


def finish_zarr(path: Path) -> None:
    for folder in filter(Path.is_dir, path.iterdir()):
        with os.scandir(folder) as entries:
            for entry in entries:
                if entry.name.endswith(".partial"):  # a chunk that a kill cut short
                    Path(entry).unlink()
    zarr.open_group(path, mode="r+", use_consolidated=False).attrs.pop(UNFINISHED_ATTRIBUTE, None)
    zarr.consolidate_metadata(path, zarr_format=2)


def copy_as_netcdf(source: Path, path: Path, request: ExportRequest, progress: Callable[[], None]) -> None:
    axes, variables, pieces = axes_of(request), variables_of(request), ZarrPieces(source)
    # The Zarr has none, because the netCDF library cannot see a scalar there.
    axes["crs"] = (), np.int32(0), CRS(4326).to_cf()
    with NETCDF_LOCK:
        try:
            axes.to_netcdf(
                path, engine="netcdf4", encoding={name: {"_FillValue": None} for name in axes.coords}
            )
            with netCDF4.Dataset(path, "a") as file:
                for name, variable in variables.items():
                    _add_variable(file, name, variable, axes)
                for piece in map(request.piece, range(request.piece_count)):
                    for name in variables:
                        file[name][piece.step, ..., piece.rows, piece.columns] = pieces.read(piece, name)
                    progress()
        except RuntimeError as error:  # as netCDF4 reports a full disk
            raise OSError(f"{path} cannot be written: {error}") from error
    sync(path)


def _add_variable(file: netCDF4.Dataset, name: str, variable: GridVariable, axes: xr.Dataset) -> None:
    stored = file.createVariable(
        name,
        np.dtype(variable.dtype),
        variable.dimensions,
        compression="zlib",
        complevel=1,
        chunksizes=variable.chunk_shape(axes),
        fill_value=variable.fill,
    )
    stored.setncatts(variable.attributes | {"grid_mapping": "crs"})
    stored.set_auto_maskandscale(False)
    stored.set_var_chunk_cache(_CHUNK_CACHE_BYTES)


def request_in(path: Path) -> str | None:
    """That of a finished export, or None for anything else."""
    try:
        if path.is_dir():
            found = zarr.open_group(path, mode="r", use_consolidated=False).attrs.asdict()
        else:
            with NETCDF_LOCK, netCDF4.Dataset(path) as file:
                found = vars(file)
    except (OSError, ValueError, TypeError):
        return None
    request = found.get(REQUEST_ATTRIBUTE)
    return request if isinstance(request, str) and UNFINISHED_ATTRIBUTE not in found else None


def sync(path: Path) -> None:
    with path.open("rb") as file:
        os.fsync(file.fileno())
