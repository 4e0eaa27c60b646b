from datetime import timedelta
from io import StringIO

import pytest
from django.core.management import call_command
from django.db.models import F

from tests.factories import NOON
from webapp import store
from webapp.scenes.models import Scene
from webapp.verification import pair_queue


@pytest.fixture(autouse=True)
def _database(db, monkeypatch):
    monkeypatch.setattr(pair_queue, "COMMIT_DELAY", timedelta(0))


def thin(*arguments):
    call_command("thin", "--after-hours=0", *arguments, stdout=(out := StringIO()))
    return out.getvalue()


def minutes(**conditions):
    times = Scene.objects.filter(**conditions).order_by("time").values_list("time", flat=True)
    return [round((time - NOON).total_seconds() / 60) for time in times]


def stored_bytes(prefix=""):
    return {entry.key: entry.size_bytes for entry in store.listing(prefix)}


def published_earlier(hours, **conditions):
    Scene.objects.filter(**conditions).update(published_at=F("published_at") - timedelta(hours=hours))
