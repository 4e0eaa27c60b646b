import json
import os
import re
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from processing.errors import InputError
from processing.navigation.plan_files import MAX_PLAN_BYTES, path_of_plan
from processing.outlook.flight.aircraft import PRESETS
from processing.textfiles import read_bytes
from webapp.briefing.flight.asking import answer
from webapp.briefing.flight.serializers import FlightQuery
from webapp.briefing.flight.text import as_text
from webapp.commands import RimecastCommand
from webapp.navigation.routes import network

_OPTIONS = {
    "altitude_ft": "the cruise altitude; needed unless the route has a speed and level group",
    "departure": "such as 2019-10-27T20:00Z; by default now, or an archive's newest image",
    "aircraft": f"a preset: {', '.join(PRESETS)}",
    "speed_kt": "true airspeed",
    "climb_fpm": "rate of climb",
    "descent_fpm": "rate of descent",
    "ceiling_ft": "no higher altitude is suggested",
    "corridor_nm": "how far to look on each side of the route",
    "known_at": "use only what was known by then",
}


class Command(RimecastCommand):
    help = "Brief a flight for icing, from a route as filed or a Garmin .fpl or GPX file."
    needs_database = True

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("route", nargs="+", metavar="PATH_OR_PLAN_FILE")
        for name, about in _OPTIONS.items():
            parser.add_argument(_flag(name), help=about)
        parser.add_argument(
            "--no-plans", action="store_true", help="leave out the other altitudes and departures"
        )
        parser.add_argument("--json", action="store_true", help="print what /api/v1/flight/ gives")

    def handle(self, *args: Any, **options: Any) -> None:
        flags = {name: options[name] for name in _OPTIONS if options[name] is not None}
        query = FlightQuery(
            data=flags | {"path": _path(" ".join(options["route"])), "plans": not options["no_plans"]}
        )
        if not query.is_valid():
            raise InputError(" ".join(f"{_flag(name)}: {causes[0]}" for name, causes in query.errors.items()))
        briefing = answer(query.validated_data)
        self.stdout.write(json.dumps(briefing) if options["json"] else as_text(briefing))


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}" if name in _OPTIONS else name


def _path(argument: str) -> str:
    # Unlike `Path`, this takes a route too long for a file's name as no file.
    if os.path.isfile(argument) or re.search(r"\.(fpl|gpx|xml)$", argument, re.IGNORECASE):  # noqa: PTH113
        return path_of_plan(read_bytes(Path(argument), MAX_PLAN_BYTES), argument, network())
    return argument
