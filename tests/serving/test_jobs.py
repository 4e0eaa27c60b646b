import errno
import time
from datetime import timedelta

import pytest
from django.core.management import call_command
from django.utils import timezone
from kombu.exceptions import OperationalError

from processing.errors import InputError
from tests.factories import NOON
from tests.serving.conftest import product_of
from webapp import leases
from webapp.ingest import jobs, production, tasks
from webapp.scenes import inputs
from webapp.scenes.models import Job, Scene
from webapp.scenes.publishing import publish

pytestmark = pytest.mark.database


@pytest.fixture(autouse=True)
def troubles(monkeypatch, settings):
    """Jobs make a tiny product in place of a retrieval, after calling or raising what is listed for them."""
    listed = {}

    def produce(paths, report, before_commit, *, replace, **_):
        minute = int(paths[0].name)
        if listed.get(minute):
            trouble = listed[minute].pop(0)
            if isinstance(trouble, Exception):
                raise trouble
            trouble()
        return publish(product_of(NOON + timedelta(minutes=minute)), False, replace, before_commit)

    monkeypatch.setattr(production, "read_scene", lambda paths, reader, region: paths)
    monkeypatch.setattr(production, "produce", produce)
    monkeypatch.setitem(inputs._FETCHERS, "test", lambda name, folder: folder / name)
    settings.JOB_RETRY_SECONDS = 0
    return listed


def submit(minute=0, queue=True, **options):
    is_owed = jobs.submit(str(minute), NOON + timedelta(minutes=minute), [f"test:{minute}"], **options)
    if is_owed and queue:
        tasks.wake_worker()
    return is_owed


def expire_leases():
    Job.objects.update(due_at=timezone.now() - timedelta(seconds=1))


def test_repeats_of_a_job_and_of_its_task_publish_once():
    assert (submit(), submit()) == (True, False)
    tasks.process_scene()
    assert Scene.objects.get().revision == 1
    assert (Job.objects.get().state, Job.objects.get().scene_id) == ("done", Scene.objects.get().id)


def test_the_newest_goes_first():
    for minute in (0, 10, 5):
        submit(minute, queue=False)
    tasks.process_scene()
    assert [scene.time.minute for scene in Scene.objects.order_by("published_at")] == [10, 5, 0]


def test_a_job_outlives_a_dead_broker(monkeypatch):
    def refuse(**_):
        raise OperationalError("connection refused")

    with monkeypatch.context() as patch:
        patch.setattr(tasks.process_scene, "apply_async", refuse)
        assert submit()
    assert not Scene.objects.exists()
    tasks.sweep()
    assert Scene.objects.count() == 1


def test_a_killed_workers_job_is_done_once_its_lease_ends():
    submit(queue=False)
    assert jobs.claim().key == "0"
    tasks.sweep()
    assert not Scene.objects.exists()
    expire_leases()
    tasks.sweep()
    assert (Scene.objects.count(), Job.objects.get().attempts) == (1, 2)


def test_a_worker_that_stalled_past_its_lease_publishes_nothing(troubles):
    submit(queue=False)
    troubles[0] = [lambda: (expire_leases(), jobs.recover_lost(), jobs.claim())]
    assert production.run_job() is None
    assert (Scene.objects.count(), Job.objects.get().state) == (0, "running")


@pytest.mark.django_db(transaction=True)
def test_a_lease_is_renewed_while_the_work_lasts(settings, monkeypatch):
    submit(queue=False)
    job = jobs.claim()
    renewals, held = [], jobs._held
    monkeypatch.setattr(jobs, "_held", lambda job: renewals.append(job) or held(job))
    monkeypatch.setattr(leases, "RENEWALS_PER_LEASE", settings.JOB_LEASE_SECONDS / 0.02)
    deadline = time.monotonic() + 60
    with jobs.lease(job):
        while not renewals and time.monotonic() < deadline:
            time.sleep(0.01)
    assert Job.objects.get().due_at > job.due_at


def test_a_scene_that_always_fails_is_set_aside_and_blocks_nothing(troubles, admin_client):
    troubles[5] = [ZeroDivisionError("<b>no pixels</b>")] * 3
    submit(0, queue=False), submit(5)
    assert Scene.objects.count() == 1
    assert Job.objects.filter(state="failed", attempts=3).count() == 1
    page = admin_client.get("/admin/scenes/job/?state__exact=failed").content.decode()
    assert "ZeroDivisionError: &lt;b&gt;no pixels" in page

    admin_client.post("/admin/scenes/job/", {"action": "try_again", "_selected_action": ["5"]})
    assert Scene.objects.count() == 2


def test_a_scene_that_always_kills_its_worker_is_set_aside():
    submit(queue=False)
    while jobs.claim():
        expire_leases()
        jobs.recover_lost()
    assert (Job.objects.get().state, Job.objects.get().attempts) == ("failed", 3)


def test_bad_input_is_not_tried_again(troubles):
    troubles[0] = [InputError("band.nc: is cut short")]
    submit()
    assert Job.objects.values_list("state", "attempts", "error").get() == (
        "failed",
        1,
        "band.nc: is cut short",
    )


@pytest.mark.parametrize("error", [jobs.TemporaryError("503"), OSError(errno.ENOSPC, "No space left")])
def test_a_busy_service_or_a_full_disk_costs_no_attempt(troubles, error):
    troubles[0] = [error] * 5
    submit()
    assert Job.objects.values_list("state", "attempts", "delays").get() == ("done", 1, 5)


def test_retries_back_off(troubles, settings):
    settings.JOB_RETRY_SECONDS = 100
    troubles[0] = [jobs.TemporaryError("429")] * 2
    submit()
    assert jobs.claim() is None
    before = timezone.now()
    production.run_job("0")
    assert Job.objects.get().due_at >= before + timedelta(seconds=200)


def test_reprocessing_makes_a_new_revision(admin_client):
    submit()
    scene_id = Scene.objects.get().id
    submit(again=True)
    call_command("reprocess", scene_id)
    admin_client.post("/admin/scenes/scene/", {"action": "reprocess", "_selected_action": [scene_id]})
    assert Scene.objects.get().revision == 4
    assert admin_client.get(f"/admin/scenes/scene/{scene_id}/change/").status_code == 200
