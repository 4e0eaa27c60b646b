"""Finding scenes whose files are damaged, and making them again from their recorded inputs."""

from datetime import UTC, datetime

from webapp.ingest import jobs
from webapp.rasters.cubes import cube_fault
from webapp.rasters.integrity import scene_faults
from webapp.scenes import thinning
from webapp.scenes.models import Job, Scene

NAMED_FAULTS = 3
_LONG_AGO = datetime.min.replace(tzinfo=UTC)


def damage(scene: Scene, is_thorough: bool = False) -> str:
    """What is wrong with a scene's files, or "". A thorough check reads every block."""
    try:
        faults = scene_faults(
            scene.stored, scene.size_bytes, _LONG_AGO if is_thorough else scene.published_at
        )
    except FileNotFoundError:
        faults = ["a file is missing"]
    if scene.is_thinned:  # its analysis cannot be made again from its layers
        found = (cube_fault(key, is_thorough) for key in scene.analysis_keys)
        faults += [f"its analysis is {fault}" for fault in found if fault]
    if not faults:
        return ""
    thinning.catch_up(scene.time)
    # It may have been pruned, thinned or replaced meanwhile.
    if not Scene.objects.filter(pk=scene.pk, address=scene.address, is_thinned=scene.is_thinned).exists():
        return ""
    more = len(faults) - NAMED_FAULTS
    return ", ".join(faults[:NAMED_FAULTS]) + f", and {more} more" * (more > 0)


def job_of(scene: Scene) -> Job | None:
    """The job that made the scene, which knows its inputs."""
    return Job.objects.filter(key__in=jobs.keys_of(Scene.objects.filter(pk=scene.pk))).first()


def owe_again(scene: Scene) -> bool:
    """Reopen the scene's job, unless it is in hand or has been set aside, as for want of its inputs."""
    job = job_of(scene)
    return bool(job and jobs.reopen(Job.objects.filter(key=job.key, state=Job.State.DONE)))
