import copy
from functools import cache, reduce
from operator import getitem

import pytest
import yaml
from drf_spectacular.drainage import GENERATOR_STATS
from drf_spectacular.validation import validate_schema

from tests.promises.breaking import breaking_changes
from tests.promises.conftest import KEPT, each_version

POINT = ("paths", "/api/v1/point/", "get")
SCENE = ("components", "schemas", "Scene")
MOSAIC = ("components", "schemas", "Mosaic", "properties")
SEARCH = ("components", "schemas", "SearchRequest", "properties")
TILE = ("paths", "/tiles/{scene}/{layer}/{z}/{x}/{y}.png", "get")


@cache
def promised(kept):
    return yaml.safe_load((kept / "openapi.yaml").read_text())


def parameter(operation, name):
    return next(one for one in operation["parameters"] if one["name"] == name)


def changes_after(place, edit):
    edited = copy.deepcopy(promised(KEPT[-1]))
    edit(reduce(getitem, place, edited))
    return breaking_changes(promised(KEPT[-1]), edited)


def test_the_schema_is_valid_and_describes_every_field(client):
    GENERATOR_STATS.reset()
    validate_schema(client.get("/api/schema/?format=json").json())
    assert not GENERATOR_STATS


@pytest.mark.django_db
def test_the_outlooks_tiles_list_their_own_layers(client):
    paths = client.get("/api/schema/?format=json").json()["paths"]
    layer = parameter(paths["/tiles/outlook/{time}/{layer}/{z}/{x}/{y}.png"]["get"], "layer")
    listed = [each["name"] for each in client.get("/api/v1/outlook/").json()["layers"]]
    assert sorted(layer["schema"]["enum"]) == sorted(listed)


@each_version
def test_the_api_breaks_no_client_of_an_earlier_version(client, kept):
    assert breaking_changes(promised(kept), client.get("/api/schema/?format=json").json()) == []


@pytest.mark.parametrize(
    ("place", "edit", "told"),
    [
        (("paths",), lambda paths: paths.pop("/api/v1/point/"), "GET /api/v1/point/ is gone"),
        (POINT, lambda get: get["parameters"].remove(parameter(get, "scene")), "scene (query) is gone"),
        (POINT, lambda get: parameter(get, "scene").update(required=True), "required scene"),
        (POINT, lambda get: parameter(get, "scene")["schema"].update(default="none"), "default"),
        (POINT, lambda get: parameter(get, "lat")["schema"].update(maximum=80), "maximum"),
        (POINT, lambda get: get["security"].remove({}), "credentials"),
        (POINT, lambda get: get["responses"].pop("200"), "200: application/json is gone"),
        (TILE, lambda get: parameter(get, "layer")["schema"]["enum"].remove("rgb"), "lost a member"),
        (SCENE, lambda scene: scene["properties"].pop("tiles"), "results[].tiles is gone"),
        (SCENE, lambda scene: scene["required"].remove("time"), "required time"),
        (MOSAIC, lambda fields: fields["stale"].update(nullable=True), "scene.stale: nullable"),
        (MOSAIC, lambda fields: fields["age_seconds"].update(type="number"), "age_seconds: type"),
        (SEARCH, lambda fields: fields["ids"].update(maxItems=5), "body.ids: maxItems"),
    ],
)
def test_a_breaking_change_is_found(place, edit, told):
    assert told in "\n".join(changes_after(place, edit))


@pytest.mark.parametrize(
    ("place", "edit"),
    [
        (("paths",), lambda paths: paths.update({"/api/v1/new/": paths["/api/v1/point/"]})),
        (POINT, lambda get: get["parameters"].append({"name": "new", "in": "query", "schema": {}})),
        (POINT, lambda get: parameter(get, "lon")["schema"].update(maximum=360)),
        (TILE, lambda get: parameter(get, "layer")["schema"]["enum"].append("new")),
        (MOSAIC, lambda fields: fields.update(new={"type": "string"})),
        (MOSAIC, lambda fields: fields["time"].pop("nullable")),
    ],
)
def test_an_addition_is_allowed(place, edit):
    assert changes_after(place, edit) == []
