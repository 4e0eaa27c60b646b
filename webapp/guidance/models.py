"""The catalogue of NOAA's cubes. A row is written after its cube, and deleted before it."""

from django.db import models


class GuidanceCube(models.Model):
    key = models.CharField(max_length=128, unique=True, help_text="In the store. It names the content.")
    product = models.CharField(max_length=8)
    cycle = models.DateTimeField()
    valid_time = models.DateTimeField()
    known_at = models.DateTimeField(help_text="Its arrival from the live feed; for a file, its cycle.")
    stored_at = models.DateTimeField()
    is_live = models.BooleanField()
    grid = models.TextField(help_text="As JSON.")
    region = models.CharField(max_length=100, blank=True, help_text="The box that it was cut to, if any.")
    level_count = models.PositiveSmallIntegerField()
    size_bytes = models.PositiveBigIntegerField()

    class Meta:
        indexes = (models.Index(fields=("product", "valid_time"), name="guidance_by_time"),)

    def __str__(self) -> str:
        return self.key
