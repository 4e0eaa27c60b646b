"""`rimecast export`, and the same over HTTP."""

import csv
import os
import subprocess
import sys

import numpy as np
import pytest
import xarray as xr
import zarr
from compliance_checker.suite import CheckSuite
from django.core.management import CommandError, call_command

from processing.core.region import parse_region
from processing.outlook.records import ANSWER_NAMES
from tests.export.conftest import ASKED, export, mark_thinned, opened
from tests.factories import geostationary_grid
from tests.outlook.conftest import DECK, at_minute, model, sky
from tests.serving.conftest import by_pyproj, noise, published
from webapp.downloads.export import running

FORMATS = pytest.mark.parametrize("name", ["cube.nc", "cube.zarr"])


def cf_faults(path):
    CheckSuite.load_all_available_checkers()
    suite = CheckSuite()
    with suite.load_dataset(str(path)) as dataset:
        results, errors = suite.run_all(dataset, ["cf:1.11"], skip_checks=[])["cf:1.11"]
    assert len(results) > 5
    faults = [message for result in results if result.value[0] < result.value[1] for message in result.msgs]
    return [*errors, *(fault for fault in faults if not (path.is_dir() and 'end with ".nc"' in fault))]


def as_sample_prints(variable, value):
    if np.isnan(value):
        return ""
    meanings = variable.attrs.get("flag_meanings", "").split()
    if "flag_masks" in variable.attrs:
        return " ".join(word for word, bit in zip(meanings, variable.flag_masks, strict=True) if value & bit)
    return meanings[list(variable.flag_values).index(value)] if meanings else f"{value + 0:g}"


def assert_agrees_with_sample(cube, tmp_path, *options):
    picked = {
        name: np.random.default_rng(size).integers(size, size=1500) for name, size in cube.sizes.items()
    }
    cells = cube.isel({name: xr.DataArray(index, dims="row") for name, index in picked.items()})
    track = cells.to_dataframe()[["time", "lat", "lon", "altitude"]].rename(
        columns={"altitude": "altitude_ft"}
    )
    track.to_csv(tmp_path / "in.csv", index=False, date_format="%FT%TZ")
    call_command("sample", tmp_path / "in.csv", "--out", tmp_path / "out.csv", *options)
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text().splitlines()))
    for name in ANSWER_NAMES:
        variable = cells[name]
        printed = [row[name].removesuffix(".0") for row in rows]
        assert [as_sample_prints(variable, value) for value in variable.values] == printed, name
    return rows


@FORMATS
@pytest.mark.filterwarnings("ignore:The ioos_sos checker")
def test_it_opens_in_xarray_passes_the_cf_checker_and_agrees_with_sample(weather, tmp_path, name):
    if name == "cube.nc":
        model(humidity=60)
    assert "4 of 4 pieces" in export(tmp_path / name)
    cube = opened(tmp_path / name)
    assert dict(cube.chance.sizes) == {"time": 2, "altitude": 3, "lat": 40, "lon": 140}
    assert (cube.lon[0], cube.lat[-1], cube.time[1]) == (-91.975, 41.975, np.datetime64("2024-01-15T18:40"))
    assert cf_faults(tmp_path / name) == []
    rows = assert_agrees_with_sample(cube, tmp_path)
    assert {row["status"] for row in rows} >= {"ok", "below_ground"} | (
        {"unknown", "no_data"} if "zarr" in name else set()
    )
    assert {row["severity"] for row in rows} >= {"none", "light"}
    assert not list(tmp_path.glob("*.partial"))


def test_a_lead_holds_back_what_came_later(weather, tmp_path):
    sky(DECK, time=at_minute(35))
    export(tmp_path / "lead.nc", lead_minutes=30)
    cube = opened(tmp_path / "lead.nc")
    assert not (cube.status[0] == 0).any()
    rows = assert_agrees_with_sample(cube.isel(time=[1]), tmp_path, "--known-at", at_minute(10).isoformat())
    assert "observed" not in {row["basis"] for row in rows}


