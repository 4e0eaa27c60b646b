"""Names that programs, queued messages and operators' files written for 0.1.0 rely on."""

import pydoc

import pytest
from django.conf import settings

from webapp.celery import app

IMPORT_PATHS = [
    "processing.__version__",
    "processing.retrieve",
    "processing.options.Options",
    "processing.errors.InputError",
    "webapp.wsgi.application",
    "webapp.celery.app",
    "webapp.settings.RETRIEVAL_OPTIONS",
]
# With the arguments that 0.1.0 sent.
MESSAGES = {
    "webapp.feeds.tasks.poll_due_feeds": (),
    "webapp.feeds.tasks.poll_feed": ("goes-east",),
    "webapp.operations.tasks.answer_roll": ("scenes",),
    "webapp.operations.tasks.call_roll": (),
    "webapp.operations.tasks.prune_inputs": (),
    "webapp.reports.tasks.match_pending": (),
    "webapp.scenes.tasks.process_scene": (),
    "webapp.scenes.tasks.prune": (),
    "webapp.scenes.tasks.sweep": (),
}


@pytest.mark.parametrize("path", IMPORT_PATHS)
def test_an_import_path_still_works(path):
    assert pydoc.locate(path) is not None


@pytest.mark.django_db
@pytest.mark.parametrize("name", MESSAGES)
def test_a_queued_message_still_finds_its_task(name):
    app.loader.import_default_modules()
    assert app.tasks[name].apply(MESSAGES[name]).successful()


def test_scenes_still_go_to_their_own_queue():
    assert settings.CELERY_TASK_ROUTES["webapp.scenes.tasks.process_scene"] == {"queue": "scenes"}
