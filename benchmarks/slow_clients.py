"""Points and tiles beside slow readers, with no proxy; then a web process's memory under large downloads.

python -m benchmarks.slow_clients [SCENE_FILES...]
"""

import argparse
import itertools
import re
import socket
import sys
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from benchmarks import web_rig
from benchmarks.inputs import conus_day
from benchmarks.web_rig import Client, Server
from processing.products.layers import LAYERS
from processing.raster.projection import position_of

if TYPE_CHECKING:
    from webapp.scenes.models import Scene

READ_BYTES_S = 2000
# Small buffers, or the kernel would take a whole COG off the server's hands.
RECEIVE_BUFFER_BYTES = 4096
REQUESTS = 200
DOWNLOADS_AT_ONCE = 6
TARGET_MS = 200
TARGET_MB = 1000


@contextmanager
def slow_readers(port: int, path: str, count: int) -> Iterator[None]:
    with ExitStack() as stack:
        readers = [stack.enter_context(socket.socket()) for _ in range(count)]
        for reader in readers:
            reader.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, RECEIVE_BUFFER_BYTES)
            reader.settimeout(web_rig.TIMEOUT_S)
            reader.connect(("127.0.0.1", port))
            reader.sendall(f"GET {path} HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n".encode())
        if not all(reader.recv(READ_BYTES_S).startswith(b"HTTP/1.1 200") for reader in readers):
            raise RuntimeError("a slow reader was refused")
        is_over = threading.Event()

        def read() -> None:
            while not is_over.wait(1):
                if not all(reader.recv(READ_BYTES_S) for reader in readers):
                    raise RuntimeError("a slow reader was dropped")

        with ThreadPoolExecutor(1) as pool:
            reading = pool.submit(read)
            try:
                yield
            finally:
                is_over.set()
            reading.result()


def map_requests(scene: "Scene") -> dict[str, list[str]]:
    grid = scene.stored.grid
    row, column = np.random.default_rng(0).random((2, REQUESTS))
    places = np.column_stack(position_of(grid, row * grid.rows, column * grid.columns))
    return {
        "points": [f"/api/v1/point/?lat={lat}&lon={lon}" for lat, lon in places if np.isfinite(lat)],
        "tiles": [
            f"/tiles/latest/blended_threat/{tile}.png" for tile in web_rig.tiles_over(scene)[:REQUESTS]
        ],
    }


def large_downloads(scene: "Scene") -> list[str]:
    """Each kind, at or near its limit."""
    from webapp.downloads import serializers, statistics, subsets

    pixels = scene.stored.grid.rows * scene.stored.grid.columns
    names = sorted(scene.stored.layers, key=lambda name: not name.startswith(("parallax", "top_height")))
    names = names[: subsets.MAX_SUBSET_VALUES // pixels - subsets.POSITION_LAYERS]
    # A square on the map, which has the most pixels for its longer side.
    box = "bbox=-110,20,-75,48"
    return [
        f"/api/v1/scenes/{scene.id}/data.nc?layers={','.join(names)}",
        f"/api/v1/scenes/{scene.id}/blended_threat.png?width={serializers.MAX_IMAGE_SIZE}&{box}&altitude_ft=9000",
        f"/api/v1/loop/rgb.gif?width={serializers.MAX_LOOP_SIZE}&frames={serializers.MAX_LOOP_FRAMES}&{box}",
        f"/api/v1/scenes/{scene.id}/statistics/?{box * (pixels > statistics.MAX_STATISTICS_PIXELS)}",
        f"/api/v1/scenes/{scene.id}/blended_threat.tif?altitude_ft=9000",
    ]


def peak_memory_mb(server: Server, scene: "Scene") -> float:
    """With the map's caches filled first."""
    client = Client(server.port)
    for layer, tile in zip(itertools.cycle(LAYERS), web_rig.tiles_over(scene) * 2):
        client.get(f"/tiles/latest/{layer}/{tile}.png")
    for tile in web_rig.tiles_over(scene):
        client.get(f"/tiles/outlook/latest/severity/{tile}.png?altitude_ft=9000")

    def download(path: str) -> None:
        while True:
            try:
                Client(server.port).get(path)
                return
            except RuntimeError as error:
                if "status 429" not in str(error):
                    raise
                time.sleep(1)

    with ThreadPoolExecutor(DOWNLOADS_AT_ONCE) as pool:
        list(pool.map(download, large_downloads(scene) * 2))
    status = Path(f"/proc/{server.processes[-1].pid}/status").read_text()
    return int(re.findall(r"VmHWM:\s*(\d+)", status)[0]) * 1024 / 1e6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", help="one scene; the CONUS day scene by default")
    parser.add_argument("--readers", type=int, default=50)
    arguments = parser.parse_args()
    with web_rig.installation() as home:
        from webapp.downloads.serializers import MAX_LOOP_FRAMES

        scene = web_rig.ingested(arguments.paths or [str(conus_day())])
        largest = max(
            scene.stored.layers, key=lambda name: (home / "store" / scene.stored.key(name)).stat().st_size
        )
        print(f"Beside {arguments.readers} slow readers of {largest}.tif:")
        slowest_ms = 0.0
        with web_rig.serving(web_rig.rimecast(1)) as server:
            client, requests = Client(server.port), map_requests(scene)
            for paths in requests.values():
                client.get(paths.pop())
            with slow_readers(server.port, f"/api/v1/scenes/{scene.id}/{largest}.tif", arguments.readers):
                for kind, paths in requests.items():
                    median, slowest = 1000 * np.percentile(
                        [client.seconds(path) for path in paths], [50, 100]
                    )
                    print(f"{kind}: median {median:.1f} ms, slowest {slowest:.0f} ms")
                    slowest_ms = max(slowest_ms, slowest)
                for steps in range(1, MAX_LOOP_FRAMES):
                    web_rig.stored_copy(scene, steps, home / "store", ["rgb"])
                peak_mb = peak_memory_mb(server, scene)
    print(
        f"One web process, asked for {DOWNLOADS_AT_ONCE} large downloads at a time: {peak_mb:.0f} MB at most"
    )
    print(f"Targets: {TARGET_MS} ms, and {TARGET_MB} MB.")
    sys.exit(bool(slowest_ms >= TARGET_MS or peak_mb >= TARGET_MB))


if __name__ == "__main__":
    main()
