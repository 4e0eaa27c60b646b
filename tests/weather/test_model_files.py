import shutil
from datetime import UTC, datetime, timedelta

import eccodes
import netCDF4
import numpy as np
import pytest
import xarray as xr
from pyproj import CRS, Proj

from processing.errors import InputError
from processing.nwp.fields import SurfaceField, place
from processing.nwp.files import is_model_file, models_for_points, read_model
from processing.nwp.grib import grib_fields
from tests.weather.made_up import ICAO_HPA, ICAO_K, ICAO_M, messages

NAM, GFS_CUT = "nam.t00z.awp21100.tm00.grib2", "gfs.t12z.pgrb2.0p25.f000"
ERA5_OLD, ERA5_NEW = "ERA-5_2018_03_27_T13_00_00.nc", "ndrt_2020_weather_data_ERA5_new.nc"
LABELS = {
    ERA5_OLD: "ERA5 2018-03-27T13:00Z",
    ERA5_NEW: "ERA5 2020-02-23T16:00Z",
    "GFS_test.nc": "GFS 2010-10-26T12:00Z",
    "fh.0012_tl.press_gr.awp211.grb2": "NAM 2007-01-24T12:00Z",
    GFS_CUT: "GFS 2020-07-21T12:00Z",
    "gfs.t12z.pgrbf120.2p5deg.grib2": "GFS 2011-01-15T12:00Z",
    NAM: "NAM 2018-09-17T00:00Z",
}


def only(path):
    (model,) = read_model(path)
    return model


def near(paths, lat, lon, time):
    return models_for_points(paths, np.array([lat]), np.array([lon]), time.timestamp())


@pytest.mark.parametrize("name", LABELS)
def test_every_real_file_is_known_by_content_and_is_in_hydrostatic_balance(shared, tmp_path, name):
    path = shutil.copy(shared / "nwp" / name, tmp_path / "download")
    assert is_model_file(path)
    model = only(path)
    assert model.label == LABELS[name]
    low, high = (model.pressure_hpa.tolist().index(level) for level in (500, 400))
    thickness_m = 29.27 * (model.temperature_k[low] + model.temperature_k[high]) / 2 * np.log(500 / 400)
    assert np.abs(model.height_m[high] - model.height_m[low] - thickness_m).mean() < 4
    assert np.isnan(model.humidity_percent).all() == (name == ERA5_NEW)


@pytest.mark.parametrize("name", [NAM, GFS_CUT, "gfs.t12z.pgrbf120.2p5deg.grib2", "hrrr_tmp700mb.grib2"])
def test_grids_agree_with_the_positions_that_eccodes_computes(shared, name):
    path = shared / "nwp" / name
    grid, opened = grib_fields(path)[0].grid, messages(path)
    message = next(opened)
    lat, lon = (eccodes.codes_get_array(message, key)[::37] for key in ("latitudes", "longitudes"))
    placement = place(grid, lat, lon)
    rows, columns = np.divmod(np.arange(grid.rows * grid.columns)[::37], grid.columns)
    assert np.abs(placement.row - rows).max() < 0.01
    assert np.abs(placement.column - columns).max() < 0.01


def test_humidity_on_its_own_axis_lands_on_the_right_level(shared):
    path = shared / "nwp/GFS_test.nc"
    model = only(path)
    with xr.open_dataset(path, decode_times=False) as source:
        expected = source.Relative_humidity_isobaric.sel(isobaric5=85000).values[0]
    level = model.pressure_hpa.tolist().index(850)
    warm = model.temperature_k[level] > 274
    assert model.humidity_percent[level][warm] == pytest.approx(expected[warm], abs=0.01)


def test_era5_humidity_over_ice_converts_to_what_its_specific_humidity_gives(shared, tmp_path):
    path = shutil.copyfile(shared / "nwp" / ERA5_OLD, tmp_path / "no-q.nc")
    with netCDF4.Dataset(path, "a") as dataset:
        dataset.renameVariable("q", "unused")
    from_specific, from_relative = only(shared / "nwp" / ERA5_OLD), only(path)
    cold = (from_specific.temperature_k < 265) & (from_specific.pressure_hpa >= 250)[:, None, None]
    assert np.abs(from_specific.humidity_percent - from_relative.humidity_percent)[cold].mean() < 0.3


