"""From a CONUS scan's last band in the bucket to its outlook on a map that is open, with a warm worker.

python -m benchmarks.latency [--scans N]

The server is `rimecast up --live` with the default periods, and the map is in Chromium, drawn with no GPU on
the same cores. The satellite is moved to where it is noon, as a day scene is the most work.
"""

import argparse
import os
import shutil
import sys
import tempfile
import time
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any

import psutil
from playwright.sync_api import sync_playwright

from benchmarks.scan_bucket import ScanBucket, scan_bucket, write_scan
from processing.core.geodesy import wrap_longitude
from tests.browser.pages import CHROMIUM_FLAGS
from tests.system.stacks import BRISK, Embedded
from webapp.operations import services

MUST_S, AIM_S = 30, 10
PATIENCE_S = 300
# A picture counts as shown once all its tiles are in.
SHOWN_IMAGE_MS = """async () => {
    const { state } = await import("/static/frontend/js/map/state.js");
    return state.shown?.layer.outlook ? Date.parse(state.shown.moment.frame.time) : null;
}"""


def _wait_for(stack: Any, page: Any, condition: Any) -> None:
    deadline_s = time.monotonic() + PATIENCE_S
    while not condition():
        stack.tend()
        if time.monotonic() > deadline_s:
            sys.exit(f"Gave up waiting.\n{stack.log[-4000:]}")
        page.wait_for_timeout(100)


def _cpu_s() -> float:
    """Of the server and the browser. Unlike the clock, it holds on a busy machine."""
    total_s = 0.0
    for process in psutil.Process().children(recursive=True):
        with suppress(psutil.NoSuchProcess):
            total_s += sum(process.cpu_times()[:2])
    return total_s


def _delay_s(stack: Any, page: Any, bucket: ScanBucket, scan_time: datetime, files: dict[str, Path]) -> float:
    """The scan comes just after a request of the feed, which is the worst moment."""
    asked = len(bucket.answers_bytes)
    _wait_for(stack, page, lambda: len(bucket.answers_bytes) > asked)
    page.wait_for_timeout(100)
    bucket.publish(files)
    came, cpu_before_s = datetime.now(UTC), _cpu_s()
    _wait_for(stack, page, lambda: page.evaluate(SHOWN_IMAGE_MS) == 1000 * scan_time.timestamp())
    delay_s = (datetime.now(UTC) - came).total_seconds()
    published_s = (datetime.fromisoformat(stack.scenes()[0]["published_at"]) - came).total_seconds()
    print(
        f"{scan_time:%H:%M}Z: published after {published_s:.1f} s, and shown after {delay_s:.1f} s, "
        f"for {_cpu_s() - cpu_before_s:.1f} s of CPU",
        flush=True,
    )
    return delay_s


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scans", type=int, default=3, help="the slowest counts; one more warms the worker")
    count = parser.parse_args().scans
    now = datetime.now(UTC).replace(microsecond=0)
    # They come faster than real ones, so they are dated a minute apart: enough to give a motion.
    times = [now - timedelta(minutes=age + 1) for age in range(count, -1, -1)]
    noon_lon = float(wrap_longitude(round(180 - 15 * (now.hour + now.minute / 60))))
    for name in [name for name in os.environ if name.startswith(("RIMECAST_", "DATABASE_", "CELERY_"))]:
        if not name.startswith("RIMECAST_TEST_"):
            del os.environ[name]
    with tempfile.TemporaryDirectory(prefix="rimecast-benchmark-") as folder, scan_bucket() as bucket:
        scans = [write_scan(Path(folder), scan_time, noon_lon) for scan_time in times]
        environment = dict.fromkeys(BRISK, "") | dict.fromkeys(("NO_PROXY", "no_proxy"), "127.0.0.1")
        environment |= {f"RIMECAST_{name}_URL": "off" for name in ("AWC", "FAA", "IEM", "NOMADS")}
        environment |= {"RIMECAST_NOAA_URL": bucket.url, "RIMECAST_SATELLITES": "east"}
        environment |= {"RIMECAST_WEATHER_MODELS": "none"}
        with Embedded(Path(folder), **environment) as stack, sync_playwright() as playwright:
            stack.start("--live", command=services.python_module("webapp", "up"))
            chromium = os.environ.get("RIMECAST_TEST_CHROMIUM") or shutil.which("chromium")
            browser = playwright.chromium.launch(executable_path=chromium, args=CHROMIUM_FLAGS)
            page = browser.new_page(viewport={"width": 1280, "height": 800})
            page.goto(f"{stack.url.rstrip('/')}/?map=35,{wrap_longitude(noon_lon - 10):.0f},3.7")
            delays_s = [_delay_s(stack, page, bucket, *scan) for scan in zip(times, scans, strict=True)]
    worst_s = max(delays_s[1:])
    print(f"After the first, at worst {worst_s:.1f} s. Target: {MUST_S} s; the aim is {AIM_S} s.")
    sys.exit(worst_s > MUST_S)


if __name__ == "__main__":
    main()
