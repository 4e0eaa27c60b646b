import numpy as np
import pytest
from pyproj import Geod, Proj, Transformer
from rio_tiler.io import Reader

from processing.raster import gather
from processing.raster.mercator import MAX_ZOOM, Tile
from processing.raster.tile_positions import tile_positions
from tests.factories import geostationary_grid
from tests.serving.conftest import (
    WEB_MERCATOR,
    by_pyproj,
    colour_of,
    full_disk,
    noise,
    published,
    rgba,
    tile_path,
)
from webapp import store


def tile_centres(tile, step=1):
    west, _, east, north = WEB_MERCATOR.xy_bounds(tile)
    steps = (np.arange(0, 256, step) + 0.5) * (east - west) / 256
    lon, lat = Transformer.from_crs(3857, 4326, always_xy=True).transform(
        *np.meshgrid(west + steps, north - steps)
    )
    return lat, lon


@pytest.mark.parametrize(
    ("grid", "lat", "lon", "zoom"),
    [
        (geostationary_grid(rows=300, columns=400), 41, -88, 4),
        (geostationary_grid(rows=300, columns=400), 41, -88, 8),
        (geostationary_grid(rows=600, columns=800), 41, -88, 7),
        (full_disk(size=701), 30, -80, 4),
        (full_disk(), 55, -145, 3),
        (full_disk(-137.2), 50, 175, 4),
        (full_disk(-137.2), 50, -175, 4),
        (full_disk(-137.2), 0, 0, 0),
    ],
)
def test_each_tile_pixel_is_the_one_that_pyproj_finds(client, grid, lat, lon, zoom):
    field = noise(grid, 255)
    scene = published(grid=grid, rgb=field)

    tile = rgba(client.get(tile_path(scene.id, "rgb", lat, lon, zoom)))

    expected = by_pyproj(grid, field, *tile_centres(WEB_MERCATOR.tile(lon, lat, zoom)))
    assert np.isfinite(expected).sum() > 2000
    assert np.mean(tile[..., 0] == np.nan_to_num(expected)) > 0.998
    assert np.mean((tile[..., 3] == 0) == np.isnan(expected)) > 0.9995


@pytest.mark.parametrize("grid", [full_disk(-137.2, 5424), full_disk(0, 3712, "y")])
def test_positions_hold_to_a_hundredth_of_a_pixel_up_to_the_limb(grid):
    project, random, checked = Proj(grid.crs), np.random.default_rng(0), 0
    centre_lon = project(0, 0, inverse=True)[0]
    for zoom in (4, 4, 4, 5, 5, 6, 8, 14) * 6:
        lon, lat, _ = Geod(ellps="WGS84").fwd(centre_lon, 0, random.uniform(0, 360), random.uniform(3e6, 9e6))
        x, y, _ = WEB_MERCATOR.tile(lon, lat, zoom)
        row, column = (part[::5, ::5] for part in tile_positions(grid, Tile(zoom, x, y)))
        east_m, north_m = project(*tile_centres((x, y, zoom), step=5)[::-1])
        seen = np.isfinite(east_m) & np.isfinite(row)
        assert np.sum(np.isfinite(east_m) != np.isfinite(row)) <= 1
        assert np.abs(column - (east_m - grid.x_edge) / grid.x_step)[seen].max() < 0.01
        assert np.abs(row - (north_m - grid.y_edge) / grid.y_step)[seen].max() < 0.01
        checked += seen.all()
    assert 30 < checked < 48


