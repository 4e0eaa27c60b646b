import numpy as np
import pytest
from pyproj import Proj

from tests.factories import geostationary_grid, make_product
from webapp.scenes.publishing import publish

# Supercooled cloud from 2 to 3 km, as the blend leaves it: widened, with hidden freezing air beneath.
DECK = {
    "icing_threat": 4,
    "blended_threat": 4,
    "blended_source": 0,
    "blended_base": 1390,
    "blended_top": 3500,
    "liquid_base": 2000,
    "liquid_top": 3000,
    "blended_water_path": 400,
    "unseen_top": 3500,
    "cloud_phase": 2,
    "base_height": 2000,
    "top_height": 3000,
    "optical_depth": 40.25,
}
THICK_ICE = {
    "icing_threat": 1,
    "blended_threat": 1,
    "blended_source": 0,
    "unseen_top": 7000,
    "cloud_phase": 4,
    "base_height": 6000,
    "top_height": 9000,
}
CLEAR = {"icing_threat": 0, "blended_threat": 0, "blended_source": 0, "cloud_phase": 0}
EVERYWHERE = {"freezing_level": 1000, "terrain_height": 200, "quality": 0}


@pytest.fixture
def publish_sky(db):
    """Publishes a clear 400 km scene, with each (where(lat, lon), values) patch painted over it."""

    def paint(*patches, grid=None, identity=None, **everywhere):
        grid = grid or geostationary_grid(rows=200, columns=200)
        x = grid.x_edge + grid.x_step * (np.arange(grid.columns) + 0.5)
        y = grid.y_edge + grid.y_step * (np.arange(grid.rows) + 0.5)
        lon, lat = Proj(grid.crs)(*np.meshgrid(x, y), inverse=True)
        layers = {**CLEAR, **EVERYWHERE, **everywhere}
        for where, values in patches:
            for name, value in values.items():
                layers[name] = np.where(where(lat, lon), value, layers.get(name, np.nan))
        return publish(make_product(grid=grid, **(identity or {}), **layers))

    return paint


def anywhere(lat, lon):
    return np.isfinite(lat)


def between(south, north):
    return lambda lat, lon: (lat >= south) & (lat <= north)
