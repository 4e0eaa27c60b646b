import json
import re
from dataclasses import fields
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from processing.core.whole_files import require_writable
from processing.errors import InputError
from processing.observations.reports.types import ReportSource
from processing.verification.matching import LAYER_BOUNDS
from processing.verification.regions import REGIONS
from webapp.api.fields import parse_bbox
from webapp.commands import RimecastCommand, utc_time
from webapp.verification.matching import match_owed
from webapp.verification.pair_layout import EVENTS, LEADS_MIN
from webapp.verification.pair_selection import PairSelection
from webapp.verification.pair_serializers import write_pairs
from webapp.verification.pairing import pair_all
from webapp.verification.score_text import score_lines
from webapp.verification.scoreboard import SPLITS, Question, scoreboard
from webapp.verification.scoreboard_text import scoreboard_lines
from webapp.verification.scoring import GROUPINGS, SCOPES, Selection, verify


class Command(RimecastCommand):
    help = "Print the skill tables, or with --outlook the scoreboard: the same as /api/v1/verification/."
    needs_database = True

    def add_arguments(self, parser: CommandParser) -> None:
        # Else a box that starts in the west, as -125,32,-114,42 does, is taken for an option.
        parser._negative_number_matcher = re.compile(r"-\.?\d")
        parser.add_argument("--start", type=utc_time, metavar="T")
        parser.add_argument("--end", type=utc_time, metavar="T")
        parser.add_argument("--bbox", metavar="W,S,E,N")
        parser.add_argument("--layer", choices=list(LAYER_BOUNDS))
        parser.add_argument("--scope", choices=SCOPES, default=SCOPES[0], help="which matches are counted")
        parser.add_argument("--daylight", choices=["day", "night"])
        groups = dict.fromkeys((*GROUPINGS, *SPLITS))
        for flag, choices in (("--source", ReportSource), ("--region", REGIONS), ("--group-by", groups)):
            parser.add_argument(flag, nargs="+", action="extend", default=[], choices=list(map(str, choices)))
        parser.add_argument(
            "--overcast-supercooled", action="store_true", help="only where every pixel is supercooled cloud"
        )
        parser.add_argument(
            "--lwp-screening", action="store_true", help="leave out reports that the water path contradicts"
        )
        parser.add_argument("--json", action="store_true", help="print the API's answer")
        board = parser.add_argument_group("the outlook's scoreboard")
        board.add_argument("--outlook", action="store_true", help="score the outlook beside its rivals")
        board.add_argument("--pairs", type=Path, metavar="OUT.csv", help="also write every pair")
        board.add_argument("--event", choices=EVENTS, help="by default both, or with --json any")
        board.add_argument("--lead-minutes", type=int, choices=LEADS_MIN, help="by default 0")

    def handle(self, *args: Any, **options: Any) -> None:
        if options["start"] and options["end"] and options["start"] > options["end"]:
            raise InputError("--start is after --end")
        options["bbox"] = options["bbox"] and parse_bbox(options["bbox"])
        _check_scoreboard_options(options)
        # Reports that were posted while no worker ran are still owed their matches.
        match_owed()
        if options["outlook"]:
            self._scoreboard(options)
            return
        selection = Selection(**{field.name: options[field.name] for field in fields(Selection)})
        answer = verify(selection, options["group_by"])
        self.stdout.write(json.dumps(answer) if options["json"] else "\n".join(score_lines(answer)))

    def _scoreboard(self, options: dict[str, Any]) -> None:
        pair_all(self.progress)
        shared = {field.name: options[field.name] for field in fields(PairSelection) if field.name in options}
        selection = PairSelection(**shared, report_source=options["source"])
        if out := options["pairs"]:
            self.progress(f"{out}: {write_pairs(selection, out):,} pairs")
        events = [options["event"]] if options["event"] else EVENTS[: 1 if options["json"] else None]
        for event in events:
            board = scoreboard(selection, Question(event, options["lead_minutes"] or 0))
            lines = scoreboard_lines(board, options["group_by"], with_notes=event == events[-1])
            self.stdout.write(json.dumps(board) if options["json"] else "\n".join(lines))


def _check_scoreboard_options(options: dict[str, Any]) -> None:
    for name in ("pairs", "event", "lead_minutes"):
        if options[name] is not None and not options["outlook"]:
            raise InputError(f"--{name.replace('_', '-')} needs --outlook")
    allowed = SPLITS if options["outlook"] else GROUPINGS
    if not set(options["group_by"]) <= set(allowed):
        having = "with" if options["outlook"] else "without"
        raise InputError(f"--group-by, {having} --outlook, takes {', '.join(allowed)}")
    if options["pairs"]:
        require_writable(options["pairs"])
