"""`rimecast retrieve` and `rimecast compare`. No test here may touch the database."""

import csv
import json

import numpy as np
import pytest
import xarray as xr
from django.core.management import CommandError, call_command

from tests.readers.abi_writer import write_cmip


def test_a_scene_is_written_on_its_own_grid_with_progress(shared, tmp_path, capsys):
    out = tmp_path / "idaho.nc"
    call_command("retrieve", shared / "abi/california-night", "--out", out, "--bbox", "-114,43,-112,45")
    with xr.open_dataset(out) as result:
        assert result.attrs["platform"] == "GOES-17"
        assert result.lat[0, 0] > result.lat[-1, 0] > 42
        assert (result.icing_threat == 6).any()
    printed = capsys.readouterr()
    assert "100%" in printed.err
    assert not printed.out


def test_a_table_is_written_row_for_row(tmp_path):
    table, out = tmp_path / "in.csv", tmp_path / "out.csv"
    table.write_text(
        "time,lat,lon,platform,bt_11\n" + "".join(f"2024-01-15T06:00Z,30,-60,G16,{k}\n" for k in (220, 292))
    )
    call_command("retrieve", table, "--out", out)
    with out.open() as file:
        assert [row["cloud_phase"] for row in csv.DictReader(file)] == ["4", "0"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["band7.nc", "--out", "out.nc"], "no 11 um band"),
        (["absent.nc", "--out", "out.nc"], "no such file"),
        (["text.nc", "--out", "out.nc"], "not a netCDF file"),
        (["scene.nc.gz", "--out", "out.nc"], "unpack it first"),
        (["pixels.csv", "band14.nc", "--out", "out.csv"], "must be the only input"),
        (["pixels.csv", "--out", "out.nc"], "written as CSV"),
        (["band14.nc", "--out", "band14.nc"], "would overwrite"),
        ([".", "--out", "band7.nc"], "would overwrite"),
        (["band14.nc", "--out", "absent/out.nc"], "does not exist"),
        (["band14.nc", "--out", "out.csv"], "written as netCDF"),
        (["band14.nc", "--out", "out.nc", "--bbox", "1,2"], "four numbers"),
    ],
)
def test_bad_input_gives_status_2_and_changes_nothing(tmp_path, monkeypatch, arguments, cause):
    for band in (7, 14):
        write_cmip(tmp_path, band, np.full((2, 2), 280.0))
    for name in ("text.nc", "scene.nc.gz", "pixels.csv"):
        (tmp_path / name).write_text("hello")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    monkeypatch.chdir(tmp_path)
    with pytest.raises(CommandError, match=cause) as failure:
        call_command("retrieve", *arguments)
    assert failure.value.returncode == 2
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_our_mask_is_scored_against_noaas(shared, tmp_path, capsys):
    folder, out = shared / "abi/east-coast-dawn", tmp_path / "dawn.nc"
    (mask,) = folder.glob("*ACM*")
    call_command("retrieve", folder, "--out", out)
    call_command("compare", out, mask, "--json")
    scores = json.loads(capsys.readouterr().out)["cloud_mask"]
    assert scores["pixels"] == 250_000
    # Calling everything clear agrees with NOAA on 0.72 of this scene.
    assert scores["agreement"] > 0.8
    call_command("compare", out, mask)
    assert f"{scores['agreement']:.3f}" in capsys.readouterr().out


def test_results_on_two_grids_give_status_2(shared):
    masks = [next((shared / "abi" / name).glob("*ACM*")) for name in ("east-coast-dawn", "cloud-mask-only")]
    with pytest.raises(CommandError, match="not on one grid") as failure:
        call_command("compare", *masks)
    assert failure.value.returncode == 2
