"""The targets of tools/fuzz_text.py for routes, flight plans, schedules and advisories."""

import csv
import json
import re
from collections.abc import Callable, Iterator
from datetime import UTC, datetime, timedelta
from functools import cache
from pathlib import Path

import numpy as np
import shapely
from django.db import transaction

from benchmarks.web_rig import use_home
from processing.errors import InputError
from processing.navigation.filed_route import read_route
from processing.navigation.nasr import is_nasr
from processing.navigation.network import Network
from processing.navigation.plan_files import path_of_plan
from processing.observations.advisories.decoding import MAX_HEIGHT_FT
from processing.observations.advisories.files import read_advisories
from processing.observations.advisories.forms import holds_advisories
from processing.observations.advisories.supersession import standing
from processing.textfiles import decode_text, is_json, parse_json

PARSERS = (
    "processing.navigation.",
    "processing.observations.advisories.",
    "processing.textfiles.",
    "webapp.alerts.schedules",
    "webapp.alerts.flights",
    "webapp.briefing.flight.asking",
)
_TOMORROW = datetime.now(UTC) + timedelta(days=1)
_AREA = "".join(
    f"<point><longitude>{lon}</longitude><latitude>{lat}</latitude></point>"
    for lon, lat in ((-90, 40), (-86, 40), (-86, 44), (-90, 40))
)
_GAIRMET = (
    "<GAIRMET><issue_time>2026-01-10T{}:45Z</issue_time><tag>1C</tag><valid_time>2026-01-10T06:00Z</valid_time>"
    '<hazard type="ICE" severity="MOD"/><status>{}</status><altitude min_ft_msl="FZL" max_ft_msl="12000"/>'
    f'<fzl_altitude min_ft_msl="2000"/>{_AREA}</GAIRMET>'
)
_SIGMET = (
    "<AIRSIGMET><raw_text>{}</raw_text><valid_time_from>2026-01-10T02:55Z</valid_time_from>"
    '<valid_time_to>2026-01-10T04:55Z</valid_time_to><altitude max_ft_msl="16000"/><hazard type="{}"/>'
    f"{_AREA}</AIRSIGMET>"
)
_GPX_POINTS = '<{0} lat="41.5" lon="-88"><name>JOT</name></{0}><{0} lat="42" lon="-179.9"/>'
MADE_UP_SEEDS = {
    "route": [
        "KSAC N0250F130 SAC050020 3930N11945W/N0240A090 HOME@39.5,-119.8 DCT KRNO/16R",
        "KORD..4200/08900..N42.5/W090.1 -> 43,-91 KMSP",
    ],
    "plan": [
        f"<gpx><rte>{_GPX_POINTS.format('rtept')}</rte></gpx>",
        f"<gpx>{_GPX_POINTS.format('wpt')}</gpx>",
        "<gpx><trk><trkseg>"
        + '<trkpt lat="1" lon="2"/><trkpt lat="3" lon="1"/>' * 51
        + "</trkseg></trk></gpx>",
    ],
    "schedule": [
        "name,route,altitude_ft,departure,aircraft,limit\n"
        f"RC101,KSAC KRNO,13000,{_TOMORROW:%Y-%m-%dT15:00Z},turboprop,light\n",
        f"flight;path;level;date;time;tas\nRC1;41,-88 42,-89;FL090;{_TOMORROW:%d.%m.%Y};730;120,5\n",
        f"callsign\troute\talt\tetd\nA\tKORD N0250F130 KMSP\t9,000 ft\t{_TOMORROW:%m/%d/%y} 6:00 PM\n",
    ],
    "advisories": [
        f"<response>{_GAIRMET.format('02', 'NRML')}{_GAIRMET.format('02', 'AMD')}</response>",
        f"<response>{_GAIRMET.format('02', 'COR')}{_GAIRMET.format('04', 'CAN')}</response>",
        f"<response>{_SIGMET.format('SIGMET PAPA 1', 'ICE')}"
        f"{_SIGMET.format('CNL SIGMET PAPA 1', '')}</response>",
        f"<response>{_SIGMET.format('CONVECTIVE SIGMET 8C LINE TS 20 NM WIDE', 'CONVECTIVE')}</response>",
    ],
}
_BULLETIN = re.compile(r"<G-AIRMET[\s>].*?</G-AIRMET>", re.DOTALL)
_RECORD = re.compile(r"<US-AIRMETRecord\b.*?</US-AIRMETRecord>", re.DOTALL)


