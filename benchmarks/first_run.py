"""From the end of the install to the sample on the map: `python -m benchmarks first_run`.

It starts `rimecast up`, as `make run` does, from a copy of the code that has no compiled kernels.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.web_rig import Client
from webapp.operations.services import python_module

ROOT = Path(__file__).resolve().parents[1]
TARGET_S = 60
PATIENCE_S = 900
UNITED_STATES_TILE = "2/0/1"


def main() -> None:
    with tempfile.TemporaryDirectory(prefix="rimecast-benchmark-") as folder:
        environment = _new_install(Path(folder))
        first_s = _start("First run", environment | {"RIMECAST_HOME": f"{folder}/first"})
        warm_s = _start("With compiled kernels", environment | {"RIMECAST_HOME": f"{folder}/second"})
    print(
        f"Compiling adds {first_s - warm_s:.1f} s. The first run takes {first_s / TARGET_S:.2f} x its target."
    )
    sys.exit(first_s > TARGET_S)


def _new_install(folder: Path) -> dict[str, str]:
    for package in ("processing", "webapp", "frontend"):
        shutil.copytree(ROOT / package, folder / package, ignore=shutil.ignore_patterns("__pycache__"))
    own = ("RIMECAST_", "DATABASE_", "CELERY_", "DJANGO_", "NUMBA_")
    environment = {name: value for name, value in os.environ.items() if not name.startswith(own)}
    return environment | {"PYTHONPATH": str(folder)}


def _start(label: str, environment: dict[str, str]) -> float:
    started = time.perf_counter()
    command = python_module("webapp", "up", "--port", "0")
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as up:
        try:
            address = re.search(r"http://127\.0\.0\.1:(\d+)/", up.stdout.readline() if up.stdout else "")
            if not address:
                sys.exit("`rimecast up` gave no address.")
            page_s = time.perf_counter() - started
            _wait_for_sample(Client(int(address[1])))
            sample_s = time.perf_counter() - started
        finally:
            up.terminate()
    print(f"{label}: the page opens after {page_s:.1f} s, and shows the sample after {sample_s:.1f} s")
    return sample_s


def _wait_for_sample(client: Client) -> None:
    deadline = time.monotonic() + PATIENCE_S
    while not json.loads(client.get("/api/v1/mosaics/latest/"))["scenes"]:
        if time.monotonic() > deadline:
            sys.exit(f"The sample did not appear in {PATIENCE_S} s.")
        time.sleep(0.25)
    client.get(f"/tiles/latest/blended_threat/{UNITED_STATES_TILE}.png")


if __name__ == "__main__":
    main()
