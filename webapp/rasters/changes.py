"""Lets every process learn, by one small query, that what it remembers of the inputs is out of date."""

import secrets

from django.db import connection

from webapp.rasters.models import Change


def note_change() -> None:
    """Call once the change is committed: inside a long transaction it would hold up other writers."""
    row = Change(pk=1, token=secrets.token_hex(16))
    Change.objects.bulk_create([row], update_conflicts=True, unique_fields=["id"], update_fields=["token"])


def last_change() -> str:
    """Plain SQL, because every tile asks."""
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT token FROM {Change._meta.db_table}")
        return str(cursor.fetchone())
