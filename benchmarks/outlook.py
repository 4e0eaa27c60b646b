"""The outlook with a CONUS scene, a full-size CIP and IFI, and a model: tiles, points, a track and memory.

Tiles have never been served before, and are set beside TiTiler on one plain COG of the same scene. Each
server has one process and one client.

python -m benchmarks.outlook
"""

import argparse
import os
import subprocess
import sys
import time
import timeit
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from benchmarks.guidance import write_full_size
from benchmarks.inputs import SHARED, conus_day
from benchmarks.scenes import cost_of, has_motion
from benchmarks.tiles import LAYERS, rates, titiler
from benchmarks.web_rig import Client, ingest_command, ingested, installation, rimecast, serving, tiles_over
from processing.core.arrays import Array
from processing.core.grid import Grid
from processing.outlook.analysis.building import analyse
from processing.outlook.analysis.motion import WANTED_AGES_MIN, EarlierImage
from processing.raster.projection import position_of
from webapp.operations import services

if TYPE_CHECKING:
    from webapp.scenes.models import Scene

# Minutes after the image, and the least multiple of TiTiler's rate.
TILE_TARGETS = {"now": (0, 5), "nowcast": (30, 4), "forecast": (210, 4)}
RUNS = 2
IFI_STEPS_H = (3, 4)
ALTITUDE_FT = 9000
TILES, COLUMN_TILES, POINTS, TRACK_ROWS = 300, 30, 200, 100_000
MAX_POINT_MS, MAX_TRACK_S, MAX_TRACK_GB = 40, 30, 2
# The server's memory may grow by this share in the last third of a long run.
MAX_LATE_GROWTH, VIEWS = 0.1, 16
MAX_MOTION_SHARE = 0.1


def load_forecasts(folder: Path, image_time: datetime) -> None:
    from tests.guidance.writer import redated
    from tests.weather.made_up import redated as redated_model

    cycle = image_time.replace(minute=0, second=0, microsecond=0)
    paths = [write_full_size(folder / "cip.grib2", cycle)]
    for step_h in IFI_STEPS_H:
        paths.append(folder / f"ifi{step_h}.grib2")
        paths[-1].write_bytes(redated(paths[0].read_bytes(), cycle, step_h))
    paths.append(folder / "model.grib2")
    redated_model(SHARED / "data/nwp/gfs.t12z.pgrbf120.2p5deg.grib2", paths[-1], cycle)
    subprocess.run(ingest_command(list(map(str, paths))), check=True, stdout=sys.stderr)


def places_in(grid: Grid, count: int) -> Array:
    row, column = np.random.default_rng(0).random((2, 2 * count))
    places = np.column_stack(position_of(grid, row * grid.rows, column * grid.columns))
    return np.asarray(places[np.isfinite(places[:, 0])][:count])


def sample_track(folder: Path, grid: Grid, start: datetime) -> tuple[float, float]:
    """Seconds and gigabytes. The rows are scattered over the scene and an hour: the worst case."""
    random = np.random.default_rng(1)
    rows = (
        f"{start + timedelta(seconds=int(random.integers(3600))):%FT%TZ},"
        f"{lat:.4f},{lon:.4f},{random.integers(20_000)}\n"
        for lat, lon in places_in(grid, TRACK_ROWS)
    )
    (folder / "track.csv").write_text("time,lat,lon,altitude_ft\n" + "".join(rows))
    started = time.perf_counter()
    command = services.python_module(
        "webapp", "sample", str(folder / "track.csv"), "--out", str(folder / "out.csv")
    )
    _, status, usage = os.wait4(subprocess.Popen(command, stdout=sys.stderr).pid, 0)
    if status:
        sys.exit("rimecast sample failed.")
    return time.perf_counter() - started, usage.ru_maxrss / 2**20


def best_rates(command: Callable[[int], list[str]], paths: list[str]) -> tuple[float, float]:
    """The quickest of some runs, each on a new server."""
    found = []
    for _ in range(RUNS):
        with serving(command) as server:
            found.append(rates(server, paths))
    return max(found)


def with_motion() -> tuple["Scene", float]:
    """The scene again, after two earlier images, and the seconds that it took."""
    from webapp.scenes.models import Scene

    earlier = [str(conus_day(round(age_min))) for age_min in WANTED_AGES_MIN]
    cost_of(ingest_command(earlier))
    seconds = cost_of(ingest_command([str(conus_day())])).seconds
    if not has_motion("conus"):
        sys.exit("The scene was analysed without its motion.")
    return Scene.objects.latest("time"), seconds


