"""Pairs 2,000 reports, then serves the page from a million pairs: `python -m benchmarks.scoreboard`.

The weather is that of the flights benchmark, from every source. The million pairs are copies of those of a
simulated month. With `--postgis`, they go in a test database on the server that DATABASE_URL names.
"""

import argparse
import os
import statistics
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import django
import numpy as np
from django.db import connection

from benchmarks.flights import START, store_weather
from benchmarks.web_rig import installation
from processing.observations.reports.types import IcingLayer, Report

REPORTS, PAIRING_TARGET_S = 2000, 60
PAIRS, PAGE_TARGET_S = 1_000_000, 2
REPORTED_MINUTES = 180
PAGE_REQUESTS = (
    "verification/outlook/?days=30",
    "verification/?layer=blended_threat",
    "verification/?group_by=week",
    "matches/?layer=blended_threat&limit=1000",
)


def timed(work: Callable[[], object]) -> tuple[float, float]:
    """Wall and processor seconds."""
    began = time.perf_counter(), time.process_time()
    work()
    return time.perf_counter() - began[0], time.process_time() - began[1]


def reports(count: int) -> Iterator[Report]:
    """Within the guidance's grid, in the hours after the image."""
    random = np.random.default_rng(0)
    for number in range(count):
        yield Report(
            f"UA /OV SIM{number}",
            time=START + timedelta(minutes=int(random.integers(1, REPORTED_MINUTES))),
            lat=random.uniform(39, 44),
            lon=random.uniform(-103, -83),
            altitude_ft=int(random.integers(60, 180)) * 100,
            aircraft=f"T{number % 20}",
            icing=[IcingLayer(random.choice(["NEG", "LGT", "MOD"]).item())],
        )


def pairing_holds(home: Path, count: int) -> bool:
    from webapp.reports.storing import store
    from webapp.verification.matching import match_owed
    from webapp.verification.models import PairedReport
    from webapp.verification.pair_selection import PairSelection, pair_records
    from webapp.verification.pairing import pair_owed

    store_weather(home)
    PairedReport.objects.update(ticket=None)
    store(reports(count))
    match_owed()
    pair_owed(max_s=0)
    owed = PairedReport.objects.exclude(ticket=None).count()
    wall_s, cpu_s = timed(pair_owed)
    answering = {pair["source"] for pair in pair_records(PairSelection().reports()) if pair["status"] == "ok"}
    print(
        f"{owed:,} reports at every lead: {wall_s:.1f} s, {cpu_s:.1f} s of processor "
        f"(target {PAIRING_TARGET_S} s)"
    )
    print(f"Sources that answered: {', '.join(sorted(answering))}")
    return wall_s <= PAIRING_TARGET_S


def page_holds(pair_count: int) -> bool:
    from django.test import Client

    from tests.scoreboard.season import run_season, usual_sources
    from webapp.reports.models import Observation
    from webapp.verification.models import PairedReport
    from webapp.verification.pair_layout import LEADS_MIN, PAIR_SOURCES

    Observation.objects.all().delete()
    run_season(usual_sources(), days=30, a_day=30)
    month, each = list(PairedReport.objects.select_related("observation")), len(LEADS_MIN) * len(PAIR_SOURCES)
    originals = [row.observation.to_report() for row in month]
    for copy in range(pair_count // each // len(month)):
        observations = [Observation.from_report(replace(one, raw=f"{one.raw} {copy}")) for one in originals]
        for row, observation in zip(month, Observation.objects.bulk_create(observations), strict=True):
            row.observation = observation
        PairedReport.objects.bulk_create(month, batch_size=200)
    client = Client(headers={"Host": "localhost"})

    def load_page() -> None:
        for request in PAGE_REQUESTS:
            if client.get(f"/api/v1/{request}").status_code != 200:
                sys.exit(f"{request} failed.")

    wall_s, cpu_s = map(statistics.median, zip(*(timed(load_page) for _ in range(5)), strict=True))
    pairs = client.get(f"/api/v1/{PAGE_REQUESTS[0]}").json()["reports"] * each
    print(
        f"The page's requests on {pairs:,} pairs, in {connection.display_name}: {wall_s:.2f} s, "
        f"{cpu_s:.2f} s of processor (target {PAGE_TARGET_S} s)"
    )
    return bool(wall_s <= PAGE_TARGET_S)


@contextmanager
def scratch_database() -> Iterator[None]:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "webapp.settings")
    django.setup()
    if connection.vendor != "postgresql":
        sys.exit("DATABASE_URL must name a PostGIS server.")
    name = connection.settings_dict["NAME"]
    connection.creation.create_test_db(verbosity=0, serialize=False)
    try:
        yield
    finally:
        connection.creation.destroy_test_db(name, verbosity=0)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--reports", type=int, default=REPORTS)
    parser.add_argument("--pairs", type=int, default=PAIRS)
    parser.add_argument("--postgis", action="store_true", help="time only the page, on PostGIS")
    arguments = parser.parse_args()
    if arguments.postgis:
        with scratch_database():
            holds = [page_holds(arguments.pairs)]
    else:
        with installation() as home:
            holds = [pairing_holds(home, arguments.reports), page_holds(arguments.pairs)]
    sys.exit(not all(holds))


if __name__ == "__main__":
    main()
