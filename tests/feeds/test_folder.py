import shutil

import pytest

from tests.feeds.conftest import NOW
from tests.feeds.redating import abi_scan
from webapp import store
from webapp.feeds import folder
from webapp.feeds.models import Receipt
from webapp.scenes.models import Job

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("no_workers")]


@pytest.fixture
def inbox(settings, tmp_path):
    settings.WATCH_FOLDER, settings.BAND_WAIT_SECONDS = tmp_path, 0
    return tmp_path


@pytest.fixture
def drop(shared, inbox):
    def drop(*bands):
        for address, content in abi_scan(shared, NOW, bands).items():
            (inbox / address.rpartition("/")[2]).write_bytes(content)

    return drop


def refusals():
    return [receipt.error for receipt in Receipt.objects.exclude(error="")]


def test_a_scene_waits_for_more_bands_then_is_queued_once(inbox, drop, settings):
    settings.BAND_WAIT_SECONDS = 3600
    drop(7, 14)
    assert folder.poll() is None
    drop(15)
    settings.BAND_WAIT_SECONDS = 0
    assert folder.poll()
    assert folder.poll() is None
    assert len(Job.objects.get().inputs) == len(list(inbox.iterdir())) == 3


def test_bands_that_were_refused_join_the_one_that_they_lacked(drop):
    drop(7, 15)
    folder.poll()
    assert "11" in refusals()[0]
    drop(14)
    folder.poll()
    assert (len(Job.objects.get().inputs), refusals()) == (3, [])


@pytest.mark.parametrize("late", [13, 15])
def test_a_late_band_adds_to_its_scene_and_never_replaces_it(drop, late):
    drop(7, 14)
    folder.poll()
    drop(late)
    folder.poll()
    assert (len(Job.objects.get().inputs), refusals()) == (3, [])


def test_bad_files_are_recorded_and_block_nothing(shared, inbox, drop, client):
    drop(7, 14)
    (inbox / "cut.nc").write_bytes(next(inbox.iterdir()).read_bytes()[:5000])
    (inbox / "notes \udce9.txt").write_text("Remember the milk")
    (inbox / "next.nc.part").write_text("still coming")
    (inbox / "reports").mkdir()
    shutil.copy(shared / "reports/awc/api_2025-10_pirep.json", inbox / "reports")
    folder.poll()
    assert len(refusals()) == 2
    assert Job.objects.count() == 1
    assert client.get("/api/v1/pireps/").json()["results"]


def test_files_wait_out_a_full_store(drop, monkeypatch):
    def refuse(*_):
        raise store.StoreError("No space left on device")

    drop(14)
    with monkeypatch.context() as patch:
        patch.setattr(store, "put", refuse)
        with pytest.raises(store.StoreError):
            folder.poll()
    folder.poll()
    assert Job.objects.count() == 1


def test_a_file_that_is_taken_away_is_forgotten(inbox, drop):
    drop(14)
    folder.poll()
    next(inbox.iterdir()).unlink()
    folder.poll()
    assert not Receipt.objects.exists()
