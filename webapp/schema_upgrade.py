"""Bring the database's tables up to date, safely when several processes start together."""

import fcntl
import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from django.apps import AppConfig
from django.conf import settings
from django.core.management import call_command
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor
from django.db.models.signals import post_migrate
from django.dispatch import Signal

logger = logging.getLogger(__name__)

ADVISORY_LOCK_KEY = int.from_bytes(b"rime")

_already_migrated = Signal()


def migrate() -> None:
    with _one_at_a_time():
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            call_command("migrate", interactive=False, verbosity=0, skip_checks=True)
        else:
            _already_migrated.send(None)


def once_up_to_date(app: AppConfig, upgrade_rows: Callable[[], None]) -> None:
    """Run `upgrade_rows` after `migrate` and at every start, so that work which was cut short resumes."""

    def receiver(**_: Any) -> None:
        try:
            upgrade_rows()
        except DatabaseError as error:
            # One damaged table must not keep the rest of the site from starting.
            logger.warning("The stored %s are left to be upgraded at the next start: %s", app.label, error)

    post_migrate.connect(receiver, sender=app, weak=False, dispatch_uid=app.name)
    _already_migrated.connect(receiver, weak=False, dispatch_uid=app.name)


@contextmanager
def _one_at_a_time() -> Iterator[None]:
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_lock(%s)", [ADVISORY_LOCK_KEY])
            try:
                yield
            finally:
                cursor.execute("SELECT pg_advisory_unlock(%s)", [ADVISORY_LOCK_KEY])
    else:
        with (settings.HOME / "migrate.lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            yield
