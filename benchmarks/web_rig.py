"""What the web benchmarks share: a throwaway installation, servers on loopback, and a lean client."""

import http.client
import os
import random
import secrets
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import timedelta
from pathlib import Path
from typing import TYPE_CHECKING

import django
import morecantile

from webapp.operations import services

if TYPE_CHECKING:
    from webapp.scenes.models import Scene

ZOOMS = range(4, 9)
START_TIMEOUT_S = 120


@contextmanager
def installation() -> Iterator[Path]:
    """Set Django up on an empty home. Models may be imported only inside."""
    with tempfile.TemporaryDirectory(prefix="rimecast-benchmark-") as home:
        for name in [name for name in os.environ if name.startswith(("RIMECAST_", "DATABASE_", "CELERY_"))]:
            del os.environ[name]
        os.environ.update(RIMECAST_HOME=home, DJANGO_SETTINGS_MODULE="webapp.settings")
        os.environ["RIMECAST_REQUESTS_PER_MINUTE"] = "10000000"
        django.setup()
        from webapp.schema_upgrade import migrate

        migrate()
        yield Path(home)


def ingest_command(paths: Sequence[str]) -> list[str]:
    """With no paths, the sample's files as an ordinary scene."""
    from webapp.scenes.sample_scene import SAMPLE_FOLDER

    return services.python_module("webapp", "ingest", "--reprocess", *(paths or [str(SAMPLE_FOLDER)]))


def ingested(paths: Sequence[str]) -> "Scene":
    from webapp.scenes.models import Scene

    subprocess.run(ingest_command(paths), check=True, stdout=sys.stderr)
    return Scene.objects.get()


def earlier_copy(scene: "Scene", steps: int) -> "Scene":
    """An unsaved row for the same image, some five-minute steps earlier. It has no files."""
    from webapp.scenes.publishing import row_for
    from webapp.scenes.stored import scene_id

    stored = scene.stored
    identity = replace(stored.identity, start_time=stored.time - timedelta(minutes=5 * steps))
    copy = replace(stored, id=scene_id(identity), identity=identity, token=secrets.token_hex(4))
    return row_for(copy, scene.size_bytes, is_swath=False)


def tiles_over(scene: "Scene") -> list[str]:
    """Every z/x/y whose centre has data, in a fixed random order."""
    from webapp.scenes import rasters
    from webapp.scenes.mosaic import Mosaic

    grid = morecantile.tms.get("WebMercatorQuad")
    tiles = list(grid.tiles(scene.west, scene.south, scene.east, scene.north, list(ZOOMS)))
    boxes = [grid.bounds(tile) for tile in tiles]
    lat, lon = [(box.top + box.bottom) / 2 for box in boxes], [(box.left + box.right) / 2 for box in boxes]
    covered = rasters.sample(Mosaic.of(scene.stored), [], lat, lon).scene_index >= 0
    names = [f"{tile.z}/{tile.x}/{tile.y}" for tile, has_data in zip(tiles, covered, strict=True) if has_data]
    random.Random(0).shuffle(names)
    return names


class Client:
    """One kept-alive connection."""

    def __init__(self, port: int) -> None:
        self._connection = http.client.HTTPConnection("127.0.0.1", port, timeout=START_TIMEOUT_S)

    def get(self, path: str) -> bytes:
        self._connection.request("GET", path)
        response = self._connection.getresponse()
        content = response.read()
        if response.status != 200:
            raise RuntimeError(f"{path}: status {response.status}: {content[:200]!r}")
        return content

    def seconds(self, path: str) -> float:
        started = time.perf_counter()
        self.get(path)
        return time.perf_counter() - started


class Server:
    def __init__(self, process_id: int, port: int) -> None:
        self.process_id, self.port = process_id, port

    def cpu_s(self) -> float:
        """Of the server and its workers. Unlike the clock, it holds on a busy machine."""
        return sum(int(fields[11]) + int(fields[12]) for fields in self._statuses()) / os.sysconf(
            "SC_CLK_TCK"
        )

    def memory_mb(self) -> float:
        """Resident, of its largest process."""
        return max(int(fields[21]) for fields in self._statuses()) * os.sysconf("SC_PAGE_SIZE") / 2**20

    def _statuses(self) -> list[list[str]]:
        children = Path(f"/proc/{self.process_id}/task/{self.process_id}/children").read_text().split()
        texts = (Path(f"/proc/{number}/stat").read_text() for number in [self.process_id, *children])
        return [text.rpartition(")")[2].split() for text in texts]


@contextmanager
def serving(command_for: Callable[[int], list[str]]) -> Iterator[Server]:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with subprocess.Popen(command_for(port)) as process:
        try:
            _wait_for(port)
            yield Server(process.pid, port)
        finally:
            process.terminate()


def rimecast(processes: int) -> Callable[[int], list[str]]:
    """The web server as `rimecast up` runs it."""
    return lambda port: services.command_line("web", f"127.0.0.1:{port}", processes)


def _wait_for(port: int) -> None:
    deadline = time.monotonic() + START_TIMEOUT_S
    while True:
        try:
            socket.create_connection(("127.0.0.1", port)).close()
            return
        except ConnectionRefusedError:
            if time.monotonic() > deadline:
                raise
            time.sleep(0.2)
