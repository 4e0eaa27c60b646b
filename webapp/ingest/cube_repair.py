"""Finding the outlook's cubes that are damaged, and making them again where their inputs remain."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial

from django.db.models import QuerySet

from webapp.ancillary import cube_store
from webapp.ancillary.models import ModelCube
from webapp.guidance.models import GuidanceCube
from webapp.rasters.changes import note_change
from webapp.rasters.cubes import cube_fault
from webapp.scenes.models import Scene

# Of the models' cubes, and of NOAA's: about one cycle's steps.
NEWEST_CUBES = 24


@dataclass(frozen=True)
class DamagedCube:
    key: str
    fault: str
    mend: Callable[[], str]  # says what it did


def damaged_cubes(
    scenes: Iterable[Scene], is_whole_store: bool = False, is_thorough: bool = False
) -> Iterator[DamagedCube]:
    """Of these scenes, and of the models and guidance. Each may be pruned or replaced while it is read."""
    for scene in scenes:
        keys = scene.analysis or {}
        # A thinned scene's count as its own files.
        for key in () if scene.is_thinned else scene.analysis_keys:
            row = Scene.objects.filter(pk=scene.pk, analysis__key=keys["key"])
            if (fault := cube_fault(key, is_thorough)) and row.exists():
                yield DamagedCube(key, fault, partial(_analyse_again, scene.address, keys["key"]))
    count = None if is_whole_store else NEWEST_CUBES
    for model in ModelCube.objects.order_by("-stored_at")[:count]:
        fault = cube_fault(model.key, is_thorough, may_be_missing=bool(model.archive_key))
        if fault and ModelCube.objects.filter(key=model.key).exists():
            yield DamagedCube(model.key, fault, partial(_derive_again, model))
    for key in GuidanceCube.objects.order_by("-stored_at").values_list("key", flat=True)[:count]:
        rows = GuidanceCube.objects.filter(key=key)
        if (fault := cube_fault(key, is_thorough)) and rows.exists():
            yield DamagedCube(key, fault, partial(_drop, rows))


def _analyse_again(address: str, key: str) -> str:
    from webapp.outlook.analyses import analysis_of  # it brings OpenCV

    analysis_of(address, unreadable=key)
    return "made again"


def _derive_again(cube: ModelCube) -> str:
    if cube_store.derive_again(cube):
        return "made again from the stored model, without its winds and condensate"
    return _drop(ModelCube.objects.filter(key=cube.key))


def _drop(rows: QuerySet[ModelCube] | QuerySet[GuidanceCube]) -> str:
    """An earlier cycle then takes its place. Pruning deletes the file."""
    rows.delete()
    note_change()
    return "dropped; ingest its file again, or wait for the next cycle"