def motion_s(scene: "Scene") -> float:
    """What two earlier images add to an image's analysis. They are the image itself, shifted."""
    from webapp.rasters import sampling

    stored = scene.stored

    def read(name: str, rows: slice, shift: int = 0) -> Array:
        values = sampling.window(stored, name, rows, slice(0, stored.grid.columns))
        return np.roll(values, -shift, axis=1) if shift else values

    def seconds(earlier: list[EarlierImage]) -> float:
        return min(
            timeit.repeat(
                lambda: analyse(stored.grid, stored.time.timestamp(), read, earlier), number=1, repeat=3
            )
        )

    return seconds(
        [EarlierImage(age, stored.grid, partial(read, shift=round(age / 2))) for age in WANTED_AGES_MIN]
    ) - seconds([])


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    holds = []
    with installation() as home:
        scene = ingested([str(conus_day())])
        load_forecasts(home, scene.time)
        tiles = tiles_over(scene)

        def paths(minutes: int, query: str = f"?altitude_ft={ALTITUDE_FT}", count: int = TILES) -> list[str]:
            stamp = f"{scene.time + timedelta(minutes=minutes):%FT%TZ}"
            return [f"/tiles/outlook/{stamp}/severity/{tile}.png{query}" for tile in tiles[:count]]

        peer = best_rates(
            partial(titiler, home / "store" / scene.stored.key("blended_threat")),
            [f"/tiles/WebMercatorQuad/{tile}.png?{LAYERS['blended_threat']}" for tile in tiles[:TILES]],
        )
        print(f"TiTiler: {peer[0]:.1f} tiles a second ({1000 / peer[1]:.1f} ms of processor time)")

        def tiles_hold(name: str, minutes: int, target: int) -> bool:
            ours = best_rates(rimecast(1), paths(minutes))
            ratio, cpu_ms = ours[0] / peer[0], 1000 / ours[1]
            print(f"{name}: {ours[0]:.0f} tiles a second, {ratio:.1f} x ({cpu_ms:.1f} ms). Target {target} x")
            return ratio >= target

        holds.append(tiles_hold("nowcast by the wind", *TILE_TARGETS["nowcast"]))
        scene, scene_s = with_motion()
        added_s = motion_s(scene)
        holds.append(added_s < MAX_MOTION_SHARE * scene_s)
        print(f"motion: {added_s:.2f} s, {added_s / scene_s:.1%} of the scene. Target {MAX_MOTION_SHARE:.0%}")
        holds += [tiles_hold(name, *target) for name, target in TILE_TARGETS.items()]
        with serving(rimecast(1)) as server:
            print(f"worst of the column: {rates(server, paths(0, '', COLUMN_TILES))[0]:.1f} tiles a second")

        with serving(rimecast(1)) as server:
            client = Client(server.port)
            points = [
                f"/api/v1/icing/?lat={lat}&lon={lon}&altitude_ft={ALTITUDE_FT}"
                for lat, lon in places_in(scene.stored.grid, POINTS)
            ]
            client.get(points.pop())
            median, slow = 1000 * np.percentile([client.seconds(path) for path in points], [50, 95])
            holds.append(slow < MAX_POINT_MS)
            print(f"point: median {median:.1f} ms, 95% under {slow:.1f} ms. Target {MAX_POINT_MS} ms")
            memory_mb = []
            for third in range(3):
                for turn in range(VIEWS * third, VIEWS * (third + 1)):
                    for path in paths(11 * turn % 250, f"?altitude_ft={turn * 7 % 24}000", TILES // 3):
                        client.get(path)
                memory_mb.append(server.memory_mb())
            holds.append(memory_mb[2] < (1 + MAX_LATE_GROWTH) * memory_mb[1])
            print(f"memory, each {VIEWS} views: {', '.join(f'{size:.0f}' for size in memory_mb)} MB")

        seconds, gigabytes = sample_track(home, scene.stored.grid, scene.time)
        holds.append(seconds < MAX_TRACK_S and gigabytes < MAX_TRACK_GB)
        print(
            f"{TRACK_ROWS:,} track rows: {seconds:.1f} s, {gigabytes:.2f} GB. "
            f"Targets {MAX_TRACK_S} s, {MAX_TRACK_GB} GB"
        )
    sys.exit(not all(holds))


if __name__ == "__main__":
    main()
