from django.db import models
from django.utils import timezone


class ModelCube(models.Model):
    """One valid time of one cycle of a weather model, as the outlook reads it."""

    source = models.CharField(max_length=64, help_text="One model on one grid.")
    valid_time = models.DateTimeField(db_index=True)
    cycle = models.DateTimeField()
    known_at = models.DateTimeField(help_text="Its arrival from the live feed, or else its cycle.")
    key = models.TextField(unique=True)
    archive_key = models.TextField(blank=True, help_text="What the cube is yet to be derived from.")
    is_live = models.BooleanField(default=False)
    stored_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = (
            models.UniqueConstraint(fields=["source", "cycle", "valid_time"], name="one_model_cube"),
        )

    def __str__(self) -> str:
        return self.key