def test_a_tile_agrees_with_rio_tiler_on_the_same_cog(client, tmp_path):
    grid = geostationary_grid(rows=300, columns=400)
    row, column = np.indices(grid.shape)
    scene = published(grid=grid, icing_threat=2 + (row // 20 + column // 20) % 4)
    store.download(scene.stored.key("icing_threat"), tmp_path / "layer.tif")
    with Reader(str(tmp_path / "layer.tif")) as cog:
        reference = cog.tile(*WEB_MERCATOR.tile(-88, 41, 8)).data[0]

    tile = rgba(client.get(tile_path(scene.id, "icing_threat", zoom=8)))

    expected = np.array([colour_of("icing_threat", code) for code in range(6)])[reference]
    assert np.mean((tile == expected).all(axis=-1)) > 0.97


def test_a_wide_view_is_drawn_from_an_overview_in_the_right_place(client, monkeypatch):
    monkeypatch.setattr(gather, "MAX_BLOCKS_PER_PICTURE", 4)
    grid = full_disk(size=701)
    field = 1 + np.indices(grid.shape).sum(axis=0) // 8  # one step is an overview pixel each way
    tile = rgba(client.get(f"/tiles/{published(grid=grid, rgb=field).id}/rgb/0/0/0.png"))[..., 0]
    error = np.abs(tile - np.nan_to_num(by_pyproj(grid, field, *tile_centres((0, 0, 0)))))
    assert 0 < np.percentile(error, 99.9) <= 1


@pytest.mark.parametrize(
    "layer", ["icing_threat", "blended_threat", "icing_mask", "icing_top", "icing_probability_index"]
)
def test_no_icing_unknown_and_no_data_differ_at_every_pixel(client, layer):
    looks = {}
    for case, threat, mask in (("none", 0, 0), ("unknown", 1, 2), ("bad", -7, np.nan)):
        values = {"icing_threat": threat, "blended_threat": threat, "icing_mask": mask, "icing_top": np.nan}
        values["icing_probability_index"] = -7 if threat else 0
        looks[case] = rgba(client.get(tile_path(published(sector=case, **values).id, layer)))
    outside = rgba(client.get(tile_path("latest", layer, lat=-30, lon=100)))
    no_image = rgba(client.get(tile_path("2001-01-01T0000Z", layer)))

    assert (looks["none"] != looks["unknown"]).any(axis=-1).all()
    for no_data in (looks["bad"], outside, no_image):
        assert (no_data != looks["none"]).any(axis=-1).all()
        assert (no_data != looks["unknown"]).any(axis=-1).all()


def test_a_continuous_layer_takes_its_legends_colours(client):
    (layer,) = (one for one in client.get("/api/v1/layers/").json()["results"] if one["name"] == "top_height")
    stop = layer["legend"]["stops"][2]
    tile = rgba(client.get(tile_path(published(top_height=stop["value"]).id, "top_height")))
    assert "#" + bytes(tile[0, 0, :3]).hex() == stop["colour"]


def test_altitude_picks_the_icing_layer(client):
    scene = published(blended_threat=6, blended_base=1000, blended_top=2000, terrain_height=200, quality=0)
    path = tile_path(scene.id, "blended_threat")
    assert tuple(rgba(client.get(path, {"altitude_ft": 5000}))[0, 0]) == colour_of("blended_threat", 6)
    assert tuple(rgba(client.get(path, {"altitude_ft": 15000}))[0, 0]) == colour_of("blended_threat", 0)


def test_the_handed_out_address_is_cached_for_good_and_needs_no_query(client, django_assert_num_queries):
    published()
    template = client.get("/api/v1/scenes/").json()["results"][0]["tiles"]
    address = template.format(layer="icing_threat", z=5, x=8, y=11)
    assert "immutable" in client.get(address)["Cache-Control"]
    with django_assert_num_queries(0):
        assert client.get(address.replace("/8/", "/7/")).status_code == 200


def test_a_tile_is_guarded_like_any_other_answer(client):
    path = "/tiles/none/rgb/1/0/0.png"
    tile = client.get(path)
    assert tile["X-Content-Type-Options"] == "nosniff"
    assert tile["X-Frame-Options"] == "DENY"
    assert tile["Access-Control-Allow-Origin"] == "*"
    assert "default-src 'self'" in tile["Content-Security-Policy"]
    assert int(tile["Content-Length"]) == len(tile.content)
    assert client.post(path).status_code == 405
    assert client.get(path, headers={"Host": "elsewhere.example"}).status_code == 400


def test_latest_is_checked_again_each_time(client):
    published()
    path = tile_path("latest", "icing_threat")
    first = client.get(path)
    assert first["Cache-Control"] == "no-cache"
    assert client.get(path, headers={"If-None-Match": first["ETag"]}).status_code == 304
    published(icing_threat=5, replace=True)
    assert client.get(path, headers={"If-None-Match": first["ETag"]}).status_code == 200


@pytest.mark.parametrize(
    ("path", "status"),
    [
        ("latest/nothing/1/0/0.png", 404),
        ("nothing/rgb/1/0/0.png", 404),
        ("goes-16-conus-20240115T180000Z~9-00000000/rgb/1/0/0.png", 404),
        ("%00/rgb/1/0/0.png", 404),
        ("latest/rgb/1/2/0.png", 404),
        ("latest/rgb/1/-1/0.png", 404),
        ("latest/rgb/tilejson.json?altitude_ft=5000", 400),
        (f"latest/rgb/{MAX_ZOOM + 1}/0/0.png", 404),
        ("latest/rgb/99999999999999999999/0/0.png", 404),
        ("2024-13-01T0000Z/rgb/1/0/0.png", 400),
        ("0001-01-01T0000Z/rgb/1/0/0.png", 400),
        ("latest/rgb/1/0/0.png?altitude_ft=5000", 400),
        ("latest/blended_threat/1/0/0.png?altitude_ft=nan", 400),
        ("latest/blended_threat/1/0/0.png?altitude_ft=1e9", 400),
    ],
)
def test_a_bad_tile_address_gets_a_reason(client, path, status):
    response = client.get(f"/tiles/{path}")
    assert response.status_code == status
    assert response.json()["detail"]


def test_tilejson_leads_to_the_tiles(client):
    published(blended_threat=0)
    document = client.get("/tiles/latest/blended_threat/tilejson.json?altitude_ft=8000").json()
    west, south, east, north = document["bounds"]
    assert west < -88 < east
    assert south < 41 < north
    assert document["tiles"][0].endswith("&altitude_ft=8000")
    assert rgba(client.get(document["tiles"][0].format(z=5, x=8, y=11))).shape == (256, 256, 4)
