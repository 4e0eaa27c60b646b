"""What the feeds remember. It is in the database, so that all workers keep to one rate limit."""

from django.conf import settings
from django.db import models
from django.utils import timezone


class FeedState(models.Model):
    name = models.CharField(primary_key=True, max_length=32)
    due_at = models.DateTimeField(default=timezone.now, help_text="No request is made before this.")
    started_at = models.DateTimeField(null=True, blank=True)
    finished_at = models.DateTimeField(null=True, blank=True)
    newest_data_at = models.DateTimeField(null=True, blank=True)
    failures_in_a_row = models.PositiveIntegerField(default=0)
    failures = models.PositiveIntegerField(default=0)
    error = models.TextField(blank=True)

    class Meta:
        verbose_name = "feed"

    def __str__(self) -> str:
        return self.name


class Receipt(models.Model):
    """A model file, a span of archived reports or a watched file that needs no second look."""

    source = models.CharField(max_length=32)
    key = models.TextField()
    created_at = models.DateTimeField(default=timezone.now)
    error = models.TextField(blank=True, help_text="Why a watched file was refused.")

    class Meta:
        constraints = (models.UniqueConstraint(fields=["source", "key"], name="one_receipt"),)

    def __str__(self) -> str:
        return self.key


class RequestCount(models.Model):
    """The requests of all workers to a provider that limits them."""

    provider = models.CharField(primary_key=True, max_length=32)
    since = models.DateTimeField()
    count = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return self.provider


def in_region(key: str) -> str:
    """A receipt's key. What was cut to one region must be fetched again for another."""
    return f"{key} in {settings.REGION.box_text}" if settings.REGION else key


def storable(text: str) -> str:
    """A file's name or a provider's answer may hold what a database refuses: a NUL, or broken Unicode."""
    return text.encode(errors="backslashreplace").decode().replace("\0", "\\0")
