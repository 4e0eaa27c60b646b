import csv
import io
import json
import threading
from datetime import timedelta

import numpy as np
import pytest
import xarray as xr
from django.utils import timezone
from PIL import Image

from processing.products.layers import LAYERS
from processing.raster.annotated import bar_labels
from processing.raster.extent import Box
from tests.factories import NOON, geostationary_grid
from tests.serving.conftest import body, centres, colour_of, full_disk, noise, published, rgba
from webapp import store
from webapp.downloads import images, series, statistics, subsets, turns

GRID = geostationary_grid(rows=150, columns=200)
BOX = Box(-89, 40.5, -87.5, 42)
BBOX = ",".join(map(str, BOX))


@pytest.mark.parametrize(
    ("header", "part"),
    [("bytes=0-99", slice(0, 100)), ("bytes=500-", slice(500, None)), ("bytes=-16", slice(-16, None))],
)
def test_a_cog_is_served_by_range(client, header, part):
    scene = published(grid=GRID, top_height=noise(GRID))
    whole = store.get(scene.stored.key("top_height"))
    response = client.get(f"/api/v1/scenes/{scene.id}/top_height.tif", headers={"Range": header})
    first, stop, _ = part.indices(len(whole))
    assert response.status_code == 206
    assert response["Content-Range"] == f"bytes {first}-{stop - 1}/{len(whole)}"
    assert body(response) == whole[part]


def test_other_ranges_give_the_whole_file_or_416(client):
    scene = published(top_height=1000)
    path, whole = f"/api/v1/scenes/{scene.id}/top_height.tif", store.get(scene.stored.key("top_height"))
    for headers in (
        {},
        {"Range": "bytes=9-3"},
        {"Range": "bytes=0-1,5-6"},
        {"Range": "bytes=0-9", "If-Range": '"old"'},
    ):
        assert body(client.get(path, headers=headers)) == whole
    beyond = client.get(path.replace(scene.id, scene.address), headers={"Range": f"bytes={len(whole)}-"})
    assert (beyond.status_code, beyond.get("Cache-Control")) == (416, None)
    assert client.head(path)["Content-Length"] == str(len(whole))


def test_a_file_of_a_mosaic_is_refused_with_its_scenes(client):
    ids = [published(platform=name).id for name in ("GOES-18", "GOES-19")]
    response = client.get("/api/v1/scenes/latest/icing_threat.tif")
    assert response.status_code == 400
    assert all(name in response.json()["detail"] for name in ids)


def test_a_subset_holds_the_box_with_units_flags_and_provenance(client, tmp_path):
    field = noise(GRID)
    scene = published(grid=GRID, top_height=field, optical_depth=3, rgb=90)
    query = {"bbox": BBOX, "layers": "top_height, icing_threat,rgb"}
    (tmp_path / "cut.nc").write_bytes(body(client.get(f"/api/v1/scenes/{scene.id}/data.nc", query)))

    with xr.open_dataset(tmp_path / "cut.nc") as cut:
        inside = BOX.contains(cut.lat.values, cut.lon.values)
        np.testing.assert_array_equal(cut.top_height.values[inside], field[BOX.contains(*centres(GRID))])
        assert inside.mean() > 0.5
        assert "optical_depth" not in cut
        assert cut.rgb.shape == (3, *inside.shape)
        assert cut.top_height.units == "m"
        assert -9 in cut.icing_threat.flag_values
        assert json.loads(cut.provenance)["scene"] == scene.id


@pytest.mark.parametrize(
    ("module", "limit", "path"),
    [
        (subsets, "MAX_SUBSET_VALUES", "scenes/latest/data.nc"),
        (statistics, "MAX_STATISTICS_PIXELS", f"scenes/latest/statistics/?bbox={BBOX}"),
        (series, "MAX_SERIES_VALUES", "series.csv?lat=41&lon=-88"),
    ],
)
def test_a_request_over_its_limit_is_refused_unread(client, monkeypatch, module, limit, path):
    published(grid=GRID)
    store.delete_prefix("scenes")
    monkeypatch.setattr(module, limit, 3)
    response = client.get(f"/api/v1/{path}")
    assert response.status_code == 400
    assert "limit is 3" in response.json()["detail"]


