import subprocess
import sys
from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from processing.products.layers import LAYERS
from tests.factories import NOON
from tests.serving.conftest import full_disk, published, tile_path
from webapp import store


def listed(client, **query):
    return [scene["id"] for scene in client.get("/api/v1/scenes/", query).json()["results"]]


def test_every_layer_has_a_legend(client):
    layers = client.get("/api/v1/layers/").json()["results"]
    assert [layer["name"] for layer in layers] == list(LAYERS)
    for layer in layers:
        assert layer["legend"]["classes"] or layer["legend"]["stops"] or layer["kind"] == "image"


def test_every_layer_can_be_drawn(client):
    published()
    assert {client.get(tile_path("latest", name)).status_code for name in LAYERS} == {200}


def test_a_scene_tells_how_it_was_made(client):
    scene = published()
    answer = client.get(f"/api/v1/scenes/{scene.id}/").json()
    assert answer["id"] == "goes-16-conus-20240115T180000Z"
    assert answer["provenance"].keys() >= {"format_version", "code_version", "options", "inputs"}
    assert answer["model_data"] is False
    assert "No weather model" in answer["notes"][0]
    assert client.get(answer["links"]["cog"].format(layer="icing_threat")).status_code == 200
    assert client.get(answer["links"]["stac"]).json()["id"] == scene.id


@pytest.mark.database
def test_scenes_are_filtered_and_paged(client):
    early, late = published(NOON - timedelta(days=1)).id, published().id
    pacific = published(grid=full_disk(-170), platform="GOES-18").id
    assert listed(client, end="2024-01-15") == [early]
    assert listed(client, platform="GOES-18") == [pacific]
    assert listed(client, bbox="175,10,178,20") == listed(client, bbox="175,10,-175,20") == [pacific]
    assert listed(client, bbox="-88.1,41,-88,42") == [late, early]
    assert listed(client, bbox="0,0,10,10") == []

    pages = [client.get("/api/v1/scenes/?limit=1").json()]
    while pages[-1]["next"]:
        pages.append(client.get(pages[-1]["next"]).json())
    assert [page["results"][0]["id"] for page in pages] == [pacific, late, early]


@pytest.mark.parametrize("path", ["scenes/", "scenes/?platform=GOES-16", "mosaics/latest/", "mosaics/"])
def test_no_catalogue_query_reads_or_sorts_the_whole_table(client, path):
    published()
    with CaptureQueriesContext(connection) as queries:
        client.get(f"/api/v1/{path}")
    assert queries
    for query in queries if connection.vendor == "sqlite" else ():
        plan = str(connection.cursor().execute("EXPLAIN QUERY PLAN " + query["sql"]).fetchall())
        assert "USING" in plan
        assert "TEMP B-TREE" not in plan


@pytest.mark.database
@pytest.mark.parametrize(
    "path",
    [
        "/api/v1/scenes/?limit=1001",
        "/api/v1/scenes/?limit=0",
        "/api/v1/scenes/?cursor=cD1ub25zZW5zZQ==",
        "/api/v1/scenes/?start=yesterday",
        "/api/v1/scenes/?platform=%00",
        "/api/v1/mosaics/?limit=289",
        "/stac/search?bbox=1,2,3",
        "/stac/search?bbox=1,2,3,4,5",
        "/stac/search?datetime=2024-02-01/2024-01-01",
        "/stac/search?intersects={",
        "/stac/search?ids=%00",
        "/stac/search?sortby=id",
        "/stac/search?token=a-99999999T999999Z",
        "/wmts/?request=GetTile&layer=rgb",
        "/wmts/?request=GetTile&layer=rgb&tilematrix=1&tilerow=5&tilecol=0",
        "/wmts/?request=<script>",
    ],
)
def test_a_bad_query_gets_400(client, path):
    response = client.get(path)
    assert response.status_code == 400
    assert b"<script>" not in response.content


def test_a_search_by_post_is_checked(client):
    bow_tie = '{"intersects": {"type": "Polygon", "coordinates": [[[0, 0], [1, 1], [1, 0], [0, 1], [0, 0]]]}}'
    for content in ("[1]", "{", '{"limit": -1}', '{"intersects": {"type": "Point"}}', "[" * 100_000, bow_tie):
        assert client.post("/stac/search", content, "application/json").status_code == 400


def test_other_sites_may_read_but_not_write(client):
    for path in (
        "/api/v1/scenes/",
        "/stac/",
        "/wmts/",
        tile_path("latest", "rgb"),
        "/api/v1/scenes/nothing/",
    ):
        assert client.get(path)["Access-Control-Allow-Origin"] == "*"
    asks = {"Access-Control-Request-Method": "POST"}
    assert "POST" in client.options("/stac/search", headers=asks)["Access-Control-Allow-Methods"]
    assert "POST" not in client.options("/api/v1/pireps/", headers=asks)["Access-Control-Allow-Methods"]
    assert "Access-Control-Allow-Origin" not in client.get("/admin/login/")


def test_lost_files_give_an_error_and_never_an_empty_map(client, settings, tmp_path):
    published()
    store.delete_prefix("scenes")
    response = client.get(tile_path("latest", "icing_threat"))
    assert response.status_code == 404
    assert str(settings.HOME) not in response.json()["detail"]

    (tmp_path / "file").touch()
    settings.STORE_URL = (tmp_path / "file" / "store").as_uri()
    assert client.get(tile_path("latest", "icing_threat")).status_code == 503


@pytest.mark.parametrize("kept_bytes", [0, 300, -40])
def test_a_file_cut_short_gives_an_error_and_never_an_empty_map(client, kept_bytes):
    key = published().stored.key("icing_threat")
    store.put(key, store.get(key)[:kept_bytes])
    assert client.get(tile_path("latest", "icing_threat")).status_code == 503


def test_the_web_server_starts_without_the_heavy_libraries():
    program = (
        "import sys, django; django.setup(); import webapp.urls;"
        "print(*(name for name in ('numba', 'xarray', 'satpy', 'rasterio') if name in sys.modules))"
    )
    assert (
        subprocess.run([sys.executable, "-c", program], capture_output=True, check=True).stdout.split() == []
    )
