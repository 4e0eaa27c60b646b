from django.apps import AppConfig

from webapp.scenes.signals import scene_published


class ReportsConfig(AppConfig):
    name = "webapp.reports"
    verbose_name = "Pilot reports"

    def ready(self) -> None:
        from webapp.reports.tasks import on_scene_published

        scene_published.connect(on_scene_published, dispatch_uid="match-reports")
