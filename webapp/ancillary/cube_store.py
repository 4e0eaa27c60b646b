"""The outlook's model cubes: in the store under `model-cubes/`, each with a row."""

import hashlib
import threading
from datetime import datetime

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
_deriving = threading.Lock()


def keep(model: ModelFields, valid_time: datetime, arrival: datetime | None = None) -> None:
    """`arrival` is for the live feed. A sounding has no cube."""
    if not isinstance(model.grid, Grid):
        return
    content = model_cube(model, model.grid)
    source, cycle = model_store.source_name(model), model.run_time or valid_time
    name = f"{valid_time:%H%M%S}_{source}_{cycle:%Y%m%dT%H%M%S}_{hashlib.sha256(content).hexdigest()[:12]}"
    key = f"{PREFIX}/{valid_time:%Y%m%d}/{name}.cube"
    store.put(key, content)
    row, is_new = ModelCube.objects.get_or_create(
        source=source,
        cycle=cycle,
        valid_time=valid_time,
        defaults={"key": key, "known_at": arrival or cycle, "is_live": arrival is not None},
    )
    if not is_new:
        ModelCube.objects.filter(pk=row.pk).update(key=key, archive_key="", stored_at=timezone.now())
        if row.key != key:
            store.delete(row.key)
    note_change()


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
