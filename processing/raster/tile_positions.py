"""Where a tile's pixels fall on a grid.

Projecting all 65,536 would be half the cost of a tile. A satellite's view is smooth up to the limb, so
a few Chebyshev points are projected, and a polynomial through them gives the rest, to 0.01 of a pixel.
"""

import numpy as np
from numpy.polynomial import chebyshev

from processing.core.arrays import Floats
from processing.core.grid import Grid
from processing.raster.mercator import TILE_SIZE, Tile, pixel_positions, tile_positions_at
from processing.raster.projection import pixel_of

NODES_PER_SIDE = 8
# A wider tile is too curved for that many.
MIN_SMOOTH_ZOOM = 4
# BLAS would wake its threads for the whole product, which costs more than the product.
_STRIPS = 4

_NODES = chebyshev.chebpts2(NODES_PER_SIDE)
_NODE_SHARES = (_NODES + 1) / 2
_CENTRES = (2 * np.arange(TILE_SIZE) + 1) / TILE_SIZE - 1
# [pixel, node]: what each node adds to each pixel, along one side.
_WEIGHTS = chebyshev.chebval(_CENTRES, chebyshev.chebfit(_NODES, np.eye(_NODES.size), _NODES.size - 1)).T
_WEIGHTS_BY_STRIP = np.ascontiguousarray(_WEIGHTS, np.float32).reshape(_STRIPS, -1, NODES_PER_SIDE)


def tile_positions(grid: Grid, tile: Tile) -> tuple[Floats, Floats]:
    """Fractional row and column of each pixel's centre, NaN beyond the limb."""
    if grid.is_geostationary and tile.zoom >= MIN_SMOOTH_ZOOM:
        row, column = pixel_of(grid, *tile_positions_at(tile, _NODE_SHARES))
        # The disk is convex on this map, so with its corners the whole tile is in view.
        if np.isfinite(row).all():
            return _spread(row), _spread(column)
    return pixel_of(grid, *pixel_positions(tile.box, TILE_SIZE, TILE_SIZE))


def _spread(at_nodes: Floats) -> Floats:
    along_rows = (at_nodes @ _WEIGHTS.T).astype(np.float32)
    return np.asarray(_WEIGHTS_BY_STRIP @ along_rows).reshape(TILE_SIZE, TILE_SIZE)
