"""A real web server on a copy of a store that some version wrote. tools/freeze_promises.py makes those."""

import os
import shutil
import sqlite3
import subprocess
from contextlib import closing, contextmanager
from pathlib import Path

import httpx
import pytest

from benchmarks.web_rig import rimecast, serving
from webapp.operations.services import python_module

KEPT = sorted(
    (Path(__file__).parent / "kept").iterdir(), key=lambda folder: list(map(int, folder.name.split(".")))
)
each_version = pytest.mark.parametrize("kept", KEPT, ids=lambda folder: folder.name)


class Site:
    def __init__(self, kept, home):
        self.home = home
        shutil.copytree(kept / "store", home / "store")
        with self.database() as database:
            database.executescript((kept / "database.sql").read_text())
        self.environment = os.environ | {
            "RIMECAST_HOME": str(home),
            "RIMECAST_REQUESTS_PER_MINUTE": "1000000",
            "no_proxy": "*",
        }

    def database(self):
        return closing(sqlite3.connect(self.home / "rimecast.sqlite3", isolation_level=None))

    def run(self, *arguments):
        command = python_module("webapp", *arguments)
        done = subprocess.run(command, env=self.environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    @contextmanager
    def served(self):
        # Like every command that needs the database, this first brings it up to date.
        self.headers = {"Authorization": f"Token {self.run('token', 'tester').strip()}"}
        with serving(rimecast(1), self.environment) as self.server:
            self.url = f"http://127.0.0.1:{self.server.port}"
            with httpx.Client(base_url=self.url, timeout=120, trust_env=False) as self.client:
                self.client.get("/api/v1/layers/").raise_for_status()
                yield self


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with Site(KEPT[-1], tmp_path_factory.mktemp("site")).served() as served:
        yield served
