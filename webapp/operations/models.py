from django.db import models


class Heartbeat(models.Model):
    """When a worker last answered the scheduler's roll call on a queue."""

    queue = models.CharField(max_length=32, primary_key=True)
    time = models.DateTimeField()

    def __str__(self) -> str:
        return self.queue
