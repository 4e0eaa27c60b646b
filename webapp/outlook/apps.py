from typing import Any

from django.apps import AppConfig

from webapp.scenes.signals import scene_published


class OutlookConfig(AppConfig):
    name = "webapp.outlook"

    def ready(self) -> None:
        scene_published.connect(_analyse, dispatch_uid="analyse-scene")


def _analyse(scene: Any, product: Any = None, **_: Any) -> None:
    from webapp.outlook.analyses import analyse_published  # few commands need OpenCV

    analyse_published(scene, product)
