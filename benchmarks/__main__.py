"""Run the benchmarks, each in a process of its own. The status is 1 if any misses its target.

For a benchmark's own options, see `python -m benchmarks.NAME --help`.
"""

import argparse
import os
import subprocess
import sys
from pathlib import Path

NAMES = (
    "scenes",
    "region",
    "latency",
    "first_run",
    "tiles",
    "outlook",
    "nowcast",
    "load",
    "slow_clients",
    "catalogue",
    "guidance",
    "live",
    "model_source",
    "briefing",
    "flights",
    "dispatch",
    "reports",
    "scoreboard",
    "sizing",
    "export",
)
ON_POSTGIS = {"reports"}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of {', '.join(NAMES)}; all by default")
    names = parser.parse_args().names or NAMES
    if unknown := [name for name in names if name not in NAMES]:
        parser.error(f"there is no benchmark {unknown[0]!r}; choose from {', '.join(NAMES)}")
    missed = [name for name in names if not _holds(name)]
    print(f"\nMissed a target, or failed: {', '.join(missed)}" if missed else "\nEvery target holds.")
    sys.exit(bool(missed))


def _holds(name: str) -> bool:
    print(f"\n== {name}", flush=True)
    command = [sys.executable, "-m", f"benchmarks.{name}"]
    if name in ON_POSTGIS and not os.environ.get("DATABASE_URL"):
        command = [sys.executable, "-m", "tests.servers", *command]
    return subprocess.call(command, cwd=Path(__file__).resolve().parents[1]) == 0


if __name__ == "__main__":
    main()
