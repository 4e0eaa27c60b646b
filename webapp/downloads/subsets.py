"""Part of a scene as CF netCDF."""

import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import BinaryIO

import numpy as np

from processing.errors import InputError
from processing.products.product import Product
from processing.raster.extent import Box, window_of
from webapp.rasters import sampling
from webapp.rasters.stored import StoredScene

# Pixels times layers. A whole CONUS scene with every layer fits.
MAX_SUBSET_VALUES = 250_000_000
# Latitude and longitude take as much room as this many layers.
POSITION_LAYERS = 4


@dataclass(frozen=True)
class Subset:
    scene: StoredScene
    names: Sequence[str]
    rows: slice
    columns: slice

    @classmethod
    def choose(cls, scene: StoredScene, names: Sequence[str] | None, box: Box | None) -> "Subset":
        """Check the request against the limit, reading no pixel."""
        window = (
            window_of(scene.grid, box) if box else (slice(0, scene.grid.rows), slice(0, scene.grid.columns))
        )
        if window is None:
            raise InputError(f"bbox misses {scene.id}, which covers {','.join(map(str, scene.bounds))}.")
        names = names or scene.layers
        if absent := [name for name in names if name not in scene.layers]:
            raise InputError(f"{scene.id} has no layer {', '.join(absent)}.")
        values = pixel_count(*window) * (len(names) + POSITION_LAYERS)
        if values > MAX_SUBSET_VALUES:
            raise InputError(
                f"This subset has {values:,} values, and the limit is {MAX_SUBSET_VALUES:,}. "
                "Ask for a smaller bbox or fewer layers, or read the COGs."
            )
        return cls(scene, names, *window)

    def netcdf(self) -> BinaryIO:
        """An open file that is gone once it is closed."""
        from processing.raster.netcdf import write_netcdf  # it brings xarray

        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "subset.nc"
            write_netcdf(self._product(), path)
            return path.open("rb")

    def _product(self) -> Product:
        scene, whole, rows, columns = self.scene, self.scene.grid, self.rows, self.columns
        grid = replace(
            whole,
            x_edge=whole.x_edge + columns.start * whole.x_step,
            y_edge=whole.y_edge + rows.start * whole.y_step,
            rows=rows.stop - rows.start,
            columns=columns.stop - columns.start,
        )
        windows = ((name, sampling.window(scene, name, rows, columns)) for name in self.names)
        layers = {name: np.moveaxis(part, -1, 0) if part.ndim == 3 else part for name, part in windows}
        provenance = {**scene.provenance, "scene": scene.id, "revision": scene.revision, "notes": scene.notes}
        return Product(scene.identity, grid, layers, provenance)


def pixel_count(rows: slice, columns: slice) -> int:
    return int((rows.stop - rows.start) * (columns.stop - columns.start))
