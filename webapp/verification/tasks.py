"""The tasks that match, pair and learn, and what sets them off."""

import logging
from typing import Any

from celery import current_task, shared_task
from kombu.exceptions import KombuError

from webapp.scenes.models import Scene

logger = logging.getLogger(__name__)

BATCHES_PER_TASK = 4
PAIRING_S_PER_TASK = 8


# Queued messages know it by this name.
@shared_task(name="webapp.reports.tasks.match_pending")
def match_pending() -> None:
    """Does a bounded share and then queues itself, so that a large import delays no feed."""
    # Imported late: every command loads this module, and few of them need the rasters.
    from webapp.reports.storing import BATCH_SIZE
    from webapp.verification.matching import match_owed

    if match_owed(BATCHES_PER_TASK) == BATCHES_PER_TASK * BATCH_SIZE:
        queue_matching()


@shared_task
def pair_pending() -> None:
    """Does a bounded share, like matching. The schedule brings the next."""
    from webapp.verification.pairing import pair_owed

    pair_owed(PAIRING_S_PER_TASK)


@shared_task
def learn_when_due() -> None:
    from webapp.verification.learning import learn_if_due

    learn_if_due()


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
