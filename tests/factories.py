"""Made-up products, for tests of everything that comes after the retrieval."""

from datetime import UTC, datetime, timedelta

import numpy as np
from pyproj import Proj

from processing.core.grid import Grid
from processing.core.imagery import SceneIdentity
from processing.products.layers import LAYERS
from processing.products.product import Product

NOON = datetime(2024, 1, 15, 18, 0, tzinfo=UTC)
PIXEL_M = 2004.017315487541


def geostationary_grid(lat=41.0, lon=-88.0, rows=64, columns=64, satellite_lon=-75.0):
    """A 2 km GOES grid centred on a place."""
    crs = f"+proj=geos +lon_0={satellite_lon} +h=35786023 +a=6378137 +b=6356752.31414 +sweep=x +units=m"
    x, y = Proj(crs)(lon, lat)
    return Grid(crs, x - columns / 2 * PIXEL_M, y + rows / 2 * PIXEL_M, PIXEL_M, -PIXEL_M, rows, columns)


def make_product(time=NOON, grid=None, platform="GOES-16", sector="conus", **values):
    """A product whose named layers hold the given numbers or arrays, in their units. Others are empty."""
    grid = grid or geostationary_grid()
    layers = {}
    for name, layer in LAYERS.items():
        shape = (3, *grid.shape) if layer.kind == "image" else grid.shape
        layers[name] = layer.pack(np.broadcast_to(np.asarray(values.pop(name, np.nan), np.float32), shape))
    assert not values, f"not layers: {sorted(values)}"
    identity = SceneIdentity(platform, "abi", sector, time, time + timedelta(minutes=3))
    provenance = {"code_version": "test", "options": {}, "inputs": [], "bands": [], "models": []}
    return Product(identity, grid, layers, provenance)
