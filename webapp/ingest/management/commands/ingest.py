from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from processing.errors import InputError
from webapp.commands import RimecastCommand, calendar_date
from webapp.ingest.files import ingest
from webapp.ingest.sample_scene import ingest_sample
from webapp.store import StoreError


class Command(RimecastCommand):
    help = (
        "Take in imagery, model files, pilot reports, METARs and navaid tables, recognised by content. "
        "With RIMECAST_REGION set, only what the region needs is kept; set it to none to keep all."
    )
    needs_database = True

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("paths", nargs="*", type=Path, metavar="PATH", help="files or folders")
        parser.add_argument("--queue", action="store_true", help="hand the images to the workers")
        parser.add_argument("--date", type=calendar_date, help="the day of reports that carry no date")
        parser.add_argument("--reader", help="the satpy reader, where it cannot be told from the files")
        parser.add_argument("--reprocess", action="store_true", help="make new revisions of known scenes")
        parser.add_argument("--sample", action="store_true", help="publish the sample that ships with it")

    def handle(self, *args: Any, **options: Any) -> None:
        if not options["paths"] and not options["sample"]:
            raise InputError("name the files or folders to ingest")
        choices = {name: options[name] for name in ("queue", "date", "reader", "reprocess")}
        try:
            if options["sample"]:
                self.stdout.write("\n".join(ingest_sample(self.progress)))
            if options["paths"]:
                for line in ingest(options["paths"], progress=self.progress, **choices):
                    self.stdout.write(line)
        except StoreError as error:
            raise CommandError(f"The store cannot be written (see RIMECAST_STORE_URL): {error}") from error
