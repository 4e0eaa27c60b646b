from argparse import ArgumentParser
from typing import Any

from django.core.management.base import CommandError

from webapp.commands import RimecastCommand
from webapp.database_check import damaged_tables
from webapp.ingest import jobs, repair
from webapp.ingest.cube_repair import damaged_cubes
from webapp.ingest.rebuild import rebuild_catalogue
from webapp.ingest.tasks import wake_worker
from webapp.scenes.models import Job, Scene


class Command(RimecastCommand):
    help = (
        "Enter the scenes that the store has and the database lacks, then check every scene's files "
        "and the outlook's cubes, "
        "and make the damaged ones again from their inputs."
    )
    needs_database = True
    needs_catalogue = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--thorough", action="store_true", help="read every block of every file")
        parser.add_argument("--queue", action="store_true", help="hand the damaged scenes to the workers")

    def handle(self, *args: Any, thorough: bool, queue: bool, **_: Any) -> None:
        if tables := damaged_tables(is_thorough=True):
            raise CommandError(
                f"The database is damaged, in {', '.join(tables)}. Restore its backup, or move it aside; "
                "then run this again."
            )
        for line in rebuild_catalogue():
            self.stdout.write(line)
        ids = list(Scene.objects.order_by("-time").values_list("pk", flat=True))
        scenes = (scene for scene_id in ids for scene in Scene.objects.filter(pk=scene_id))
        left = sum(not self._mend(scene, thorough, queue) for scene in scenes)
        for cube in damaged_cubes(Scene.objects.all(), is_whole_store=True, is_thorough=thorough):
            try:
                self.stdout.write(f"{cube.key}: {cube.fault}; {cube.mend()}")
            except OSError as error:  # its scene is still damaged, or is queued
                self.stdout.write(f"{cube.key}: {cube.fault}; {error}")
        if left:
            raise CommandError(
                f"{left} of {len(ids)} scenes are still damaged. "
                "Ingest their files again, or delete them in /admin/."
            )
        self.stdout.write(f"Scenes checked: {len(ids)}.")

    def _mend(self, scene: Scene, is_thorough: bool, queue: bool) -> bool:
        if not (fault := repair.damage(scene, is_thorough)):
            return True
        if (job := repair.job_of(scene)) is None:
            self.stdout.write(f"{scene.id}: {fault}; its inputs are not recorded")
            return False
        jobs.reopen(Job.objects.filter(key=job.key))
        if queue:
            wake_worker()
            self.stdout.write(f"{scene.id}: {fault}; queued")
            return True
        from webapp.ingest.production import run_job  # it brings Numba

        made = run_job(job.key)
        job.refresh_from_db()
        outcome = (
            f"published again, revision {made.revision}" if made else job.error or "a worker has taken it"
        )
        self.stdout.write(f"{scene.id}: {fault}; {outcome}")
        return bool(made or not job.error)
