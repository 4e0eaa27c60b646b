"""Products as CF netCDF files and xarray datasets, on the scene's own grid and in its row order."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
import xarray as xr
from pyproj import CRS

from processing.core.arrays import Array, Floats
from processing.core.geodesy import KM_PER_DEGREE, wrap_longitude
from processing.core.geometry import GeostationaryProjection, grid_axes
from processing.core.grid import Grid, Swath
from processing.core.netcdf_lock import NETCDF_LOCK
from processing.core.whole_files import written_whole
from processing.products.layer_format import Layer
from processing.products.layers import LAYERS
from processing.products.product import Product
from processing.raster.projection import pixel_centres
from processing.textfiles import format_time
from processing.version import __version__

FORMAT_VERSION = 1

_IMAGE = ("y", "x")
_BLOCK_ROWS = 256
_CHUNK_SIDE = 512
_CHUNK_CACHE_BYTES = 1024  # less than a chunk, so each goes straight to the disk
LATITUDE_ATTRIBUTES = {"standard_name": "latitude", "long_name": "Latitude", "units": "degrees_north"}
LONGITUDE_ATTRIBUTES = {"standard_name": "longitude", "long_name": "Longitude", "units": "degrees_east"}


def to_dataset(product: Product) -> xr.Dataset:
    """The layers in their units, NaN where they have no value. Each is unpacked when first used."""
    return xr.decode_cf(_packed_dataset(product))


def write_netcdf(product: Product, path: Path) -> None:
    """Write the layers as packed integers. The file appears whole or not at all."""
    write_netcdf_strips([product], product.grid.shape[0], path)


def write_netcdf_strips(strips: Iterable[Product], rows: int, path: Path) -> None:
    """The same, from runs of whole rows in their order, of which only one need be in memory."""
    with written_whole(path) as draft:
        top = 0
        for strip in strips:
            dataset = _packed_dataset(strip)
            with NETCDF_LOCK, netCDF4.Dataset(draft, "a" if top else "w") as file:
                if not top:
                    _describe(file, dataset, rows)
                for name, variable in dataset.variables.items():
                    _write_values(file[str(name)], variable, top)
            top += strip.grid.shape[0]


def _describe(file: netCDF4.Dataset, dataset: xr.Dataset, rows: int) -> None:
    coordinates = " ".join(str(name) for name in dataset.coords if name not in dataset.dims)
    file.setncatts(dataset.attrs)
    for dimension, size in dataset.sizes.items():
        file.createDimension(str(dimension), rows if dimension == "y" else size)
    for name, variable in dataset.variables.items():
        is_layer = name in dataset.data_vars and variable.ndim >= 2
        _add_variable(file, str(name), variable, {"coordinates": coordinates} if is_layer else {})


def _add_variable(file: netCDF4.Dataset, name: str, variable: xr.Variable, more: dict[str, str]) -> None:
    attributes = variable.attrs | more
    is_image = variable.ndim >= 2
    fill = attributes.pop("_FillValue", np.nan if is_image else None)
    # CF allowed scaled unsigned types only from version 1.11, and older tools refuse them.
    is_scaled_byte = "scale_factor" in attributes and variable.dtype == np.uint8
    stored = file.createVariable(
        name,
        np.dtype(np.int16) if is_scaled_byte else variable.dtype,
        [str(dimension) for dimension in variable.dims],
        compression="zlib" if is_image else None,
        complevel=1,
        chunksizes=[min(size, _CHUNK_SIDE) for size in variable.shape] if is_image else None,
        fill_value=fill,
    )
    stored.setncatts(attributes)


def _write_values(stored: "netCDF4.Variable[Any]", variable: xr.Variable, top: int) -> None:
    """xarray's own writer would compress the empty layers too, and keep a cache for each until the end."""
    values = variable.values
    if variable.ndim >= 2:
        if (values == variable.attrs.get("_FillValue", np.nan)).all():
            return
        stored.set_var_chunk_cache(_CHUNK_CACHE_BYTES)
    stored.set_auto_maskandscale(False)
    place = [slice(top, top + size) if name == "y" else slice(None) for name, size in variable.sizes.items()]
    stored[tuple(place) or ...] = values


