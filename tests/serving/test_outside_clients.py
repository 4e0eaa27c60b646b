"""Clients that we did not write, against a real server."""

import io
import subprocess
import sys
from datetime import timedelta

import numpy as np
import pytest
import requests
import xarray as xr
from compliance_checker.suite import CheckSuite
from owslib.wmts import WebMapTileService
from PIL import Image
from pystac_client import Client

from tests.factories import NOON, geostationary_grid
from tests.serving.conftest import WEB_MERCATOR, colour_of, full_disk, noise, published

# GDAL can hold the interpreter's lock while it waits, which would stop a server in the same process.
READ_WITH_RASTERIO = """
import sys, rasterio
from rio_cogeo.cogeo import cog_validate
with rasterio.open(sys.argv[1]) as cog:
    print(cog_validate(sys.argv[1], strict=True)[0], cog.read(1, window=((500, 502), (300, 302))).sum())
"""


@pytest.fixture
def server(live_server, monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    send = requests.Session.send

    def send_and_hang_up(session, *arguments, **options):
        """A connection left open would outlive the server's hold on the test database."""
        with session:
            return send(session, *arguments, **options)

    monkeypatch.setattr(requests.Session, "send", send_and_hang_up)
    return live_server.url


@pytest.mark.parametrize("method", ["GET", "POST"])
def test_pystac_client_searches_and_pages(server, method):
    sectors = [
        published(NOON + timedelta(minutes=step // 2), sector=f"meso{step % 2}").id for step in range(5)
    ]
    pacific = published(grid=full_disk(-137.2), platform="GOES-18").id
    api = Client.open(f"{server}/stac/")

    def found(**query):
        return [item.id for item in api.search(method=method, limit=2, **query).items()]

    assert found(collections=["rimecast"]) == [*sectors[:1:-1], pacific, *sectors[1::-1]]
    assert found(bbox=[170, 40, -170, 50]) == [pacific]
    assert found(intersects={"type": "Point", "coordinates": [175, 50]}) == [pacific]
    assert found(bbox=[145, 75, 150, 80]) == []  # in the disk's box, but beyond its limb
    assert found(datetime="2024-01-15T18:02:00Z/..") == [sectors[4]]
    assert found(ids=[sectors[1]]) == [sectors[1]]
    assert found(collections=["other"]) == []


def test_stac_documents_pass_their_schemas(server):
    scene = published(grid=full_disk(-137.2), top_height=1000)
    collection = Client.open(f"{server}/stac/").get_collection("rimecast")
    item = collection.get_item(scene.id)
    assert item.geometry["type"] == "MultiPolygon"
    assert [listed.id for listed in collection.get_items()] == [scene.id]
    for document in (collection, item):
        document.stac_extensions = []  # pystac ships only the core schemas
        assert document.validate()


def test_owslib_reads_capabilities_and_tiles(server):
    published(icing_threat=5)
    published(NOON - timedelta(hours=3), icing_threat=2)
    service = WebMapTileService(f"{server}/wmts/")
    matrix = service.tilematrixsets["WebMercatorQuad"].tilematrix["10"]
    assert matrix.scaledenominator == pytest.approx(WEB_MERCATOR.matrix(10).scaleDenominator)
    assert matrix.topleftcorner == pytest.approx(WEB_MERCATOR.matrix(10).pointOfOrigin)

    column, row, _ = WEB_MERCATOR.tile(-88, 41, 10)
    for when, threat in (({}, 5), ({"time": "2024-01-15T15:00:00Z"}, 2)):
        tile = service.gettile(layer="icing_threat", tilematrix="10", row=row, column=column, **when)
        pixels = np.asarray(Image.open(io.BytesIO(tile.read())).convert("RGBA"))
        assert (pixels == colour_of("icing_threat", threat)).all()


def test_rasterio_and_the_cog_validator_read_a_stac_asset_over_http(server):
    grid = geostationary_grid(rows=600, columns=600)
    published(grid=grid, top_height=noise(grid))
    (item,) = Client.open(f"{server}/stac/").search().items()
    command = [sys.executable, "-c", READ_WITH_RASTERIO, item.assets["top_height"].href]
    printed = subprocess.run(command, capture_output=True, text=True, check=True, timeout=120).stdout
    assert printed.split() == ["True", str(int(noise(grid)[500:502, 300:302].sum()))]


@pytest.mark.filterwarnings("ignore:The ioos_sos checker")
def test_xarray_and_a_cf_checker_read_a_subset(server, tmp_path):
    published(icing_threat=5, top_height=2500, quality=3, rgb=90)
    (item,) = Client.open(f"{server}/stac/").search().items()
    answer = requests.get(item.assets["netcdf"].href, {"bbox": "-88.3,40.8,-87.7,41.2"}, timeout=120)
    (tmp_path / "cut.nc").write_bytes(answer.content)

    with xr.open_dataset(tmp_path / "cut.nc") as cut:
        assert (cut.top_height == 2500).all()
        assert cut.time == np.datetime64("2024-01-15T18:00")
    CheckSuite.load_all_available_checkers()
    suite = CheckSuite()
    with suite.load_dataset(str(tmp_path / "cut.nc")) as dataset:
        results, errors = suite.run_all(dataset, ["cf:1.11"], skip_checks=[])["cf:1.11"]
    assert len(results) > 5
    assert (errors, [result.msgs for result in results if result.value[0] < result.value[1]]) == ({}, [])
