"""No parameter is ignored in silence."""

import csv
import io
import re

import numpy as np
import pytest
import xarray as xr
from django.core.management import get_commands, load_command_class
from rasterio.io import MemoryFile

from tests.factories import geostationary_grid
from tests.serving.conftest import body, published, tile_path

HEADER = "Rimecast-Ignored-Parameters"
GET_TILE = (
    "/wmts/?SERVICE=WMTS&REQUEST=GetTile&VERSION=1.0.0&TILEMATRIX=6&TILECOL=16&TILEROW=23&STYLE=default"
)
PLACE = "lat=41&lon=-88"
# Light icing from 2,000 to 3,000 m, which is about 6,600 to 9,800 ft, over clear air.
LAYER = {
    "blended_threat": 3,
    "blended_base": 2000,
    "blended_top": 3000,
    "terrain_height": 0,
    "top_height": 3000,
}


@pytest.mark.parametrize(
    ("address", "ignored"),
    [
        (f"/api/v1/point/?{PLACE}&altitude_ft=5000", None),
        (f"/api/v1/point/?{PLACE}&altitude=5000&Scene=latest", "Scene, altitude"),
        (f"/api/v1/point/?{PLACE}&lat=42", "lat"),
        (f"/api/v1/point/?{PLACE}&lat=41", None),
        ("/api/v1/layers/?limit=1", "limit"),
        ("/api/v1/pireps/?intensity=LGT&intensity=MOD&format=geojson&limit=5", None),
        ("/api/v1/pireps/?format=geojson&units=true", "units"),
        ("/api/v1/pireps/?format=csv&cursor=abc", "cursor"),
        ("/api/v1/scenes/latest/top_height.tif?altitude_ft=5000&bbox=1,2,3,4", "altitude_ft, bbox"),
        ("/api/v1/scenes/latest/blended_threat.tif?altitude_ft=99000", "altitude_ft"),
        ("/api/v1/scenes/latest/statistics/?altitude_ft=FL080", "altitude_ft"),
        (f"/api/v1/series.csv?{PLACE}&layers=top_height&altitude_ft=5000", "altitude_ft"),
        (tile_path("latest", "blended_threat") + "?v=1234abcd&altitude_ft=5000", None),
        (tile_path("latest", "blended_threat") + "?v=1234abcd&time=2020", "time"),
        (GET_TILE + "&LAYER=blended_threat&TIME=default&altitude_ft=5000", None),
        (GET_TILE + "&LAYER=top_height&ELEVATION=5000&altitude_ft=5000", "ELEVATION, altitude_ft"),
        ("/wmts/?service=WMTS&layer=rgb", "layer"),
        ("/stac/search?limit=1&fields=id", "fields"),
        ("/stac/collections?q=ice", "q"),
        ("/healthz?verbose", "verbose"),
        ("/api/v1/layers/?%0D%0Aa,%E2%9D%84=1", "%0D%0Aa%2C%E2%9D%84"),
    ],
)
def test_what_had_no_effect_is_named(client, address, ignored):
    published(**LAYER)
    response = client.get(address)
    assert (response.status_code, response.get(HEADER)) == (200, ignored)
    if "json" in response["Content-Type"]:
        assert len(response.json().get("ignored_parameters", ())) == len(
            ignored.split(", ") if ignored else ()
        )
        assert int(response["Content-Length"]) == len(response.content)


def test_every_route_of_the_schema_names_a_stray_parameter(client):
    scene = published(**LAYER)
    parts = {"scene": "latest", "layer": "blended_threat", "collection": "rimecast", "item": scene.id}
    needs = {"lat": 41, "lon": -88, "bbox": "-89,40,-87,42", "path": "KORD KMKE", "q": "ord"}
    answered = 0
    for path, operations in client.get("/api/schema/?format=json").json()["paths"].items():
        required = [
            one["name"] for one in operations.get("get", {}).get("parameters", ()) if one.get("required")
        ]
        query = {name: needs[name] for name in required if name in needs} | {"stray": 1}
        response = client.get(re.sub(r"{(\w+)}", lambda name: parts.get(name[1], "0"), path), query)
        if response.status_code == 200:
            answered += 1
            assert response[HEADER] == "stray", path
    assert answered >= 27


