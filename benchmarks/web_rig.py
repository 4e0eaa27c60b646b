"""What the web benchmarks share: a throwaway installation, servers on loopback, and a lean client."""

import http.client
import os
import random
import secrets
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import timedelta
from pathlib import Path
from typing import TYPE_CHECKING

import django
import morecantile
import psutil

from webapp.operations import listening, services

if TYPE_CHECKING:
    from webapp.scenes.models import Scene

ZOOMS = range(4, 9)
TIMEOUT_S = 120


@contextmanager
def installation() -> Iterator[Path]:
    """Set Django up on an empty home. Models may be imported only inside."""
    with tempfile.TemporaryDirectory(prefix="rimecast-benchmark-") as home:
        use_home(Path(home))
        yield Path(home)


def use_home(home: Path) -> None:
    """Set Django up there, whatever installation the environment names."""
    for name in [name for name in os.environ if name.startswith(("RIMECAST_", "DATABASE_", "CELERY_"))]:
        del os.environ[name]
    os.environ.update(RIMECAST_HOME=str(home), DJANGO_SETTINGS_MODULE="webapp.settings")
    os.environ["RIMECAST_REQUESTS_PER_MINUTE"] = "10000000"
    django.setup()
    from webapp.schema_upgrade import migrate

    migrate()


def ingest_command(paths: Sequence[str]) -> list[str]:
    return services.python_module("webapp", "ingest", "--reprocess", *paths)


def ingested(paths: Sequence[str]) -> "Scene":
    subprocess.run(ingest_command(paths), check=True, stdout=sys.stderr)
    return only_scene()


def only_scene() -> "Scene":
    from webapp.scenes.models import Scene

    return Scene.objects.get()


def earlier_copy(scene: "Scene", steps: int) -> "Scene":
    """An unsaved row for the same image, some five-minute steps earlier. It has no files."""
    from webapp.rasters.stored import scene_id
    from webapp.scenes.publishing import row_for

    stored = scene.stored
    identity = replace(stored.identity, start_time=stored.time - timedelta(minutes=5 * steps))
    copy = replace(stored, id=scene_id(identity), identity=identity, token=secrets.token_hex(4))
    return row_for(copy, scene.size_bytes, is_swath=False)


def stored_copy(scene: "Scene", steps: int, store: Path, layers: Sequence[str]) -> "Scene":
    """The same, saved, with the files of these layers and of the one that says where it has data."""
    from webapp.rasters.sampling import COVERAGE_LAYER

    copy = earlier_copy(scene, steps)
    for name in (*layers, COVERAGE_LAYER):
        content, path = (store / scene.stored.key(name)).read_bytes(), store / copy.stored.key(name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.replace(scene.id.encode(), copy.id.encode(), 1))  # a file names its scene
    copy.save()
    return copy


def tiles_over(scene: "Scene") -> list[str]:
    """Every z/x/y whose centre has data, in a fixed random order."""
    from webapp.rasters import sampling
    from webapp.rasters.mosaic import Mosaic

    grid = morecantile.tms.get("WebMercatorQuad")
    tiles = list(grid.tiles(scene.west, scene.south, scene.east, scene.north, list(ZOOMS)))
    boxes = [grid.bounds(tile) for tile in tiles]
    lat, lon = [(box.top + box.bottom) / 2 for box in boxes], [(box.left + box.right) / 2 for box in boxes]
    covered = sampling.sample(Mosaic.of(scene.stored), [], lat, lon).scene_index >= 0
    names = [f"{tile.z}/{tile.x}/{tile.y}" for tile, has_data in zip(tiles, covered, strict=True) if has_data]
    random.Random(0).shuffle(names)
    return names


class Client:
    """One kept-alive connection."""

    def __init__(self, port: int) -> None:
        self._connection = http.client.HTTPConnection("127.0.0.1", port, timeout=TIMEOUT_S)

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
        self._process, self.port = psutil.Process(process_id), port

    @property
    def processes(self) -> list[psutil.Process]:
        """The server, then its workers."""
        return [self._process, *self._process.children()]

    def cpu_s(self) -> float:
        """Unlike the clock, it holds on a busy machine."""
        return sum(sum(process.cpu_times()[:2]) for process in self.processes)

    def memory_mb(self) -> float:
        """Resident, of its largest process."""
        return float(max(process.memory_info().rss for process in self.processes) / 2**20)


@contextmanager
def serving(
    command_for: Callable[[int], list[str]], environment: Mapping[str, str] | None = None
) -> Iterator[Server]:
    """The command gets a listening socket's descriptor, so no other program can take the port meanwhile."""
    with listening.listen("127.0.0.1", 0) as listener:
        port, descriptor = listener.getsockname()[1], listener.fileno()
        process = subprocess.Popen(command_for(descriptor), env=environment, pass_fds=[descriptor])
    with process:
        try:
            yield Server(process.pid, port)
        finally:
            process.terminate()


def rimecast(processes: int) -> Callable[[int], list[str]]:
    """The web server as `rimecast up` runs it."""
    return lambda descriptor: services.command_line("web", f"fd://{descriptor}", processes)
