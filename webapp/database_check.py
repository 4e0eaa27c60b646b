"""Whether the database can be read, and whether it still knows what is in the store."""

import logging
import threading
import time
from contextlib import suppress

from django.apps import apps
from django.db import DatabaseError, connection

from webapp import store

logger = logging.getLogger(__name__)

# However often it is asked for, reading the whole database takes at most this share of a process's time.
THOROUGH_TIME_SHARE = 0.02
LOST_CATALOGUE = (
    "The store holds scenes, but the database knows of none. Check DATABASE_URL, restore the database's "
    "backup, or run `rimecast repair` to rebuild the catalogue from the store. For a new site, choose "
    "another RIMECAST_STORE_URL."
)


class TableWatch:
    """`damaged_tables` for a caller who may ask very often."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._due_at = 0.0
        self._found: list[str] = []

    def damaged(self, may_wait: bool) -> list[str]:
        if may_wait and time.monotonic() >= self._due_at and self._lock.acquire(blocking=False):
            try:
                started = time.monotonic()
                self._found = damaged_tables(is_thorough=True)
                self._due_at = started + (time.monotonic() - started) / THOROUGH_TIME_SHARE
            finally:
                self._lock.release()
        return sorted({*self._found, *damaged_tables()})


def damaged_tables(is_thorough: bool = False) -> list[str]:
    """Those whose first or last row cannot be read. A thorough check reads every page."""
    is_sqlite, quoted, damaged = connection.vendor == "sqlite", connection.ops.quote_name, []
    with connection.cursor() as cursor:
        if is_sqlite:
            cursor.execute("PRAGMA shrink_memory")  # or pages would come from this connection's cache
        for model in (model for model in apps.get_models() if not model._meta.proxy):
            table, key = quoted(model._meta.db_table), quoted(str(model._meta.pk.column))
            columns = ", ".join(quoted(str(field.column)) for field in model._meta.local_concrete_fields)
            try:
                for order in ("ASC", "DESC"):
                    cursor.execute(f"SELECT {columns} FROM {table} ORDER BY {key} {order} LIMIT 1")
                    cursor.fetchall()
                if is_thorough:
                    cursor.execute(
                        f"PRAGMA quick_check({table})" if is_sqlite else f"SELECT count(t.*) FROM {table} t"
                    )
                    if isinstance(verdict := cursor.fetchall()[0][0], str) and verdict != "ok":
                        raise DatabaseError(verdict[:200])
            except DatabaseError as error:
                logger.error("The table %s is damaged: %s", table, error)
                damaged.append(model._meta.db_table)
    return damaged


def has_lost_catalogue() -> bool:
    """While a scene's folder has files, it always belongs to a scene or a leftover."""
    if _has_row("scenes_scene"):
        return False
    # What needs the store will say so if it cannot be reached.
    with suppress(OSError):
        for entry in store.listing("scenes"):
            is_leftover = _has_row("scenes_leftover WHERE folder = %s", entry.key.rpartition("/")[0])
            if entry.key.endswith(".tif") and not is_leftover and store.exists(entry.key):
                return not _has_row("scenes_scene")
    return False


def _has_row(source: str, *values: str) -> bool:
    """In SQL, because every command asks, and the commands lie below the models."""
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT 1 FROM {source} LIMIT 1", values)
        return cursor.fetchone() is not None
