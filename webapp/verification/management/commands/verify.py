import json
import re
from dataclasses import fields
from typing import Any

from django.core.management.base import CommandParser

from processing.errors import InputError
from processing.observations.reports.types import ReportSource
from processing.verification.matching import LAYER_BOUNDS
from processing.verification.regions import REGIONS
from webapp.api.fields import parse_bbox
from webapp.commands import RimecastCommand, utc_time
from webapp.verification.matching import match_owed
from webapp.verification.score_text import score_lines
from webapp.verification.scoring import GROUPINGS, Selection, verify


class Command(RimecastCommand):
    help = "Print the skill tables: the same as /api/v1/verification/."
    needs_database = True

    def add_arguments(self, parser: CommandParser) -> None:
        # Else a box that starts in the west, as -125,32,-114,42 does, is taken for an option.
        parser._negative_number_matcher = re.compile(r"-\.?\d")
        parser.add_argument("--start", type=utc_time, metavar="T")
        parser.add_argument("--end", type=utc_time, metavar="T")
        parser.add_argument("--bbox", metavar="W,S,E,N")
        parser.add_argument("--layer", choices=list(LAYER_BOUNDS))
        parser.add_argument("--daylight", choices=["day", "night"])
        for flag, choices in (("--source", ReportSource), ("--region", REGIONS), ("--group-by", GROUPINGS)):
            parser.add_argument(flag, nargs="+", action="extend", default=[], choices=list(map(str, choices)))
        parser.add_argument(
            "--overcast-supercooled", action="store_true", help="only where every pixel is supercooled cloud"
        )
        parser.add_argument(
            "--lwp-screening", action="store_true", help="leave out reports that the water path contradicts"
        )
        parser.add_argument("--json", action="store_true", help="print the API's answer")

    def handle(self, *args: Any, **options: Any) -> None:
        if options["start"] and options["end"] and options["start"] > options["end"]:
            raise InputError("--start is after --end")
        options["bbox"] = options["bbox"] and parse_bbox(options["bbox"])
        # Reports that were posted while no worker ran are still owed their matches.
        match_owed()
        selection = Selection(**{field.name: options[field.name] for field in fields(Selection)})
        answer = verify(selection, options["group_by"])
        self.stdout.write(json.dumps(answer) if options["json"] else "\n".join(score_lines(answer)))