@pytest.mark.parametrize(
    ("path", "cause"),
    [
        ("scenes/latest/data.nc?bbox=10,40,11,41", "misses"),
        ("scenes/latest/data.nc?bbox=nan,1,2,3", "bbox"),
        ("scenes/latest/data.nc?layers=../secret", "not a layer"),
        ("scenes/latest/data.nc?layers=top_height", "no layer"),
        ("scenes/latest/rgb.png?width=3001", "3000"),
        ("scenes/latest/rgb.png?bbox=-88,41,-88,41", "at least"),
        ("scenes/latest/rgb.png?bbox=0,86,10,89", "at least"),
        ("loop/rgb.gif?frames=49", "48"),
        ("series.csv?lat=41", "lon"),
        ("series.csv?lat=41&lon=-88&start=2024-02-01&end=2024-01-01", "after"),
    ],
)
def test_a_bad_download_gets_its_cause(client, path, cause):
    published()
    response = client.get(f"/api/v1/{path}")
    assert response.status_code == 400
    assert cause in response.json()["detail"]


@pytest.mark.database
def test_a_series_has_a_row_for_each_covering_image(client):
    published(NOON + timedelta(minutes=5), icing_threat=-7, optical_depth=np.nan)
    published(NOON, icing_threat=3, optical_depth=12.34)
    published(NOON, geostationary_grid(lat=30), sector="meso1")
    published(NOON, is_sample=True)
    response = client.get("/api/v1/series.csv?lat=41&lon=-88&layers=icing_threat,optical_depth")
    rows = csv.DictReader(io.StringIO(body(response).decode()))
    assert [(row["time"], row["icing_threat"], row["optical_depth"]) for row in rows] == [
        ("2024-01-15T18:00:00Z", "3", "12.34"),
        ("2024-01-15T18:05:00Z", "-7", ""),
    ]


def test_a_picture_drawn_in_strips_is_the_same(client, monkeypatch):
    published(grid=GRID, icing_threat=noise(GRID, 7) - 1)
    address = "/api/v1/scenes/latest/icing_threat.png?width=600"
    whole = body(client.get(address))
    monkeypatch.setattr(images, "STRIP_PIXELS", 600 * 256)
    assert body(client.get(address)) == whole


def test_downloads_beyond_those_that_may_wait_are_refused_at_once(client, monkeypatch):
    published(grid=GRID)
    monkeypatch.setattr(turns, "_places", threading.BoundedSemaphore(1))
    with turns.turn():
        assert client.get("/api/v1/scenes/latest/data.nc").status_code == 429
    monkeypatch.setattr(turns, "_files", [])
    monkeypatch.setattr(turns, "MAX_FILES_BEING_SENT", 1)
    unread = client.get("/api/v1/scenes/latest/data.nc")
    assert client.get("/api/v1/scenes/latest/data.nc").status_code == 429
    body(unread)
    assert body(client.get("/api/v1/scenes/latest/data.nc"))


def test_netcdf_written_in_strips_has_every_row(client, monkeypatch, tmp_path):
    field = noise(GRID)
    field[64:128] = np.nan
    published(grid=GRID, top_height=field)
    monkeypatch.setattr(subsets, "STRIP_ROWS", 64)
    (tmp_path / "data.nc").write_bytes(body(client.get("/api/v1/scenes/latest/data.nc")))
    with xr.open_dataset(tmp_path / "data.nc") as data:
        np.testing.assert_allclose(data.top_height, field, atol=1)
        np.testing.assert_allclose(data.lat, centres(GRID)[0], atol=1e-3)
        np.testing.assert_allclose(np.diff(data.y), GRID.y_step)


def test_statistics_are_those_of_the_pixels_in_the_box(client):
    field = noise(GRID)
    field[field < 1000] = np.nan
    published(grid=GRID, top_height=field, icing_threat=np.where(field > 7000, 5, 0))
    inside = field[BOX.contains(*centres(GRID))].astype(float)

    answer = client.get(
        "/api/v1/scenes/latest/statistics/", {"bbox": BBOX, "layers": "top_height,icing_threat"}
    )

    assert (answer.json()["pixels"], answer.json()["covered_share"]) == (inside.size, 1)
    heights, threats = answer.json()["layers"].values()
    assert heights["missing"] == np.isnan(inside).sum()
    assert heights["mean"] == pytest.approx(np.nanmean(inside), rel=1e-5)
    assert heights["median"] == pytest.approx(np.nanmedian(inside), abs=10)
    assert heights["maximum"] == np.nanmax(inside)
    assert {entry["value"]: entry["pixels"] for entry in threats["classes"]}[5] == (inside > 7000).sum()


