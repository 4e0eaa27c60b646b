"""A layer that is not kept is said to be so, by every route."""

import pytest

from tests.archive.conftest import thin
from tests.outlook.conftest import DECK, LAT, LON, at_minute, sky
from tests.serving.conftest import body, published, rgba, tile_path
from webapp.rasters import sampling
from webapp.rasters.kept_layers import chosen_layers
from webapp.rasters.mosaic import Mosaic
from webapp.rasters.stored import THINNED_NOTE, LayerNotKeptError
from webapp.scenes.models import Scene

LAYER = "supercooled_water_path"
PLACE = {"lat": LAT, "lon": LON}


@pytest.mark.parametrize("cause", ["thinned", "stored without"])
def test_every_route_says_so(client, settings, cause):
    if cause != "thinned":
        settings.KEPT_LAYERS = chosen_layers(["needed"])
    scene = sky(DECK, supercooled_water_path=120, blended_top=3300, blended_base=2000)
    kept_tile = f"{tile_path(scene.address, 'blended_threat')}?altitude_ft=9000"
    before = body(client.get(kept_tile))
    if cause == "thinned":
        thin()
    assert body(client.get(kept_tile)) == before

    z, x, y = tile_path(scene.id, LAYER).removesuffix(".png").split("/")[-3:]
    for path in (
        *(tile_path(address, LAYER) for address in (scene.id, scene.address, "latest")),
        f"/wmts/?request=GetTile&layer={LAYER}&tilematrix={z}&tilecol={x}&tilerow={y}",
    ):
        tile = client.get(path)
        assert cause in tile["Rimecast-Not-Kept"]
        assert rgba(tile)[..., 3].min() > 200

    folder = f"/api/v1/scenes/{scene.id}"
    for path in (
        *(f"{folder}/{LAYER}.{ending}" for ending in ("tif", "png")),
        *(f"{folder}/{route}?layers={LAYER}" for route in ("data.nc", "statistics/")),
        f"/api/v1/loop/{LAYER}.gif",
    ):
        refusal = client.get(path)
        assert (refusal.status_code, cause in refusal.json()["detail"]) == (404, True), path
    for route in ("blended_threat.png?width=300", "blended_threat.tif?altitude_ft=9000", "statistics/"):
        assert client.get(f"{folder}/{route}").status_code == 200

    listed = client.get("/api/v1/scenes/").json()["results"][0]
    assert LAYER in set(listed["layers_not_kept"]) - set(listed["layers"])
    item = client.get(f"/stac/collections/rimecast/items/{scene.id}").json()
    assert LAYER in set(item["properties"]["rimecast:layers_not_kept"]) - set(item["assets"])
    point = client.get("/api/v1/point/", PLACE | {"altitude_ft": 9000}).json()
    assert (point["threat_at_altitude"], point["values"][LAYER]) == (4, None)
    assert LAYER in point["image"]["layers_not_kept"]
    series = client.get("/api/v1/series.csv", PLACE | {"layers": f"icing_threat,{LAYER}"}).text.splitlines()
    assert (series[0].split(",")[-1], series[1].split(",")[-3:]) == ("layers_not_kept", ["4", "", LAYER])
    route = client.get("/api/v1/route/", {"path": "41,-88.3;41,-87.7", "altitude_ft": 9000}).json()
    assert route["selected"]["icing_nm"] > 20
    flown = {"path": "41,-88.5 41,-87.5", "altitude_ft": 9000, "departure": "2024-01-15T18:00Z"}
    flight = client.get("/api/v1/flight/", flown).json()
    assert ("thinned" in " ".join(flight["warnings"])) == (cause == "thinned")
    assert (THINNED_NOTE in route["warnings"]) == listed["thinned"] == (cause == "thinned")


def test_an_image_that_was_thinned_out_names_the_one_that_stays(client):
    kept, gone = published(), published(at_minute(5))
    thin()
    for path in (f"/api/v1/scenes/{gone.id}/", tile_path(gone.address, "icing_threat")):
        refusal = client.get(path)
        assert refusal.status_code == 404
        assert refusal.json()["detail"].endswith(
            f"thinned out. The image kept of that half hour is {kept.id}."
        )
    assert client.get(f"/api/v1/scenes/{at_minute(6):%Y-%m-%dT%H%MZ}/").json()["id"] == kept.id


def test_a_reader_that_began_before_is_told_too():
    published(supercooled_water_path=120)
    mosaic = Mosaic.of(Scene.objects.get().stored)
    thin()
    with pytest.raises(LayerNotKeptError, match="has been thinned"):
        sampling.sample(mosaic, [LAYER], LAT, LON)
    assert sampling.sample(mosaic, ["icing_threat"], LAT, LON).values["icing_threat"] == 0
