"""Finding scenes whose files are damaged, and making them again from their recorded inputs."""

from datetime import UTC, datetime

from webapp.ingest import jobs
from webapp.rasters.integrity import scene_faults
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
    # It may have been pruned or replaced meanwhile.
    if not faults or not Scene.objects.filter(pk=scene.pk, address=scene.address).exists():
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
