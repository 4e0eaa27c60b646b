"""The Celery application. Its configuration is the ``CELERY_`` part of the settings."""

import os
from typing import Any

from celery import Celery, signals

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "webapp.settings")
# `rimecast up` and `migrate` run the checks. In a worker they would only import every view.
os.environ.setdefault("CELERY_SKIP_CHECKS", "1")

app = Celery("rimecast")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()


@signals.setup_logging.connect
def keep_django_logging(**_: Any) -> None:
    """Celery leaves logging alone once this signal has a receiver, so all processes log alike."""
