"""`rimecast fits`: what the outlook has learnt, and the operator's say in it."""

import json
from typing import Any

from django.core.management.base import CommandParser

from processing.errors import InputError
from webapp.commands import RimecastCommand
from webapp.outlook import fits
from webapp.outlook.models import Fit
from webapp.verification.fit_records import fit_summary
from webapp.verification.learning import TooFewReportsError, learn
from webapp.verification.matching import match_owed
from webapp.verification.pairing import pair_all
from webapp.verification.scoreboard_text import fit_lines


class Command(RimecastCommand):
    help = "List the fits of the outlook to this installation's reports, after an action if one is given."
    needs_database = True

    def add_arguments(self, parser: CommandParser) -> None:
        action = parser.add_mutually_exclusive_group()
        action.add_argument("--learn", action="store_true", help="fit now, and adopt the fit if it is better")
        action.add_argument("--pin", metavar="N", help="use fit N, or with `none` no fit, until --unpin")
        action.add_argument("--unpin", action="store_true", help="let learning adopt fits again")
        action.add_argument("--undo", action="store_true", help="pin what was in use before this fit")
        parser.add_argument("--json", action="store_true", help="print each fit's weights and curves too")

    def handle(self, *args: Any, **options: Any) -> None:
        if options["learn"]:
            match_owed()
            pair_all(self.progress)
            try:
                learn()
            except TooFewReportsError as error:
                self.progress(str(error))
        elif options["pin"] is not None:
            fits.use(_named(options["pin"]), pinned=True)
        elif options["unpin"]:
            fits.use(fits.in_use())
        elif options["undo"]:
            fits.undo()
        summary = fit_summary(newest=None)
        self.stdout.write(json.dumps(summary) if options["json"] else "\n".join(fit_lines(summary)))


def _named(name: str) -> Fit | None:
    if name.lower() == "none":
        return None
    fit = Fit.objects.filter(pk=name).first() if name.isascii() and name.isdigit() else None
    if fit is None:
        raise InputError(f"--pin: there is no fit {name[:40]!r}. `rimecast fits` lists them.")
    return fit
