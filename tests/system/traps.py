"""Settings under which a worker dies by SIGKILL at a chosen point, with no chance to tidy up.

A test arms a trap by creating a file in the folder RIMECAST_TEST_TRAPS, and each fires once. `STAGE.machine`
kills the whole worker, and `STAGE.process` only the process at work, as a lack of memory does.
"""

import logging
import os
import signal
from contextlib import suppress
from pathlib import Path

from webapp import store
from webapp.settings import *  # noqa: F403
from webapp.settings import LOGGING


def spring(stage):
    # A worker leads its own process group, whose number is 0 to its members.
    for victim, process_id in (("machine", 0), ("process", os.getpid())):
        with suppress(FileNotFoundError):
            (Path(os.environ["RIMECAST_TEST_TRAPS"]) / f"{stage}.{victim}").unlink()
            os.kill(process_id, signal.SIGKILL)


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
