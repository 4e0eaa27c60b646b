"""Part of a scene as CF netCDF."""

import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

import numpy as np

from processing.errors import InputError
from processing.products.product import Product
from processing.raster.extent import Box, window_of
from webapp.downloads.altitude import window_at
from webapp.rasters.stored import StoredScene

# Pixels times layers. A whole CONUS scene with every layer fits.
MAX_SUBSET_VALUES = 250_000_000
# Latitude and longitude take as much room as this many layers.
POSITION_LAYERS = 4
STRIP_ROWS = 128


@dataclass(frozen=True)
class Subset:
    scene: StoredScene
    names: Sequence[str]
    rows: slice
    columns: slice
    altitude_ft: float | None = None

    @classmethod
    def choose(cls, scene: StoredScene, names: Sequence[str] | None, box: Box | None) -> "Subset":
        """Check the request against the limit, reading no pixel."""
        window = (
            window_of(scene.grid, box) if box else (slice(0, scene.grid.rows), slice(0, scene.grid.columns))
        )
        if window is None:
            raise InputError(f"bbox misses {scene.id}, which covers {','.join(map(str, scene.bounds))}.")
        names = names or scene.layers
        scene.require(names)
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
        from processing.raster.netcdf import write_netcdf_strips  # it brings xarray

        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "subset.nc"
            tops = range(self.rows.start, self.rows.stop, STRIP_ROWS)
            strips = (self._product(slice(top, min(top + STRIP_ROWS, self.rows.stop))) for top in tops)
            write_netcdf_strips(strips, self.rows.stop - self.rows.start, path)
            return path.open("rb")

    def _product(self, rows: slice) -> Product:
        scene, columns = self.scene, self.columns
        windows = ((name, window_at(scene, name, rows, columns, self.altitude_ft)) for name in self.names)
        layers = {name: np.moveaxis(part, -1, 0) if part.ndim == 3 else part for name, part in windows}
        provenance = {**scene.provenance, "scene": scene.id, "revision": scene.revision, "notes": scene.notes}
        if self.altitude_ft is not None:
            provenance["altitude_ft"] = self.altitude_ft
        return Product(scene.identity, scene.grid.cut((rows, columns)), layers, provenance)


def pixel_count(rows: slice, columns: slice) -> int:
    return int((rows.stop - rows.start) * (columns.stop - columns.start))
