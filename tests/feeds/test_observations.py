import gzip
import socket
import time
from datetime import timedelta
from email.utils import formatdate

import pytest

from tests.feeds.conftest import NOW, poll
from tests.feeds.providers import CUT, Fault
from webapp.feeds import web
from webapp.feeds.errors import UnavailableError
from webapp.feeds.registry import enabled_feeds

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("clock")]

REPORTS = "/data/cache/aircraftreports.cache.xml.gz"
METARS = "/data/cache/metars.cache.xml.gz"


@pytest.fixture
def awc(shared, reports_service):
    reports = shared / "reports/awc/cache_2026-04-28a_aircraftreports.xml"
    reports_service.files[REPORTS] = gzip.compress(reports.read_bytes(), 1)
    return reports_service


def test_reports_are_stored_and_a_file_that_stands_still_grows_old(awc, client, clock, settings):
    settings.CONTACT = "ops@example.org"
    assert poll("pireps").newest_data_at == NOW
    assert client.get("/api/v1/pireps/").json()["results"]
    assert awc.requests[0].user_agent.string.startswith("Rimecast/")
    assert "ops@example.org" in awc.requests[0].user_agent.string

    clock.advance(minutes=61)
    state = poll("pireps")
    assert (state.newest_data_at, state.finished_at) == (NOW, clock.now)
    assert client.get("/healthz").json()["feeds"]["pireps"]["stale"]


def test_metars_are_stored(shared, awc):
    awc.files[METARS] = gzip.compress((shared / "metar/cache_2026-04-28_metars.xml").read_bytes(), 1)
    state = poll("metars")
    assert (state.newest_data_at, state.error) == (NOW, "")


def test_however_often_it_is_told_to_it_asks_at_most_once_a_minute(awc, clock, settings):
    settings.POLL_SECONDS = 1
    awc.faults.append(Fault(REPORTS, 503))
    for _ in range(12):
        poll("pireps")
        clock.advance(seconds=5)
    assert len(awc.requests) == 1


def test_pauses_double_up_to_a_limit_and_end_with_a_success(awc, clock):
    awc.faults.append(Fault(REPORTS, 503, times=5))
    pauses = []
    for _ in range(6):
        state = poll("pireps")
        pauses.append((state.due_at - clock.now) / timedelta(minutes=1))
        clock.now = state.due_at
    assert pauses == [2, 4, 8, 16, 16, 2]
    assert (state.failures, state.failures_in_a_row, state.error) == (5, 0, "")


@pytest.mark.parametrize("as_date", [False, True])
def test_retry_after_is_honoured(awc, as_date):
    header = formatdate(time.time() + 1800, usegmt=True) if as_date else "1800"
    awc.faults.append(Fault(REPORTS, 429, headers={"Retry-After": header}))
    assert timedelta(minutes=25) < poll("pireps").due_at - NOW <= timedelta(minutes=30)


def test_a_cut_download_stores_nothing(awc, client):
    awc.faults.append(Fault(REPORTS, CUT))
    assert poll("pireps").failures == 1
    assert client.get("/api/v1/pireps/").json()["results"] == []


def test_a_page_in_place_of_the_data_is_a_failure(awc):
    awc.files[REPORTS] = b"<html><body>Down for maintenance</body></html>"
    state = poll("pireps")
    assert (state.failures, state.newest_data_at) == (1, None)


def test_no_data_is_no_failure(awc):
    awc.faults.append(Fault(REPORTS, 204))
    state = poll("pireps")
    assert (state.failures, state.newest_data_at) == (0, None)


def test_an_oversized_answer_is_refused(awc, monkeypatch):
    monkeypatch.setattr(web, "MAX_ANSWER_BYTES", 1000)
    with pytest.raises(UnavailableError, match="over 1000 bytes"):
        web.download(awc.url + REPORTS)


def test_a_silent_server_times_out(monkeypatch):
    monkeypatch.setattr(web, "SILENCE_TIMEOUT_S", 0.05)
    with socket.create_server(("127.0.0.1", 0)) as silent, pytest.raises(UnavailableError, match="timed out"):
        web.download(f"http://127.0.0.1:{silent.getsockname()[1]}/")


def test_no_feed_runs_unless_live(awc, settings):
    settings.LIVE = False
    assert enabled_feeds() == {}
