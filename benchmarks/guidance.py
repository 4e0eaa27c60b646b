"""Storing one full-size CIP file, and answering from it: `python -m benchmarks.guidance`.

The file is made up, on NOAA's grid and levels and with its packing. The command runs in a process of its own.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path

import numpy as np

from benchmarks.web_rig import installation
from processing.outlook.contract import COLUMN_FT, Points, Source

CYCLE = datetime(2026, 12, 1, 12, tzinfo=UTC)
MAX_SECONDS = 60
MAX_GB = 1.5
TILE_SIDE = 256
REPEATS = 9


def write_full_size(path: Path, cycle: datetime = CYCLE, step_h: int = 0) -> Path:
    """In another process, since a child's peak memory starts from its parent's."""
    subprocess.run(
        [sys.executable, "-m", "tests.guidance.writer", path, cycle.isoformat(), str(step_h)], check=True
    )
    return path


def _tile_ms(source: Source, span_deg: float, altitude_ft: Sequence[float]) -> float:
    steps = np.linspace(-0.5, 0.5, TILE_SIDE) * span_deg
    lon, lat = (axis.ravel().astype(np.float32) for axis in np.meshgrid(steps - 97, 38 - 0.8 * steps))
    times = np.full(lat.size, CYCLE.timestamp()), np.full(lat.size, np.inf)
    points = Points(lat, lon, *times, np.array(altitude_ft, np.float32)[:, None])

    def once_ms() -> float:
        started_s = time.process_time()
        if source.estimate(points) is None:
            sys.exit("The source had nothing to say.")
        return 1000 * (time.process_time() - started_s)

    return statistics.median(once_ms() for _ in range(REPEATS))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--file", type=Path, help="is written if it is not there, and kept")
    arguments = parser.parse_args()
    with installation(), tempfile.TemporaryDirectory() as folder:
        from webapp.guidance.models import GuidanceCube
        from webapp.guidance.sources import cip_source

        path = arguments.file or Path(folder) / "cip.grib2"
        if not path.exists():
            write_full_size(path)
        started_s = time.monotonic()
        command = subprocess.Popen([sys.executable, "-m", "webapp", "ingest", path])
        _, status, usage = os.wait4(command.pid, 0)
        seconds, peak_gb = time.monotonic() - started_s, usage.ru_maxrss * 1024 / 1e9
        source = cip_source(CYCLE, CYCLE)
        if status or source is None:
            sys.exit(f"{path} was not stored as CIP for {CYCLE:%Y-%m-%d %H:%M}.")
        stored_bytes = GuidanceCube.objects.get().size_bytes
        print(f"{path.stat().st_size / 1e6:.0f} MB stored as {stored_bytes / 1e6:.0f} MB")
        print(f"{seconds:.1f} s ({usage.ru_utime + usage.ru_stime:.1f} s of processor), {peak_gb:.2f} GB")
        for span_deg in (6, 45):
            level_ms, column_ms = (_tile_ms(source, span_deg, feet) for feet in ([9000], COLUMN_FT.tolist()))
            print(f"A tile {span_deg} degrees wide: {level_ms:.1f} ms a level, {column_ms:.0f} ms for all")
    print(f"Target: {MAX_SECONDS} s and {MAX_GB} GB.")
    sys.exit(seconds > MAX_SECONDS or peak_gb > MAX_GB)


if __name__ == "__main__":
    main()
