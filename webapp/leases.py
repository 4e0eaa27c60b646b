"""Keeping a claim in the database alive while its work lasts. A killed worker's claim runs out."""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta

from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection
from django.utils import timezone

logger = logging.getLogger(__name__)

RENEWALS_PER_LEASE = 4


def lease_end() -> datetime:
    return timezone.now() + timedelta(seconds=settings.JOB_LEASE_SECONDS)


@contextmanager
def renewing(name: str, renew: Callable[[], object]) -> Iterator[None]:
    """Call `renew` from another thread, several times in each lease, until the block ends."""
    finished = threading.Event()

    def repeat() -> None:
        while not finished.wait(settings.JOB_LEASE_SECONDS / RENEWALS_PER_LEASE):
            try:
                renew()
            except DatabaseError as error:
                logger.warning("%s: the lease was not renewed: %s", name, error)
            finally:
                connection.close()

    thread = threading.Thread(target=repeat, daemon=True)
    thread.start()
    try:
        yield
    finally:
        finished.set()
        thread.join()
