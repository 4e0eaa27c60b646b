import io
from dataclasses import replace

import morecantile
import numpy as np
import pytest
from PIL import Image
from pyproj import Proj

from processing.core.grid import Grid
from processing.products.layers import LAYERS
from tests.factories import NOON, geostationary_grid, make_product
from webapp.scenes.publishing import publish

WEB_MERCATOR = morecantile.tms.get("WebMercatorQuad")


@pytest.fixture(autouse=True)
def _database(db):
    """Nearly every test here publishes a scene."""


def product_of(time=NOON, grid=None, platform="GOES-16", sector="conus", **values):
    """A product with only the named layers and the threat, which is quicker to write than all."""
    values.setdefault("icing_threat", 0)
    product = make_product(time, grid, platform, sector, **values)
    return replace(product, layers={name: product.layers[name] for name in values})


def published(*args, is_sample=False, replace=False, **options):
    return publish(product_of(*args, **options), is_sample, replace)


def full_disk(satellite_lon=-75.0, size=339, sweep="x"):
    """The whole disk, in coarse pixels."""
    crs = geostationary_grid(0, satellite_lon, satellite_lon=satellite_lon).crs
    half_m = 5_434_894.885
    step_m = 2 * half_m / size
    return Grid(crs.replace("sweep=x", f"sweep={sweep}"), -half_m, half_m, step_m, -step_m, size, size)


def noise(grid, most=10_000):
    """Neighbouring pixels differ, so that a wrong pixel shows."""
    return np.random.default_rng(1).integers(1, most, grid.shape).astype(np.float32)


def by_pyproj(grid, field, lat, lon):
    """The field at places, NaN off the grid, with none of our geometry."""
    x, y = Proj(grid.crs)(*np.broadcast_arrays(lon, lat))
    row, column = (y - grid.y_edge) / grid.y_step, (x - grid.x_edge) / grid.x_step
    inside = (row >= 0) & (row < grid.rows) & (column >= 0) & (column < grid.columns)
    values = np.full(inside.shape, np.nan)
    values[inside] = field[row[inside].astype(int), column[inside].astype(int)]
    return values


def centres(grid):
    row, column = np.indices(grid.shape) + 0.5
    lon, lat = Proj(grid.crs)(
        grid.x_edge + column * grid.x_step, grid.y_edge + row * grid.y_step, inverse=True
    )
    return lat, lon


def tile_path(scene, layer, lat=41.0, lon=-88.0, zoom=10):
    x, y, z = WEB_MERCATOR.tile(lon, lat, zoom)
    return f"/tiles/{scene}/{layer}/{z}/{x}/{y}.png"


def body(response):
    assert response.status_code in (200, 206), response.content
    return response.getvalue()


def rgba(response):
    return np.asarray(Image.open(io.BytesIO(body(response))).convert("RGBA"))


def colour_of(layer, value):
    (colour,) = (entry.colour for entry in LAYERS[layer].classes if entry.value == value)
    return tuple(bytes.fromhex(colour[1:].ljust(8, "f")))
