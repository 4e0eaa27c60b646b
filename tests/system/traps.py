"""Settings under which a worker dies by SIGKILL at a chosen point, with no chance to tidy up.

A test arms a trap by creating a file named for the stage in the folder RIMECAST_TEST_TRAPS. Each fires once.
"""

import logging
import os
import signal
from pathlib import Path

from webapp import store
from webapp.settings import *  # noqa: F403
from webapp.settings import LOGGING


def spring(stage):
    try:
        (Path(os.environ["RIMECAST_TEST_TRAPS"]) / stage).unlink()
    except FileNotFoundError:
        return
    # The whole worker, as when its machine fails. Tests start each in a process group of its own.
    os.killpg(0, signal.SIGKILL)


class StageTrap(logging.Handler):
    def emit(self, record):
        stage = record.getMessage().partition(": ")[2].partition(" ")[0]
        if stage.isalpha():
            spring(stage)


def put_then_spring(key, content, put=store.put):
    put(key, content)
    if key.endswith(".tif"):
        spring("half-written")


store.put = put_then_spring
LOGGING["handlers"]["trap"] = {"()": StageTrap}
LOGGING["root"]["handlers"].append("trap")
