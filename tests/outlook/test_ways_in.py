"""Tiles, points and `rimecast sample` give one answer."""

import csv
import io

import morecantile
import numpy as np
import pytest
from django.core.management import CommandError, call_command
from PIL import Image

from tests.outlook.conftest import (
    CLEAR,
    DECK,
    LAT,
    LON,
    NIGHT_DECK,
    THICK_ICE,
    at_minute,
    model,
    pirep,
    sky,
    text,
)

TILES = morecantile.tms.get("WebMercatorQuad")
TIME = f"{at_minute(12):%FT%TZ}"


@pytest.fixture
def weather(tmp_path):
    sky(CLEAR, (np.s_[:40, :40], DECK), (np.s_[60:, :40], NIGHT_DECK), (np.s_[:, 70:], THICK_ICE))
    text(tmp_path, pirep("SEV CLR"))


def post(client, body, query=""):
    return client.post(f"/api/v1/icing/{query}", body, content_type="application/json")


def sample(tmp_path, content, *options):
    (tmp_path / "in.csv").write_text(content)
    call_command("sample", tmp_path / "in.csv", "--out", tmp_path / "out.csv", *options)
    return list(csv.DictReader((tmp_path / "out.csv").read_text().splitlines()))


def legend_name(layer, answer):
    if answer["status"] != "ok":
        return answer["status"]
    if layer == "severity":
        return answer["severity"] or "ungraded"
    if answer[layer] is None:
        return "unknown"
    return next((f"from_{low}" for low in (70, 50, 30, 5) if answer[layer] >= low / 100), "none")


@pytest.mark.parametrize(("zoom", "altitude_ft"), [(5, 9300), (7, 9300), (8, 600), (9, 9300), (7, None)])
def test_a_tiles_colour_is_the_legends_for_the_points_answer(client, weather, zoom, altitude_ft):
    tile = TILES.tile(LON, LAT, zoom)
    box, pixels = TILES.xy_bounds(tile), np.random.default_rng(0).integers(256, size=(500, 2))
    # A little off the middle, which below the lattice's zoom is the corner of four cells.
    places = [
        TILES.lnglat(
            box.left + (x + 0.51) / 256 * (box.right - box.left),
            box.top - (y + 0.51) / 256 * (box.top - box.bottom),
        )
        for y, x in pixels
    ]
    points = [{"lat": lat, "lon": lon, "altitude_ft": altitude_ft} for lon, lat in places]
    answers = post(client, {"points": points, "time": TIME}).json()["results"]
    assert len({legend_name("severity", answer) for answer in answers}) > 2
    for layer in client.get("/api/v1/outlook/").json()["layers"]:
        path = f"/tiles/outlook/{TIME}/{layer['name']}/{zoom}/{tile.x}/{tile.y}.png"
        picture = Image.open(
            io.BytesIO(client.get(path, {"altitude_ft": altitude_ft} if altitude_ft else {}).content)
        )
        colours = {
            entry["name"]: [colour.ljust(9, "f") for colour in (entry["colour"], entry["ground"]) if colour]
            for entry in layer["entries"]
        }
        for colour, answer in zip(np.asarray(picture.convert("RGBA"))[tuple(pixels.T)], answers, strict=True):
            assert f"#{colour.tobytes().hex()}" in colours[legend_name(layer["name"], answer)]
            assert colour[3] > 0 or answer["status"] == "ok"


def test_get_post_and_sample_agree(client, weather, tmp_path):
    model(95)
    random = np.random.default_rng(0)
    points = [
        {"time": f"{at_minute(minutes):%FT%TZ}", "lat": LAT + north, "lon": LON + east, "altitude_ft": feet}
        for minutes, feet in zip([0, 400, 12, 90, -2000, 30] * 4, [9300, None, 11_000, 0] * 6, strict=True)
        for north, east in random.uniform(-1, 1, (1, 2)).tolist()
    ]
    rows = "".join(
        ",".join("" if value is None else str(value) for value in point.values()) + "\n" for point in points
    )
    sampled = sample(tmp_path, "time,lat,lon,altitude_ft\n" + rows)
    for point, posted, row in zip(points, post(client, points).json()["results"], sampled, strict=True):
        got = client.get(
            "/api/v1/icing/", {name: value for name, value in point.items() if value is not None}
        ).json()
        assert posted == {name: got[name] for name in posted}
        cells = {name: "" if value is None else str(value) for name, value in posted.items()}
        assert row == cells | {"sources": " ".join(posted["sources"]), "altitude_ft": row["altitude_ft"]}


