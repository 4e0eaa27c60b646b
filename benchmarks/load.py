"""Many clients during an ingest, with every tile checked; then the web server's memory over many scenes.

python -m benchmarks.load [SCENE_FILES...]
"""

import argparse
import http.client
import random
import shutil
import subprocess
import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TYPE_CHECKING

from benchmarks import web_rig
from benchmarks.inputs import conus_day
from benchmarks.web_rig import Client

if TYPE_CHECKING:
    from webapp.scenes.models import Scene

LAYERS = ("blended_threat", "rgb", "top_height")
TILES_PER_LAYER = 40
TILES_PER_SCENE_AND_LAYER = 8
MEMORY_READINGS = 6
MAX_GROWTH = 1.1


def crowd(scene: "Scene", paths: list[str], clients: int, seconds: float) -> Counter[str]:
    """Reprocessing gives the same pixels, so every address must go on giving the same bytes."""
    tiles = [
        f"{layer}/{tile}.png" for layer in LAYERS for tile in web_rig.tiles_over(scene)[:TILES_PER_LAYER]
    ]
    with web_rig.serving(web_rig.rimecast(2)) as server:
        alone = Client(server.port)
        expected = {tile: alone.get(f"/tiles/{scene.address}/{tile}") for tile in tiles}
        deadline = time.monotonic() + seconds

        def visit(seed: int) -> Counter[str]:
            choose, client, outcomes = random.Random(seed).choice, Client(server.port), Counter[str]()
            while time.monotonic() < deadline:
                tile, address = choose(tiles), choose([scene.address, scene.id, "latest"])
                try:
                    is_right = client.get(f"/tiles/{address}/{tile}") == expected[tile]
                    outcomes["right" if is_right else "wrong"] += 1
                except (OSError, RuntimeError, http.client.HTTPException) as error:
                    print(error, file=sys.stderr)
                    outcomes["failed"] += 1
                    client = Client(server.port)
            return outcomes

        with ThreadPoolExecutor(clients) as pool:
            visits = pool.map(visit, range(clients))
            while time.monotonic() < deadline:
                subprocess.run(web_rig.ingest_command(paths), check=True, stdout=sys.stderr)
            return sum(visits, Counter())


def memory_mb(scene: "Scene", store: Path, scenes: int) -> dict[int, int]:
    tiles, readings = web_rig.tiles_over(scene), {}
    with web_rig.serving(web_rig.rimecast(1)) as server:
        for number in range(1, scenes + 1):
            copy = web_rig.stored_copy(scene, number, store, LAYERS)
            client = Client(server.port)
            for layer in LAYERS:
                for tile in random.Random(number).sample(tiles, min(TILES_PER_SCENE_AND_LAYER, len(tiles))):
                    client.get(f"/tiles/{copy.id}/{layer}/{tile}.png")
            shutil.rmtree(store / "scenes" / copy.id)
            if number % max(scenes // MEMORY_READINGS, 1) == 0:
                readings[number] = round(server.memory_mb())
    return readings


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", help="one scene; the CONUS day scene by default")
    parser.add_argument("--clients", type=int, default=64)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--scenes", type=int, default=300)
    arguments = parser.parse_args()
    paths = arguments.paths or [str(conus_day())]
    with web_rig.installation() as home:
        outcomes = crowd(web_rig.ingested(paths), paths, arguments.clients, arguments.seconds)
        counts = ", ".join(f"{outcomes[name]:,} {name}" for name in ("right", "wrong", "failed"))
        print(f"{arguments.clients} clients, {arguments.seconds:g} s, tiles: {counts}")
        readings = memory_mb(web_rig.only_scene(), home / "store", arguments.scenes)
    sizes_mb = list(readings.values())
    growth = sizes_mb[-1] / sizes_mb[(len(sizes_mb) - 1) // 2]
    print("Web server:", ", ".join(f"{mb} MB after {count} scenes" for count, mb in readings.items()))
    print(f"Growth in the second half: {growth:.2f} x. Targets: every tile right, and {MAX_GROWTH} x.")
    sys.exit(bool(set(outcomes) != {"right"} or growth > MAX_GROWTH))


if __name__ == "__main__":
    main()
