import re
from datetime import timedelta

import pytest
from django.utils import timezone

from tests.factories import NOON
from tests.serving.conftest import colour_of, published, rgba, tile_path
from webapp import store
from webapp.ingest import tasks
from webapp.rasters.stored import StoredScene, folder_of
from webapp.scenes import catalogue, publishing, retention
from webapp.scenes.models import Job, Leftover, Scene
from webapp.scenes.signals import scene_published

pytestmark = pytest.mark.database
DAY = timedelta(days=1)
ANALYSIS = "{}/analysis"


def keys_of(*scenes):
    keys = {
        f"{folder_of(one.address)}/{name}" for one in scenes for name in ("icing_threat.tif", "scene.json")
    }
    return keys | {ANALYSIS.format(folder_of(one.address)) for one in scenes}


def stored_keys():
    return {
        re.sub(r"(.*)/outlook-\w+\.cube", ANALYSIS.format(r"\1"), entry.key) for entry in store.listing("")
    }


def during_write(monkeypatch, action):
    """Run an action once, when the files are written and the row is not."""
    write = publishing._write_layers

    def write_then_act(*arguments):
        monkeypatch.setattr(publishing, "_write_layers", write)
        size = write(*arguments)
        action()
        return size

    monkeypatch.setattr(publishing, "_write_layers", write_then_act)


def test_publishing_twice_gives_one_scene():
    first, second = published(), published(icing_threat=5)
    assert first.address == second.address == Scene.objects.get().address
    assert stored_keys() == keys_of(first)


def test_of_two_writers_at_once_one_wins_and_the_other_leaves_nothing(monkeypatch):
    during_write(monkeypatch, published)
    scene = published()
    assert Scene.objects.get().address == scene.address
    assert stored_keys() == keys_of(scene)
    assert not Leftover.objects.exists()


def test_no_reader_sees_a_scene_until_it_is_whole(monkeypatch):
    seen = []
    during_write(monkeypatch, lambda: seen.append(catalogue.latest().scenes))
    published()
    assert seen == [()]


def test_a_failed_write_leaves_nothing(monkeypatch):
    put = store.put

    def fill_up(key, content):
        if key.endswith("top_height.tif"):
            raise store.StoreError("No space left on device")
        put(key, content)

    monkeypatch.setattr(store, "put", fill_up)
    with pytest.raises(store.StoreError):
        published(optical_depth=1, top_height=1)
    assert (Scene.objects.count(), Leftover.objects.count(), stored_keys()) == (0, 0, set())


def test_a_writer_whose_files_were_pruned_does_not_publish(monkeypatch):
    during_write(monkeypatch, lambda: retention.prune(timezone.now() + DAY))
    with pytest.raises(store.StoreError):
        published()
    assert not Scene.objects.exists()


def test_a_new_revision_has_new_addresses_and_the_old_ones_last_a_while(client):
    old, new = published(icing_threat=2), published(icing_threat=5, replace=True)
    assert (new.revision, Scene.objects.count()) == (2, 1)
    retention.prune(timezone.now())
    for address, threat in ((old.address, 2), (new.address, 5), (new.id, 5)):
        assert (
            rgba(client.get(tile_path(address, "icing_threat"))) == colour_of("icing_threat", threat)
        ).all()
    retention.prune(timezone.now() + DAY)
    assert stored_keys() == keys_of(new)


def test_a_listener_that_failed_is_told_again():
    heard = []

    def listen(scene, **_):
        heard.append(scene.id)
        if len(heard) == 1:
            raise ConnectionError("the broker is down")

    scene_published.connect(listen)
    try:
        scene = published()
        Scene.objects.update(published_at=timezone.now() - DAY)
        tasks.sweep()
        tasks.sweep()
    finally:
        scene_published.disconnect(listen)
    assert heard == [scene.id] * 2


def test_a_newer_format_is_refused_by_name():
    with pytest.raises(ValueError, match="newer Rimecast"):
        StoredScene.from_manifest({**published().manifest, "format_version": 99})


def test_age_counts_from_publication_and_spares_the_sample(settings):
    sample, _ = published(is_sample=True), published(NOON)
    assert retention.prune(timezone.now() + (settings.RETENTION_DAYS - 1) * DAY) == 0
    assert retention.prune(timezone.now() + (settings.RETENTION_DAYS + 1) * DAY) == 1
    assert stored_keys() == keys_of(sample)


def test_the_budget_takes_inputs_then_the_oldest_but_never_the_newest(settings):
    scenes = [published(NOON + step * DAY) for step in range(3)]
    store.put("inputs/a/band.nc", bytes(50_000))
    Job.objects.create(key="a", time=NOON, state=Job.State.DONE, input_bytes=50_000)

    scene_bytes = scenes[0].size_bytes
    for budget_in_scenes, kept in ((3.5, scenes), (2.5, scenes[1:]), (0.1, scenes[2:])):
        settings.DISK_BUDGET_GB = budget_in_scenes * scene_bytes / 1e9
        retention.prune(timezone.now())
        assert stored_keys() == keys_of(*kept)
        assert Scene.objects.count() == len(kept)


def test_neither_a_long_queue_nor_failed_jobs_push_scenes_out(settings):
    scenes = [published(NOON + step * DAY) for step in range(2)]
    for state in (Job.State.WAITING, Job.State.FAILED):
        store.put(f"inputs/{state}/band.nc", b"radiances")
        Job.objects.create(key=state, time=NOON, state=state, input_bytes=2 * settings.DISK_BUDGET_GB * 1e9)
    assert retention.prune(timezone.now()) == 0
    assert stored_keys() == {"inputs/waiting/band.nc", *keys_of(*scenes)}