def test_a_track_keeps_its_rows_and_columns_and_its_text_stays_text(weather, tmp_path):
    track = "Flight 7\nTime;Latitude;Longitude;altitude_ft;note;status;oat\n"
    track += f"{TIME};41,0;-88,0;9500;=1+1;x;-4,5\n;;;;a;y;\n"
    first, second = sample(tmp_path, track)
    assert [first[name] for name in ("Longitude", "note", "input_status", "oat")] == [
        "-88.0",
        "'=1+1",
        "x",
        "-4.5",
    ]
    assert (first["severity"], second["status"], second["note"]) == ("severe", "no_data", "a")
    assert sample(tmp_path, track, "--sources", "satellite")[0]["sources"] == "satellite"
    assert sample(tmp_path, track, "--known-at", "2024-01-15T17:00Z")[0]["status"] == "no_data"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (f"time,lat,lon,altitude_m\n{TIME},41,-88,3000\n", "altitude_m.*altitude_ft"),
        (f"time,lat,lon\n{TIME},41,-88\n{TIME},91,-88\n", "line 3: lat is 91"),
        ("time,lat,lon\n2024-01-15,41,-88\n", "line 2: .* no time of day"),
        ("lat,lon\n41,-88\n", "time"),
    ],
)
def test_a_bad_track_is_refused_by_its_cause(tmp_path, content, cause):
    with pytest.raises(CommandError, match=cause) as refusal:
        sample(tmp_path, content)
    assert refusal.value.returncode == 2
    assert not (tmp_path / "out.csv").exists()


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ([{"lat": 41, "lon": -88}] * 10_001, "10,000"),
        (
            [{"lat": 41, "lon": -88, "time": f"{at_minute(180 * step):%FT%TZ}"} for step in range(101)],
            "100 periods",
        ),
        ([{"lat": 41, "lon": -88, "altitude": 9000}], "altitude_ft"),
        ([{"lat": 41, "lon": -88}, {"lat": 99, "lon": 0}], "1: lat"),
        ({"points": [], "sources": ["radar"]}, "radar"),
    ],
)
def test_a_bad_post_is_refused_by_its_cause(client, body, cause):
    response = post(client, body)
    assert (response.status_code, cause in response.json()["detail"]) == (400, True)


def test_a_tile_is_asked_for_again_and_changes_with_a_new_report(client, tmp_path):
    path = f"/tiles/outlook/{TIME}/severity/7/32/47.png?altitude_ft=9500"
    sky(CLEAR)
    first = client.get(path)
    assert client.get(path, headers={"If-None-Match": first["ETag"]}).status_code == 304
    text(tmp_path, pirep("MOD RIME"))
    assert client.get(path, headers={"If-None-Match": first["ETag"]}).content not in (b"", first.content)
    for wrong, status in (
        (path.replace("severity", "rgb"), 404),
        (path.replace(TIME, "soon"), 400),
        (path + "x", 400),
    ):
        assert client.get(wrong).status_code == status


@pytest.mark.parametrize("time", [{}, {"time": "latest"}])
def test_with_known_at_a_later_image_does_not_move_the_default_time(client, time):
    limit = {"known_at": f"{at_minute(2):%FT%TZ}"}
    place = {"lat": LAT, "lon": LON} | time | limit

    def answers():
        return [
            client.get("/api/v1/icing/", place).json(),
            client.post("/api/v1/icing/", {"points": [place]} | limit, "application/json").json(),
            client.get("/api/v1/advisories/", place).json(),
            client.get("/tiles/outlook/latest/chance/0/0/0.png", limit | {"altitude_ft": 9500}).headers[
                "ETag"
            ],
        ]

    sky(DECK)
    before = answers()
    sky(CLEAR, time=at_minute(40))
    assert answers() == before
    assert before[0]["time"] == f"{at_minute(0):%FT%TZ}"
