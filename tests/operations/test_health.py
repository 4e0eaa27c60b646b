from datetime import timedelta

import pytest
from django.db import OperationalError
from django.utils import timezone
from prometheus_client.parser import text_string_to_metric_families

from tests.factories import make_product
from tests.feeds.providers import Provider, serving
from webapp import celery_app
from webapp.feeds.models import FeedState
from webapp.operations import tasks
from webapp.operations.models import Heartbeat
from webapp.scenes.models import Job
from webapp.scenes.publishing import publish

pytestmark = [pytest.mark.django_db, pytest.mark.database]


def ago(minutes):
    return timezone.now() - timedelta(minutes=minutes)


@pytest.fixture
def healthy(settings):
    """A live server that follows one satellite."""
    settings.SATELLITES, settings.WEATHER_MODELS = ["east"], []
    tasks.call_roll()
    FeedState.objects.create(name="goes-east", newest_data_at=ago(5), finished_at=ago(0))
    publish(make_product(time=ago(5).replace(microsecond=0)))
    with serving(Provider()) as noaa:
        settings.LIVE, settings.NOAA_URL = True, noaa.url
        yield


def verdict(client):
    plain, strict = client.get("/healthz"), client.get("/healthz?strict")
    return plain.json()["status"], plain.status_code, strict.status_code


def test_all_well(client, healthy):
    assert verdict(client) == ("ok", 200, 200)
    assert client.get("/healthz").json()["feeds"]["goes-east"]["age_seconds"] == pytest.approx(300, abs=100)


def test_a_feed_that_answers_but_brings_nothing_new_is_stale(client, healthy):
    FeedState.objects.update(newest_data_at=ago(31))
    assert verdict(client) == ("stale", 200, 503)


def test_a_feed_that_has_never_delivered_is_stale(client, healthy, settings):
    settings.SATELLITES = ["east", "west"]
    assert verdict(client) == ("stale", 200, 503)


def test_fresh_scans_that_do_not_reach_the_map_are_stale(client, healthy, settings):
    FeedState.objects.update(newest_data_at=ago(0))
    settings.STALE_AFTER_MINUTES = 4
    assert verdict(client) == ("stale", 200, 503)


def test_a_silent_worker_is_missed_unless_it_holds_a_lease(client, healthy):
    Heartbeat.objects.filter(queue="scenes").update(time=ago(2))
    assert verdict(client) == ("degraded", 200, 503)
    Job.objects.create(key="busy", time=ago(1), state="running", due_at=ago(-10))
    assert verdict(client) == ("ok", 200, 200)


def test_failing_scenes_show_although_the_map_is_fresh(client, healthy):
    Job.objects.create(key="east", time=ago(1), error="No space left on device")
    assert verdict(client) == ("degraded", 200, 503)
    Job.objects.update(state="failed", finished_at=ago(59))
    assert verdict(client) == ("degraded", 200, 503)
    Job.objects.update(finished_at=ago(61))
    assert verdict(client) == ("ok", 200, 200)


def test_a_lost_database(client, monkeypatch):
    def refuse(**_):
        raise OperationalError("connection refused")

    monkeypatch.setattr(Heartbeat.objects, "filter", refuse)
    assert verdict(client) == ("down", 503, 503)


def test_prometheus_reads_the_metrics(client, healthy):
    for key, state in enumerate(["waiting", "waiting", "failed", "done"]):
        Job.objects.create(key=key, time=ago(1), state=state)
    FeedState.objects.update(failures=7)
    families = text_string_to_metric_families(client.get("/metrics").text)
    values = {sample.name: sample.value for family in families for sample in family.samples}
    assert (values["rimecast_queue_depth"], values["rimecast_jobs_failed"]) == (2, 1)
    assert values["rimecast_feed_failures_total"] == 7
    assert values["rimecast_scan_to_map_seconds"] == pytest.approx(300, abs=100)


def test_the_periodic_tasks_exist_and_run_on_an_empty_system(settings):
    celery_app.loader.import_default_modules()
    for entry in settings.CELERY_BEAT_SCHEDULE.values():
        assert celery_app.tasks[entry["task"]].apply().successful()
