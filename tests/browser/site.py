"""The web server alone. The pages need no worker, and with no scheduler no feed runs."""

import os
import signal
from contextlib import suppress

import httpx

from tests.servers import free_port
from tests.system.stacks import RIMECAST, Stack


class Site(Stack):
    def __init__(self, folder, **environment):
        super().__init__(folder, **environment)
        self.port = free_port()
        self.connect(f"http://127.0.0.1:{self.port}/")

    def spawn(self, command, **environment):
        """Its orderly end takes seconds, and is for the system tests to check."""
        process = super().spawn(command, **environment)
        self.callback(_kill, process)
        return process

    def start(self):
        self.server = self.spawn([RIMECAST, "service", "web", "--processes=1", f"--port={self.port}"])
        self.wait_until(self._answers, "the web server")
        return self

    def stop(self):
        self.server.terminate()
        self.server.wait()

    def publish(self, *minutes_ago, is_sample=False):
        call = f"publish_weather(*{minutes_ago}, is_sample={is_sample})"
        self.shell(f"from tests.browser.made_up import publish_weather; {call}")

    def tend(self):
        assert self.server.poll() is None, f"It ended with status {self.server.returncode}"

    def _answers(self):
        with suppress(httpx.TransportError):
            return self.web.get("/api/v1/layers/").is_success


def _kill(process):
    if process.poll() is None:
        os.killpg(process.pid, signal.SIGKILL)
