import gzip
from datetime import UTC, date, datetime, timedelta

import numpy as np
import pytest
from django.utils import timezone

from webapp.ingest.kinds import intake_for
from webapp.metars import intake, storing
from webapp.metars.models import Metar
from webapp.reports.models import Observation

pytestmark = [pytest.mark.django_db, pytest.mark.database]

DENVER = "KDEN 151753Z 36010KT 3SM BR OVC010 M03/M04 A3001"
IMAGE_TIME = datetime(2024, 1, 15, 18, tzinfo=UTC)


def store(raw):
    return storing.store(storing.read_bytes(gzip.compress(f"2024/01/15 17:53\n{raw}\n".encode()), "feed"))


def test_a_stored_ceiling_is_found_above_sea_level_near_its_airport():
    store(DENVER)
    sky = storing.ceilings_at(IMAGE_TIME).at(np.array([39.9, 41.0]), np.array([-104.7, -104.7]))
    np.testing.assert_allclose(sky.ceiling_m, [(5434 + 1000) * 0.3048, np.nan], atol=5)
    assert storing.ceilings_at(IMAGE_TIME + timedelta(days=1)) is None


def test_a_report_is_stored_once_and_its_correction_wins_in_any_order():
    corrected = DENVER.replace("Z 360", "Z COR 360").replace("OVC010", "OVC004")
    assert [store(raw) for raw in (DENVER, DENVER, corrected, DENVER)] == [1, 0, 0, 0]
    versions = storing.observations_between(IMAGE_TIME - timedelta(hours=1), IMAGE_TIME)
    assert [(each.correction, each.ceiling_agl_ft) for each in versions] == [(0, 1000), (1, 400)]


def test_undated_text_asks_for_a_date(tmp_path):
    path = tmp_path / "storing.txt"
    path.write_text(DENVER)
    assert "--date" in intake.ingest(path, None)
    assert intake.ingest(path, date(2024, 1, 15)) == "storing.txt: 1 METAR, 1 new"


def test_pilot_reports_among_metars_are_kept(tmp_path):
    pirep = "DEN UUA /OV DEN/TM 1750/FL080/TP C208/IC SEV CLR"
    path = tmp_path / "briefing.txt"
    path.write_text("\n".join([DENVER, pirep, DENVER.replace("KDEN", "KCOS")]))
    assert intake.recognises(path)
    assert intake_for(path)(path, date(2024, 1, 15)) == "briefing.txt: 2 METARs, 2 new; 1 report, 1 new"
    assert list(Observation.objects.values_list("raw", "intensity")) == [(pirep, "SEV")]


@pytest.mark.parametrize(
    "other",
    [
        "DEN UA /OV DEN/TM 1750/FL080/TP C208/SK OVC004 TOP070",
        "TAF KDEN 151720Z 1518/1624 36010KT P6SM OVC004\n  FM152000 36010KT P6SM BKN002",
    ],
)
def test_what_follows_a_metar_is_no_part_of_it(other):
    store(f"{DENVER}\n{other}")
    assert list(Metar.objects.values_list("raw", "ceiling_agl_ft")) == [(DENVER, 1000)]


def test_pruning_goes_by_arrival():
    store(DENVER)
    assert [storing.prune(timezone.now() + timedelta(hours=hours)) for hours in (-1, 1)] == [0, 1]


@pytest.mark.parametrize(
    ("name", "least"),
    [
        ("adds_2022-10-22_metars.cache.csv", 4600),
        ("cache_2026-04-28_metars.xml", 4900),
        ("api_2026-07-21_metar.json", 3),
        ("wmo_bulletin_METAR.txt", 10),
    ],
)
def test_real_files_are_stored(shared, name, least):
    assert intake.recognises(shared / "metar" / name)
    intake.ingest(shared / "metar" / name, date(2017, 5, 15))
    assert Metar.objects.count() >= least
    assert not Observation.objects.exists()


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize("lines_per_file", [1, 4])
def test_the_later_letter_wins(shared, step, lines_per_file):
    lines = (shared / "faults/metar-corrections.txt").read_text().splitlines()[::step]
    for start in range(0, len(lines), lines_per_file):
        store("\n2024/01/15 03:00\n".join(lines[start : start + lines_per_file]))
    for hour in (3, 4):
        sky = storing.ceilings_at(IMAGE_TIME.replace(hour=hour)).at(np.array([46.79]), np.array([-71.39]))
        assert sky.freezing_precipitation[0]
        assert sky.ceiling_m[0] == pytest.approx((244 + 800) * 0.3048, abs=5)


def test_each_version_is_known_from_its_first_arrival():
    first = DENVER.replace("Z 360", "Z COR 360")
    for minutes, raw in enumerate([DENVER, first, first.replace("OVC010", "OVC004"), first, DENVER]):
        read = storing.read_bytes(f"2024/01/15 17:53\n{raw}".encode(), "feed")
        storing.store(read, IMAGE_TIME + timedelta(minutes=minutes))
    versions = storing.observations_between(IMAGE_TIME - timedelta(hours=1), IMAGE_TIME)
    assert [(each.known_at.minute, each.ceiling_agl_ft) for each in versions] == [
        (0, 1000),
        (1, 1000),
        (2, 400),
    ]


def test_a_metar_of_the_future_is_left_out(tmp_path):
    path = tmp_path / "metars.txt"
    path.write_text(DENVER)
    assert "0 new, 1 dated in the future" in intake.ingest(path, date(timezone.now().year + 9, 1, 15))
