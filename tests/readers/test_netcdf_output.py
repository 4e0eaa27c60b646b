import json
from dataclasses import replace

import numpy as np
import pytest
import rasterio
import xarray as xr
from compliance_checker.runner import CheckSuite, ComplianceChecker

from processing.core.geodesy import distance_km
from processing.core.grid import Grid, Swath
from processing.core.whole_files import written_whole
from processing.errors import InputError
from processing.raster.netcdf import to_dataset, write_netcdf
from processing.raster.regrid import LATITUDE_LONGITUDE
from tests.factories import geostationary_grid, make_product

GRIDS = {
    "geostationary": geostationary_grid(rows=4, columns=6),
    "degrees": Grid(LATITUDE_LONGITUDE, 5, 50, 0.1, -0.1, 4, 6),
    "swath": Swath(*np.float32(np.mgrid[40:44, 5:11])),
}


@pytest.mark.filterwarnings("ignore:The ioos_sos checker is deprecated")
@pytest.mark.parametrize("kind", GRIDS)
def test_files_pass_the_cf_checker(tmp_path, kind):
    product = make_product(grid=GRIDS[kind], icing_threat=5)
    if kind != "swath":  # the checker is slow, and the layers are the same on every grid
        some = ("icing_threat", "rgb", "top_height", "parallax_north", "parallax_east")
        product = replace(product, layers={name: product.layers[name] for name in some})
    write_netcdf(product, tmp_path / "out.nc")
    CheckSuite.load_all_available_checkers()
    report = tmp_path / "report.json"
    ComplianceChecker.run_checker(
        str(tmp_path / "out.nc"), ["cf:1.11"], 0, "normal", output_filename=str(report), output_format="json"
    )
    checks = json.loads(report.read_text())["cf:1.11"]
    assert [
        message
        for level in ("high", "medium")
        for check in checks[f"{level}_priorities"]
        for message in check["msgs"]
    ] == []


def test_a_file_holds_the_values_the_dataset_does_and_gdal_places_it(tmp_path):
    depth = np.arange(24.0).reshape(4, 6) + 0.25
    depth[0, 0] = np.nan
    product = make_product(grid=GRIDS["geostationary"], optical_depth=depth, icing_threat=-9, rgb=7)
    write_netcdf(product, tmp_path / "out.nc")
    with xr.open_dataset(tmp_path / "out.nc") as saved:
        xr.testing.assert_allclose(saved, to_dataset(product))
        np.testing.assert_allclose(saved.optical_depth, depth, rtol=1e-6)
        assert (saved.icing_threat == -9).all()
        assert saved.time == np.datetime64("2024-01-15T18:00")
        assert (float(saved.lat.mean()), float(saved.lon.mean())) == pytest.approx((41, -88), abs=1e-3)
    with rasterio.open(f"netcdf:{tmp_path / 'out.nc'}:optical_depth") as raster:
        assert raster.lnglat() == pytest.approx((-88, 41), abs=1e-3)


def test_the_cloud_top_lies_where_the_parallax_layers_say():
    result = to_dataset(make_product(parallax_north=-0.8, parallax_east=0.6, top_height=10000))
    apart_km = distance_km(
        result.lat.values, result.lon.values, result.top_latitude.values, result.top_longitude.values
    )
    np.testing.assert_allclose(apart_km, 10, atol=0.02)
    assert ((result.top_latitude < result.lat) & (result.top_longitude > result.lon)).all()


def test_a_subset_of_layers_is_written_alone():
    product = make_product()
    assert set(to_dataset(replace(product, layers={"quality": product.layers["quality"]}))) == {
        "crs",
        "quality",
    }


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    path = tmp_path / "out.nc"
    path.write_text("old")

    def fail_halfway():
        with written_whole(path) as draft:
            draft.write_text("half")
            raise OSError("disk full")

    with pytest.raises(OSError, match="disk full"):
        fail_halfway()
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]
    with pytest.raises(InputError, match="does not exist"):
        write_netcdf(make_product(), tmp_path / "absent/out.nc")
