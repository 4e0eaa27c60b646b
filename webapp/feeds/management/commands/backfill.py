from datetime import UTC, datetime, timedelta
from typing import Any

from django.conf import settings
from django.core.management.base import CommandError, CommandParser
from django.template.defaultfilters import pluralize
from django.utils import timezone

from processing.errors import InputError
from processing.textfiles import format_time
from webapp.commands import RimecastCommand, utc_time
from webapp.feeds import periods
from webapp.feeds.backfill import Backfill
from webapp.feeds.errors import UnavailableError
from webapp.verification.matching import match_owed
from webapp.verification.pair_selection import PairSelection
from webapp.verification.pairing import pair_all
from webapp.verification.scoreboard import Question, scoreboard

FIRST_IMAGES = datetime(2017, 1, 1, tzinfo=UTC)
MINUTES_A_DAY = 1440
NO_MODEL = (
    "Their heights rest on climate, and the outlook is unknown where the satellite cannot see. NOAA's RAP "
    "and GFS archives begin in 2021: for an earlier period, first give ERA5 files to `rimecast ingest`."
)
RESUME = "Run the same command again to go on."


class Command(RimecastCommand):
    help = (
        "Fetch and process a past period of GOES images, with its model data and pilot reports. It resumes."
    )
    needs_database = True

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--start", type=utc_time, required=True, help="such as 2024-01-14T12:00Z")
        parser.add_argument("--end", type=utc_time, required=True)
        parser.add_argument(
            "--every",
            type=int,
            metavar="MINUTES",
            help="take only one scan in each such period; by default, as RIMECAST_IMAGE_EVERY_MINUTES says",
        )
        parser.add_argument("--queue", action="store_true", help="hand the scans to the running workers")
        parser.add_argument(
            "--near-reports", action="store_true", help="take only the scans that pilot reports are scored on"
        )
        parser.add_argument("--dry-run", action="store_true", help="state the download's size, and stop")

    def handle(
        self, *args: Any, start: datetime, end: datetime, every: int | None, queue: bool, **options: Any
    ) -> None:
        _check(start, end, every)
        period = timedelta(minutes=every) if every else periods.between_images()
        start, end = max(start, FIRST_IMAGES), min(end, timezone.now())
        backfill = Backfill(start, end, period, queue, options["near_reports"])
        try:
            for line in backfill.run(only_size=options["dry_run"]):
                self.progress(line)
        except (UnavailableError, OSError) as error:
            raise CommandError(f"{error}. {RESUME}") from error
        if not options["dry_run"]:
            self._conclude(backfill)
        if backfill.failures:
            raise CommandError(f"{backfill.failures} of the steps above failed. {RESUME}")

    def _conclude(self, backfill: Backfill) -> None:
        queue = backfill.queue
        self.stdout.write(
            f"{backfill.scenes} scene{pluralize(backfill.scenes)} {'queued or ' if queue else ''}published"
        )
        if backfill.scenes_without_model:
            self.stdout.write(
                f"Warning: no weather model for {backfill.scenes_without_model} of them. {NO_MODEL}"
            )
        # Workers score what they are handed.
        if not queue:
            match_owed()
            pair_all(self.progress)
            self.progress(scoreboard(PairSelection(backfill.start, backfill.end), Question())["headline"])
        period = f"--start {format_time(backfill.start)} --end {format_time(backfill.end)}"
        self.progress(f"For the scoreboard: rimecast verify --outlook {period}")


def _check(start: datetime, end: datetime, every: int | None) -> None:
    if end < start:
        raise InputError(f"--end ({end:%Y-%m-%d %H:%M}Z) is before --start ({start:%Y-%m-%d %H:%M}Z)")
    if start > timezone.now():
        raise InputError(f"--start ({start:%Y-%m-%d %H:%M}Z) is in the future")
    if end < FIRST_IMAGES:
        raise InputError(f"--end is before {FIRST_IMAGES:%Y}, when the archive of GOES-R images begins")
    if every is not None and not 1 <= every <= MINUTES_A_DAY:
        raise InputError(f"--every must be from 1 to {MINUTES_A_DAY} minutes")
    if not settings.NOAA_URL:
        raise InputError("RIMECAST_NOAA_URL is off, so there is nowhere to fetch images from")
