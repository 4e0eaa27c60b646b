"""Keep child processes running, and leave none behind."""

import ctypes
import logging
import os
import signal
import subprocess
import sys
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

logger = logging.getLogger(__name__)

# A scene that is cut short after this is still owed in the job table, and is done again at the next start.
STOP_GRACE_S = 8
LONGEST_RESTART_PAUSE_S = 60
PR_SET_PDEATHSIG = 1


@dataclass
class Child:
    """A process that leads its own group, so that its workers can be ended with it."""

    name: str
    command: Sequence[str]
    environment: Mapping[str, str]
    folder: Path
    pass_fds: Sequence[int] = ()
    process: subprocess.Popen[bytes] | None = field(default=None, init=False)
    _start_at: float = field(default=0, init=False)
    _pause_s: float = field(default=0, init=False)

    def start(self) -> None:
        self.process = subprocess.Popen(
            self.command,
            env=self.environment,
            cwd=self.folder,
            stdin=subprocess.DEVNULL,
            pass_fds=self.pass_fds,
            start_new_session=True,
            preexec_fn=_end_with_parent,
        )
        self._start_at = time.monotonic()

    def reap(self) -> int | None:
        """The exit status, once, if the process has ended."""
        status = self.process.poll() if self.process else None
        if status is not None:
            self.kill()
        return status

    def keep_running(self) -> None:
        """Start the process if it is due, pausing longer each time that it fails soon after."""
        now = time.monotonic()
        if (status := self.reap()) is not None:
            # One that was killed, as for want of memory, did not fail to start.
            cannot_start = status != -signal.SIGKILL and now - self._start_at < LONGEST_RESTART_PAUSE_S
            self._pause_s = min(2 * self._pause_s + 1, LONGEST_RESTART_PAUSE_S) if cannot_start else 1
            self._start_at = now + self._pause_s
            logger.error(
                "%s ended with status %d; starting it again in %d s", self.name, status, self._pause_s
            )
        if self.process is None and now >= self._start_at:
            self.start()

    def kill(self) -> None:
        if self.process:
            # macOS answers "not permitted" for a group that holds only the dead.
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self.process.pid, signal.SIGKILL)
            self.process.wait()
            self.process = None


def stop(children: Sequence[Child]) -> None:
    """Ask all to finish, and kill what is left after the grace period."""
    running = [child.process for child in children if child.process]
    for process in running:
        process.terminate()
    deadline = time.monotonic() + STOP_GRACE_S
    for process in running:
        with suppress(subprocess.TimeoutExpired):
            process.wait(max(deadline - time.monotonic(), 0))
    for child in children:
        child.kill()


def _end_with_parent() -> None:
    """Have Linux stop this process if the supervisor is killed outright."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGTERM)
