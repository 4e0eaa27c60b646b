"""Polygons along the edges of the outlook's own cells, so that they agree with its tiles and points."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np
import shapely

from processing.core.arrays import Array, Floats
from processing.errors import InputError
from processing.outlook.lattice import LATTICE_ZOOM, snapped
from processing.outlook.legend import OUTLOOK_LAYERS, LegendEntry, legend_codes
from processing.outlook.outlook import BATCH_CELLS, Outlook
from processing.raster.extent import Box
from processing.raster.mercator import TILE_SIZE, WORLD, positions_at
from webapp.downloads.export.values import grid_points

# Both CONUS sectors fit.
MAX_CELLS = 16_000_000
# Tracing takes about 400 bytes for each.
MAX_CORNERS = 1_000_000
DECIMALS = 5  # a metre
_LAYER = "severity"


@dataclass(frozen=True)
class Area:
    entry: LegendEntry
    shape: shapely.MultiPolygon


@dataclass(frozen=True, eq=False)
class LatticeCut:
    """The edges of the lattice's cells in a box, north to south and west to east. The outer ones are cut."""

    lat_edges: Floats
    lon_edges: list[Floats]  # two runs where the box crosses 180 degrees (RFC 7946, section 3.1.9)

    @classmethod
    def within(cls, box: Box) -> "LatticeCut":
        shares = np.linspace(0, 1, (TILE_SIZE << LATTICE_ZOOM) + 1)
        lat, lon = positions_at(WORLD, shares, shares)
        spans = [(box.west, 180), (-180, box.east)] if box.west > box.east else [(box.west, box.east)]
        runs = [_cut(lon, *span) for span in spans]
        cells = cls(_cut(lat, box.south, box.north)[::-1], [run for run in runs if len(run) > 1])
        if not cells.count:
            raise InputError("bbox: the box has no area between 85 S and 85 N.")
        if cells.count > MAX_CELLS:
            raise InputError(
                f"bbox: this box has {cells.count:,} of the outlook's cells, and the limit is {MAX_CELLS:,}. "
                "Ask for a smaller one."
            )
        return cells

    @property
    def count(self) -> int:
        return (len(self.lat_edges) - 1) * sum(len(run) - 1 for run in self.lon_edges)

    @property
    def box(self) -> Box:
        edges = self.lon_edges[0][0], self.lat_edges[-1], self.lon_edges[-1][-1], self.lat_edges[0]
        return Box(*map(float, edges))


def _cut(edges: Floats, low: float, high: float) -> Floats:
    return np.unique(np.round(np.clip(edges, low, high), DECIMALS))


def _middles(edges: Floats) -> Floats:
    return (edges[1:] + edges[:-1]) / 2


def trace_areas(
    outlook: Outlook, cells: LatticeCut, time: datetime, altitude_ft: float, known_at: datetime | None
) -> list[Area]:
    """One for each entry of the severity's legend that occurs. Together they cover the cells, once."""
    parts = []
    for lon_edges in cells.lon_edges:
        lat, lon = snapped(_middles(cells.lat_edges), _middles(lon_edges))
        strips = np.array_split(lat, min(len(lat) * len(lon) // BATCH_CELLS + 1, len(lat)))
        batches = (
            answers
            for strip in strips
            for answers in outlook.in_batches(
                grid_points(strip, lon, (altitude_ft,), time, known_at), for_tiles=True
            )
        )
        parts.append(np.hstack([legend_codes(_LAYER, answers) for answers in batches]).reshape(len(lat), -1))
    if (corners := sum(map(_corner_count, parts))) > MAX_CORNERS:
        raise InputError(
            f"bbox: the areas in this box have {corners:,} corners, and the limit is {MAX_CORNERS:,}. "
            "Ask for a smaller one."
        )
    polygons: dict[int, list[shapely.Polygon]] = {}
    for codes, lon_edges in zip(parts, cells.lon_edges, strict=True):
        for code, polygon in polygons_of(codes, cells.lat_edges, lon_edges):
            polygons.setdefault(code, []).append(polygon)
    entries = OUTLOOK_LAYERS[_LAYER].entries
    return [Area(entries[code], shapely.MultiPolygon(found)) for code, found in sorted(polygons.items())]


def _corner_count(codes: Array) -> int:
    """A cell has one where it differs from both neighbours at a crossing, or from only the one opposite."""
    a, b, c, d = codes[:-1, :-1], codes[:-1, 1:], codes[1:, 1:], codes[1:, :-1]
    return sum(
        int(
            np.count_nonzero(
                ((cell != left) & (cell != right)) | ((cell == left) & (cell == right) & (cell != far))
            )
        )
        for cell, left, far, right in ((a, b, c, d), (b, c, d, a), (c, d, a, b), (d, a, b, c))
    )


def polygons_of(codes: Array, lat_edges: Floats, lon_edges: Floats) -> list[tuple[int, shapely.Polygon]]:
    """Valid, and wound as RFC 7946 asks."""
    from rasterio.features import shapes  # it brings GDAL

    def placed(corners: Floats) -> Floats:
        column, row = corners.astype(np.intp).T
        return np.column_stack([lon_edges[column], lat_edges[row]])

    found = []
    for outline, code in shapes(codes):
        polygon = shapely.Polygon(outline["coordinates"][0], outline["coordinates"][1:])
        # Older versions of GDAL let a ring touch itself at a corner.
        valid = [polygon] if polygon.is_valid else shapely.get_parts(polygon.buffer(0))
        found += [(int(code), shapely.orient_polygons(shapely.transform(part, placed))) for part in valid]
    return found
