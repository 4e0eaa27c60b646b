"""Whether another process sees the same data, and so would give the same values."""

from pathlib import Path

from django.conf import settings
from django.db import DatabaseError
from django.db.migrations.recorder import MigrationRecorder

from processing.version import __version__
from webapp import store
from webapp.ancillary.models import ModelCube
from webapp.environment import sqlite_url
from webapp.guidance.models import GuidanceCube
from webapp.rasters.sampling import COVERAGE_LAYER
from webapp.scenes.models import Scene

# These change values. A worker that has none of its own takes the command's.
SHARED_SETTINGS = ("LIVE", "REGION", "SEAM_LONGITUDE", "MAX_IMAGE_AGE_MINUTES")


def _database_mark() -> str:
    """When the database was made, which tells it from any other."""
    first = MigrationRecorder.Migration.objects.earliest("pk")
    return f"of {first.applied:%Y-%m-%dT%H:%M:%S.%fZ}"


def marks() -> dict[str, str]:
    """By the name of what sets each."""
    try:
        database = _database_mark()
    except DatabaseError:
        database = ""
    found = {"version of Rimecast": __version__, "DATABASE_URL": database}
    return found | {f"RIMECAST_{name}": str(getattr(settings, name)) for name in SHARED_SETTINGS}


def stored_key() -> str | None:
    """Of a file that pruning will not take soon. A worker with another store would find no data in it."""
    scenes = Scene.objects.order_by("-published_at")[:1]
    keys = [scene.stored.key(COVERAGE_LAYER) for scene in scenes]
    keys += [
        key
        for kind in (GuidanceCube, ModelCube)
        for key in kind.objects.order_by("-pk").values_list("key", flat=True)[:1]
    ]
    return next(filter(store.exists, keys), None)


def place_settings() -> dict[str, str]:
    """What a worker on this machine, or on its disks, needs. It holds no password or key."""
    found = {f"RIMECAST_{name}": str(getattr(settings, name)) for name in ("HOME", *SHARED_SETTINGS)}
    if store.is_local():
        found["RIMECAST_STORE_URL"] = settings.STORE_URL
    database = settings.DATABASES["default"]
    if "sqlite" in str(database["ENGINE"]):
        found["DATABASE_URL"] = sqlite_url(Path(str(database["NAME"])).absolute())
    return found
