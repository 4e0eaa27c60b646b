"""Tiles never served before, beside TiTiler on the same COG; then point queries.

Each server has one process, and one client that asks for one tile after another.

python -m benchmarks.tiles [SCENE_FILES...]
"""

import argparse
import sys
import time
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.inputs import conus_day
from benchmarks.web_rig import Client, Server, ingested, installation, rimecast, serving, tiles_over
from processing.raster.projection import position_of

LAYERS = {
    "blended_threat": "rescale=0,6&colormap_name=viridis",
    "top_height": "rescale=0,12000&colormap_name=viridis",
    "rgb": "",
}
WARM_UP_TILES = 3
POINTS = 500
MIN_RATIO = 10
POINT_TARGET_MS = 25


def rates(server: Server, paths: Sequence[str]) -> tuple[float, float]:
    """Tiles a second by the clock, and for each second of the server's processor time."""
    client = Client(server.port)
    for path in paths[:WARM_UP_TILES]:
        client.get(path)
    started, started_cpu = time.perf_counter(), server.cpu_s()
    for path in paths[WARM_UP_TILES:]:
        client.get(path)
    count = len(paths) - WARM_UP_TILES
    return count / (time.perf_counter() - started), count / (server.cpu_s() - started_cpu)


def titiler(cog: Path, descriptor: int) -> list[str]:
    return [sys.executable, "-m", "benchmarks.titiler_peer", str(cog), str(descriptor)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", help="one scene; the CONUS day scene by default")
    parser.add_argument("--tiles", type=int, default=300)
    arguments = parser.parse_args()
    with installation() as home:
        scene = ingested(arguments.paths or [str(conus_day())])
        tiles = tiles_over(scene)[: arguments.tiles]
        ratios = []
        for layer, colours in LAYERS.items():
            # A new server for each layer, so that no index or block is in its caches.
            with serving(rimecast(1)) as server:
                ours = rates(server, [f"/tiles/{scene.address}/{layer}/{tile}.png" for tile in tiles])
            with serving(partial(titiler, home / "store" / scene.stored.key(layer))) as server:
                peer = rates(server, [f"/tiles/WebMercatorQuad/{tile}.png?{colours}" for tile in tiles])
            ratios.append(ours[0] / peer[0])
            print(
                f"{layer}: {ours[0]:.0f} tiles a second, TiTiler {peer[0]:.1f}: {ratios[-1]:.1f} x "
                f"(processor: {1000 / ours[1]:.1f} and {1000 / peer[1]:.0f} ms, {ours[1] / peer[1]:.1f} x)"
            )

        grid = scene.stored.grid
        row, column = np.random.default_rng(0).random((2, POINTS))
        places = np.column_stack(position_of(grid, row * grid.rows, column * grid.columns))
        paths = [f"/api/v1/point/?lat={lat}&lon={lon}" for lat, lon in places if np.isfinite(lat)]
        with serving(rimecast(1)) as server:
            client = Client(server.port)
            client.get(paths.pop())
            started_cpu = server.cpu_s()
            median, slow = 1000 * np.percentile([client.seconds(path) for path in paths], [50, 95])
            cpu_ms = 1000 * (server.cpu_s() - started_cpu) / len(paths)
        print(f"point: median {median:.1f} ms, 95% under {slow:.1f} ms ({cpu_ms:.1f} ms of processor time)")
    print(f"Targets: {MIN_RATIO} x, and 95% under {POINT_TARGET_MS} ms.")
    sys.exit(bool(min(ratios) < MIN_RATIO or slow >= POINT_TARGET_MS))


if __name__ == "__main__":
    main()
