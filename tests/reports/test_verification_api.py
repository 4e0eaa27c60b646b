import itertools
import json

import pytest
from django.core.management import call_command
from jsonschema import validate

from processing.observations.reports.types import Report
from tests.factories import NOON
from tests.reports.conftest import utc
from webapp.reports.models import Match, Observation
from webapp.verification.score_schema import VERIFICATION

pytestmark = [pytest.mark.database, pytest.mark.django_db]

_numbers = itertools.count()


def add_matches(reported, verdict, count=1, **fields):
    observations = [Observation.from_report(Report(str(next(_numbers)), time=NOON)) for _ in range(count)]
    usual = {
        "layer": "icing_threat", "scene": "a", "scene_revision": 1, "scene_time": NOON, "source": "pirep",
        "time": NOON, "lat": 41, "lon": -88, "region": "north_central", "is_day": True, "is_scored": True,
        "overcast_supercooled": False, "pixels": 1, "icing_pixels": 0, "moderate_pixels": 0,
        "unknown_pixels": 0, "found_ice": reported != "NEG",
        "reported_intensity": reported, "verdict": verdict,
    }  # fmt: skip
    Match.objects.bulk_create(
        Match(observation=each, **(usual | fields)) for each in Observation.objects.bulk_create(observations)
    )


@pytest.fixture
def scores(client):
    return lambda query="": client.get(f"/api/v1/verification/?{query}").json()


def test_table_9_through_the_api_and_the_command(scores, capsys):
    for reported, verdict, count in [
        ("LGT", "icing", 3703), ("NEG", "icing", 328), ("LGT", "no_icing", 273), ("NEG", "no_icing", 151),
    ]:  # fmt: skip
        add_matches(reported, verdict, count)
    column = scores()["results"][0]["column"]["without_unknown"]
    assert [round(score["value"], 3) for score in column.values()] == [0.931, 0.315, 0.081, 0.863, 0.247]
    call_command("verify")
    printed = capsys.readouterr().out
    assert all(figure in printed for figure in ("3703", "0.931", "0.315", "0.081", "0.863", "0.247"))
    call_command("verify", "--json")
    assert json.loads(capsys.readouterr().out) == scores()


@pytest.mark.parametrize(("box", "matches"), [("-90,40,-85,42", 1), ("-125,32,-114,42", 0)])
def test_verify_takes_a_western_box(capsys, box, matches):
    add_matches("LGT", "icing")
    call_command("verify", "--json", "--bbox", box)
    assert json.loads(capsys.readouterr().out)["matches"] == matches


def test_with_no_matches_both_layers_are_null(scores):
    answer = scores()
    assert [each["layer"] for each in answer["results"]] == ["icing_threat", "blended_threat"]
    assert answer["results"][1]["column"]["without_unknown"]["pody"]["value"] is None
    assert (answer["matches"], answer["water_path"]["best_threshold"]) == (0, None)


def test_by_altitude_a_negative_report_far_above_is_no_false_alarm(scores):
    add_matches("NEG", "icing", verdict_at_altitude="no_icing")
    add_matches("NEG", "icing")
    result = scores()["results"][0]
    assert (result["column"]["table"]["yn"], result["altitude"]["table"]["yn"]) == (2, 0)
    assert result["altitude"]["table"]["nn"] == 1


@pytest.mark.parametrize(
    ("query", "groups"),
    [
        ("group_by=week", {"2024-01-15": 1, "2024-01-29": 2}),
        ("group_by=month", {"2024-01-01": 1, "2024-02-01": 2}),
        ("group_by=daylight,region", {"day north_central": 1, "night alaska": 2}),
        ("group_by=source", {"pirep": 3, "tamdar": 4}),
        ("daylight=night", {"": 2}),
        ("end=2024-01-31", {"": 1}),
        ("bbox=-160,55,-140,65", {"": 2}),
        ("region=alaska&overcast_supercooled=true", {"": 2}),
    ],
)
def test_groups_and_filters(scores, query, groups):
    alaska = {"time": utc(2024, 2, 4, 23), "is_day": False, "region": "alaska", "lat": 61, "lon": -150}
    add_matches("LGT", "icing")
    add_matches("LGT", "icing", 2, overcast_supercooled=True, **alaska)
    add_matches("NEG", "icing", 4, source="tamdar")
    results = scores(f"{query}&layer=icing_threat")["results"]
    assert {" ".join(each["group"].values()): each["matches"] for each in results} == groups


@pytest.mark.parametrize(
    ("reported", "water_path", "is_kept"),
    [
        ("LGT", 49, False), ("LGT", 50, True), ("NEG", 10, True), ("MOD", 199, False), ("MOD", 2000, True),
        ("NEG", 751, False), ("TRC", 751, False), ("LGT", 1000, True), ("LGT", 1001, False),
        ("MOD", None, True), (None, 900, True),
    ],
)  # fmt: skip
def test_the_paper_s_screening_is_off_unless_asked_for(scores, reported, water_path, is_kept):
    add_matches(reported, "icing", liquid_water_path=water_path)
    assert (scores()["matches"], scores("lwp_screening=true")["matches"]) == (1, is_kept)


def test_the_best_threshold_and_the_documented_shape(scores):
    add_matches("LGT", "icing", liquid_water_path=274, intensity="light")
    add_matches("MOD", "icing", liquid_water_path=300, intensity="light")
    answer = scores()
    assert answer["water_path"]["best_threshold"] == {"threshold_g_m2": 280, "podl": 1, "podm": 1, "count": 2}
    assert answer["results"][0]["column"]["podm"]["value"] == 0
    validate(answer, json.loads(json.dumps(VERIFICATION), object_hook=_nullable_as_json_schema))


def _nullable_as_json_schema(schema):
    return schema | {"type": [schema["type"], "null"]} if schema.get("nullable") else schema
