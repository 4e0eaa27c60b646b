from django.db import models


class Heartbeat(models.Model):
    """When a worker last answered the scheduler's roll call on a queue."""

    queue = models.CharField(max_length=32, primary_key=True)
    time = models.DateTimeField()

    def __str__(self) -> str:
        return self.queue


class Damage(models.Model):
    """A revision whose files the workers found damaged. It counts while that revision is its scene's."""

    address = models.CharField(max_length=150, primary_key=True)
    fault = models.TextField()

    def __str__(self) -> str:
        return self.address
