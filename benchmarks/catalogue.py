"""Catalogue and `latest` queries on a small and a large catalogue: `python -m benchmarks.catalogue`."""

import argparse
import statistics
import sys

from benchmarks.inputs import SAMPLE
from benchmarks.web_rig import Client, earlier_copy, ingested, installation, rimecast, serving

REPEATS = 30
BATCH = 1000
MOST_SLOWING = 1.5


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
        timings: dict[str, list[float]] = {path: [] for path in paths}
        with serving(rimecast(1)) as server:
            for size in arguments.sizes:
                for first in range(Scene.objects.count(), size, BATCH):
                    steps = range(first, min(first + BATCH, size))
                    Scene.objects.bulk_create(earlier_copy(scene, step) for step in steps)
                client = Client(server.port)
                for path, medians in timings.items():
                    medians.append(1000 * statistics.median(client.seconds(path) for _ in range(REPEATS)))
        for path, (small, large) in timings.items():
            print(f"{path}: {small:.1f} ms, then {large:.1f} ms: {large / small:.2f} x")
    print(f"Target: {MOST_SLOWING} x from {arguments.sizes[0]:,} to {arguments.sizes[1]:,} scenes.")
    sys.exit(any(large > MOST_SLOWING * small for small, large in timings.values()))


if __name__ == "__main__":
    main()