@pytest.mark.parametrize("box", ["179,49.5,-179,50.5", "179,49.5,181,50.5"])
def test_a_box_may_cross_the_antimeridian(tmp_path, box):
    sky(DECK, grid=geostationary_grid(50, 180, 96, 96, satellite_lon=-137))
    export(tmp_path / "cube.nc", bbox=box)
    cube = opened(tmp_path / "cube.nc")
    assert np.allclose(cube.lon, np.arange(179.025, 181, 0.05))
    assert (cube.chance.sel(altitude=9500, lon=slice(179.7, 180.3))[0, 8:12] > 0.5).all()
    assert_agrees_with_sample(cube, tmp_path)


@FORMATS
@pytest.mark.filterwarnings("ignore:The ioos_sos checker")
def test_layers_are_the_pixel_under_each_cells_middle(tmp_path, name):
    grid = geostationary_grid()
    published(grid=grid, top_height=noise(grid), cloud_emissivity=0.5, quality=3, icing_threat=4)
    layers = "top_height,icing_threat,cloud_emissivity,quality"
    export(tmp_path / name, layers=layers, altitudes_ft=None, end=at_minute(80).isoformat())
    cube = opened(tmp_path / name)
    expected = by_pyproj(grid, noise(grid), cube.lat.values[:, None], cube.lon.values)
    inside = np.isfinite(expected)
    assert (cube.top_height[1].values == expected)[inside].mean() > 0.99
    assert np.array_equal(cube.icing_threat[1], np.where(inside, 4, -9))
    assert np.array_equal(cube.image_age_minutes[1], np.where(inside, 40, np.nan), equal_nan=True)
    assert cube.cloud_emissivity.max() == pytest.approx(0.5)
    assert (cube.icing_threat[2] == -9).all()  # the image is too old by then
    assert cf_faults(tmp_path / name) == []


def test_a_layer_that_was_not_kept_is_refused_before_any_work(client, weather, tmp_path):
    mark_thinned(weather, "icing_threat", "blended_threat")
    with pytest.raises(CommandError, match="thinned, and no longer has optical_depth"):
        export(tmp_path / "cube.nc", layers="optical_depth", altitudes_ft=None)
    with pytest.raises(CommandError, match="thinned"):
        export(tmp_path / "cube.nc", layers="blended_threat")
    assert not list(tmp_path.glob("cube*"))
    answer = client.get("/api/v1/export.nc", {**ASKED, "altitudes_ft": [], "layers": "optical_depth"})
    assert (answer.status_code, "thinned" in answer.json()["detail"]) == (400, True)


@pytest.fixture
def made(monkeypatch):
    """The pieces that were worked out. The third is interrupted."""
    numbers, piece_values = [], running.piece_values

    def count(request, piece):
        numbers.append(piece.number)
        if len(numbers) == 3:
            raise KeyboardInterrupt
        return piece_values(request, piece)

    monkeypatch.setattr(running, "piece_values", count)
    return numbers


@FORMATS
def test_it_resumes_and_until_then_nothing_reads_as_no_icing(weather, tmp_path, made, name, settings):
    out = tmp_path / name
    with pytest.raises(KeyboardInterrupt):
        export(out)
    assert not out.exists()
    unfinished = opened(tmp_path / f"{name}.partial/unfinished.zarr", consolidated=False)
    step, column = divmod(made[2], 2)
    unwritten = unfinished.isel(time=step, lon=128 * column).drop_vars("sources")
    assert all(variable.isnull().all() for variable in unwritten.values())
    assert "rimecast_unfinished" in unfinished.attrs

    with pytest.raises(CommandError, match="unfinished export with step_minutes 40, not 20"):
        export(out, step_minutes=20)
    settings.REGION = parse_region("hawaii")
    with pytest.raises(CommandError, match="unfinished export with RIMECAST_REGION"):
        export(out)
    settings.REGION = None
    assert "Resuming: 2 pieces" in export(out)
    assert sorted(made[:2] + made[3:]) == [0, 1, 2, 3]
    assert "already finished" in export(out)
    with pytest.raises(CommandError, match="another export"):
        export(out, sources="model")
    export(tmp_path / "whole.nc")
    xr.testing.assert_equal(opened(out), opened(tmp_path / "whole.nc").drop_vars(["crs"] * out.is_dir()))


