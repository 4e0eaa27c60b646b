"""From a scene's files to every published COG, as a whole process, beside satpy only loading them.

python -m benchmarks.scenes [--runs N] [NAME...]

The CONUS scene follows two earlier images, so its time includes tracking the cloud's motion.
"""

import argparse
import compileall
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks.inputs import SHARED, conus_day
from benchmarks.web_rig import ingest_command, installation
from processing.outlook.analysis.motion import WANTED_AGES_MIN
from webapp.operations.services import python_module


class Case(NamedTuple):
    folder_name: str | None  # None for the made CONUS scene
    megapixels: float
    max_ratio: float | None = None
    max_memory_gb: float | None = None


CASES = {
    "mesoscale-day": Case("california-day", 0.25),
    "mesoscale-night": Case("california-night", 0.25),
    "conus-day": Case(None, 3.75, 0.8, 2.0),
    "full-disk-night": Case("full-disk-night", 29.4, 1.0, 3.0),
}


class Cost(NamedTuple):
    seconds: float
    cpu_s: float
    memory_gb: float


def cost_of(command: Sequence[str]) -> Cost:
    started = time.perf_counter()
    with tempfile.TemporaryFile() as log, subprocess.Popen(command, stdout=log, stderr=log) as process:
        _, status, usage = os.wait4(process.pid, 0)
        if status:
            log.seek(0)
            sys.exit(log.read().decode(errors="replace"))
    return Cost(time.perf_counter() - started, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e9)


def has_motion(sector: str) -> bool:
    from webapp.scenes.models import Scene

    return bool((Scene.objects.filter(sector=sector).latest("time").analysis or {}).get("motion_key"))


def holds(name: str, case: Case, runs: int) -> bool:
    if not case.folder_name:
        cost_of(ingest_command([str(conus_day(round(age_min))) for age_min in WANTED_AGES_MIN]))
    folder = str(SHARED / "data/abi" / case.folder_name if case.folder_name else conus_day())
    ours, peers = [], []
    for _ in range(runs):
        ours.append(cost_of(ingest_command([folder])))
        with tempfile.TemporaryDirectory() as out:
            peers.append(cost_of(python_module("benchmarks.satpy_peer", folder, out)))
    if not case.folder_name and not has_motion("conus"):
        sys.exit(f"{name}: the scene was analysed without its motion")
    our, peer, memory_gb = min(ours), min(peers), max(cost.memory_gb for cost in ours)
    ratio = our.seconds / peer.seconds
    print(
        f"{name}: {our.seconds:.1f} s ({our.cpu_s:.1f} of CPU, {our.seconds / case.megapixels:.2f} a Mpx), "
        f"{memory_gb:.2f} GB; satpy {peer.seconds:.1f} s ({peer.cpu_s:.1f} of CPU), {peer.memory_gb:.2f} GB; "
        f"{ratio:.2f} x its time",
        flush=True,
    )
    return ratio <= (case.max_ratio or ratio) and memory_gb <= (case.max_memory_gb or memory_gb)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of {', '.join(CASES)}; all by default")
    parser.add_argument("--runs", type=int, default=2, help="the quickest counts")
    arguments = parser.parse_args()
    # As pip does for an installed package, and has done for the peer.
    for package in ("processing", "webapp"):
        compileall.compile_dir(Path(__file__).parents[1] / package, quiet=2)
    with installation():
        for warming in ("california-day", "california-night"):
            cost_of(ingest_command([str(SHARED / "data/abi" / warming)]))
        results = [holds(name, CASES[name], arguments.runs) for name in arguments.names or CASES]
    sys.exit(not all(results))


if __name__ == "__main__":
    main()
