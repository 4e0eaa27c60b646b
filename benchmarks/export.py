"""The memory of `rimecast export` at one period and at ten times that, and of the web's largest exports.

The archive is a real mesoscale scene, stored again every half hour, and a model every three hours.

python -m benchmarks.export
"""

import argparse
import shutil
import subprocess
import sys
from datetime import datetime, timedelta
from pathlib import Path

from benchmarks.inputs import SHARED
from benchmarks.web_rig import Client, ingested, installation, rimecast, serving, stored_copy
from processing.textfiles import format_time
from webapp.operations import services

BOX, STEP_MINUTES, ALTITUDES_FT = "-125,31.2,-112.2,44", 30, "2000:20000:2000"
SHORT_TIMES, LONG_TIMES = 3, 30
MAX_GROWTH, MAX_WEB_MB = 1.1, 1024


def fill_archive(home: Path) -> datetime:
    """Gives the newest image's time. Each copy has its own analysis, as caches would hold each apart."""
    from tests.weather.made_up import redated

    cycle = datetime.fromisoformat("2019-10-27T20:00Z")
    models = [home / f"model{hours}.grib2" for hours in range(0, LONG_TIMES * STEP_MINUTES // 60 + 1, 3)]
    for number, path in enumerate(models):
        redated(SHARED / "data/nwp/gfs.t12z.pgrbf120.2p5deg.grib2", path, cycle - timedelta(hours=3 * number))
    scene = ingested([*map(str, models), str(SHARED / "data/abi/california-day")])
    from webapp.outlook.analyses import analysis_of

    for number in range(LONG_TIMES - 1, 0, -1):
        copy = stored_copy(scene, number * STEP_MINUTES // 5, home / "store", scene.stored.layers)
        analysis_of(copy.address)
    return scene.time


def period(end: datetime, times: int) -> tuple[str, str]:
    return format_time(end - timedelta(minutes=STEP_MINUTES * (times - 1))), format_time(end)


def export(out: Path, start: str, end: str) -> tuple[float, float]:
    """Megabytes at the peak, and processor seconds."""
    options = ["--start", start, "--end", end, "--bbox", BOX, "--altitudes-ft", ALTITUDES_FT]
    command = services.python_module("webapp", "export", *options, "--step-minutes", str(STEP_MINUTES))
    # A child's peak starts at its parent's size, so a small process stands between.
    measure = (
        "import os, sys; _, status, used = os.wait4(os.spawnv(os.P_NOWAIT, sys.argv[1], sys.argv[1:]), 0)"
    )
    measure += "; print(used.ru_maxrss / 1024, used.ru_utime + used.ru_stime); sys.exit(bool(status))"
    done = subprocess.run(
        [sys.executable, "-c", measure, *command, "--out", str(out)], check=True, stdout=subprocess.PIPE
    )
    shutil.rmtree(out) if out.is_dir() else out.unlink()
    peak_mb, cpu_s = map(float, done.stdout.split()[-2:])
    return peak_mb, cpu_s


def web_peak_mb(end: datetime) -> float:
    """Requests near the limits, with the most altitudes and the largest box."""
    moment = format_time(end)
    grid = f"start={moment}&end={moment}&bbox={BOX}&altitudes_ft=200:25600:200"
    areas = f"time={moment}&altitude_ft=10000&bbox=-160,12,-50,60"
    with serving(rimecast(1)) as server:
        client = Client(server.port)
        for path in (f"export.nc?{grid}", f"areas.geojson?{areas}", f"areas.kmz?{areas}"):
            client.get(f"/api/v1/{path}")
        statuses = (Path(f"/proc/{process.pid}/status").read_text() for process in server.processes)
        return max(int(status.split("VmHWM:")[1].split()[0]) for status in statuses) / 1024


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    holds = True
    with installation() as home:
        end = fill_archive(home)
        for name in ("cube.zarr", "cube.nc"):
            (short_mb, _), (long_mb, cpu_s) = (
                export(home / name, *period(end, times)) for times in (SHORT_TIMES, LONG_TIMES)
            )
            print(
                f"{name}: {short_mb:.0f} MB for {SHORT_TIMES} times, {long_mb:.0f} MB for {LONG_TIMES}: "
                f"{long_mb / short_mb:.2f} x (at most {MAX_GROWTH}), in {cpu_s:.0f} processor seconds",
                flush=True,
            )
            holds &= long_mb <= MAX_GROWTH * short_mb
        peak_mb = web_peak_mb(end)
        print(f"A web process, after its largest export and areas: {peak_mb:.0f} MB (at most {MAX_WEB_MB})")
    sys.exit(not holds or peak_mb > MAX_WEB_MB)


if __name__ == "__main__":
    main()
