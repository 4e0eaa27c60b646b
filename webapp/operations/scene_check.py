"""Watching the scenes' files: those on the map at every look, and the rest in the workers' rounds."""

import logging
from collections.abc import Iterable

from django.db.models import QuerySet

from webapp.ingest import repair
from webapp.ingest.cube_repair import damaged_cubes
from webapp.ingest.tasks import wake_worker
from webapp.operations.models import Damage
from webapp.scenes import catalogue
from webapp.scenes.models import Scene

logger = logging.getLogger(__name__)


def noted_damage() -> dict[str, str]:
    """The faults that the workers found, by scene."""
    noted = dict(Damage.objects.values_list("address", "fault"))
    return {scene.id: noted[scene.address] for scene in _with_addresses(noted)}


def present_damage() -> dict[str, str]:
    """The same, with a new look at the scenes on the map."""
    faults = noted_damage() | {scene.id: repair.damage(scene) for scene in newest_scenes()}
    return {scene_id: fault for scene_id, fault in faults.items() if fault}


def present_cube_damage() -> dict[str, str]:
    return {cube.key: cube.fault for cube in damaged_cubes(newest_scenes())}


def newest_scenes() -> list[Scene]:
    newest = catalogue.scenes_between(None, None)[:1]
    return list({*_with_addresses(scene.address for scene in catalogue.latest().scenes), *newest})


def check_and_repair(is_whole_store: bool) -> None:
    noted = _with_addresses(Damage.objects.values_list("address", flat=True))
    Damage.objects.exclude(address__in=[scene.address for scene in noted]).delete()
    scenes = Scene.objects.all() if is_whole_store else {*newest_scenes(), *noted}
    for scene in scenes:
        if not (fault := repair.damage(scene)):
            Damage.objects.filter(address=scene.address).delete()
            continue
        if Damage.objects.update_or_create(address=scene.address, defaults={"fault": fault})[1]:
            logger.error("%s: %s", scene.id, fault)
        if repair.owe_again(scene):
            wake_worker()
    # A damaged scene's cubes are replaced with it.
    damaged = set(Damage.objects.values_list("address", flat=True))
    for cube in damaged_cubes((scene for scene in scenes if scene.address not in damaged), is_whole_store):
        logger.error("%s is %s: %s", cube.key, cube.fault, cube.mend())


def _with_addresses(addresses: Iterable[str]) -> QuerySet[Scene]:
    wanted = list(addresses)
    return Scene.objects.filter(pk__in=[address.partition("~")[0] for address in wanted], address__in=wanted)
