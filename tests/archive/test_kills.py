"""Thinning that is cut off before each write, to the store or to the database, in turn."""

from collections import Counter
from contextlib import contextmanager

import numpy as np
import pytest
from django.db import connection, transaction

from tests.archive.conftest import minutes, stored_bytes, thin
from tests.feeds.providers import S3_KEYS, Buckets, serving
from tests.outlook.conftest import ask, at_minute
from tests.serving.conftest import published
from webapp import store
from webapp.ingest import repair
from webapp.ingest.rebuild import rebuild_catalogue
from webapp.scenes import catalogue
from webapp.scenes.models import Leftover, Scene

pytestmark = pytest.mark.database
DECK = {"blended_threat": 4, "blended_source": 0, "icing_top": 3050, "optical_depth": 20}


class Killed(BaseException):
    pass


@pytest.fixture(params=["folder", "bucket"])
def _either_store(request, settings, monkeypatch):
    if request.param == "folder":
        yield
        return
    with serving(Buckets()) as buckets:
        buckets.create("products")
        for name, text in (S3_KEYS | {"AWS_ENDPOINT": buckets.url, "AWS_ALLOW_HTTP": "true"}).items():
            monkeypatch.setenv(name, text)
        settings.STORE_URL = "s3://products/rimecast"
        store._connect.cache_clear()
        yield
    store._connect.cache_clear()


@contextmanager
def killing(passed):
    """At the first write that no earlier run was killed at."""
    counts = Counter()

    def step(*what):
        counts[what] += 1
        if (mark := (*what, counts[what])) not in passed:
            passed.add(mark)
            raise Killed

    def before(name, write):
        return lambda key, *more: (step(name, key), write(key, *more))[1]

    def before_sql(execute, sql, *more):
        if sql.startswith(("INSERT", "UPDATE", "DELETE")):
            step("sql", sql)
        return execute(sql, *more)

    # Django would take a failure outside any savepoint for the end of the test's own transaction.
    with pytest.MonkeyPatch.context() as patch, connection.execute_wrapper(before_sql):
        for name in ("put", "delete"):
            patch.setattr(store, name, before(name, getattr(store, name)))
        try:
            yield
        finally:
            connection.needs_rollback = False


@contextmanager
def rebuilt():
    with transaction.atomic():
        Scene.objects.all().delete(), Leftover.objects.all().delete()
        list(rebuild_catalogue())
        yield
        transaction.set_rollback(True)


def rows():
    return list(
        Scene.objects.values("address", "manifest", "size_bytes", "analysis", "known_at", "is_thinned")
    )


@pytest.mark.usefixtures("_either_store")
def test_a_kill_at_any_step_loses_nothing_that_was_to_be_kept():
    kept = published(**DECK)
    gone = published(at_minute(5))
    Scene.objects.filter(pk=kept.pk).update(known_at=at_minute(3))
    spare = (kept.stored.key("optical_depth"), ".json")
    to_keep = {key: store.get(key) for key in stored_bytes() if kept.id in key and not key.endswith(spare)}
    chance = ask(minutes=1).chance
    assert chance > 0.5

    def is_sound():
        files = stored_bytes()
        named = [scene.stored.key(name) for scene in Scene.objects.all() for name in scene.stored.layers]
        return files.keys() >= {*named, *to_keep} and minutes() in ([0], [0, 5])

    passed = set()
    while True:
        try:
            with killing(passed):
                thin()
            break
        except Killed:
            assert is_sound()
            with rebuilt():
                assert is_sound()
                assert minutes() == [0, 5] or catalogue.thinned_in_favour_of(gone.id) == kept.id

    assert Counter(mark[0] for mark in passed).keys() == {"put", "delete", "sql"}
    assert {key: store.get(key) for key in stored_bytes() if not key.endswith(".json")} == to_keep
    assert not Leftover.objects.exists()
    thinned = rows()
    with rebuilt():
        assert rows() == thinned
        assert not repair.damage(Scene.objects.get(), is_thorough=True)
        np.testing.assert_array_equal(ask(minutes=1).chance, chance)


def test_a_database_from_before_the_thinning_finds_no_damage():
    published(**DECK), published(at_minute(5))
    with transaction.atomic():
        thin()
        thinned = rows()
        transaction.set_rollback(True)
    assert [repair.damage(scene) for scene in Scene.objects.order_by("-time")] == ["", ""]
    assert rows() == thinned
