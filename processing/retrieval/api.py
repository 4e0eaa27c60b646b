"""The retrieval for scripts and notebooks: files in, layers out, with no database."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from os import PathLike
from pathlib import Path

import numpy as np
import xarray as xr

from processing.core.arrays import Array, Floats
from processing.core.imagery import Imagery
from processing.core.netcdf_files import open_netcdf
from processing.core.region import Bbox
from processing.nwp.files import models_for_points, models_for_scene
from processing.options import Options
from processing.products.icing_codes import Threat
from processing.products.layer_format import Layer
from processing.products.layers import LAYERS
from processing.products.product import Product
from processing.raster.netcdf import to_dataset
from processing.readers.imagery import AnyPath, is_imagery, read_scene
from processing.readers.microwave import read_microwave
from processing.readers.pixel_table import PixelTable, read_pixel_table
from processing.readers.window import find_window, widened
from processing.retrieval import pipeline
from processing.textfiles import csv_lines

Paths = AnyPath | Iterable[AnyPath]
Progress = Callable[[float], None]

# A box is read with this margin: an overcast one has no clear ground of its own to learn from.
SURROUNDINGS_DEG = 5.0


def retrieve(
    paths: Paths,
    nwp: Paths | None = None,
    *,
    reader: str | None = None,
    bbox: Bbox | None = None,
    microwave: AnyPath | None = None,
    options: Options | None = None,
) -> xr.Dataset:
    """Every layer of one satellite image, on the image's own grid.

    `paths` are the image's files, or their folder. `nwp` is one or more weather-model files or a
    sounding; without it a standard atmosphere stands in, and `quality` says so. `bbox` is west, south,
    east and north. Raises `processing.errors.InputError`, a ValueError, for files that cannot be used.
    """
    return to_dataset(retrieve_product(paths, nwp, reader, bbox, microwave, options or Options()))


def retrieve_product(
    paths: Paths,
    nwp: Paths | None,
    reader: str | None,
    bbox: Bbox | None,
    microwave: AnyPath | None,
    options: Options,
    progress: Progress | None = None,
) -> Product:
    scene = read_scene(_listed(paths), reader, bbox and widened(bbox, SURROUNDINGS_DEG))
    window = find_window(partial(_locate, scene), scene.grid.shape, bbox, ", ".join(scene.input_names[:1]))
    model_files = _listed(nwp)
    ancillary = pipeline.Ancillary(
        models=models_for_scene(model_files, scene) if model_files else (),
        microwave=read_microwave(Path(microwave)) if microwave else None,
    )
    return pipeline.process(scene, ancillary, options, progress, window)


def _locate(scene: Imagery, rows: slice, columns: slice) -> tuple[Floats, Floats]:
    geometry = scene.geometry(rows, columns)
    return geometry.lat, geometry.lon


def retrieve_table(
    path: Path, nwp: Paths | None, microwave: AnyPath | None, options: Options
) -> Iterator[str]:
    """The lines of a CSV file with a row for each row of a pixel table, and a column for each layer."""
    table = read_pixel_table(path)
    layers = [layer for layer in LAYERS.values() if layer.kind != "image"]
    stored = {
        layer.name: np.full(
            len(table), layer.fill if layer.outside is None else Threat.NO_RETRIEVAL, layer.dtype
        )
        for layer in layers
    }
    model_files = _listed(nwp)
    ancillary = pipeline.Ancillary(
        models=models_for_points(model_files, table.lat, table.lon, table.time_s) if model_files else (),
        microwave=read_microwave(Path(microwave)) if microwave else None,
    )
    for rows, pixels in table.groups:
        values = pipeline.process_pixels(pixels, table.platforms[rows[0]], ancillary, options)
        for layer in layers:
            if layer.name in values:
                stored[layer.name][rows] = layer.pack(values[layer.name])
    columns = [*_row_labels(table), *(_cells(layer, stored[layer.name]) for layer in layers)]
    return csv_lines(["time", "platform", "lat", "lon", *stored], zip(*columns, strict=True))


def open_result(path: Path, options: Options) -> xr.Dataset:
    """Layers to compare: a saved result, NOAA's cloud products as they stand, or imagery retrieved now."""
    if path.is_file() and not is_imagery(path):
        with (
            open_netcdf(path),
            xr.open_dataset(path.resolve(), engine="netcdf4", decode_times=False) as saved,
        ):
            return saved[[name for name in saved.data_vars if name in LAYERS]].load()
    scene = read_scene([path])
    if not scene.cloud_products:
        return to_dataset(pipeline.process(scene, pipeline.Ancillary(), options))
    layers = {name: LAYERS[name].pack(values) for name, values in scene.cloud_products.items()}
    return to_dataset(Product(scene.identity, scene.grid, layers))


def _row_labels(table: PixelTable) -> list[Iterable[object]]:
    return [table.times, table.platforms, table.lat.tolist(), table.lon.tolist()]


def _cells(layer: Layer, stored: Array) -> Iterator[float | None]:
    """Values at the precision that a scene stores; codes stay whole numbers."""
    for value in stored.tolist():
        if value == layer.fill:
            yield None
        else:
            yield round(value * layer.scale + layer.offset, 6) if layer.kind == "continuous" else value


def _listed(paths: Paths | None) -> list[Path]:
    if paths is None:
        return []
    return [Path(paths)] if isinstance(paths, str | PathLike) else [Path(path) for path in paths]
