from typing import Any

from django.apps import AppConfig
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.backends.signals import connection_created

from webapp.schema_upgrade import once_up_to_date


class ReportsConfig(AppConfig):
    name = "webapp.reports"
    verbose_name = "Pilot reports"

    def ready(self) -> None:
        connection_created.connect(_keep_queries_in_one_process)
        once_up_to_date(self, _decode_again)


def _decode_again() -> None:
    from processing.observations.reports.types import REPORT_DECODER_VERSION
    from webapp.reports.models import Observation

    if Observation.objects.filter(decoder_version__lt=REPORT_DECODER_VERSION).exists():
        # Imported late: every command passes here, and few need the decoder's tables.
        from webapp.reports.redecoding import decode_again

        decode_again()


def _keep_queries_in_one_process(connection: BaseDatabaseWrapper, **_: Any) -> None:
    """Each parallel worker loads PostGIS anew, which turns a search of 2 ms into one of 70."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SET max_parallel_workers_per_gather = 0")