@pytest.mark.parametrize("theirs", ["cube.nc", "cube.zarr", "cube.zarr/.zgroup", "cube.nc.partial/notes"])
def test_what_is_not_ours_is_left_alone(tmp_path, theirs):
    path = tmp_path / theirs
    path.parent.mkdir(exist_ok=True)
    path.write_text('{"zarr_format": 2}')
    with pytest.raises(CommandError, match="another name") as refusal:
        export(tmp_path / theirs.split("/")[0].removesuffix(".partial"))
    assert refusal.value.returncode == 2
    assert [file.read_text() for file in tmp_path.rglob("*") if file.is_file()] == ['{"zarr_format": 2}']


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"end": "2020-01-01"}, "after the end"),
        ({"end": "2190-01-01"}, "limit"),
        ({"resolution_deg": "nan"}, "resolution"),
        ({"bbox": "0,0,0.01,1"}, "smaller than one cell"),
        ({"altitudes_ft": "0:30000:1"}, "at most 128"),
        ({"altitudes_ft": "9000:3000"}, "whole feet"),
        ({"layers": "rgb"}, "not a layer"),
        ({"layers": "chance,top_height"}, "not both"),
        ({"layers": "large_drops"}, "Add status"),
        ({"layers": "top_height"}, "only blended_threat"),
        ({"lead_minutes": 5, "known_at": "2024-01-15"}, "not both"),
    ],
)
def test_a_bad_request_is_refused_with_its_cause(client, tmp_path, change, cause):
    with pytest.raises(CommandError, match=cause):
        export(tmp_path / "cube.nc", **change)
    assert client.get("/api/v1/export.nc", ASKED | change).status_code == 400
    assert not list(tmp_path.iterdir())


def test_a_box_goes_at_most_once_around(tmp_path):
    with pytest.raises(CommandError, match="more than once around"):
        export(tmp_path / "cube.nc", bbox="-180,0,360,9")


def test_a_cluster_needs_its_extra(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(CommandError, match=r"rimecast\[cluster\]"):
        export(tmp_path / "cube.nc", threads=None, scheduler="tcp://127.0.0.1:1")


def test_an_export_of_nothing_says_so(client, tmp_path):
    assert "nothing stored covers" in export(tmp_path / "cube.nc", layers="chance")
    cube = opened(tmp_path / "cube.nc")
    assert set(cube) == {"crs", "status", "chance"}
    assert (cube.status >= 2).all()
    assert client.get("/api/v1/export.nc", ASKED).status_code == 404


def test_a_download_is_what_the_command_writes(client, weather, tmp_path):
    export(tmp_path / "cube.nc")
    for name in ("export.nc", "export.zarr.zip"):
        (tmp_path / name).write_bytes(client.get(f"/api/v1/{name}", ASKED).getvalue())
    cube = opened(tmp_path / "cube.nc")
    xr.testing.assert_identical(opened(tmp_path / "export.nc"), cube)
    xr.testing.assert_equal(
        xr.open_zarr(zarr.storage.ZipStore(tmp_path / "export.zarr.zip")), cube.drop_vars("crs")
    )
    for change in ({"bbox": "-180,-90,180,90"}, {"end": "2024-02-15"}):
        assert "the limit is" in client.get("/api/v1/export.nc", ASKED | change).json()["detail"]


def test_a_killed_export_goes_on_on_a_cluster_of_two_workers_with_the_same_values(tmp_path):
    command = [sys.executable, "-m", "tests.export.on_a_cluster"]
    subprocess.run(command, env=os.environ | {"RIMECAST_HOME": str(tmp_path)}, check=True, timeout=600)
    here = opened(tmp_path / "here.nc")
    assert here.chance.max() > 0.5
    xr.testing.assert_identical(opened(tmp_path / "cluster.nc"), here)
    xr.testing.assert_equal(opened(tmp_path / "killed.zarr"), here.drop_vars("crs"))
