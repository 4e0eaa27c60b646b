"""Times flight briefings in made-up weather from every source: `python -m benchmarks.flights`.

There is a CONUS-size scene, NOAA's guidance on its 3 km grid along the route for each hour, a model with
wind, and a busy day's pilot reports and METARs. Exits with status 1 if a target is missed.
"""

import argparse
import statistics
import sys
import time
from collections.abc import Callable
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from pathlib import Path

import numpy as np

from benchmarks.briefing import ROUTE, broken_cloud
from benchmarks.web_rig import installation
from processing.navigation.gazetteer import shipped_gazetteer
from processing.navigation.place_tables import AirportSize
from processing.nwp.fields import OutlookField

START = datetime(2024, 1, 15, 18, tzinfo=UTC)
FORECAST_HOURS = 15
TARGETS_MS = {"1,000 NM": 500, "1,000 NM, with its grid": 2000}
REPORTS = 400
# From west of Denver to east of Cleveland, and 900 km across.
GUIDANCE_CORNER, GUIDANCE_SHAPE = (37.0, 253.5), (300, 760)


def store_weather(home: Path) -> None:
    from tests.guidance.writer import FileGrid, mountains, redated, storms, write_guidance
    from tests.weather.made_up import model_of
    from webapp.ancillary import cube_store
    from webapp.ingest.files import ingest
    from webapp.scenes.publishing import publish

    publish(broken_cloud())
    grid, cycle = FileGrid(*GUIDANCE_CORNER, *GUIDANCE_SHAPE), START - timedelta(hours=1)
    files = [write_guidance(home / "cip", START, 0, storms, grid, ground_ft=mountains)]
    first = write_guidance(home / "ifi", cycle, 1, storms, grid, ground_ft=mountains).read_bytes()
    for step_h in range(1, FORECAST_HOURS + 1):
        files.append(home / f"ifi-{step_h}")
        files[-1].write_bytes(redated(first, cycle, step_h))
        valid = cycle + timedelta(hours=step_h)
        model = model_of(-15, valid, box=(-125, 25, -67, 50), step=0.25, run_time=cycle)
        winds = {
            OutlookField.EAST_WIND_M_S: model.height_m / 300,
            OutlookField.NORTH_WIND_M_S: model.height_m / 900,
        }
        cube_store.keep(replace(model, outlook=winds), valid)
    files += [home / "pireps.txt", home / "metars.txt"]
    files[-2].write_text(_pilot_reports())
    files[-1].write_text(_metars())
    list(ingest(files, date=START.date()))


def _pilot_reports() -> str:
    random = np.random.default_rng(0)
    return "\n".join(
        f"DSM UA /OV {random.integers(33, 47)}{random.integers(60):02}N{random.integers(75, 115):03}00W"
        f"/TM {START - timedelta(minutes=int(random.integers(120))):%H%M}/FL{10 * random.integers(4, 18):03}"
        f"/TP C208/IC {random.choice(['NEG', 'LGT RIME', 'MOD MX'])}"
        for _ in range(REPORTS)
    )


def airport_idents(largest: AirportSize) -> list[str]:
    airports = (
        each for each in shipped_gazetteer().places if each.kind == "airport" and each.size <= largest
    )
    return [each.ident for each in airports if each.ident.startswith("K") and each.ident.isalpha()]


def _metars() -> str:
    return "\n".join(
        f"METAR {station} {START - timedelta(minutes=minutes):%d%H%M}Z 27010KT 10SM "
        f"{('CLR', 'OVC012', 'BKN045')[number % 3]} M03/M06 A2992"
        for number, station in enumerate(airport_idents(AirportSize.SMALL))
        for minutes in (5, 65)
    )


def _timed_ms(action: Callable[[], object]) -> tuple[float, float]:
    """By the clock, and of the processor."""
    wall, processor = time.perf_counter(), time.process_time()
    action()
    return 1000 * (time.perf_counter() - wall), 1000 * (time.process_time() - processor)


def run(repeats: int) -> bool:
    from django.test import Client

    client = Client(headers={"host": "localhost"})

    def brief(plans: bool) -> None:
        query = {"path": ROUTE, "altitude_ft": "11000", "aircraft": "piston_twin", "plans": str(plans)}
        answer = client.get("/api/v1/flight/", query | {"departure": START.isoformat()}).json()
        if (
            not answer.get("minutes_in_ice")
            or answer["minutes_unknown"] > 1
            or "ifi" not in answer["sources"]
        ):
            sys.exit(f"The briefing did not see the weather: {answer.get('summary') or answer}")

    client.get("/api/v1/route/", {"path": ROUTE, "scene": "2000-01-01T0000Z"})  # loads airports and terrain
    print(f"{'briefing':28}{'first ms':>10}{'median ms':>11}{'processor':>11}{'target':>8}")
    holds = True
    for plans, (label, target_ms) in enumerate(TARGETS_MS.items()):
        first, *later = (_timed_ms(lambda: brief(bool(plans))) for _ in range(repeats + 1))  # noqa: B023
        wall_ms, processor_ms = map(statistics.median, zip(*later, strict=True))
        print(f"{label:28}{first[0]:10.0f}{wall_ms:11.0f}{processor_ms:11.0f}{target_ms:8}", flush=True)
        holds &= wall_ms < target_ms
    return holds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=5)
    repeats = parser.parse_args().repeats
    with installation() as home:
        store_weather(home)
        sys.exit(0 if run(repeats) else 1)


if __name__ == "__main__":
    main()
