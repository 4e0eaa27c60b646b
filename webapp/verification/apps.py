from django.apps import AppConfig

from webapp.reports.signals import reports_changed
from webapp.scenes.signals import scene_published


class VerificationConfig(AppConfig):
    name = "webapp.verification"

    def ready(self) -> None:
        from webapp.verification import tasks

        scene_published.connect(tasks.on_scene_published, dispatch_uid="match-scene")
        reports_changed.connect(tasks.on_reports_changed, dispatch_uid="match-reports")
