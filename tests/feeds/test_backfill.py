from datetime import UTC, datetime, timedelta

import pytest
from django.core.management import CommandError, call_command

from tests.feeds.providers import Fault
from tests.feeds.redating import abi_scan, rap_run
from webapp.feeds import backfill, goes
from webapp.ingest import jobs
from webapp.scenes.models import Job, Scene

pytestmark = pytest.mark.django_db(transaction=True)

FIRST = datetime(2024, 1, 14, 9, 51, tzinfo=UTC)
TIMES = [FIRST + timedelta(minutes=minutes) for minutes in (0, 5, 10)]
PERIOD = ["--start", "2024-01-14T09:50Z", "--end", "2024-01-14T10:05Z"]
ARCHIVE = "/cgi-bin/request/gis/pireps.py"
REPORTS = (
    "VALID,URGENT,AIRCRAFT,REPORT,ICING,TURBULENCE,ATRCC,PRODUCT_ID,FL,LAT,LON\n"
    "202401140955,F,C208,SAC UA /OV SAC/TM 0955/FL080/TP C208/IC LGT RIME,"
    "LGT RIME,None,ZOA,None,8000,38.4,-121.6\n"
)


@pytest.fixture(autouse=True)
def archives(shared, noaa, reports_service, settings, monkeypatch):
    settings.LIVE, settings.BAND_WAIT_SECONDS, settings.JOB_RETRY_SECONDS = False, 0, 0
    monkeypatch.setattr(backfill, "RETRY_PAUSES_S", (0,))
    monkeypatch.setattr(backfill, "ARCHIVE_PAUSE_S", 0)
    reports_service.files[ARCHIVE] = REPORTS
    for time in TIMES:
        noaa.put_all(abi_scan(shared, time, (7, 14, 15)))


def published():
    return list(Scene.objects.order_by("time").values_list("time", "revision"))


def test_a_period_comes_with_its_model_data_and_reports(shared, noaa, reports_service, client, capsys):
    noaa.put_all(rap_run(shared, FIRST.replace(hour=10, minute=0), 0))
    call_command("backfill", *PERIOD)
    assert published() == [(time, 1) for time in TIMES]
    assert all(scene["model_data"] for scene in client.get("/api/v1/scenes/").json()["results"])
    assert [report["aircraft"] for report in client.get("/api/v1/pireps/").json()["results"]] == ["C208"]
    assert [dict(request.args) for request in reports_service.requests] == [
        {"sts": "2024-01-14T00:00Z", "ets": "2024-01-15T00:00Z", "fmt": "csv"}
    ]
    out, progress = capsys.readouterr()
    assert out == "3 scenes published\n"
    assert "[hour 2 of 2] G18-C-20240114T100100Z: published" in progress


def test_it_says_when_the_archives_have_no_model(no_workers, capsys):
    call_command("backfill", *PERIOD, "--queue")
    assert "no weather model for 3 of them" in capsys.readouterr().out


@pytest.mark.parametrize("status", [503, 404])
def test_after_an_outage_it_resumes_and_repeats_nothing(noaa, reports_service, status):
    noaa.faults.append(Fault("s20240140956", status, times=999))
    with pytest.raises(CommandError, match="again"):
        call_command("backfill", *PERIOD)
    assert published() == [(TIMES[0], 1), (TIMES[2], 1)]

    noaa.faults.clear()
    noaa.requests.clear()
    call_command("backfill", *PERIOD)
    assert published() == [(time, 1) for time in TIMES]
    assert noaa.asked_for(".nc") == noaa.asked_for("s20240140956")
    assert len(reports_service.requests) == 1


def test_it_takes_over_from_a_killed_run_and_makes_a_pruned_scene_again(no_workers, settings):
    call_command("backfill", *PERIOD, "--queue")
    settings.JOB_LEASE_SECONDS = 1
    assert jobs.claim()
    settings.JOB_LEASE_SECONDS = 60
    call_command("backfill", *PERIOD)
    assert published() == [(time, 1) for time in TIMES]

    Scene.objects.filter(time=TIMES[1]).delete()
    call_command("backfill", *PERIOD)
    assert published() == [(time, 1) for time in TIMES]


def test_what_was_thinned_is_not_fetched_again_even_when_its_jobs_are_forgotten(noaa, capsys):
    call_command("backfill", *PERIOD)
    call_command("thin", "--after-hours=0")
    noaa.requests.clear()
    for _ in range(2):
        call_command("backfill", *PERIOD)
        assert not any(scan.submit() for scan in goes.find_scans("west", TIMES[0], TIMES[2]))
        Job.objects.all().delete()
    assert published() == [(TIMES[0], 1), (TIMES[2], 1)]
    assert not noaa.asked_for(".nc")
    assert "for 0 scans" in capsys.readouterr().err


def test_it_can_thin_the_scans_and_leave_them_to_the_workers(no_workers, reports_service):
    reports_service.files[ARCHIVE] = "ERROR: no results found for your query"
    call_command("backfill", *PERIOD, "--every=60", "--queue")
    assert list(Job.objects.order_by("time").values_list("time", "state")) == [
        (TIMES[0], "waiting"),
        (TIMES[2], "waiting"),
    ]


def test_it_states_the_size_of_what_is_left_before_fetching_any(shared, noaa, capsys, monkeypatch):
    monkeypatch.setattr(backfill, "_size", lambda size_bytes: f"{size_bytes:.0f} B")
    call_command("backfill", *PERIOD, "--dry-run")
    assert not noaa.asked_for(".nc")
    scan_bytes = sum(
        len(content) for time in TIMES for content in abi_scan(shared, time, (7, 14, 15)).values()
    )
    assert capsys.readouterr().err.startswith(
        f"To download: about {scan_bytes} B. That is {scan_bytes} B for 3"
    )


def test_near_reports_takes_the_scans_before_them_and_scores(client, capsys):
    call_command("backfill", *PERIOD, "--near-reports")
    assert published() == [(TIMES[0], 1)]
    assert "too few reports to say" in capsys.readouterr().err
    pairs = client.get("/api/v1/verification/outlook/pairs/?source=satellite&lead_minutes=0").json()[
        "results"
    ]
    assert [(pair["observed"], pair["altitude_ft"]) for pair in pairs] == [(1, 8000)]
    call_command("backfill", *PERIOD, "--near-reports", "--dry-run")
    assert "for 0 scans" in capsys.readouterr().err
