import fcntl
import os
import signal
import socket
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import httpx
from django.conf import settings
from django.core.management.base import CommandError, CommandParser
from django.db import connections

from processing.errors import InputError
from webapp.commands import RimecastCommand
from webapp.environment import sqlite_url
from webapp.operations import listening, services, supervisor

WATCH_PERIOD_S = 0.2
# The command says it once, in place of a paragraph from each worker.
NO_ROOT_WARNING = "ignore:You're running the worker with superuser"


class Command(RimecastCommand):
    help = "Run the web server, the workers and the scheduler on this machine until interrupted."
    needs_database = True
    stopping = False

    def add_arguments(self, parser: CommandParser) -> None:
        listening.add_address_arguments(parser)
        parser.add_argument("--live", action="store_true", help="fetch current images, models and reports")
        parser.add_argument("--no-sample", action="store_true", help="do not publish the sample scene")

    def handle(self, *args: Any, host: str, port: int, live: bool, no_sample: bool, **_: Any) -> None:
        live = live or settings.LIVE
        connections.close_all()
        if os.geteuid() == 0:
            self.progress("Running as root. Anywhere but in a sandbox, use an ordinary user.")
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            # Under nohup, a closed terminal is no reason to stop.
            if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:
                signal.signal(number, self._ask_to_stop)
        with listening.listen(host, port) as listener, _sole_use_of_home():
            environment = _environment(live)
            if not (os.getenv("RIMECAST_PUBLIC_URL") or os.getenv("RIMECAST_ALLOWED_HOSTS")):
                environment["RIMECAST_PUBLIC_URL"] = listening.local_url(listener)
            web, *workers = _services(listener, environment)
            ingest = services.python_module("webapp", "ingest", "--sample")
            sample = supervisor.Child("sample", ingest, environment, settings.HOME)
            try:
                if not (live or no_sample):
                    self.progress("Processing the sample scene. The first run also compiles the retrieval.")
                    sample.start()
                if live:
                    self.progress("Following the live feeds. The first images take a few minutes.")
                self._open_map(web, listening.local_url(listener))
                self._watch([web, *workers], sample)
            finally:
                supervisor.stop([web, *workers, sample])

    def _ask_to_stop(self, *_: object) -> None:
        self.stopping = True

    def _open_map(self, web: supervisor.Child, url: str) -> None:
        web.start()
        while not self.stopping:
            if web.reap() is not None:
                raise CommandError("The web server did not start. Its own message is above.")
            if _answers(url):
                self.stdout.write(f"The map is at {url} (Ctrl-C stops it; its data is in {settings.HOME})")
                self.stdout.flush()
                return

    def _watch(self, children: list[supervisor.Child], sample: supervisor.Child) -> None:
        while not self.stopping:
            for child in children:
                child.keep_running()
            if (status := sample.reap()) is not None:
                self.progress("The sample failed: see above." if status else "The sample is on the map.")
            time.sleep(WATCH_PERIOD_S)


def _services(listener: socket.socket, environment: dict[str, str]) -> list[supervisor.Child]:
    return [
        supervisor.Child(
            role,
            services.command_line(role, bind=f"fd://{listener.fileno()}"),
            environment,
            settings.HOME,
            pass_fds=[listener.fileno()] if role == "web" else [],
        )
        for role in services.ROLES
    ]


def _environment(live: bool) -> dict[str, str]:
    """The children work in another folder, so they are given absolute paths."""
    environment = os.environ | {
        "PYTHONWARNINGS": f"{NO_ROOT_WARNING},{os.getenv('PYTHONWARNINGS', '')}",
        "RIMECAST_LIVE": str(live),
        "RIMECAST_HOME": str(settings.HOME),
        "RIMECAST_STORE_URL": settings.STORE_URL,
        "RIMECAST_WATCH_FOLDER": str(settings.WATCH_FOLDER or ""),
    }
    if connections["default"].vendor == "sqlite":
        environment["DATABASE_URL"] = sqlite_url(Path(connections["default"].settings_dict["NAME"]))
    return environment


def _answers(url: str) -> bool:
    try:
        httpx.get(f"{url}static/", timeout=1, trust_env=False)
    except httpx.TransportError:
        return False
    return True


@contextmanager
def _sole_use_of_home() -> Iterator[None]:
    with (settings.HOME / "up.lock").open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(
                f"{settings.HOME}: Rimecast is already running there. Stop it, or set another RIMECAST_HOME."
            ) from None
        yield
