"""A live server on stand-ins for every feed, with an outage of each: `python -m benchmarks.live`.

NOAA's guidance and the models have their real number of points. It takes about eight minutes.
"""

import argparse
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any

from benchmarks.guidance import write_full_size
from benchmarks.inputs import SHARED
from tests.feeds.redating import abi_scan
from tests.feeds.stand_ins import FEEDS, StandIns
from tests.system.stacks import Embedded

PLACES = ((42.0, -88.0), (47.5, -122.3), (30.0, -95.0))
HOURS = 18
NOMADS_LIMIT, AWC_LIMIT, AWC_FILE_LIMIT = 120, 100, 1  # requests a minute
AWC_FEEDS = ("pireps", "metars", "gairmets", "sigmets")
# Twice the period of the polls, which a scan waits for by chance.
MAX_DELAY_S = 4
SCANS = 5
PATIENCE_S = 1800


def _now() -> datetime:
    return datetime.now(UTC).replace(microsecond=0)


def _wait(stack: Any, providers: Any, condition: Callable[[], object], what: str) -> None:
    deadline_s = time.monotonic() + PATIENCE_S
    while not condition():
        stack.tend()
        providers.publish()
        if time.monotonic() > deadline_s:
            sys.exit(f"Gave up waiting for {what}.\n{stack.log[-4000:]}")
        time.sleep(0.25)


def _publication_s(stack: Any, providers: Any) -> float:
    count = len(stack.scenes())
    providers.noaa.put_all(abi_scan(SHARED / "data", _now() - timedelta(minutes=5)))
    started_s = time.monotonic()
    _wait(stack, providers, lambda: len(stack.scenes()) > count, "a scan")
    return time.monotonic() - started_s


def _answers(stack: Any) -> list[dict[str, Any]]:
    times = [(_now() + timedelta(minutes=30 * step)).isoformat() for step in range(2 * HOURS + 1)]
    points = [
        {"lat": lat, "lon": lon, "altitude_ft": 9000, "time": at} for lat, lon in PLACES for at in times
    ]
    return list(stack.web.post("/api/v1/icing/", json=points).raise_for_status().json()["results"])


def _gaps(stack: Any) -> int:
    return sum(answer["status"] != "ok" for answer in _answers(stack))


def _is_quiet(stack: Any, seconds: float = 45) -> bool:
    """Whether nothing has been stored for a while."""
    newest_s = max(path.stat().st_mtime for path in (stack.folder / "home/store").glob("*/*"))
    return bool(time.time() - newest_s > seconds)


def _survives(stack: Any, providers: Any, feeds: tuple[str, ...]) -> bool:
    """A feed with nothing due asks for nothing, so the outage lasts until each has been polled in it."""

    def have_been_polled(since_s: float) -> bool:
        health = stack.get("/healthz")["feeds"]
        ages_s = [feed["polled_seconds_ago"] for name, feed in health.items() if name.startswith(feeds)]
        return all(age_s is not None and age_s + 2 < time.monotonic() - since_s for age_s in ages_s)

    with providers.outage(*feeds):
        started_s = time.monotonic()
        _wait(stack, providers, lambda: have_been_polled(started_s), f"a poll of {feeds}")
        gaps, health = _gaps(stack), stack.get("/healthz")
    failed = [name for name, feed in health["feeds"].items() if feed["failures_in_a_row"]]
    print(f"Without {', '.join(feeds)}: {gaps} gaps; failing: {', '.join(failed) or 'none'}", flush=True)
    return not gaps


def _run(stack: Any, providers: Any) -> bool:
    started_s = time.monotonic()
    print(f"The first image, from a cold start: {_publication_s(stack, providers):.1f} s", flush=True)
    busy_s = statistics.median(_publication_s(stack, providers) for _ in range(SCANS))
    overlapped = sum("ifi" in answer["sources"] for answer in _answers(stack)) < len(PLACES) * (2 * HOURS - 6)
    _wait(stack, providers, lambda: _is_quiet(stack) and not _gaps(stack), f"{HOURS} hours of forecast")
    print(f"Everything was fetched within {time.monotonic() - started_s:.0f} s", flush=True)
    idle_s = statistics.median(_publication_s(stack, providers) for _ in range(SCANS))
    print(f"Scan to map: {busy_s:.1f} s during the downloads, {idle_s:.1f} s after them", flush=True)
    if not overlapped:
        print("The downloads ended before those scans did, so the first figure flatters.")

    outages = [*((feed,) for feed in FEEDS if feed not in AWC_FEEDS), AWC_FEEDS]
    survived = [_survives(stack, providers, feeds) for feeds in outages]
    rates = (
        ("NOMADS", providers.busiest_minute("cip", "ifi"), NOMADS_LIMIT),
        ("AWC", providers.busiest_minute(*AWC_FEEDS), AWC_LIMIT),
        ("one file of AWC", max(map(providers.busiest_minute, AWC_FEEDS)), AWC_FILE_LIMIT),
    )
    for name, most, limit in rates:
        print(f"Requests to {name} in the busiest minute: {most} of {limit}")
    print(f"Target: no gap in {HOURS} hours, no limit passed, and an image at most {MAX_DELAY_S} s later.")
    is_within = all(most <= limit for _, most, limit in rates)
    return all(survived) and is_within and busy_s <= idle_s + MAX_DELAY_S and "Traceback" not in stack.log


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--file", type=Path, help="a CIP or IFI file to serve; by default a full-size one is made"
    )
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="rimecast-benchmark-") as folder:
        guidance = (arguments.file or write_full_size(Path(folder) / "guidance", step_h=1)).read_bytes()
        with StandIns(SHARED / "data", guidance, _now, is_full_size=True) as providers:
            environment = {f"RIMECAST_{name}": address for name, address in providers.addresses.items()}
            environment |= dict.fromkeys(("RIMECAST_FAA_URL", "RIMECAST_IEM_URL"), "off")
            # The developer's own database, store and broker are not used.
            environment |= dict.fromkeys(("DATABASE_URL", "CELERY_BROKER_URL", "RIMECAST_STORE_URL"), "")
            environment |= dict.fromkeys(("NO_PROXY", "no_proxy"), "127.0.0.1")
            environment |= {"RIMECAST_SATELLITES": "west", "RIMECAST_POLL_SECONDS": "2"}
            with Embedded(Path(folder), **environment, RIMECAST_JOB_LEASE_SECONDS="60") as stack:
                holds = _run(stack.start("--live"), providers)
    sys.exit(not holds)


if __name__ == "__main__":
    main()
