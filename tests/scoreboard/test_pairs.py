"""Pairs from stored inputs: no peeking, late arrivals, repeats and pruning."""

import csv
from datetime import timedelta

import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone

from processing.outlook.sources.ifi import IfiSource
from tests.advisories.made_up import cache_file, gairmet
from tests.factories import NOON, make_product
from tests.guidance.writer import grid_around, uniform, write_guidance
from tests.reports.conftest import STRATUS, ingest_text, pirep
from webapp.advisories import storing as advisories
from webapp.guidance import retention as guidance
from webapp.ingest.files import ingest
from webapp.reports.models import Observation
from webapp.scenes import retention
from webapp.scenes.models import Scene
from webapp.scenes.publishing import publish
from webapp.verification import pair_queue, tasks
from webapp.verification.models import InputCheck, PairedReport
from webapp.verification.pairing import pair_owed

pytestmark = [pytest.mark.database, pytest.mark.django_db]
HOUR, MINUTE = timedelta(hours=1), timedelta(minutes=1)
PAIRS = "/api/v1/verification/outlook/pairs/"
CLEAR = dict.fromkeys(
    ("cloud_mask", "cloud_phase", "icing_mask", "icing_probability", "icing_threat", "blended_threat"), 0
) | {"blended_source": 0, "parallax_north": 0, "parallax_east": 0}
ICY = STRATUS | {"blended_source": 0, "icing_probability": 0.8, "optical_depth": 25, "cloud_mask": 1}


@pytest.fixture(autouse=True)
def _commits_at_once(monkeypatch):
    monkeypatch.setattr(pair_queue, "COMMIT_DELAY", timedelta(0))


@pytest.fixture
def image(django_capture_on_commit_callbacks):
    def image(minutes, values):
        with django_capture_on_commit_callbacks(execute=True):
            publish(make_product(NOON + minutes * MINUTE, **values))

    return image


@pytest.fixture
def noaa(tmp_path):
    def noaa(chance, cycle_h, step_h):
        grid, cycle = grid_around(41, -88, size=20), NOON + cycle_h * HOUR
        levels_ft = (4500, 5000, 5500)
        list(
            ingest(
                [write_guidance(tmp_path / "noaa", cycle, step_h, uniform(chance), grid, levels_ft=levels_ft)]
            )
        )

    return noaa


@pytest.fixture
def advise(tmp_path):
    def advise(issued):
        (tmp_path / "advisory").write_text(cache_file("gairmets", [gairmet(issued, NOON)]))
        list(ingest([tmp_path / "advisory"]))

    return advise


@pytest.fixture
def chances(client):
    """Oldest report first, then by lead."""

    def chances(source="outlook", lead_minutes=0, field="chance", **query):
        pair_owed()
        found = client.get(PAIRS, {"source": source, "lead_minutes": lead_minutes, **query}).json()["results"]
        return [pair[field] for pair in sorted(found, key=lambda pair: (pair["time"], pair["report"]))]

    return chances


def test_a_lone_report_in_clear_air_does_not_predict_itself(image, chances, client):
    image(-5, CLEAR)
    ingest_text(pirep("MOD RIME"))
    assert chances()[0] < 0.1
    assert chances("pirep") == [None]
    assert chances(field="cloud") == ["clear"]
    place = {"lat": 41, "lon": -88, "altitude_ft": 5000}
    assert client.get("/api/v1/icing/", {**place, "time": "2024-01-15T1805Z"}).json()["chance"] > 0.3
    miss = client.get("/api/v1/verification/outlook/").json()["misses"][0]
    then = client.get("/api/v1/icing/", {**place, "time": miss["time"], "known_at": miss["known_at"]}).json()
    assert (then["chance"], miss["pruned"]) == (pytest.approx(miss["chances"]["outlook"], abs=0.005), [])


def test_each_lead_uses_only_what_was_known_by_then(image, noaa, advise, chances):
    image(-35, CLEAR), image(-10, ICY), image(0, CLEAR)
    noaa(0.2, -6, 6), noaa(0.6, -1, 1), noaa(0.7, 0, 0)
    advise(NOON - 3.25 * HOUR)
    ingest_text(pirep())
    now, earlier, none = chances("satellite", "0,30,60")
    assert (now > 0.3, earlier < 0.1, none) == (True, True, None)
    assert chances("ifi", "0,60,120,360,720") == pytest.approx([0.6, 0.6, 0.2, 0.2, None], abs=0.01)
    assert chances("cip") == [None]
    assert chances("advisory", "0,180,360") == [1, 1, None]


def test_an_input_that_a_feed_brought_after_the_report_is_not_used(image, chances):
    image(-10, ICY)
    Scene.objects.update(known_at=NOON + MINUTE)
    ingest_text(pirep())
    assert chances("satellite", field="status") == ["no_data"]


