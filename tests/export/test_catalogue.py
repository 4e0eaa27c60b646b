"""Colour tables, licences, pinned assets, the citation and the example."""

import subprocess
import sys
from datetime import timedelta
from pathlib import Path

import numpy as np
import pytest
import rasterio
from rio_cogeo.cogeo import cog_validate

from processing.raster import cog
from tests.export.conftest import mark_thinned
from tests.factories import NOON, geostationary_grid
from tests.serving.conftest import body, by_pyproj, colour_of, full_disk, published
from tests.serving.test_outside_clients import server  # noqa: F401
from webapp import store

ROOT = Path(__file__).parents[2]


def item_of(client, scene):
    return client.get(f"/stac/collections/rimecast/items/{scene.id}").json()


@pytest.mark.parametrize("layer", ["icing_threat", "icing_mask"])
def test_a_class_cog_has_the_legends_colours_in_whatever_ranges_it_is_read(client, tmp_path, layer):
    grid = geostationary_grid(rows=600, columns=600)
    codes = np.random.default_rng(0).integers(3, size=grid.shape)
    scene = published(grid=grid, **{layer: codes})
    href = item_of(client, scene)["assets"][layer]["href"]
    whole = body(client.get(href))
    parts = (client.get(href, HTTP_RANGE=f"bytes={at}-{at + 49_999}") for at in range(0, len(whole), 50_000))
    assert b"".join(map(body, parts)) == whole
    assert store.size(scene.stored.key(layer)) < 250_000

    (tmp_path / "layer.tif").write_bytes(whole)
    assert cog_validate(tmp_path / "layer.tif", strict=True)[0]
    with rasterio.open(tmp_path / "layer.tif") as image:
        assert np.array_equal(image.read(1), codes)
        assert set(np.unique(image.read(1, out_shape=(100, 100)))) == {0, 1, 2}
        colours = image.colormap(1)
    assert [colours[1], colours[2]] == [colour_of(layer, 1), colour_of(layer, 2)]
    assert len({colours[0], colours[1], (255, 255, 255, 255), (0, 0, 0, 255)}) == 4


def test_a_file_that_was_stored_with_no_colours_keeps_its_bytes(client, monkeypatch):
    monkeypatch.setattr(cog, "COLOURS_TAG", "other")
    scene = published()
    href = item_of(client, scene)["assets"]["icing_threat"]["href"]
    assert body(client.get(href)) == store.get(scene.stored.key("icing_threat"))


def test_an_asset_stays_with_its_revision(client):
    scene = published(icing_threat=2)
    assets = item_of(client, scene)["assets"]
    before = {name: body(client.get(asset["href"])) for name, asset in assets.items()}
    newer = published(icing_threat=5, replace=True)
    assert {name: body(client.get(asset["href"])) for name, asset in assets.items()} == before
    current = body(client.get(item_of(client, newer)["assets"]["icing_threat"]["href"]))
    assert (
        body(client.get(f"/api/v1/scenes/{scene.id}/icing_threat.tif")) == current != before["icing_threat"]
    )


def test_after_thinning_an_asset_is_as_it_was_or_says_why_not(client):
    scene = published(top_height=1000)
    before = item_of(client, scene)["assets"]
    threat = body(client.get(before["icing_threat"]["href"]))
    mark_thinned(scene, "icing_threat")
    assert body(client.get(before["icing_threat"]["href"])) == threat
    for name in ("top_height", "netcdf"):
        assert "thinned" in client.get(before[name]["href"]).json()["detail"]
    after = item_of(client, scene)["assets"]
    assert "top_height" not in after
    assert body(client.get(after["netcdf"]["href"])).startswith(b"\x89HDF")


@pytest.mark.parametrize("platform", ["Meteosat-10", "FY-4A"])
def test_only_what_is_made_from_goes_has_the_servers_licence(client, settings, platform):
    goes = published()
    collection = client.get("/stac/collections/rimecast").json()
    assert collection["license"] == "CC0-1.0"
    assert "license" in {link["rel"] for link in collection["links"]}
    other, settings.DATA_LICENSE = published(platform=platform), "CC-BY-4.0"
    assert [item_of(client, scene)["properties"]["license"] for scene in (goes, other)] == [
        "CC-BY-4.0",
        "other",
    ]
    assert client.get("/stac/collections/rimecast").json()["license"] == "other"


def test_the_citation_follows_its_schema():
    command = [sys.executable, "-m", "check_jsonschema", "--builtin-schema=vendor.citation-file-format"]
    subprocess.run([*command, ROOT / "CITATION.cff"], check=True)


RUN_EXAMPLE = """
import sys, numpy as np
from examples.icing_frequency import draw, icing_frequency
found = icing_frequency(sys.argv[1], "2024-01-15", [-90, 39.5, -86, 42.5])
draw(found, "a day", sys.argv[2] + "/map.png")
np.savez(sys.argv[2] + "/map.npz", frequency=found, lat=found.latitude, lon=found.longitude)
"""


def test_the_example_maps_icing_frequency_over_the_images_that_could_tell(server, tmp_path):  # noqa: F811
    grid = geostationary_grid()
    # Four bands of the image through four times: icing, no icing, unknown and bad data.
    for step, bands in enumerate([(5, 2, 0, 1), (1, 0, 0, -7), (-7, 0, 1, 1), (6, 0, 0, 1)]):
        published(NOON + timedelta(minutes=5 * step), grid, blended_threat=np.repeat(bands, 16))
    # A whole disk that crosses 180 degrees, with corners in space.
    published(grid=full_disk(-137.2), platform="GOES-18", blended_threat=1)
    subprocess.run([sys.executable, "-c", RUN_EXAMPLE, f"{server}/stac/", tmp_path], check=True, cwd=ROOT)
    found = np.load(tmp_path / "map.npz")
    truth = np.tile(np.repeat([1, 0.25, 0, np.nan], 16), (64, 1))
    expected = by_pyproj(grid, truth, found["lat"][:, None], found["lon"])
    assert np.isfinite(expected).mean() > 0.1
    assert np.isclose(found["frequency"], expected, equal_nan=True).mean() > 0.99
    assert (tmp_path / "map.png").stat().st_size > 10_000
