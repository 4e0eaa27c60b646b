"""Times a round of the watch over 500 flights, and what it costs an image: `python -m benchmarks.dispatch`.

The weather is that of `benchmarks.flights`, from every source. A round is the workers' own task: it briefs
each flight, judges it, and writes its record and alerts. An image is then ingested alone, and beside rounds
that never rest. Exits with status 1 if a target is missed.
"""

import argparse
import sys
import threading
import time
from datetime import timedelta
from unittest.mock import patch

import numpy as np

from benchmarks.flights import START, airport_idents, store_weather
from benchmarks.inputs import conus_day
from benchmarks.scenes import cost_of
from benchmarks.web_rig import ingest_command, installation
from processing.navigation.gazetteer import shipped_gazetteer
from processing.navigation.place_tables import AirportSize

FLIGHTS, TARGET_S = 500, 60
# An image's time beside the watch, over its time alone.
MAX_IMAGE_RATIO = 1.15


def add_flights(count: int) -> None:
    """Between airline airports under the guidance, leaving over five and a half hours."""
    from django.contrib.auth.models import User

    from webapp.alerts import boards, flights

    places = (shipped_gazetteer().airport(ident) for ident in airport_idents(AirportSize.REGIONAL))
    idents = [each.ident for each in places if each and 39 < each.lat < 43.5 and -105 < each.lon < -81]
    random, board = np.random.default_rng(0), boards.board_of(User.objects.create_user("dispatcher"))
    for number in range(count):
        plan = {
            "name": f"RC{number}",
            "path": " ".join(random.choice(idents, 2, replace=False)),
            "altitude_ft": 17_000,
            "aircraft": "turboprop",
            "departure": START + timedelta(seconds=40 * number),
            "limit": "light",
        }
        flights.put(board, flights.checked(plan), "dispatcher")


def timed_round() -> tuple[float, float]:
    """By the clock, and of the processor. Nothing is cached, as after a new input."""
    from webapp.alerts.models import WatchedFlight
    from webapp.operations.tasks import watch_flights
    from webapp.rasters.changes import note_change

    note_change()
    WatchedFlight.objects.update(briefed_at=START - timedelta(minutes=3))
    wall, processor = time.perf_counter(), time.process_time()
    watch_flights()
    cost = time.perf_counter() - wall, time.process_time() - processor
    for flight in WatchedFlight.objects.all():
        if flight.briefed_at != START or not {"cip", "ifi"} & set((flight.briefing or {}).get("sources", ())):
            sys.exit(f"{flight.name} was not briefed, or did not see the guidance: {flight.briefing}")
    return cost


def image_ratio(folder: str) -> float:
    command, finished = ingest_command([folder]), threading.Event()
    alone_s = min(cost_of(command).seconds for _ in range(2))

    def keep_watching() -> None:
        while not finished.is_set():
            timed_round()

    watch = threading.Thread(target=keep_watching)
    watch.start()
    try:
        beside_s = min(cost_of(command).seconds for _ in range(2))
    finally:
        finished.set()
        watch.join()
    ratio = beside_s / alone_s
    print(
        f"An image: {alone_s:.1f} s alone, {beside_s:.1f} s beside: {ratio:.2f} x, target {MAX_IMAGE_RATIO}"
    )
    return ratio


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--flights", type=int, default=FLIGHTS)
    parser.add_argument("--image", help="a scene's folder; by default a made one of CONUS size")
    arguments = parser.parse_args()
    with installation() as home:
        store_weather(home)
        with patch("django.utils.timezone.now", lambda: START):
            add_flights(arguments.flights)
            wall_s, processor_s = timed_round()
            print(
                f"{arguments.flights} flights: {wall_s:.0f} s ({processor_s:.1f} s of processor), "
                f"target {TARGET_S}",
                flush=True,
            )
            ratio = image_ratio(arguments.image or str(conus_day()))
    sys.exit(0 if wall_s < TARGET_S and ratio <= MAX_IMAGE_RATIO else 1)


if __name__ == "__main__":
    main()
