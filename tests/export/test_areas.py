"""Icing areas, against the points' own answers."""

import io
import json
import zipfile
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely

from tests.export.conftest import BOX
from tests.factories import geostationary_grid
from tests.outlook.conftest import DECK, at_minute, sky
from webapp.downloads.areas import tracing

ASKED = {"bbox": BOX, "altitude_ft": 9300, "time": f"{at_minute(12):%FT%TZ}"}


def areas(client, **changes):
    collection = json.loads(client.get("/api/v1/areas.geojson", ASKED | changes).getvalue())
    shapes = {one["id"]: shapely.geometry.shape(one["geometry"]) for one in collection["features"]}
    for shape in shapes.values():
        assert shape.is_valid
        assert all(
            part.exterior.is_ccw and not any(hole.is_ccw for hole in part.interiors) for part in shape.geoms
        )
    return collection, shapes


@pytest.mark.parametrize(
    ("altitude_ft", "some"),
    [(9300, {"none", "light", "severe", "ungraded", "no_data"}), (600, {"unknown", "below_ground"})],
)
def test_every_place_lies_in_the_one_area_that_has_its_answer(client, weather, altitude_ft, some):
    collection, shapes = areas(client, altitude_ft=altitude_ft)
    assert shapes.keys() >= some
    assert sum(shape.area for shape in shapes.values()) == pytest.approx(14)
    places = np.random.default_rng(0).uniform((-92, 40), (-85, 42), (1500, 2))
    points = [{"lat": lat, "lon": lon, "altitude_ft": altitude_ft} for lon, lat in places]
    body = {"points": points, "time": ASKED["time"]}
    answers = client.post("/api/v1/icing/", body, content_type="application/json").json()["results"]
    wanted = np.array([f"{answer['status']} {answer['severity']}" for answer in answers])
    for feature in collection["features"]:
        holds = shapely.contains_xy(shapes[feature["id"]], places)
        assert np.array_equal(holds, wanted == "{status} {severity}".format(**feature["properties"]))


def test_a_kmz_has_the_same_areas(client, weather):
    _, shapes = areas(client)
    kml = zipfile.ZipFile(io.BytesIO(client.get("/api/v1/areas.kmz", ASKED).getvalue())).read("doc.kml")
    marks = ElementTree.fromstring(kml).findall(".//{http://www.opengis.net/kml/2.2}Placemark")
    assert [mark.findtext(".//{*}Data[@name='name']/{*}value") for mark in marks] == list(shapes)
    for mark, shape in zip(marks, shapes.values(), strict=True):
        rings = [
            [
                [corner.split(",") for corner in ring.text.split()]
                for ring in polygon.iterfind(".//{*}coordinates")
            ]
            for polygon in mark.iterfind(".//{*}Polygon")
        ]
        drawn = shapely.MultiPolygon([shapely.Polygon(outer, holes) for outer, *holes in rings])
        assert (drawn ^ shape).area < 1e-9
        assert mark.findtext(".//{*}color")[:2] != "00"


def test_areas_are_cut_at_the_antimeridian(client):
    sky(DECK, grid=geostationary_grid(50, 180, 96, 96, satellite_lon=-137))
    collection, shapes = areas(client, bbox="175,48,-175,52")
    assert collection["bbox"] == [175, 48, -175, 52]
    assert sum(shape.area for shape in shapes.values()) == pytest.approx(40)
    assert shapely.contains_xy(shapes["ungraded"], [179.9, -179.9], 50).all()


def test_noise_gives_valid_polygons():
    codes = np.random.default_rng(0).integers(2, size=(40, 40), dtype=np.uint8)
    found = tracing.polygons_of(codes, np.arange(41.0)[::-1], np.arange(41.0))
    ones = shapely.MultiPolygon([polygon for code, polygon in found if code])
    assert (ones.is_valid, ones.area) == (True, codes.sum())


def test_with_no_data_the_whole_box_says_so(client):
    assert list(areas(client, altitude_ft=20_000)[1]) == ["no_data"]


def test_too_much_is_refused(client, weather, monkeypatch):
    monkeypatch.setattr(tracing, "MAX_CORNERS", 100)
    for box, cause in (("-180,-90,180,90", "cells"), ("5,5,5,6", "no area"), (BOX, "corners")):
        assert cause in client.get("/api/v1/areas.kmz", ASKED | {"bbox": box}).json()["detail"]