def test_a_posted_search_names_what_it_did_not_use(client):
    answer = client.post("/stac/search?limit=1", {"fields": {}, "limit": 5}, "application/json").json()
    assert answer["ignored_parameters"] == ["fields", "limit"]


def test_wmts_takes_default_for_the_newest_time_and_an_altitude(client):
    published(**LAYER)
    newest = body(client.get("/tiles/latest/blended_threat/6/16/23.png"))
    assert body(client.get(GET_TILE + "&LAYER=blended_threat&TIME=default")) == newest
    assert body(client.get("/tiles/default/blended_threat/6/16/23.png")) == newest
    assert body(client.get(GET_TILE + "&LAYER=blended_threat&ALTITUDE_FT=20000")) != newest
    assert b"altitude_ft" in client.get(GET_TILE + "&LAYER=blended_threat&ALTITUDE_FT=nan").content


@pytest.mark.parametrize(("altitude_ft", "threat"), [(8000, 3), (15000, 0)])
def test_every_download_gives_the_threat_at_an_altitude(client, tmp_path, altitude_ft, threat):
    published(grid=geostationary_grid(rows=300, columns=40), **LAYER)

    def get(path):
        response = client.get(f"/api/v1/{path}altitude_ft={altitude_ft}")
        assert HEADER not in response
        return body(response)

    (row,) = csv.DictReader(io.StringIO(get(f"series.csv?{PLACE}&").decode()))
    assert (row["blended_threat"], row["altitude_ft"]) == (str(threat), str(altitude_ft))
    with MemoryFile(get("scenes/latest/blended_threat.tif?")) as memory, memory.open() as cog:
        assert (np.unique(cog.read()), cog.tags()["altitude_ft"]) == ([threat], str(altitude_ft))
    (tmp_path / "data.nc").write_bytes(get("scenes/latest/data.nc?"))
    with xr.open_dataset(tmp_path / "data.nc") as data:
        assert (np.unique(data.blended_threat), data.blended_threat.altitude_ft) == ([threat], altitude_ft)
        assert np.unique(data.top_height) == [3000]
    answer = client.get(f"/api/v1/scenes/latest/statistics/?altitude_ft={altitude_ft}").json()
    assert [one["value"] for one in answer["layers"]["blended_threat"]["classes"] if one["pixels"]] == [
        threat
    ]
    assert answer["altitude_ft"] == altitude_ft


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("lat=0&lon=0", "covers latitude 0"),
        (f"{PLACE}&end=2024-01-15", "no image in this period. A date alone"),
        ("lat=30&lon=-88", "Only the sample"),
    ],
)
def test_a_series_with_no_rows_says_why(client, query, cause):
    published()
    published(grid=geostationary_grid(lat=30), is_sample=True)
    response = client.get(f"/api/v1/series.csv?{query}")
    assert response.status_code == 404
    assert cause in response.json()["detail"]


def test_csv_units_leave_the_first_row_alone_unless_asked(client):
    published(**LAYER)
    address = f"/api/v1/series.csv?{PLACE}&layers=blended_threat,top_height"
    plain, asked = client.get(address), client.get(address + "&units=true")
    assert body(plain).splitlines()[0] == b"time,scene,revision,lat,lon,blended_threat,top_height"
    assert plain["Rimecast-Units"] == 'lat="degrees_north", lon="degrees_east", top_height="m"'
    assert body(asked).splitlines()[0].endswith(b",blended_threat,top_height [m]")
    assert b",cloud_temperature [K]," in body(client.get("/api/v1/matches/?format=csv&units=true"))


def test_the_schema_and_every_command_say_what_a_date_alone_means(client):
    paths = client.get("/api/schema/?format=json").json()["paths"].values()
    parameters = [
        one for path in paths for operation in path.values() for one in operation.get("parameters", ())
    ]
    ends = [one["description"] for one in parameters if one["name"] in ("end", "datetime")]
    for name, app in get_commands().items():
        if app.startswith("webapp"):
            parser = load_command_class(app, name).create_parser("rimecast", name)
            ends += [argument.help for argument in parser._actions if argument.dest == "end"]
    assert len(ends) >= 12
    assert all("midnight" in text for text in ends)
