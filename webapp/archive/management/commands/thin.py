import math
from argparse import ArgumentParser
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.utils import timezone

from processing.errors import InputError
from webapp.archive.rounds import ThinningRound, size_text
from webapp.commands import RimecastCommand

MAX_HOURS = 876_000


class Command(RimecastCommand):
    help = (
        "Thin the archive: keep one image of each sector in every 30 minutes, with the layers that the "
        "outlook and verification need, and drop the guidance that the outlook does not use. "
        "It cannot be undone. If it is interrupted, run it again."
    )
    needs_database = True

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--after-hours",
            type=float,
            default=settings.THIN_AFTER_HOURS,
            metavar="HOURS",
            help="thin what was stored longer ago than this; RIMECAST_THIN_AFTER_HOURS by default",
        )
        parser.add_argument("--dry-run", action="store_true", help="say what would go, and change nothing")

    def handle(self, *args: Any, after_hours: float | None, dry_run: bool, **_: Any) -> None:
        if after_hours is None:
            raise InputError("Thinning is off. Give --after-hours, or set RIMECAST_THIN_AFTER_HOURS.")
        if not (math.isfinite(after_hours) and 0 <= after_hours <= MAX_HOURS):
            raise InputError(f"--after-hours must be from 0 to {MAX_HOURS:,}.")
        now = timezone.now()
        work = ThinningRound(now, is_dry_run=dry_run)
        for line in work.run(now - timedelta(hours=after_hours), now):
            self.stdout.write(line)
        self.stdout.write(
            f"{'Would free' if dry_run else 'Freed'} {size_text(work.freed_bytes)}. Images thinned: "
            f"{work.images_kept:,}; images deleted: {work.images_dropped:,}; "
            f"guidance and model files deleted: {work.weather_files:,}."
        )
