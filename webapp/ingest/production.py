"""From an image's files to a published scene. Only workers and commands import this."""

import dataclasses
import errno
import logging
import shutil
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from django.conf import settings
from django.db import InterfaceError, OperationalError, close_old_connections

from processing.core.imagery import Imagery
from processing.core.region import OutsideRegionError
from processing.errors import InputError
from processing.products.product import Product
from processing.readers.imagery import read_scene
from processing.retrieval import pipeline
from webapp.ancillary.inputs import composites_for, microwave_for, models_for, update_composites
from webapp.ingest import admission, jobs
from webapp.metars.storing import ceilings_for
from webapp.scenes import inputs
from webapp.scenes.models import Job, Scene
from webapp.scenes.publishing import publish
from webapp.store import StoreError

logger = logging.getLogger(__name__)

ABANDONED_AFTER_S = 3600
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def load_libraries() -> None:
    """Do now what the first scene of a process would otherwise wait for."""
    pipeline.prepare()
    # Publishing and its listeners import these on first use.
    import processing.outlook.analysis.building
    import processing.raster.cog
    import processing.raster.regrid  # noqa: F401


def produce(
    imagery: Imagery,
    report: Callable[[str], None],
    before_commit: Callable[[Scene], None],
    *,
    is_sample: bool = False,
    replace: bool = False,
) -> Scene:
    """`report` hears the name of each stage as it starts."""
    admission.refuse_stray_band(imagery)
    report("retrieving")
    ancillary = pipeline.Ancillary() if is_sample else _ancillary_for(imagery)
    product = pipeline.process(imagery, ancillary, settings.RETRIEVAL_OPTIONS)
    report("writing")
    scene = _publish_cut(product, is_sample, replace, before_commit)
    report("published")
    if warning := admission.date_warning(imagery.identity):
        logger.warning("%s: %s", scene.id, warning)
    elif not is_sample:
        try:
            update_composites(imagery, product)
        except Exception:
            # The scene is out, and the composites bear a gap.
            logger.exception("%s: the clear-sky composites were not updated", scene.id)
    return scene


def _publish_cut(
    product: Product, is_sample: bool, replace: bool, before_commit: Callable[[Scene], None]
) -> Scene:
    """Publishes again, under its own id, if another cut of the scan took the plain one meanwhile."""

    def if_own(scene: Scene) -> None:
        if not admission.is_another_cut(scene, product.identity):
            before_commit(scene)

    def attempt() -> Scene:
        identity = admission.named(product.identity, is_sample)
        return publish(dataclasses.replace(product, identity=identity), is_sample, replace, if_own)

    scene = attempt()
    return attempt() if admission.is_another_cut(scene, product.identity) else scene


def run_job(key: str | None = None) -> Scene | None:
    """Claim a job and do it here. None if there was none, or it failed: the job's row tells why."""
    job = jobs.claim(key)
    return _attempt(job) if job else None


def _attempt(job: Job) -> Scene | None:
    """Do a claimed job, and record how it ended."""
    try:
        with jobs.lease(job), tempfile.TemporaryDirectory(dir=_scratch_folder()) as folder:
            logger.info("%s: fetching", job.key)
            region = jobs.region_of(job)
            paths = inputs.fetch(job.inputs, Path(folder), region)
            logger.info("%s: reading", job.key)
            return produce(
                read_scene(paths, reader=job.reader or None, region=region),
                partial(logger.info, "%s: %s", job.key),
                partial(jobs.finish, job),
                is_sample=job.is_sample,
                replace=job.replaces,
            )
    except jobs.LeaseLostError:
        logger.warning("%s: another worker has taken it over", job.key)
    except OutsideRegionError as error:
        jobs.skip(job, str(error))
    except InputError as error:
        jobs.fail(job, str(error), is_final=True)
    except Exception as error:
        if isinstance(error, OperationalError | InterfaceError):
            close_old_connections()
        if _is_temporary(error):
            logger.warning("%s: will be tried again: %s", job.key, error)
            jobs.delay(job, str(error))
        else:
            logger.exception("%s: attempt %d failed", job.key, job.attempts)
            jobs.fail(job, f"{type(error).__name__}: {error}")
    except BaseException:
        jobs.delay(job, "It was interrupted.")
        raise
    return None


def _is_temporary(error: Exception) -> bool:
    if isinstance(error, jobs.TemporaryError | StoreError | OperationalError | InterfaceError):
        return True
    return isinstance(error, OSError) and error.errno in _NO_ROOM


def _ancillary_for(imagery: Imagery) -> pipeline.Ancillary:
    return pipeline.Ancillary(
        models=models_for(imagery),
        history=composites_for(imagery),
        ceilings=ceilings_for(imagery),
        microwave=microwave_for(imagery),
    )


def _scratch_folder() -> Path:
    """Where downloads go. Those of killed workers are cleared here, as no other machine can reach them."""
    folder = Path(settings.HOME) / "scratch"
    folder.mkdir(parents=True, exist_ok=True)
    for left in folder.iterdir():
        with suppress(FileNotFoundError):
            if time.time() - left.stat().st_mtime > ABANDONED_AFTER_S:
                shutil.rmtree(left, ignore_errors=True)
    return folder
