"""Catalogue and `latest` queries on a small and a large catalogue: `python -m benchmarks.catalogue`.

The requests are answered in this process, on SQLite, so its processor time is their whole cost.
"""

import argparse
import statistics
import sys
import time

from django.test import Client

from benchmarks.inputs import SAMPLE
from benchmarks.web_rig import earlier_copy, ingested, installation

# A request that makes no query.
CONTROL = "/stac/"
REPEATS = 15
BATCH = 1000
MAX_SLOWING = 1.5


def cost(path: str) -> float:
    """As a multiple of the control's, taken in turn with it, so that drift in the machine's speed cancels."""
    client = Client(headers={"Host": "localhost"})

    def cpu_s(address: str) -> float:
        started_s = time.process_time()
        if (status := client.get(address).status_code) != 200:
            sys.exit(f"{address}: status {status}")
        return time.process_time() - started_s

    return statistics.median(cpu_s(path) / cpu_s(CONTROL) for _ in range(REPEATS))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", help="one scene; the sample by default")
    parser.add_argument("--sizes", type=int, nargs=2, default=[1000, 100_000])
    arguments = parser.parse_args()
    with installation():
        from webapp.scenes.models import Scene

        scene = ingested(arguments.paths or [str(SAMPLE)])
        earlier = f"{earlier_copy(scene, 500).time:%Y-%m-%dT%H%MZ}"
        routes = ["mosaics/latest/", f"mosaics/{earlier}/", "mosaics/", "scenes/", f"scenes/?end={earlier}"]
        others = ["/stac/search", "/stac/collections", "/wmts/", "/tiles/latest/blended_threat/5/8/11.png"]
        paths = [*(f"/api/v1/{route}" for route in routes), *others]
        timings = []
        for size in arguments.sizes:
            for first in range(Scene.objects.count(), size, BATCH):
                steps = range(first, min(first + BATCH, size))
                Scene.objects.bulk_create(earlier_copy(scene, step) for step in steps)
            timings.append([cost(path) for path in paths])
    for path, small, large in zip(paths, *timings, strict=True):
        print(f"{path}: {small:.2f}, then {large:.2f} times the control: {large / small:.2f} x")
    print(f"Target: {MAX_SLOWING} x from {arguments.sizes[0]:,} to {arguments.sizes[1]:,} scenes.")
    sys.exit(any(large > MAX_SLOWING * small for small, large in zip(*timings, strict=True)))


if __name__ == "__main__":
    main()
