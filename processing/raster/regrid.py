"""Putting a product on a grid that GeoTIFFs and tiles can hold.

A swath is retrieved as it was scanned, and only the result is gridded. Each cell copies the nearest
pixel in every layer, so that no class is invented and the layers of a cell still belong together.
"""

from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from processing.core.arrays import Array, Booleans, Floats, Integers
from processing.core.geometry import grid_axes, unit_vectors
from processing.core.grid import Grid, Swath
from processing.errors import InputError
from processing.products.layers import LAYERS
from processing.products.product import Product

LATITUDE_LONGITUDE = "+proj=longlat +datum=WGS84 +no_defs"
# A whole orbit would need more cells than this at its own resolution, and gets coarser ones.
MAX_CELLS = 12_000_000
# A pixel fills cells out to this many times the distance to its corner, which closes small gaps.
REACH_PER_HALF_DIAGONAL = 1.2

_BLOCK_ROWS = 256
_MIN_STEP_DEG = 0.002


def gridded(product: Product) -> Product:
    """The product on a regular grid with north up and west to the left."""
    if isinstance(product.grid, Grid):
        return _upright(product, product.grid)
    points = unit_vectors(product.grid.lat, product.grid.lon)
    placed = np.isfinite(points).all(axis=-1)
    scanned = placed & (product.layers["icing_threat"] != LAYERS["icing_threat"].outside)
    along, across = _spacing_rad(points, 0), _spacing_rad(points, 1)
    # A single scan line has square pixels, for want of anything better.
    along, across = np.where(np.isnan(along), across, along), np.where(np.isnan(across), along, across)
    scanned &= np.isfinite(along)
    if not scanned.any():
        raise InputError(f"the {product.identity.platform} swath has no pixels with data and a position")
    # The finer side of the smaller pixels sets the cell, so that little is lost near nadir.
    step_deg = np.degrees(np.percentile(np.minimum(along, across)[scanned], 25))
    grid = _covering_grid(product.grid, scanned, max(float(step_deg), _MIN_STEP_DEG))
    reach = REACH_PER_HALF_DIAGONAL * np.hypot(along, across)[scanned] / 2
    nearest, filled = _nearest(grid, points[scanned], np.maximum(reach, np.radians(-grid.y_step) / 2))
    source = np.flatnonzero(scanned)[nearest]
    layers = {name: _gather(name, stored, source, filled) for name, stored in product.layers.items()}
    return replace(product, grid=grid, layers=layers)


def _upright(product: Product, grid: Grid) -> Product:
    """Meteosat's own order is south to north and east to west."""
    if grid.x_step > 0 > grid.y_step:
        return product
    rows, columns = (slice(None, None, -1 if flip else 1) for flip in (grid.y_step > 0, grid.x_step < 0))
    upright = replace(
        grid,
        x_edge=min(grid.x_edge, grid.x_edge + grid.columns * grid.x_step),
        y_edge=max(grid.y_edge, grid.y_edge + grid.rows * grid.y_step),
        x_step=abs(grid.x_step),
        y_step=-abs(grid.y_step),
    )
    layers = {name: stored[..., rows, columns] for name, stored in product.layers.items()}
    return replace(product, grid=upright, layers=layers)


def _spacing_rad(points: Floats, axis: int) -> Floats:
    """The distance to the nearer neighbour along an axis, so that a gap between granules is not a pixel."""
    gaps = np.linalg.norm(np.diff(points, axis=axis), axis=-1)
    gaps[gaps == 0] = np.nan
    before, after = (
        np.pad(gaps, [ends if each == axis else (0, 0) for each in (0, 1)], constant_values=np.nan)
        for ends in ((1, 0), (0, 1))
    )
    return np.asarray(np.fmin(before, after))


def _covering_grid(swath: Swath, used: Booleans, step_deg: float) -> Grid:
    """Across 180 degrees, longitudes run on beyond it."""
    lat, lon = swath.lat[used], swath.lon[used]
    margin = 2 * step_deg
    south, north = max(float(lat.min()) - margin, -90.0), min(float(lat.max()) + margin, 90.0)
    # Cells are square on the ground where the swath is nearest the equator.
    lon_per_lat = 1 / max(float(np.cos(np.radians(np.abs(lat).min()))), 0.05)
    west, width = _longitude_span(lon, margin * lon_per_lat)
    cells = (north - south) * width / (step_deg**2 * lon_per_lat)
    step_deg *= max(1.0, float(np.sqrt(cells / MAX_CELLS)))
    rows, columns = max(int((north - south) / step_deg), 1), max(int(width / (step_deg * lon_per_lat)), 1)
    return Grid(LATITUDE_LONGITUDE, west, north, width / columns, (south - north) / rows, rows, columns)


def _longitude_span(lon: Floats, margin_deg: float) -> tuple[float, float]:
    """The western edge and the width of the narrowest range that holds every longitude."""
    occupied = np.flatnonzero(np.bincount((np.floor(lon).astype(int) + 180) % 360)) - 180
    gaps = np.diff(occupied, append=occupied[0] + 360)
    start = float(occupied[(gaps.argmax() + 1) % len(occupied)])
    east_of_start = (lon.astype(np.float64) - start) % 360
    width = float(np.ptp(east_of_start)) + 2 * margin_deg
    if gaps.max() <= 1 or width >= 360:
        return -180.0, 360.0
    return (start + float(east_of_start.min()) - margin_deg + 180) % 360 - 180, width


def _nearest(grid: Grid, points: Floats, reach_rad: Floats) -> tuple[Integers, Booleans]:
    """Which cells lie within reach of their nearest point, and that point for each of them."""
    tree = KDTree(points, balanced_tree=False, compact_nodes=False)
    # The few huge pixels at a geostationary limb would slow every search.
    bound = float(np.percentile(reach_rad, 99.5)) * 1.01
    reach_rad = np.append(reach_rad, 0)  # the index of a failed search
    lon, lat = grid_axes(grid)
    filled, nearest = np.empty(grid.shape, bool), []
    for start in range(0, grid.rows, _BLOCK_ROWS):
        rows = slice(start, start + _BLOCK_ROWS)
        distance, index = tree.query(unit_vectors(lat[rows, np.newaxis], lon), distance_upper_bound=bound)
        filled[rows] = distance <= reach_rad[index]
        nearest.append(index[filled[rows]])
    return np.concatenate(nearest), filled


def _gather(name: str, stored: Array, source: Integers, filled: Booleans) -> Array:
    layer = LAYERS[name]
    empty = layer.fill if layer.outside is None else layer.outside
    shape = (*stored.shape[:-2], *filled.shape)
    if (stored == empty).all():  # half the layers are empty by night, and need take no memory
        return np.broadcast_to(np.array(empty, stored.dtype), shape)
    cells = np.full(shape, empty, stored.dtype)
    cells[..., filled] = stored.reshape(*stored.shape[:-2], -1)[..., source]
    return cells
