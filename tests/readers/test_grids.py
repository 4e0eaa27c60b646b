"""The units of ABI's x and y, and cuts of one scan."""

import shutil

import netCDF4
import numpy as np
import pytest
import xarray as xr

from processing.errors import InputError
from processing.readers.imagery import group_scenes, identify, read_scene

HEIGHT_M = 35786023.0


def restated(shared, tmp_path, units, per_metre):
    path = shutil.copyfile(next((shared / "faults/abi/metres").glob("*C14*")), tmp_path / "band.nc")
    with netCDF4.Dataset(path, "a") as file:
        for name in "xy":
            file[name][:] *= per_metre
            file[name].units = units
    return [path]


@pytest.mark.parametrize(
    ("units", "per_metre"),
    [
        ("m", 1),
        ("Meters", 1),
        ("km", 1e-3),
        ("microradian", 1e6 / HEIGHT_M),
        ("degrees", np.degrees(1 / HEIGHT_M)),
    ],
)
def test_x_and_y_give_the_same_grid_in_any_unit(shared, tmp_path, units, per_metre):
    assert (
        read_scene(restated(shared, tmp_path, units, per_metre)).grid
        == read_scene([shared / "faults/abi/base"]).grid
    )


@pytest.mark.parametrize(("units", "per_metre"), [("feet", 3.28), ("rad", 1), ("", 1), ("m", 1 / HEIGHT_M)])
def test_unknown_or_false_units_are_refused(shared, tmp_path, units, per_metre):
    with pytest.raises(InputError, match=r"band.nc.*\bx "):
        read_scene(restated(shared, tmp_path, units, per_metre))


def test_cuts_are_sorted_apart_and_are_not_read_as_one(shared):
    folders = [shared / "faults/abi" / name for name in ("base", "east", "west")]
    assert sorted(map(sorted, group_scenes(folders))) == [sorted(folder.iterdir()) for folder in folders]
    with pytest.raises(InputError, match="cuts"):
        read_scene(folders[1:])


def test_cuts_of_another_imager_are_told_apart(shared, tmp_path):
    source = next((shared / "imagers").glob("Meteosat-10*"))
    with xr.open_dataset(source, decode_times=False) as image:
        for name, columns in (("west", slice(0, 100)), ("east", slice(100, 200))):
            (tmp_path / name).mkdir()
            image.isel(x=columns).to_netcdf(tmp_path / name / source.name)
    groups = group_scenes([tmp_path / "west", tmp_path / "east"])
    assert len({identify(group).extent for group in groups}) == 2
