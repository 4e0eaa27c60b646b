import numpy as np
import pytest

from processing.core.geodesy import bearing_deg, destination
from processing.core.grid import Grid, Swath
from processing.errors import InputError
from processing.raster import regrid
from processing.raster.projection import pixel_of
from processing.raster.regrid import gridded
from tests.factories import make_product


def swath(lat, lon, rows=40, columns=61):
    """Scan lines 5 km apart on a slanting track, whose pixels grow from 5 to 15 km at the edges."""
    track_lat, track_lon = destination(lat, lon, 20, 5.0 * np.arange(rows)[:, None])
    across = np.arange(columns) - columns // 2
    rightwards = bearing_deg(track_lat, track_lon, *destination(lat, lon, 20, 5.0 * rows)) + 90
    return Swath(*np.float32(destination(track_lat, track_lon, rightwards, 5 * across + across**3 / 270)))


def sample(product, name, lat, lon):
    row, column = pixel_of(product.grid, lat.astype(float), lon.astype(float))
    return product.values(name)[row.astype(int), column.astype(int)]


@pytest.mark.parametrize(("lat", "lon"), [(45, 10), (-20, 179.5), (89, 0)])
def test_each_place_keeps_its_class_and_the_swath_has_no_holes(lat, lon):
    grid = swath(lat, lon)
    threat = np.where(np.arange(61) < 30, 0, 5) * np.ones((40, 1))
    result = gridded(make_product(grid=grid, icing_threat=threat, rgb=9))
    assert set(np.unique(result.layers["icing_threat"])) == {-9, 0, 5}
    assert ((result.layers["rgb"] == 9) == (result.layers["icing_threat"] != -9)).all()
    found = sample(result, "icing_threat", grid.lat, grid.lon)
    assert (found == threat).mean() > 0.99
    assert (found != -9).all()
    assert lat == 89 or result.grid.columns * result.grid.x_step < 10


def test_a_gap_between_granules_and_unscanned_pixels_stay_empty():
    whole = swath(45, 10)
    kept = np.r_[0:15, 25:40]
    threat = np.zeros((30, 61))
    threat[:, 10:15] = -9
    result = gridded(make_product(grid=Swath(whole.lat[kept], whole.lon[kept]), icing_threat=threat))
    found = sample(result, "icing_threat", whole.lat, whole.lon)
    assert (found[18:22] == -9).all()
    assert (found[:, 12] == -9).all()
    assert (found[kept, 20:] == 0).all()


def test_a_huge_swath_gets_coarser_cells(monkeypatch):
    monkeypatch.setattr(regrid, "MAX_CELLS", 1000)
    result = gridded(make_product(grid=swath(45, 10), icing_threat=0))
    assert 800 < result.grid.rows * result.grid.columns <= 1000


def test_a_swath_with_no_data_is_refused():
    with pytest.raises(InputError, match="no pixels with data"):
        gridded(make_product(grid=swath(45, 10), icing_threat=-9))


def test_an_upside_down_grid_is_turned_and_an_upright_one_is_untouched():
    grid = Grid(regrid.LATITUDE_LONGITUDE, 12, 40, -1, 1, 2, 2)
    result = gridded(make_product(grid=grid, icing_threat=[[0, 1], [2, 3]]))
    assert result.grid == Grid(regrid.LATITUDE_LONGITUDE, 10, 42, 1, -1, 2, 2)
    assert result.layers["icing_threat"].tolist() == [[3, 2], [1, 0]]
    assert gridded(result) is result
