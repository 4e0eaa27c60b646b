import uuid

from django.conf import settings
from django.contrib.auth.models import Group
from django.db import models
from django.db.models import Q
from django.utils import timezone

MAX_NAME_CHARACTERS = 80


class Board(models.Model):
    """An account's own, or a group's."""

    account = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="+")
    group = models.OneToOneField(Group, models.CASCADE, null=True, related_name="+")
    latches = models.JSONField(default=dict, help_text="The late feeds that it has been told of.")

    @property
    def name(self) -> str:
        return self.group.name if self.group else str(self.account)


class IcingLimit(models.TextChoices):
    NONE = "none", "no known icing"
    LIGHT = "light", "up to light"
    MODERATE = "moderate", "up to moderate"


class WatchStatus(models.TextChoices):
    OVER = "over"
    UNKNOWN = "unknown"
    WITHIN = "within"


class WatchedFlight(models.Model):
    board = models.ForeignKey(Board, models.CASCADE, related_name="flights")
    name = models.CharField(max_length=MAX_NAME_CHARACTERS)
    path = models.TextField()
    aircraft = models.CharField(max_length=30)
    altitude_ft = models.FloatField()
    speed_kt = models.FloatField(null=True)
    departure = models.DateTimeField()
    limit = models.CharField(max_length=10, choices=IcingLimit)
    is_replay = models.BooleanField(default=False, help_text="It flies on an archive's clock.")
    created_at = models.DateTimeField(default=timezone.now)
    arrival = models.DateTimeField()
    ended_at = models.DateTimeField(null=True, db_index=True)
    removed_by = models.CharField(max_length=150, default="")

    revision = models.PositiveIntegerField(default=0, help_text="Of two writers, only the first counts.")
    status = models.CharField(max_length=10, choices=WatchStatus, default=WatchStatus.UNKNOWN)
    briefing = models.JSONField(null=True)
    briefed_at = models.DateTimeField(null=True)
    change_token = models.CharField(max_length=64, default="", help_text="Of the inputs, when briefed.")
    least_unknown_minutes = models.FloatField(null=True)
    latches = models.JSONField(default=dict, help_text="What has been told, and not yet cleared.")

    class Meta:
        constraints = (
            models.UniqueConstraint(
                fields=["board", "name", "departure"], condition=Q(ended_at=None), name="flight_once_on_board"
            ),
        )


class FlightChange(models.Model):
    """The record of what was known: a row for the first briefing, and for each that brought news."""

    flight = models.ForeignKey(WatchedFlight, models.CASCADE, related_name="changes")
    time = models.DateTimeField()
    status = models.CharField(max_length=10, choices=WatchStatus)
    words = models.TextField()
    briefing = models.JSONField(null=True)
    is_open = models.BooleanField(default=True, help_text="It awaits an acknowledgement.")
    acknowledged_at = models.DateTimeField(null=True)
    acknowledged_by = models.CharField(max_length=150, default="")


class Destination(models.Model):
    """Only the operator's command writes these, and no route gives out the address."""

    board = models.ForeignKey(Board, models.CASCADE, related_name="destinations")
    name = models.CharField(max_length=MAX_NAME_CHARACTERS)
    url = models.TextField()

    class Meta:
        constraints = (models.UniqueConstraint(fields=["board", "name"], name="destination_once_on_board"),)


class AlertKind(models.TextChoices):
    WARNING = "warning"
    DATA = "data"
    CLEAR = "clear"
    STATUS = "status"
    TEST = "test"


class Alert(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    board = models.ForeignKey(Board, models.CASCADE, related_name="alerts")
    flight = models.ForeignKey(WatchedFlight, models.CASCADE, null=True, related_name="alerts")
    time = models.DateTimeField(default=timezone.now)
    kind = models.CharField(max_length=10, choices=AlertKind)
    title = models.TextField()
    body = models.TextField()

    class Meta:
        indexes = (models.Index(fields=["board", "time"], name="alert_by_board"),)


class DeliveryState(models.TextChoices):
    WAITING = "waiting"
    SENT = "sent"
    FAILED = "failed"


class Delivery(models.Model):
    """One alert, owed to one destination."""

    alert = models.ForeignKey(Alert, models.CASCADE, related_name="deliveries")
    destination = models.ForeignKey(Destination, models.SET_NULL, null=True, related_name="deliveries")
    destination_name = models.CharField(max_length=MAX_NAME_CHARACTERS)
    state = models.CharField(max_length=10, choices=DeliveryState, default=DeliveryState.WAITING)
    due_at = models.DateTimeField(default=timezone.now, help_text="While claimed, the end of the lease.")
    claim = models.CharField(max_length=32, default="")
    attempts = models.PositiveIntegerField(default=0)
    error = models.TextField(default="")
    sent_at = models.DateTimeField(null=True)

    class Meta:
        indexes = (models.Index(fields=["state", "due_at"], name="delivery_by_state"),)


class BoardToken(models.Model):
    """An account's own token. It opens that account's boards, and nothing else."""

    account = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    name = models.CharField(max_length=MAX_NAME_CHARACTERS)
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(default=timezone.now)


class Duty(models.Model):
    """Work that one worker does at a time."""

    name = models.CharField(primary_key=True, max_length=20)
    claim = models.CharField(max_length=32, default="")
    free_at = models.DateTimeField(default=timezone.now)
