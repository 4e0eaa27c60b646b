"""The Django project: settings, and one app for each purpose."""

# Loaded first, so that every app's tasks bind to this Celery application.
from webapp.celery import app as celery_app

__all__ = ["celery_app"]