def test_gfs_has_snow_in_siberia_and_on_the_arctic_but_not_on_the_atlantic(shared):
    model = only(shared / "nwp/gfs.t12z.pgrbf120.2p5deg.grib2")
    at = place(model.grid, np.array([60.0, 85.0, 30.0]), np.array([100.0, -150.0, -40.0]))
    snow = model.surface[SurfaceField.SNOW_FRACTION][
        at.row.round().astype(int), at.column.round().astype(int)
    ]
    assert snow == pytest.approx([1, 1, 0], abs=0.05)


def write_era5_grib(path, rows=5, columns=7, **keys):
    """GRIB 1, as the Climate Data Store serves it; temperature rises by 0.01 K a column."""
    fields = [("skt", 0, 290.0), ("z", 0, 980.665), ("sd", 0, 0.005)]
    for hpa, kelvin, metres in zip(ICAO_HPA[2:6], ICAO_K[2:6], ICAO_M[2:6], strict=True):
        fields += [("t", int(hpa), kelvin), ("z", int(hpa), metres * 9.80665)]
    keys = {
        "marsClass": "ea", "dataDate": 20240121, "dataTime": 600, "Ni": columns, "Nj": rows,
        "bitsPerValue": 16,
        "latitudeOfFirstGridPointInDegrees": 52, "latitudeOfLastGridPointInDegrees": 48,
        "longitudeOfFirstGridPointInDegrees": -3, "longitudeOfLastGridPointInDegrees": 3,
    } | keys  # fmt: skip
    with path.open("wb") as file:
        for name, level, value in fields:
            message = eccodes.codes_grib_new_from_samples(f"regular_ll_{'pl' if level else 'sfc'}_grib1")
            for key, setting in (keys | {"shortName": name, "level": level}).items():
                eccodes.codes_set(message, key, setting)
            eccodes.codes_set_values(
                message, np.tile(value + 0.01 * np.arange(columns) * (name == "t"), rows)
            )
            eccodes.codes_write(message, file)
            eccodes.codes_release(message)
    return path


def test_era5_grib_across_greenwich_is_read_in_its_own_units(tmp_path):
    model = only(write_era5_grib(tmp_path / "era5.grib"))
    assert model.label == "ERA5 2024-01-21T06:00Z"
    assert model.height_m[:, 0, 0] == pytest.approx(ICAO_M[2:6], abs=0.1)
    assert model.surface[SurfaceField.TERRAIN_M] == pytest.approx(100, abs=0.01)
    assert model.surface[SurfaceField.SNOW_FRACTION] == pytest.approx(0.5, abs=0.01)
    at = place(model.grid, np.array([51.0]), np.array([358.5]))
    assert (at.row, at.column) == (pytest.approx(1), pytest.approx(1.5))


def test_a_fine_grid_is_thinned_without_moving(tmp_path):
    model = only(write_era5_grib(tmp_path / "fine.grib", rows=161, columns=241))
    assert model.grid.shape == (54, 81)
    column = place(model.grid, np.array([50.0]), np.array([0.0])).column[0]
    assert model.temperature_k[0, 0, round(column)] == pytest.approx(ICAO_K[2] + 1.2, abs=0.002)


def test_era5s_surface_file_joins_its_pressure_file_but_is_not_enough_alone(shared, tmp_path):
    levels, surface = shared / "nwp" / ERA5_NEW, tmp_path / "surface.nc"
    with xr.open_dataset(levels) as source:
        skin = source.t.isel(pressure_level=0, drop=True).drop_vars("expver") * 0 + 266
        skin.rename("skt").to_netcdf(surface)
    time = datetime(2020, 2, 23, 17, tzinfo=UTC)
    (model,) = near([surface, levels], 42, -88, time)
    assert (model.surface[SurfaceField.SKIN_TEMPERATURE_K] == 266).all()
    with pytest.raises(InputError, match=r"surface\.nc: not enough.*on no pressure level"):
        near([surface], 42, -88, time)


