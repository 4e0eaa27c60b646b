"""Times route, point and area requests on a made-up CONUS-size scene of broken cloud.

    python -m benchmarks.briefing [--repeats 15]

The peer is rasterio, sampling the same layers from the same files on the route's centre line alone.
Exits with status 1 if the 1,000 NM route misses its target.
"""

import argparse
import statistics
import sys
import time
from collections.abc import Callable
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

import numpy as np
import rasterio
from pyproj import Proj
from scipy import ndimage

from benchmarks.web_rig import installation
from processing.core.arrays import Floats
from processing.core.geometry import GeostationaryProjection
from processing.core.grid import Grid
from processing.core.imagery import SceneIdentity
from processing.icing.altitude import ALTITUDE_LAYERS
from processing.products.layers import LAYERS
from processing.products.product import Product

ROUTE_TARGET_MS = 300
ROWS, COLUMNS = 1500, 2500
CONUS = Grid(GeostationaryProjection(-75.0).crs, -3_627_271, 4_589_200, 2004.017, -2004.017, ROWS, COLUMNS)
ROUTE = "KDEN DSM KORD KCLE"  # 1,043 NM
REQUESTS = {
    "route, 1,000 NM": f"route/?path={ROUTE}&altitude_ft=9000",
    "route, 7,000 NM, widest corridor": "route/?path=KSEA KMIA KLAX KBOS&corridor_nm=50",
    "point": "point/?lat=41&lon=-88&altitude_ft=9000",
    "area": "area/?bbox=-110,30,-75,48",
}


def broken_cloud() -> Product:
    """Clear sky, icing and thick ice in patches some tens of kilometres wide, with pixel noise."""
    random = np.random.default_rng(0)

    def patches() -> Floats:
        smooth = ndimage.zoom(random.random((ROWS // 20, COLUMNS // 20), np.float32), 20, order=1)
        return np.asarray(smooth + 0.05 * random.random((ROWS, COLUMNS), np.float32))

    threat = np.array([0, 2, 3, 4, 5, 1])[np.digitize(patches(), [0.35, 0.4, 0.5, 0.6, 0.68])]
    top_m = np.where(threat == 0, np.nan, np.where(threat == 1, 9000, 1500) + 3000 * patches())
    liquid_top_m = np.where(threat > 1, top_m, np.nan)
    values = {
        "icing_threat": threat,
        "blended_threat": threat,
        "blended_source": 0,
        "blended_top": liquid_top_m + 500,
        "blended_base": liquid_top_m - 1500,
        "icing_top": liquid_top_m,
        "icing_base": liquid_top_m - 1000,
        "cloud_temperature": 278 - 0.0065 * top_m,
        "optical_depth": 40 * patches(),
        "liquid_top": liquid_top_m,
        "liquid_base": liquid_top_m - 1000,
        "blended_water_path": liquid_top_m / 10,
        "unseen_top": np.minimum(top_m + 500, 7000),
        "cloud_phase": np.select([threat == 0, threat == 1], [0, 4], 2),
        "top_height": top_m,
        "base_height": top_m - 1000,
        "freezing_level": 1000 * patches(),
        "terrain_height": 300,
        "parallax_north": -1.1,
        "parallax_east": 0.4,
        "quality": 0,
    }
    layers = {
        name: LAYERS[name].pack(np.full(CONUS.shape, value, np.float32)) for name, value in values.items()
    }
    noon = datetime(2024, 1, 15, 18, tzinfo=UTC)
    return Product(SceneIdentity("GOES-16", "abi", "conus", noon, noon), CONUS, layers)


def milliseconds(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return 1000 * (time.perf_counter() - start)


def sample_with_rasterio(files: list[Path], places: list[tuple[float, float]]) -> None:
    for file in files:
        with rasterio.open(file) as raster:
            list(raster.sample(places))


def run(home: Path, repeats: int) -> bool:
    from django.test import Client

    from webapp.scenes.publishing import publish

    scene = publish(broken_cloud()).stored
    client = Client(headers={"host": "localhost"})

    def get(query: str) -> bytes:
        response = client.get(f"/api/v1/{query}")
        if response.status_code != 200:
            sys.exit(f"{query}: {response.status_code} {response.content[:200]!r}")
        return response.content

    # This loads the airports and the terrain, as a server does once, but none of the scene.
    get(f"route/?path={ROUTE}&scene=2000-01-01T0000Z")
    print(f"{'request':36}{'first ms':>10}{'median ms':>11}")
    medians = []
    for label, query in REQUESTS.items():
        first, *later = (milliseconds(partial(get, query)) for _ in range(repeats + 1))
        medians.append(statistics.median(later))
        print(f"{label:36}{first:10.0f}{medians[-1]:11.0f}")

    project = Proj(scene.grid.crs)
    samples = client.get("/api/v1/route/", {"path": ROUTE}).json()["samples"]
    places = [project(sample["lon"], sample["lat"]) for sample in samples]
    files = [home / "store" / scene.key(name) for name in ALTITUDE_LAYERS]
    peer = statistics.median(milliseconds(partial(sample_with_rasterio, files, places)) for _ in range(3))
    print(f"{f'rasterio, {len(places)} places':36}{'':10}{peer:11.0f}")
    print(f"The route takes {medians[0] / peer:.2f} of rasterio's time. Its target is {ROUTE_TARGET_MS} ms.")
    return medians[0] < ROUTE_TARGET_MS


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=15)
    repeats = parser.parse_args().repeats
    with installation() as home:
        sys.exit(0 if run(home, repeats) else 1)


if __name__ == "__main__":
    main()
