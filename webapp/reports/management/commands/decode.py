import json
from itertools import chain
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import CommandParser
from django.utils import timezone

from processing.errors import InputError
from processing.navigation.gazetteer import with_faa_places
from processing.navigation.place_tables import Place, is_faa_table, parse_faa_table
from processing.observations.clock import LONGEST_AHEAD, Dating
from processing.observations.reports.files import parse_reports
from processing.textfiles import read_text
from processing.textfiles.feeds import describe_skipped
from webapp.commands import RimecastCommand, calendar_date


class Command(RimecastCommand):
    help = "Print pilot reports as JSON lines, in input order. Needs no database."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "files",
            nargs="+",
            metavar="FILE",
            help="reports, or - for standard input; an FAA NAV_BASE or FIX_BASE file is used to place them",
        )
        parser.add_argument("--date", type=calendar_date, help="the UTC date of reports that carry none")

    def handle(self, *args: Any, **options: Any) -> None:
        stations: list[Place] = []
        texts = []
        for name in options["files"]:
            text = read_text(Path("/dev/stdin" if name == "-" else name))
            if not text.strip():
                raise InputError(f"{name}: the file is empty")
            if is_faa_table(text):
                stations += parse_faa_table(text, name).places
            else:
                texts.append((name, text))
        if not texts:
            raise InputError(f"{options['files'][0]}: a table of stations; give a file of reports with it")
        gazetteer = with_faa_places(stations)
        # Every file is checked before the first line is printed.
        skipped: list[str] = []
        dating, now = Dating(day=options["date"]), timezone.now()
        files = [parse_reports(text, name, dating, gazetteer, skipped=skipped) for name, text in texts]
        if skipped:
            self.progress(describe_skipped(skipped))
        for report in chain.from_iterable(files):
            if report.time and report.time > now + LONGEST_AHEAD:
                report.warnings.append("time: it is in the future")
            self.stdout.write(json.dumps(report.as_json(settings.MODERATE_FROM)))