def test_no_advisory_is_a_no_only_where_they_are_issued(advise, chances):
    advise(NOON - 3 * HOUR)
    ingest_text(pirep(level="150"), pirep(place="3500N09500W"), pirep(clock="1801", place="4400N08000W"))
    assert chances("advisory") == [0, 0, None]


@pytest.mark.parametrize(
    ("again", "scored"),
    [
        (pirep("MOD RIME", "1802"), ["MOD"]),
        (pirep("MOD RIME/RM DURC", "1800"), ["MOD"]),
        (pirep("MOD RIME", "1758", "055", "4101N08802W"), ["MOD"]),
        (pirep("SEV RIME/RM COR", "1830"), ["SEV"]),
        (pirep("SEV RIME/RM COR TYPE", "1805", aircraft="PC12"), ["SEV"]),
        # The same flight, further on.
        (pirep("LGT RIME", "1806", "080"), ["MOD", "LGT"]),
    ],
)
def test_copies_and_corrections_count_once_and_do_not_predict_each_other(chances, again, scored):
    ingest_text(pirep("MOD RIME"))
    pair_owed()
    ingest_text(again)
    assert chances("pirep", field="intensity") == scored
    assert chances("pirep", "0,30") == [None, None] * len(scored)


def test_another_aircrafts_report_helps_even_if_it_is_stored_later(chances):
    ingest_text(pirep("MOD RIME", "1810"))
    assert chances() == [None]
    ingest_text(pirep("MOD RIME", "1800", aircraft="B738"))
    first, second = chances()
    assert (first, second > 0.5) == (None, True)


def test_a_report_is_scored_in_the_middle_of_its_worst_layer(chances):
    ingest_text(
        pirep("LGT RIME 030-050 MOD RIME 080-120", level="350"),
        pirep("MOD RIME", level="UNKN", place="4500N09500W"),
        pirep(None, place="3500N09500W"),
    )
    assert chances(field="altitude_ft") == [10_000]


def test_late_inputs_remake_pairs_and_pruning_loses_none(image, noaa, advise, chances, client):
    ingest_text(pirep("MOD RIME"))
    assert chances() == [None]
    for source, add in {
        "satellite": lambda: image(-5, CLEAR),
        "ifi": lambda: noaa(0.6, -1, 1),
        "advisory": lambda: advise(NOON - 3 * HOUR),
    }.items():
        add()
        assert chances(source) != [None]
    before = client.get(PAIRS).json()["results"]

    later = timezone.now() + timedelta(days=30)
    retention.prune(later), guidance.prune(later), advisories.prune(later)
    assert pair_owed() == 0
    # A neighbour, too late to help, has the pairs made again with no inputs left.
    ingest_text(pirep(clock="1820", aircraft="B738"))
    assert pair_owed() == 2
    assert client.get(PAIRS, {"end": "2024-01-15T1800Z"}).json()["results"] == before
    assert client.get("/api/v1/verification/outlook/").json()["misses"][0]["pruned"] == ["satellite", "ifi"]


def test_reports_of_an_earlier_version_get_their_pairs_from_the_scheduled_task(client, settings):
    ingest_text(pirep())
    PairedReport.objects.all().delete(), InputCheck.objects.all().delete()
    assert not Observation.objects.exclude(match_ticket=None)
    assert tasks.pair_pending.name in settings.CELERY_BEAT_SCHEDULE
    tasks.pair_pending()
    assert len(client.get(PAIRS).json()["results"]) == 64


def test_a_damaged_input_costs_only_its_own_source(image, noaa, chances, monkeypatch):
    image(-5, ICY), noaa(0.6, -1, 1)
    monkeypatch.setattr(IfiSource, "estimate", lambda *_: 1 / 0)
    ingest_text(pirep())
    assert (chances("ifi"), chances()[0] > 0.3) == ([None], True)


def test_the_command_writes_every_pair_and_names_no_winner(image, tmp_path, capsys):
    image(-5, ICY)
    ingest_text(pirep(), pirep("NEG", level="120", aircraft="B738"))
    call_command("verify", "--outlook", "--pairs", tmp_path / "pairs.csv")
    assert "too few reports to say" in capsys.readouterr().out
    with (tmp_path / "pairs.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert ",".join(list(rows[0])[:8]) == "time,lat,lon,altitude_ft,observed,source,lead_minutes,chance"
    assert len(rows) == 2 * 8 * 8
    assert {row["chance"] for row in rows if row["source"] == "cip"} == {""}
    for bad in (["--pairs", "x.csv"], ["--outlook", "--group-by", "week"], ["--group-by", "cloud"]):
        with pytest.raises(CommandError, match="--outlook"):
            call_command("verify", *bad)
