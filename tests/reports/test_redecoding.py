"""Rows as an earlier decoder left them."""

from datetime import date

import pytest
from django.core.management import call_command

from processing.observations.reports.types import PositionRank
from tests.reports.conftest import ingest_text, pirep, utc
from webapp import schema_upgrade
from webapp.metars import storing as metars
from webapp.metars.models import Metar
from webapp.reports import redecoding
from webapp.reports.models import Observation

pytestmark = [pytest.mark.django_db, pytest.mark.database]

UNREAD = {"decoder_version": 0, "icing": [], "intensity": None, "found_ice": None, "match_ticket": None}


def test_a_start_reads_the_text_again_and_keeps_what_the_source_gave():
    ingest_text(f'{{"rawOb": "{pirep("MODRATE 080 AND UP")}", "obsTime": 1705341900, "lat": 45, "lon": -90}}')
    before = Observation.objects.values().get()
    assert (before["lat"], before["time"], before["ice_base_ft"]) == (45, utc(2024, 1, 15, 18, 5), 8000)
    Observation.objects.update(**UNREAD, ice_base_ft=None)
    schema_upgrade.migrate()
    after = Observation.objects.values().get()
    assert after["match_ticket"] is not None
    assert after | {"match_ticket": None} == before | {"match_ticket": None}


def test_measurements_stay_and_a_log_is_read_again():
    ingest_text("time,lat,lon,altitude_ft,ice_flag", "2024-01-15T18:00Z,41,-88,5000,I")
    ingest_text("time,lat,lon,altitude_ft,icing", "2024-01-15T18:00Z,42,-88,5000,-RIME")
    before = list(Observation.objects.order_by("pk").values("raw", "time", "lat", "icing", "altitude_ft"))
    Observation.objects.update(decoder_version=0)
    Observation.objects.filter(source="pirep").update(**UNREAD)
    assert redecoding.decode_again() == 1
    assert list(Observation.objects.order_by("pk").values(*before[0])) == before


@pytest.mark.parametrize(("place", "lat"), [("DSM-SW", None), ("QQQZZ", 44)])
def test_a_misread_position_goes_but_one_from_lost_tables_stays(place, lat):
    ingest_text("DSM " + pirep(place=place))
    Observation.objects.update(decoder_version=0, lat=44, lon=-94, position_rank=PositionRank.TEXT)
    redecoding.decode_again()
    assert Observation.objects.get().lat == lat


def test_a_source_s_doubtful_position_stays_with_a_warning():
    ingest_text("AUS " + pirep(place="20NE"))
    Observation.objects.update(decoder_version=0, lat=40.79, lon=-99.3, position_rank=PositionRank.ARCHIVE)
    redecoding.decode_again()
    row = Observation.objects.get()
    assert (row.lat, "probably wrong" in row.warnings[-1]) == (40.79, True)


def test_a_stopped_run_resumes(monkeypatch):
    ingest_text(*(pirep(clock=f"180{minute}") for minute in range(3)))
    Observation.objects.update(**UNREAD)
    decode = redecoding.decode

    def stopping(entry, places):
        if "1802" in entry.text:
            raise KeyboardInterrupt
        return decode(entry, places)

    with monkeypatch.context() as patch:
        patch.setattr(redecoding, "BATCH_SIZE", 2)
        patch.setattr(redecoding, "decode", stopping)
        with pytest.raises(KeyboardInterrupt):
            redecoding.decode_again()
    assert redecoding.decode_again() == 1
    assert Observation.objects.filter(intensity="LGT").count() == 3


def test_stored_reports_of_the_future_lose_their_place_at_the_head():
    ingest_text(pirep())
    ingest_text(pirep(), day=date(2024, 1, 16))
    for year, row in enumerate(Observation.objects.all(), start=2235):
        time = utc(year, 1, 15, 18)
        Observation.objects.filter(pk=row.pk).update(time=time, listed_time=time, decoder_version=0)
    redecoding.decode_again()
    assert [(row.time, "-01-15T18:00" in row.warnings[0]) for row in Observation.objects.all()] == [
        (None, True)
    ] * 2


def test_migrate_reads_metars_again():
    feed = b"2024/01/15 03:00\nCYQB 150300Z CCB 04012KT 3SM -FZUP FEW004 OVC008 M03/M04"
    metars.store(metars.read_bytes(feed, "feed"))
    before = Metar.objects.values().get()
    stale = {"freezing_precipitation": False, "large_drops": False, "cloud_base_agl_ft": None}
    Metar.objects.update(**stale, correction=0, text_key="", decoder_version=0)
    call_command("migrate", verbosity=0, skip_checks=True)
    assert Metar.objects.values().get() == before
