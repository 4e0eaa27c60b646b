import netCDF4
import numpy as np
import pytest
import xarray as xr

from processing.errors import InputError
from processing.observations.microwave import NO_FOOTPRINT, Microwave
from processing.readers.microwave import MAX_FOOTPRINTS, is_microwave_file, read_microwave

NOON = np.datetime64("2004-07-13T12:00:00", "ns")
NOON_S = 1089720000.0


def grid():
    cell = ("lat", "lon")
    return xr.Dataset(
        {
            "liquid_water_path": (cell, [[0.1, 0.2], [np.nan, -999.0]], {"units": "kg m**-2"}),
            "water_temperature": (cell[::-1], [[-5.0, 0.0], [7.0, 0.0]], {"units": "degC"}),
            "rain": (cell, [[0.0, 0.0], [2.5, 0.0]]),
        },
        coords={"lat": [-35.0, -35.5], "lon": [180.0, 310.0], "time": NOON},
    )


def saved(dataset, folder, **options):
    dataset.to_netcdf(folder / "water.nc", **options)
    return folder / "water.nc"


@pytest.mark.parametrize("units", ["hours since 2004-07-01", "nanoseconds since 2004-07-13"])
def test_a_grid_is_read_in_our_units_without_its_fill(tmp_path, units):
    path = saved(grid(), tmp_path, encoding={"time": {"units": units}})
    microwave = read_microwave(path)
    assert is_microwave_file(path)
    assert microwave.liquid_water_path_g_m2 == pytest.approx([100, 200, np.nan], nan_ok=True)
    assert microwave.water_temperature_k == pytest.approx([268.15, 280.15, 273.15])
    assert microwave.rain.tolist() == [0, 0, 1]
    assert microwave.start_s == microwave.end_s == NOON_S


def test_a_pixel_takes_the_footprint_that_covers_it_at_its_time(tmp_path):
    noon = read_microwave(saved(grid(), tmp_path))
    later = read_microwave(saved(grid().assign_coords(time=NOON + np.timedelta64(2, "h")), tmp_path))
    lat, lon = np.array([-35.0, -35.0, -35.2, -35.0, -35.0]), np.array([-179.97, -50.0, -50.0, -50.0, -50.0])
    times_s = NOON_S + np.array([0, 600, 0, 3600, 7200])
    found = Microwave.joined([noon, later]).footprint_of(lat, lon, times_s)
    assert found.tolist() == [0, 1, NO_FOOTPRINT, NO_FOOTPRINT, 4]


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda d: d.drop_vars("rain"), "needs the variable rain"),
        (lambda d: d.assign(rain=("other", [0, 1, 0])), "rain has dimensions"),
        (lambda d: d.assign(rain=("lat", ["no", "yes"])), "rain does not hold numbers"),
        (lambda d: d.assign(water_temperature=d.water_temperature.assign_attrs(units="F")), "units 'F'"),
        (lambda d: d.assign_coords(time=3.0), "time has units ''"),
        (lambda d: d.assign_attrs(footprint_km="wide"), "footprint_km"),
        (lambda d: d.assign_coords(lat=[95.0, 96.0]), "no footprint"),
    ],
)
def test_a_bad_file_is_refused_with_its_name_and_the_cause(tmp_path, spoil, cause):
    with pytest.raises(InputError, match=f"water.nc: .*{cause}"):
        read_microwave(saved(spoil(grid()), tmp_path))


def test_too_many_footprints_are_refused_unread(tmp_path):
    with netCDF4.Dataset(tmp_path / "huge.nc", "w") as dataset:
        dataset.createDimension("footprint", MAX_FOOTPRINTS + 1)
        dataset.createVariable("liquid_water_path", "f4", "footprint", compression="zlib")
    with pytest.raises(InputError, match="split the file"):
        read_microwave(tmp_path / "huge.nc")


def test_other_files_are_not_taken_for_microwave(tmp_path):
    (tmp_path / "notes.txt").write_text("liquid_water_path")
    assert not is_microwave_file(tmp_path / "notes.txt")
    assert not is_microwave_file(saved(grid().drop_vars("water_temperature"), tmp_path))
