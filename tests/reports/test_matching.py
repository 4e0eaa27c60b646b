from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

from tests.factories import NOON, geostationary_grid, make_product
from tests.reports.conftest import STRATUS, ingest_text, pirep
from webapp import store
from webapp.reports.models import Match, Observation
from webapp.reports.redecoding import decode_again
from webapp.scenes.models import Scene
from webapp.scenes.publishing import publish
from webapp.verification import matching
from webapp.verification.scoring import Selection, verify

pytestmark = [pytest.mark.database, pytest.mark.django_db]


@pytest.fixture
def scene(django_capture_on_commit_callbacks):
    def publish_stratus(minutes=0, grid=None, is_sample=False, **values):
        product = make_product(NOON + timedelta(minutes=minutes), grid, **(STRATUS | values))
        product = replace(product, layers={name: product.layers[name] for name in STRATUS | values})
        with django_capture_on_commit_callbacks(execute=True):
            return publish(product, is_sample=is_sample, replace=True)

    return publish_stratus


def published_match():
    return Match.objects.get(layer="icing_threat")


@pytest.mark.parametrize("report_first", [True, False])
def test_a_match_is_made_whichever_arrives_first(scene, report_first):
    steps = [lambda: ingest_text(pirep()), lambda: scene(minutes=7, blended_threat=5)]
    for step in steps if report_first else steps[::-1]:
        step()
    match = published_match()
    assert (match.verdict, match.intensity, match.in_layer, match.minutes_apart) == (
        "icing",
        "light",
        True,
        7,
    )
    assert (match.is_day, match.region) == (True, "north_central")
    assert match.liquid_water_path == pytest.approx(200, rel=0.02)
    # A circle of 1,257 km2, in pixels of about 2.1 by 3.2 km at this latitude.
    assert 170 < match.pixels < 210
    assert Match.objects.get(layer="blended_threat").intensity == "moderate_or_greater"


@pytest.mark.parametrize("order", [(-20, 5, 25), (25, 5, -20), (5, -20, 25)])
def test_a_report_counts_once_against_the_nearest_scene(scene, order):
    ingest_text(pirep())
    for minutes in order:
        scene(minutes)
    assert published_match().minutes_apart == 5


def test_a_nearer_scene_that_misses_the_place_or_has_only_bad_pixels_is_passed_over(scene):
    ingest_text(pirep())
    scene(1, grid=geostationary_grid(lat=35))
    scene(2, icing_threat=-7, blended_threat=-7)
    scene(30)
    assert published_match().minutes_apart == 30


@pytest.mark.parametrize(("is_pruned", "in_layer"), [(False, False), (True, None)])
def test_a_report_that_reads_otherwise_is_matched_again(scene, is_pruned, in_layer):
    ingest_text(pirep())
    scene()
    assert published_match().in_layer
    if is_pruned:
        Scene.objects.all().delete()
    Observation.objects.update(raw=pirep("MOD RIME 150 AND UP"), decoder_version=0)
    decode_again()
    matching.match_owed()
    match = published_match()
    assert (match.verdict, match.reported_intensity, match.in_layer) == ("icing", "MOD", in_layer)


def test_the_sample_is_matched_until_the_whole_scene_comes(scene):
    ingest_text(pirep())
    sample = scene(is_sample=True)
    assert published_match().scene == sample.id
    whole = scene()
    assert published_match().scene == whole.id


def test_what_is_too_late_undated_or_unplaced_is_not_matched(scene):
    scene()
    ingest_text(pirep(clock="1831"), pirep(place="QQQZ"))
    ingest_text(pirep(), day=None)
    assert (Observation.objects.count(), Match.objects.count()) == (3, 0)


def test_reprocessing_matches_again(scene):
    ingest_text(pirep())
    scene()
    scene(icing_threat=0)
    assert (published_match().verdict, published_match().scene_revision) == ("no_icing", 2)
    scene(icing_threat=-7, blended_threat=-7)
    assert not Match.objects.exists()


def test_a_match_outlives_its_scene_and_yields_only_to_a_nearer_one(scene):
    ingest_text(pirep())
    scene(10).delete()
    store.delete_prefix("scenes/")
    scene(20)
    assert published_match().minutes_apart == 10
    scene(5)
    assert published_match().minutes_apart == 5


