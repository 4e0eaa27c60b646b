"""Where the pixels of an image lie."""

from dataclasses import dataclass, replace

from processing.core.arrays import Floats

Window = tuple[slice, slice]  # rows and columns


@dataclass(frozen=True)
class Grid:
    """A regular grid in a map projection. Hashable, so that it can key caches.

    The edges are the outer corner of pixel (0, 0), in the projection's units: metres for a
    geostationary view, degrees for latitude and longitude. `y_step` is negative when north is up.
    """

    crs: str  # a PROJ string
    x_edge: float
    y_edge: float
    x_step: float
    y_step: float
    rows: int
    columns: int

    @property
    def shape(self) -> tuple[int, int]:
        return self.rows, self.columns

    @property
    def is_geostationary(self) -> bool:
        return "+proj=geos" in self.crs

    def cut(self, window: Window) -> "Grid":
        rows, columns = window
        return replace(
            self,
            x_edge=self.x_edge + columns.start * self.x_step,
            y_edge=self.y_edge + rows.start * self.y_step,
            rows=rows.stop - rows.start,
            columns=columns.stop - columns.start,
        )


@dataclass(frozen=True, eq=False)
class Swath:
    """Pixels with no projection: each has its own position, NaN where it has none."""

    lat: Floats
    lon: Floats

    @property
    def shape(self) -> tuple[int, int]:
        return self.lat.shape[0], self.lat.shape[1]

    def cut(self, window: Window) -> "Swath":
        return Swath(self.lat[window], self.lon[window])