def _packed_dataset(product: Product) -> xr.Dataset:
    identity, grid = product.identity, product.grid
    lat, lon = _positions(grid)
    time = {"standard_name": "time", "long_name": "Start of the scan", "units": "seconds since 1970-01-01"}
    time |= {"calendar": "standard", "units_metadata": "leap_seconds: none"}
    coordinates: dict[str, Any] = {
        "lat": (_IMAGE, lat, LATITUDE_ATTRIBUTES),
        "lon": (_IMAGE, lon, LONGITUDE_ATTRIBUTES),
        "time": ((), identity.start_time.timestamp(), time),
    }
    variables: dict[str, Any] = {}
    mapping = {}
    if isinstance(grid, Grid):
        crs = CRS(grid.crs)
        variables["crs"] = ((), np.int32(0), crs.to_cf())
        mapping = {"grid_mapping": "crs"}
        coordinates |= _axes(grid, crs)
        if crs.is_geographic:  # the axes are the positions, and CF allows one set
            del coordinates["lat"], coordinates["lon"]
    for name, stored in product.layers.items():
        dimensions = _IMAGE if stored.ndim == 2 else ("colour", *_IMAGE)
        attributes = layer_attributes(LAYERS[name]) | mapping
        if name == "blended_threat" and (altitude_ft := product.provenance.get("altitude_ft")) is not None:
            attributes |= {
                "long_name": f"{LAYERS[name].title} at {altitude_ft:g} ft",
                "altitude_ft": altitude_ft,
            }
        variables[name] = (dimensions, stored, attributes)
    if {"parallax_north", "parallax_east", "top_height"} <= set(product.layers):
        for name, (values, units) in _top_positions(product, lat, lon).items():
            long_name = f"{name[4:].capitalize()} of the cloud top, corrected for parallax"
            variables[name] = (_IMAGE, values, {"long_name": long_name, "units": units} | mapping)
    return xr.Dataset(variables, coordinates, _global_attributes(product))


def _positions(grid: Grid | Swath) -> tuple[Floats, Floats]:
    if isinstance(grid, Swath):
        return grid.lat, grid.lon
    lat, lon = np.empty(grid.shape, np.float32), np.empty(grid.shape, np.float32)
    projection = GeostationaryProjection.from_cf(CRS(grid.crs).to_cf()) if grid.is_geostationary else None
    x, y = grid_axes(grid)
    for start in range(0, grid.rows, _BLOCK_ROWS):
        rows = slice(start, min(start + _BLOCK_ROWS, grid.rows))
        if projection:  # several times faster than PROJ
            lat[rows], lon[rows] = projection.locate(x, y[rows])
        else:
            lat[rows], lon[rows] = pixel_centres(grid, rows, slice(0, grid.columns))
    return lat, lon


def _axes(grid: Grid, crs: CRS) -> dict[str, Any]:
    axes = {}
    for name, centres, in_degrees in zip(
        "xy", grid_axes(grid), (LONGITUDE_ATTRIBUTES, LATITUDE_ATTRIBUTES), strict=True
    ):
        in_metres = {"standard_name": f"projection_{name}_coordinate", "long_name": name, "units": "m"}
        axes[name] = (
            name,
            centres,
            (in_degrees if crs.is_geographic else in_metres) | {"axis": name.upper()},
        )
    return axes


def layer_attributes(layer: Layer) -> dict[str, Any]:
    attributes: dict[str, Any] = {
        "long_name": layer.title,
        "comment": layer.meaning,
        "_FillValue": np.array(layer.fill, layer.dtype)[()],
    }
    if layer.standard_name:
        attributes["standard_name"] = layer.standard_name
    if layer.classes:
        classes = sorted(layer.classes, key=lambda entry: entry.value)
        codes: Array = np.array([entry.value for entry in classes], layer.dtype)
        attributes["flag_masks" if layer.kind == "flags" else "flag_values"] = codes
        attributes["flag_meanings"] = " ".join(_one_word(entry.label) for entry in classes)
    else:
        attributes["units"] = layer.unit
    if layer.unit == "K":
        attributes["units_metadata"] = "temperature: on_scale"
    if layer.kind == "continuous":
        attributes |= {"scale_factor": np.float32(layer.scale), "add_offset": np.float32(layer.offset)}
    return attributes


def _one_word(label: str) -> str:
    return "_".join("".join(letter if letter.isalnum() else " " for letter in label.lower()).split())


def _top_positions(product: Product, lat: Floats, lon: Floats) -> dict[str, tuple[Floats, str]]:
    # The parallax layers are a shift for each unit of height.
    height_deg = product.values("top_height") / np.float32(1000 * KM_PER_DEGREE)
    north_deg, east_deg = (product.values(name) * height_deg for name in ("parallax_north", "parallax_east"))
    top_lon = wrap_longitude(lon + east_deg / np.cos(np.radians(lat))).astype(np.float32, copy=False)
    # Plain degrees: the units of latitude would make these a second set of coordinates.
    return {
        "top_latitude": (np.clip(lat + north_deg, -90, 90), "degree"),
        "top_longitude": (top_lon, "degree"),
    }


def _global_attributes(product: Product) -> dict[str, Any]:
    identity = product.identity
    return {
        "Conventions": "CF-1.11",
        "title": f"Cloud and aircraft icing from {identity.platform}",
        "source": f"Rimecast {__version__}",
        "history": f"Retrieved by Rimecast from the scan of {format_time(identity.start_time)}",
        "comment": "A missing value, or a code for unknown or no data, does not mean that there is no icing.",
        "platform": identity.platform,
        "instrument": identity.instrument,
        "sector": identity.sector,
        "time_coverage_start": format_time(identity.start_time),
        "time_coverage_end": format_time(identity.end_time),
        "provenance": json.dumps(dict(product.provenance), sort_keys=True),
        "rimecast_format": np.int32(FORMAT_VERSION),
    }