def test_statistics_with_no_box_are_of_the_whole_image(client):
    path = "/api/v1/scenes/latest/statistics/?layers=top_height"
    published(grid=GRID, top_height=1000)
    assert client.get(path).json()["pixels"] == GRID.rows * GRID.columns


def test_statistics_count_overlapping_scenes_once_and_admit_what_is_uncovered(client):
    published(grid=full_disk(-75.2), platform="GOES-19", top_height=1000)
    published(grid=full_disk(-137.2), platform="GOES-18", top_height=2000)
    path = "/api/v1/scenes/latest/statistics/?layers=top_height&bbox="
    assert client.get(path + "-120,35,-100,45").json()["layers"]["top_height"]["minimum"] == 2000
    beyond = client.get(path + "60,35,70,45").json()
    assert (beyond["pixels"], beyond["covered_share"], beyond["layers"]["top_height"]["mean"]) == (0, 0, None)


@pytest.mark.parametrize(("grid", "bbox"), [(GRID, BBOX), (full_disk(-137.2), "170,45,-150,62")])
def test_an_image_shows_the_layer_with_outlines_title_and_legend(client, grid, bbox):
    published(grid=grid, icing_threat=5)
    response = client.get("/api/v1/scenes/latest/icing_threat.png", {"bbox": bbox, "width": 700})
    image = np.asarray(Image.open(io.BytesIO(body(response))).convert("RGBA"))
    is_heavy = (image == colour_of("icing_threat", 5)).all(axis=-1)
    rows, columns = np.flatnonzero(is_heavy.mean(axis=1) > 0.3), np.flatnonzero(is_heavy.mean(axis=0) > 0.3)
    assert 0.85 < is_heavy[rows][:, columns].mean() < 0.999  # the rest is coast
    assert image[: rows[0], :, 0].min() < 50  # the title's ink
    assert (image[rows[-1] :] == colour_of("icing_threat", 2)).all(axis=-1).any()  # only in the legend


def test_a_loop_runs_from_oldest_to_newest_in_the_legends_colours(client):
    for step, threat in enumerate((2, 3, 4, 5)):
        published(
            NOON + timedelta(minutes=5 * step), icing_threat=threat, rgb=noise(geostationary_grid(), 255)
        )
    loop = Image.open(io.BytesIO(body(client.get("/api/v1/loop/icing_threat.gif?frames=3&width=300"))))
    assert loop.n_frames == 3
    for frame, threat in enumerate((3, 4, 5)):
        loop.seek(frame)
        middle = np.asarray(loop.convert("RGBA"))[200:230, 300:330].reshape(-1, 4)
        np.testing.assert_allclose(np.median(middle, axis=0), colour_of("icing_threat", threat), atol=12)


@pytest.mark.parametrize(
    ("age", "path", "is_warned"),
    [
        (timedelta(hours=2), "scenes/latest/icing_threat.png?", True),
        (timedelta(hours=2), "loop/icing_threat.gif?", True),
        (timedelta(hours=2), "loop/icing_threat.gif?end=2100-01-01&", False),
        (timedelta(minutes=2), "scenes/latest/icing_threat.png?", False),
    ],
)
def test_a_picture_of_the_latest_warns_when_it_is_old(client, age, path, is_warned):
    published(timezone.now() - age)
    left_margin = rgba(client.get(f"/api/v1/{path}width=200"))[:, 2].astype(int)
    assert (left_margin[:, 0] > 3 * left_margin[:, 1]).any() == is_warned


@pytest.mark.parametrize("threat", [-7, -9])
def test_no_data_in_a_picture_is_far_from_the_look_of_clear_dark_ground(client, threat):
    looks = []
    for sector, code in (("clear", 0), ("missing", threat)):
        scene = published(sector=sector, icing_threat=code, rgb=10)
        path = f"/api/v1/scenes/{scene.id}/icing_threat.png?width=640&bbox=-88.5,40.6,-87.7,41.2"
        looks.append(np.median(rgba(client.get(path))[300:400, 200:300, :3]))
    assert looks[0] - looks[1] > 80


def test_pilots_heights_are_labelled_in_feet():
    # The bar has five equal parts, and the second runs from 1,500 m to 3,000 m.
    assert bar_labels(LAYERS["blended_top"])[1] == (pytest.approx(0.2 + 0.2 * 24 / 1500), "5,000")
    assert bar_labels(LAYERS["blended_top"])[-1][1] == "39,000 ft"
    assert bar_labels(LAYERS["top_height"])[-1] == (1, "12,000 m")