def install(home: Path, sources: list[Path]) -> None:
    """Set Django up on a home of its own, with the FAA's tables if they are among the sources."""
    use_home(home)
    from webapp.alerts import schedules  # noqa: F401  # so that it is instrumented
    from webapp.ingest import navigation

    for path in sources:
        if path.is_file() and is_nasr(path):
            navigation.ingest(path)
    route(b"KORD KMSP")  # or the tables' loading would count as a slow input


@cache
def _network() -> Network:
    from webapp.navigation.routes import network

    return network()


def route(data: bytes) -> None:
    filed = read_route(data.decode(errors="replace"), _network())
    assert len(filed.waypoints) >= 2
    assert all(abs(each.lat) <= 90 and abs(each.lon) <= 180 for each in filed.waypoints)
    json.dumps([filed.understood, filed.notes, filed.speed_kt], allow_nan=False, ensure_ascii=False).encode()


def plan(data: bytes) -> None:
    path = path_of_plan(data, "file", _network())
    try:
        route(path.encode())
    except InputError as error:
        if "detour" not in str(error):
            raise AssertionError("a plan became a route that cannot be read") from error


def schedule(data: bytes) -> None:
    from django.contrib.auth.models import User

    from webapp.alerts.boards import board_of
    from webapp.alerts.schedules import load_schedule

    with transaction.atomic():
        board = board_of(User.objects.create(username="ann"))
        loaded = load_schedule(data, board, "ann")
        json.dumps(vars(loaded), ensure_ascii=False).encode()
        flights = list(board.flights.all())
        assert len(flights) == loaded.added
        for flight in flights:
            assert flight.name
            assert "\x00" not in flight.name + flight.path
            assert 500 <= flight.altitude_ft <= 60_000
            assert flight.departure <= flight.arrival
        transaction.set_rollback(True)


def advisories(data: bytes) -> None:
    text = decode_text(data, "file")
    holds_advisories(text)
    for each in standing(read_advisories(text, "file").advisories):
        assert each.start < each.end <= each.start + timedelta(days=1)
        assert 0 <= (each.base_ft or 0) <= (each.top_ft or MAX_HEIGHT_FT) <= MAX_HEIGHT_FT
        assert not each.geometry.is_empty
        assert (np.abs(shapely.get_coordinates(each.geometry)[:, 1]) <= 90).all()
        shown = [each.text, each.raw, shapely.geometry.mapping(each.geometry)]
        assert b"\x00" not in json.dumps(shown, allow_nan=False, ensure_ascii=False).encode()
        # As a briefing and the API use it.
        each.covers(41, -87, each.start.timestamp(), 9000)
        each.geometry.intersects(shapely.box(-100, 30, -87, 42))


TARGETS: dict[str, tuple[Callable[[bytes], None], int]] = {
    "route": (route, 200),
    "plan": (plan, 3000),
    "schedule": (schedule, 300),
    "advisories": (advisories, 5000),
}


def seeds_in(text: str, target: str) -> Iterator[str]:
    """A real file cut into small files of the same form."""
    if target == "route":
        yield from (row["path"] for row in csv.DictReader(text.splitlines()) if row.get("path"))
    elif is_json(text):
        yield from (json.dumps([item]) for item in parse_json(text, "file"))
    elif bulletins := _BULLETIN.findall(text):
        for bulletin in bulletins:
            if records := list(_RECORD.finditer(bulletin)):
                head, tail = bulletin[: records[0].start()], bulletin[records[-1].end() :]
                yield from (re.sub(r"\s+", " ", head + record[0] + tail) for record in records)
    else:
        yield re.sub(r">\s+<", "><", text)
