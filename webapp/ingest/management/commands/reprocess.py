from argparse import ArgumentParser
from typing import Any

from django.core.management.base import CommandError

from processing.errors import InputError
from webapp.commands import RimecastCommand, utc_time
from webapp.ingest import jobs
from webapp.ingest.production import run_job
from webapp.ingest.tasks import wake_worker
from webapp.scenes import catalogue
from webapp.scenes.models import Job


class Command(RimecastCommand):
    help = (
        "Make new revisions of published scenes from their recorded inputs, with today's code and settings."
    )
    needs_database = True

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("ids", nargs="*", metavar="SCENE", help="ids of scenes")
        parser.add_argument("--start", type=utc_time, help="the earliest image time")
        parser.add_argument("--end", type=utc_time, help="the latest image time")
        parser.add_argument("--queue", action="store_true", help="hand them to the workers")

    def handle(self, *args: Any, **options: Any) -> None:
        keys = self._job_keys(options)
        failures = 0
        for number, key in enumerate(keys, 1):
            jobs.reopen(Job.objects.filter(key=key))
            self.progress(f"[{number}/{len(keys)}] {key}")
            if options["queue"]:
                wake_worker()
            elif scene := run_job(key):
                self.stdout.write(f"{scene.id}: published, revision {scene.revision}")
            elif error := Job.objects.get(key=key).error:
                self.progress(f"{key}: {error}")
                failures += 1
        if failures:
            raise CommandError(f"{failures} of {len(keys)} scenes keep their old revision")

    def _job_keys(self, options: dict[str, Any]) -> list[str]:
        if not (options["ids"] or options["start"] or options["end"]):
            raise InputError("name scenes, or a period with --start and --end")
        scenes = catalogue.scenes_between(options["start"], options["end"])
        if options["ids"]:
            scenes = scenes.filter(pk__in=options["ids"])
            if unknown := set(options["ids"]) - set(scenes.values_list("pk", flat=True)):
                raise InputError(f"{', '.join(sorted(unknown))}: no such scene")
        if not (keys := jobs.keys_of(scenes)):
            raise InputError("no scene there has recorded inputs; use `ingest --reprocess` on its files")
        return keys
