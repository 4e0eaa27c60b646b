"""What runs on a dask cluster. Its workers have not set Django up, so models are imported only after that."""

import os
import threading

import django
from django.apps import apps
from django.core.exceptions import ImproperlyConfigured
from django.db import close_old_connections

from processing.core.arrays import Array
from processing.errors import InputError
from webapp.downloads.export.request import ExportRequest, Piece

_setting_up = threading.Lock()
# The exports whose data this process has been seen to share.
_checked: set[str] = set()


def check_worker(run: str, environment: dict[str, str], marks: dict[str, str], key: str | None) -> None:
    """A worker's own environment outranks the command's."""
    with _setting_up:
        if run in _checked:
            return
        if not apps.ready:
            for name, value in {**environment, "DJANGO_SETTINGS_MODULE": "webapp.settings"}.items():
                os.environ.setdefault(name, value)
            try:
                django.setup()
            except ImproperlyConfigured as error:
                raise InputError(f"A worker of the cluster cannot start Rimecast: {error}") from None
        from webapp import store
        from webapp.downloads.export import installation

        close_old_connections()
        differing = [name for name, mark in installation.marks().items() if mark != marks.get(name)]
        if differing := differing + ["RIMECAST_STORE_URL"] * bool(key and not store.exists(key)):
            raise InputError(
                f"A worker of the cluster has another {' and '.join(differing)}. "
                "Start the workers with this installation's settings."
            )
        _checked.add(run)


def values_on_worker(
    check: tuple[str, dict[str, str], dict[str, str], str | None], request: ExportRequest, piece: Piece
) -> dict[str, Array]:
    """Each task checks, because a worker may join at any time."""
    check_worker(*check)
    from webapp.downloads.export.values import piece_values

    close_old_connections()
    return piece_values(request, piece)
