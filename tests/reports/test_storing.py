import json

import pytest

from tests.reports.conftest import ingest_text, pirep, utc
from webapp.ingest.kinds import intake_for
from webapp.navigation.places import gazetteer
from webapp.reports import intake
from webapp.reports.models import Observation

pytestmark = [pytest.mark.database, pytest.mark.django_db]

FROM_SERVICE = json.dumps([{"rawOb": "ORD " + pirep(), "obsTime": 1705341600, "lat": 41.01, "lon": -88.0}])
FROM_BULLETIN = "UBUS01 KMSC 151800\nKORD " + pirep().replace("/", " /").replace(" RIME", "\n    RIME=")


@pytest.mark.parametrize("order", [(FROM_SERVICE, FROM_BULLETIN), (FROM_BULLETIN, FROM_SERVICE)])
def test_one_report_from_two_sources_is_stored_once_with_the_better_position(order):
    assert [ingest_text(text).created for text in order] == [1, 0]
    assert Observation.objects.get().lat == 41.01


def test_a_copy_in_another_encoding_is_the_same_report():
    text = pirep("LGT 030\u2013050") + "/RM MONTRÉAL"
    for data in (text.encode(), text.replace("\u2013", "-").encode("mac_roman")):
        intake.ingest_bytes(data, "reports.txt")
    assert Observation.objects.count() == 1


def test_repeats_within_a_file_are_stored_once():
    stored = ingest_text(pirep(), pirep(), pirep(aircraft="B738"))
    assert (stored.read, stored.created, stored.ids[0]) == (3, 2, stored.ids[1])


def test_the_same_words_on_another_day_are_another_report():
    ingest_text(pirep())
    assert ingest_text(pirep(), day=utc(2024, 1, 16).date()).created == 1


def test_an_undated_report_is_kept_until_a_copy_dates_it():
    ingest_text(pirep(), day=None)
    assert Observation.objects.get().time is None
    ingest_text(pirep())
    ingest_text(pirep(), day=None)
    assert list(Observation.objects.values_list("time", "warnings")) == [(utc(2024, 1, 15, 18), [])]


def test_a_real_cache_file_is_stored_once(shared):
    path = shared / "reports/awc/cache_2026-04-28a_aircraftreports.xml"
    ingest = intake_for(path)
    ingest(path, None)
    assert Observation.objects.count() > 1500
    assert "1672 reports, 0 new" in intake.ingest(path, None)


def faa_table(tmp_path, effective, row, key="NAV_ID"):
    path = tmp_path / "table.csv"
    path.write_text(
        f"EFF_DATE,{key},LAT_DECIMAL,LONG_DECIMAL,NAV_TYPE,MAG_VARN,MAG_VARN_HEMIS\n{effective},{row}\n"
    )
    return intake_for(path)(path, None)


def test_the_newest_faa_table_wins(tmp_path):
    faa_table(tmp_path, "2024/01/25", "DSM,41.0,-93.0,VORTAC,3,W")
    assert "newer" in faa_table(tmp_path, "2023/12/28", "DSM,42.0,-93.0,VORTAC,3,W")
    station = gazetteer().locate("DSM")
    assert (station.lat, station.variation_deg) == (41.0, -3)


def test_a_table_of_fixes_places_reports_that_were_stored_without_a_position(tmp_path):
    ingest_text(pirep(place="QUIRK"))
    assert Observation.objects.get().lat is None
    faa_table(tmp_path, "2024/01/25", "QUIRK,44.5,-91.0,,,", key="FIX_ID")
    assert list(Observation.objects.values_list("lat", "warnings")) == [(44.5, [])]
