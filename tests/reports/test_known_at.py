"""When a report became known, and the heights by which it is found."""

from datetime import date, timedelta

import pytest
from django.utils import timezone

from tests.reports.conftest import DAY, ingest_text, pirep, utc
from webapp.reports.intake import ingest_bytes
from webapp.reports.models import Observation

pytestmark = [pytest.mark.django_db, pytest.mark.database]

MADE = utc(2024, 1, 15, 18)


@pytest.mark.parametrize(("late_minutes", "known_minutes"), [(None, 0), (11, 11), (-5, 0)])
def test_the_first_copy_says_when_a_report_was_known(late_minutes, known_minutes):
    arrived_at = late_minutes and MADE + timedelta(minutes=late_minutes)
    for each in (arrived_at, MADE + timedelta(hours=1), None):
        ingest_bytes(pirep().encode(), "feed", DAY, each)
    assert Observation.objects.get().known_at == MADE + timedelta(minutes=known_minutes)


def test_a_report_is_posted_until_another_source_brings_it(post):
    start = timezone.now()
    post({"raw": pirep(), "date": str(DAY)})
    posted = Observation.objects.get()
    assert posted.posted
    assert posted.known_at >= start
    ingest_text(pirep())
    post({"raw": pirep(), "date": str(DAY)})
    assert list(Observation.objects.values_list("posted", "known_at")) == [(False, posted.known_at)]


def test_a_report_of_the_future_does_not_head_the_list(client):
    ingest_text(pirep("NEG"), day=date(timezone.now().year + 9, 1, 15))
    ingest_text(pirep())
    first, last = client.get("/api/v1/pireps/").json()["results"]
    assert (first["intensity"], last["time"]) == ("LGT", None)
    assert "in the future" in last["warnings"][0]


@pytest.mark.parametrize(
    ("icing", "heights", "found_at"),
    [
        ("MOD RIME 080-120", [8000, 12000], [10, 35]),
        ("MOD RIME 080-120 NEG 020-060", [8000, 12000], [10, 35]),
        ("MOD RIME ABV 080", [8000, None], [10, 20, 35]),
        ("LGT BLO 060 MOD 080-120", [None, 12000], [5, 10, 35]),
        ("NEG 080-120", [None, None], [35]),
        ("MOD RIME", [None, None], [35]),
    ],
)
def test_a_report_is_found_by_its_aircraft_or_its_ice(client, icing, heights, found_at):
    ingest_text(pirep(icing, level="350"))

    def found(thousands):
        band = {"min_altitude_ft": thousands * 1000 - 500, "max_altitude_ft": thousands * 1000 + 500}
        return client.get("/api/v1/pireps/", band).json()["results"]

    assert [thousands for thousands in (5, 10, 20, 35) if found(thousands)] == found_at
    assert [found(35)[0][name] for name in ("ice_base_ft", "ice_top_ft")] == heights