def test_only_the_times_around_the_image_are_taken_from_a_long_file(shared, tmp_path):
    with xr.open_dataset(shared / "nwp" / ERA5_OLD) as source:
        cut = source[["t", "z"]].isel(longitude=slice(3), latitude=slice(3)).drop_encoding()
        hours = [cut.assign_coords(time=cut.time + np.timedelta64(hour, "h")) for hour in range(5)]
        both = xr.concat(hours, "time")
        # Recent ERA5 has an axis for its two releases, of which one is empty.
        xr.concat([both, both * np.nan], "expver").to_netcdf(tmp_path / "long.nc")
    models = near([tmp_path / "long.nc"], 21.3, -107, datetime(2018, 3, 27, 15, 20, tzinfo=UTC))
    assert [model.valid_time.hour for model in models] == [15, 16]
    assert np.isfinite(models[0].temperature_k).all()


def test_thredds_netcdf_on_a_lambert_grid(tmp_path):
    crs = CRS("+proj=lcc +lat_1=25 +lat_0=25 +lon_0=-95 +R=6371229")
    shape, mapping = ("time1", "isobaric", "y", "x"), {"grid_mapping": "Lambert"}
    ones = np.ones((1, 1, 3, 4))
    mapping_attributes = {key: value for key, value in crs.to_cf().items() if key != "crs_wkt"}
    xr.Dataset(
        {
            "Temperature_isobaric": (shape, ICAO_K[:, None, None] * ones, mapping),
            "Geopotential_height_isobaric": (shape, ICAO_M[:, None, None] * ones, mapping),
            "Lambert": ((), 0, mapping_attributes),
        },
        {
            "time1": ("time1", [2.0], {"units": "Hour since 2024-01-21T04:00:00Z"}),
            "isobaric": ("isobaric", ICAO_HPA * 100, {"units": "Pa"}),
            "y": ("y", [1500.0, 1520, 1540], {"units": "km"}),
            "x": ("x", [0.0, 20, 40, 60], {"units": "km"}),
        },
    ).to_netcdf(tmp_path / "rap.nc")
    model = only(tmp_path / "rap.nc")
    lon, lat = Proj(crs)(np.array([30e3]), np.array([1540e3]), inverse=True)
    at = place(model.grid, lat, lon)
    assert (model.valid_time.hour, at.row, at.column) == (6, pytest.approx(2), pytest.approx(1.5))


def test_one_level_is_refused_with_what_is_needed(shared):
    with pytest.raises(InputError, match=r"hrrr_tmp700mb.*only at 700 hPa.*at least 4"):
        read_model(shared / "nwp/hrrr_tmp700mb.grib2")


def test_a_file_is_refused_beyond_six_hours_or_off_the_scene(shared):
    paths, valid = [shared / "nwp" / GFS_CUT], datetime(2020, 7, 21, 12, tzinfo=UTC)
    assert len(near(paths, 52, 19, valid + timedelta(hours=6))) == 1
    with pytest.raises(InputError, match=r"f000: .*2020-07-21 12:00 UTC, 6.5 hours from"):
        near(paths, 52, 19, valid - timedelta(hours=6.5))
    with pytest.raises(InputError, match="f000: it does not cover"):
        near(paths, 40, -100, valid)


@pytest.mark.parametrize("name", [NAM, ERA5_OLD, ERA5_NEW])
def test_a_cut_download_is_refused(shared, tmp_path, name):
    content = (shared / "nwp" / name).read_bytes()
    (tmp_path / "cut").write_bytes(content[: len(content) * 9 // 10])
    with pytest.raises(InputError, match=r"cut: .*truncated"):
        list(read_model(tmp_path / "cut"))


def test_temperatures_in_celsius_are_refused(shared, tmp_path):
    with xr.open_dataset(shared / "nwp" / ERA5_OLD) as source:
        source.assign(t=source.t - 273.15).drop_encoding().to_netcdf(tmp_path / "celsius.nc")
    with pytest.raises(InputError, match="not those of air"):
        only(tmp_path / "celsius.nc")


def test_other_files_are_not_taken_for_models(shared):
    folders = ("abi/california-night", "imagers", "metar", "nwp/idx", "pixels", "reports/text")
    assert [path for folder in folders for path in (shared / folder).iterdir() if is_model_file(path)] == []
    with pytest.raises(InputError, match="absent: no such file"):
        read_model(shared / "absent")
