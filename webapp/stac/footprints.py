"""The ground that a grid covers, as GeoJSON wants it: cut at 180 degrees (RFC 7946, section 3.1.9)."""

from functools import lru_cache

import numpy as np
import shapely
from shapely.affinity import translate

from processing.core.grid import Grid
from processing.raster.extent import Box, outline_of

TOLERANCE_DEG = 0.05
PRECISION_DEG = 0.001


@lru_cache(maxsize=1024)
def footprint_of(grid: Grid) -> shapely.Geometry:
    edge = outline_of(grid)
    whole = shapely.Polygon(np.column_stack([edge.lon, edge.lat])).simplify(TOLERANCE_DEG).buffer(0)
    world = shapely.box(-180, -90, 180, 90)
    pieces = shapely.get_parts([translate(whole, turn) & world for turn in (-360, 0, 360)])
    joined = shapely.union_all([piece for piece in pieces if piece.area], grid_size=PRECISION_DEG)
    return shapely.orient_polygons(joined)


def shape_of(box: Box) -> shapely.Geometry:
    spans = [(box.west, 180), (-180, box.east)] if box.west > box.east else [(box.west, box.east)]
    return shapely.union_all(
        [shapely.make_valid(shapely.box(west, box.south, east, box.north)) for west, east in spans]
    )
