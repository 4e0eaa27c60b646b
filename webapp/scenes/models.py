"""The catalogue of published scenes, and the table of the work that is owed."""

from datetime import datetime

from django.db import models
from django.utils import timezone

from webapp.rasters.stored import StoredScene


class Scene(models.Model):
    """One image time of one satellite sector. The row appears only when all its files are in the store."""

    id = models.CharField(primary_key=True, max_length=120)
    platform = models.CharField(max_length=60)
    instrument = models.CharField(max_length=60)
    sector = models.CharField(max_length=60)
    time = models.DateTimeField()
    is_sample = models.BooleanField(default=False)
    is_swath = models.BooleanField(default=False)
    west = models.FloatField()
    south = models.FloatField()
    east = models.FloatField(help_text="Less than west where the scene crosses 180 degrees.")
    north = models.FloatField()

    revision = models.PositiveIntegerField(default=1)
    address = models.CharField(max_length=150, help_text="Names this revision's files, for good.")
    manifest = models.JSONField(help_text="Grid, layers, format version, code version, settings and inputs.")
    size_bytes = models.BigIntegerField()
    published_at = models.DateTimeField(default=timezone.now, db_index=True)
    known_at = models.DateTimeField(
        null=True, blank=True, help_text="If a live feed brought it: when it was first out."
    )
    analysis = models.JSONField(
        null=True, blank=True, help_text="What the outlook has made of this revision."
    )
    analysis_bytes = models.BigIntegerField(default=0, db_default=0)
    is_announced = models.BooleanField(default=False, help_text="Every listener has heard of this revision.")
    is_thinned = models.BooleanField(default=False, db_default=False)
    has_spare_files = models.BooleanField(
        default=False, db_default=False, help_text="Layers that thinning gave up may still be in the store."
    )

    class Meta:
        indexes = (
            models.Index(fields=["time", "id"], name="scene_by_time"),
            models.Index(fields=["platform", "time", "id"], name="scene_by_platform"),
            models.Index(fields=["sector", "time", "id"], name="scene_by_sector"),
            models.Index(fields=["time"], name="scene_samples", condition=models.Q(is_sample=True)),
            models.Index(fields=["time"], name="scene_unannounced", condition=models.Q(is_announced=False)),
        )

    def __str__(self) -> str:
        return self.id

    @property
    def stored(self) -> StoredScene:
        return StoredScene.from_manifest(self.manifest)

    @property
    def analysis_keys(self) -> list[str]:
        return [key for name in ("key", "motion_key") if (key := (self.analysis or {}).get(name))]


class Job(models.Model):
    """One image time to be processed. Brokers lose and repeat messages, so this row is the record."""

    class State(models.TextChoices):
        WAITING = "waiting"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed", "Set aside"
        SKIPPED = "skipped", "Outside the region"

    key = models.CharField(primary_key=True, max_length=200)
    time = models.DateTimeField(help_text="The image's time. The newest is processed first.")
    inputs = models.JSONField(default=list)
    input_bytes = models.BigIntegerField(default=0, help_text="What its inputs take in the store.")
    reader = models.CharField(max_length=60, blank=True)
    is_sample = models.BooleanField(default=False)
    is_live = models.BooleanField(default=False, db_default=False, help_text="The live feed found it.")
    region = models.CharField(
        max_length=100, blank=True, default="", db_default="", help_text="The box that it is cut to, if any."
    )
    replaces = models.BooleanField(default=False, help_text="Make a new revision if the scene exists.")

    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    attempts = models.PositiveIntegerField(default=0)
    delays = models.PositiveIntegerField(default=0, help_text="Tries lost to a full disk or a busy service.")
    due_at = models.DateTimeField(default=timezone.now, help_text="When it may start, or its lease ends.")
    claim = models.CharField(max_length=32, blank=True)
    error = models.TextField(blank=True)
    scene_id = models.CharField(max_length=120, blank=True, db_index=True)
    created_at = models.DateTimeField(default=timezone.now, db_index=True)
    finished_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        indexes = (models.Index(fields=["state", "time"], name="job_by_state"),)

    def __str__(self) -> str:
        return self.key


class Leftover(models.Model):
    """A folder of the store that nothing owns: half written, or replaced by a new revision."""

    folder = models.CharField(primary_key=True, max_length=250)
    delete_after = models.DateTimeField()
    manifest = models.JSONField(null=True, help_text="Keeps a replaced revision readable until then.")

    def __str__(self) -> str:
        return self.folder

    @classmethod
    def note(cls, folder: str, delete_after: datetime, manifest: object = None) -> None:
        cls.objects.update_or_create(
            folder=folder, defaults={"delete_after": delete_after, "manifest": manifest}
        )