def test_a_scene_that_has_lost_its_files_holds_up_nothing(scene):
    scene()
    store.delete_prefix("scenes/")
    scene(10)
    ingest_text(pirep())
    assert published_match().minutes_apart == 10


def test_parallax_reaches_pixels_beyond_the_radius(scene):
    # Icing shows only from 26 km north of the report. Its 10 km tops really lie 30 km further south.
    codes = np.where(np.arange(64)[:, None] < 24, 3, -7)
    scene(icing_threat=codes, icing_top=10_000, parallax_north=-3)
    ingest_text(pirep())
    assert published_match().icing_pixels > 80


def test_a_scene_across_180_degrees(scene):
    ingest_text(pirep(place="5200N17955E"))
    scene(grid=geostationary_grid(52, -179.9, satellite_lon=-137))
    assert published_match().verdict == "icing"


def test_a_scene_that_arrives_during_matching_is_not_forgotten(scene, monkeypatch):
    scene(20)
    save = matching._save

    def publish_then_save(*arguments):
        monkeypatch.setattr(matching, "_save", save)
        scene(1)
        save(*arguments)

    monkeypatch.setattr(matching, "_save", publish_then_save)
    ingest_text(pirep())
    assert published_match().minutes_apart == 1


def test_a_posted_report_is_matched_by_the_task_and_silence_is_not_scored(scene, post, client):
    scene()
    post([{"raw": pirep(icing), "date": "2024-01-15"} for icing in ("NEG", None)])
    reports = client.get("/api/v1/pireps/").json()["results"]
    assert [report["satellite"]["blended_threat"]["verdict"] for report in reports] == ["icing", "icing"]
    [match] = client.get("/api/v1/matches/?layer=icing_threat").json()["results"]
    assert (match["outcome"], match["observed"], match["raw"]) == ("false_alarm", "none", pirep("NEG"))


def column_table(source):
    return verify(Selection(source=[source]))["results"][0]["column"]["table"]


def test_tamdar_flags_window_and_cloud_rule(scene):
    scene()
    rows = [f"2024-01-15T18:0{minute}Z,41,-88,5000,{flag}" for minute, flag in enumerate("ILDHCF")]
    late, above = "2024-01-15T18:16Z,41,-88,5000,I", "2024-01-15T18:00Z,41,-88,9000,D"
    assert ingest_text("time,lat,lon,altitude_ft,ice_flag", *rows, late, above).created == 8
    assert {cell: count for cell, count in column_table("tamdar").items() if count} == {"yy": 2, "yn": 1}
    assert verify(Selection())["matches"] == 0


def test_a_nirss_site_counts_once_in_a_scene_by_its_median(scene):
    scene()
    profiles = {"17:52": "MOD MOD", "18:01": "NEG LGT", "18:09": "MOD NEG", "18:11": "TRC TRC"}
    rows = [
        f"2024-01-15T{clock}Z,41,-88,{3000 + 1000 * gate},{hazard}"
        for clock, hazards in profiles.items()
        for gate, hazard in enumerate(hazards.split())
    ]
    assert ingest_text("time,lat,lon,altitude_ft,icing_hazard", *rows).created == 4
    match = Match.objects.get(layer="icing_threat", is_scored=True)
    assert (match.reported_intensity, match.minutes_apart, column_table("nirss")["yy"]) == ("MOD", -1, 1)


def test_a_late_nirss_profile_joins_the_median_of_every_scene_within_10_minutes(scene):
    first = scene()
    scene(10)
    for clock, hazard in (("18:00", "LGT"), ("18:08", "SEV")):
        ingest_text("time,lat,lon,altitude_ft,icing_hazard", f"2024-01-15T{clock}Z,41,-88,3000,{hazard}")
    assert Match.objects.get(layer="icing_threat", scene=first.id).reported_intensity == "SEV"


def test_particle_size_along_a_flight(scene):
    scene(ice_diameter=20, cloud_emissivity=0.95)
    rows = [f"2024-01-15T18:00:{second}Z,41,-88,{size},MASP" for second, size in (("00", 16), ("05", 20))]
    ingest_text("time,lat,lon,effective_diameter_um,instrument", *rows)
    [size] = verify(Selection())["particle_size"]
    assert (size["instrument"], size["count"], size["in_situ_um"]) == ("MASP", 2, {"mean": 18, "sd": 2})
    assert size["bias_um"] == pytest.approx(2)
