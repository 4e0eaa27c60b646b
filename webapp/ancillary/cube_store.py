"""The outlook's model cubes: in the store under `model-cubes/`, each with a row."""

import hashlib
import threading
from contextlib import suppress
from datetime import datetime, timedelta

from django.conf import settings
from django.db.models import Exists, OuterRef, Q
from django.utils import timezone

from processing.core.grid import Grid
from processing.nwp.fields import ModelFields
from processing.outlook.model_cubes import model_cube
from processing.raster.cube_reader import Cube
from webapp import store
from webapp.ancillary import model_archive, model_store
from webapp.ancillary.models import ModelCube
from webapp.ancillary.objects import read_or_skip
from webapp.rasters.changes import note_change
from webapp.rasters.cubes import open_cube

PREFIX = "model-cubes"
# Until this long after its valid time, every cycle's forecast is kept, to be scored at its own lead.
SCORED_WITHIN = timedelta(hours=12)
# A newer object with no row may be about to get one.
LONGEST_WRITE = timedelta(hours=1)
_deriving = threading.Lock()


def keep(model: ModelFields, valid_time: datetime, *, is_live: bool = False) -> None:
    """The live feed's steps are known from now, and others from their cycle. A sounding has no cube."""
    if not isinstance(model.grid, Grid):
        return
    content = model_cube(model, model.grid)
    source, cycle = model_store.source_name(model), model.run_time or valid_time
    name = f"{valid_time:%H%M%S}_{source}_{cycle:%Y%m%dT%H%M%S}_{hashlib.sha256(content).hexdigest()[:12]}"
    key = f"{PREFIX}/{valid_time:%Y%m%d}/{name}.cube"
    store.put(key, content)
    now = timezone.now()
    stored = {"key": key, "archive_key": "", "stored_at": now}
    first = stored | {"known_at": now if is_live else cycle, "is_live": is_live}
    row, is_new = ModelCube.objects.get_or_create(
        source=source, cycle=cycle, valid_time=valid_time, defaults=first
    )
    if not is_new:
        ModelCube.objects.filter(pk=row.pk).update(**stored)
        if row.key != key:
            store.delete(row.key)
    note_change()


def derive_again(cube: ModelCube) -> bool:
    """From the model as it is stored for scenes, if that remains."""
    model = read_or_skip(
        model_store.key_of(cube.source, cube.valid_time, cube.cycle), model_archive.from_bytes
    )
    if model is not None:
        keep(model, cube.valid_time)
    return model is not None


def prune(now: datetime) -> int:
    """Delete what is too old, and live forecasts of past hours that a later cycle replaced."""
    cubes = ModelCube.objects.all()
    later = cubes.filter(
        source=OuterRef("source"), valid_time=OuterRef("valid_time"), cycle__gt=OuterRef("cycle")
    )
    is_scored = Q(Exists(later), is_live=True, valid_time__lt=now - SCORED_WITHIN)
    expired = cubes.filter(is_scored | Q(stored_at__lt=now - timedelta(days=settings.RETENTION_DAYS)))
    if keys := set(expired.values_list("key", flat=True)):
        expired.delete()
        note_change()
    orphans = {entry.key for entry in store.listing(PREFIX) if entry.modified < now - LONGEST_WRITE}
    unwanted = (keys | orphans) - set(cubes.values_list("key", flat=True))
    for key in unwanted:
        store.delete(key)
    return len(unwanted)


def derive_owed(archive_key: str) -> None:
    """Before a stored model is deleted, make the cube that would have been made from it when first needed."""
    for key in ModelCube.objects.filter(archive_key=archive_key).values_list("key", flat=True):
        with suppress(FileNotFoundError, store.UnusableObjectError):
            open_or_derive(key, archive_key)


def open_or_derive(key: str, archive_key: str) -> Cube:
    """A model that was stored before there were cubes gets its cube when it is first needed."""
    if archive_key:
        with _deriving:
            try:
                return open_cube(key)
            except FileNotFoundError:
                model = read_or_skip(archive_key, model_archive.from_bytes)
                if model is None or not isinstance(model.grid, Grid):
                    raise
                store.put(key, model_cube(model, model.grid))
    return open_cube(key)
