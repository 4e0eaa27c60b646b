import numpy as np
import pytest
from pyproj import Proj

from processing.core.grid import Grid
from processing.raster.projection import pixel_of


@pytest.mark.parametrize(
    ("crs", "hemisphere"),
    [
        ("+proj=lcc +lon_0=262.5 +lat_0=38.5 +lat_1=38.5 +lat_2=38.5 +R=6371229", 1),
        ("+proj=lcc +lon_0=10 +lat_0=52 +lat_1=35 +lat_2=65 +x_0=4e6 +y_0=2.8e6 +R=6371229", 1),
        ("+proj=lcc +lon_0=175 +lat_0=-41 +lat_1=-30 +lat_2=-60 +R=6367470", -1),
        ("+proj=lcc +lon_0=265 +lat_0=25 +lat_1=25 +k_0=0.99 +R=6371229", 1),
        ("+proj=lcc +lon_0=265 +lat_0=25 +lat_1=25 +lat_2=25 +ellps=WGS84", 1),
        ("+proj=stere +lat_ts=60 +lat_0=90 +lon_0=225 +k_0=1 +x_0=0 +y_0=0 +R=6371229", 1),
        ("+proj=stere +lat_0=-90 +lon_0=20 +k_0=0.97 +R=6371229", -1),
    ],
)
@pytest.mark.parametrize(("dtype", "tolerance_m"), [(np.float64, 0.001), (np.float32, 20)])
def test_places_lie_where_proj_puts_them(crs, hemisphere, dtype, tolerance_m):
    lat = hemisphere * np.r_[np.linspace(5, 90, 35), np.nan].astype(dtype)[:, None]
    lon = np.linspace(-179.7, 359.2, 97).astype(dtype)
    row, column = pixel_of(Grid(crs, -1e6, 2e6, 3000, -3000, 10, 10), lat, lon)
    x, y = Proj(crs)(*np.broadcast_arrays(lon.astype(float), lat.astype(float)))
    np.testing.assert_allclose(column[:-1] * 3000.0 - 1e6, x[:-1], atol=tolerance_m)
    np.testing.assert_allclose(2e6 - row[:-1] * 3000.0, y[:-1], atol=tolerance_m)
    assert np.isnan(row[-1]).all()
