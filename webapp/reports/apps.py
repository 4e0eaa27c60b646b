from typing import Any

from django.apps import AppConfig
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.backends.signals import connection_created


class ReportsConfig(AppConfig):
    name = "webapp.reports"
    verbose_name = "Pilot reports"

    def ready(self) -> None:
        connection_created.connect(_keep_queries_in_one_process)


def _keep_queries_in_one_process(connection: BaseDatabaseWrapper, **_: Any) -> None:
    """Each parallel worker loads PostGIS anew, which turns a search of 2 ms into one of 70."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SET max_parallel_workers_per_gather = 0")
