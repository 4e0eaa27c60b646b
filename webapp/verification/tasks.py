"""The matching task, and what sets it off."""

import logging
from typing import Any

from celery import current_task, shared_task
from kombu.exceptions import KombuError

from webapp.scenes.models import Scene

logger = logging.getLogger(__name__)

BATCHES_PER_TASK = 4


# Queued messages know it by this name.
@shared_task(name="webapp.reports.tasks.match_pending")
def match_pending() -> None:
    """Does a bounded share and then queues itself, so that a large import delays no feed."""
    # Imported late: every command loads this module, and few of them need the rasters.
    from webapp.reports.storing import BATCH_SIZE
    from webapp.verification.matching import match_owed

    if match_owed(BATCHES_PER_TASK) == BATCHES_PER_TASK * BATCH_SIZE:
        queue_matching()


def queue_matching() -> None:
    try:
        match_pending.apply_async(retry=False)
    except (KombuError, OSError) as error:
        logger.warning("Matching is left to its next scheduled run: %s", error)


def match_soon() -> None:
    """A worker queues the task. A command does the work itself, as there may be no worker."""
    from webapp.verification.matching import match_owed

    if current_task:
        queue_matching()
    else:
        match_owed()


def on_reports_changed(in_background: bool = False, **_: Any) -> None:
    if in_background:
        queue_matching()
    else:
        match_soon()


def on_scene_published(scene: Scene, **_: Any) -> None:
    from webapp.verification.matching import request_for_scene

    if request_for_scene(scene):
        match_soon()
