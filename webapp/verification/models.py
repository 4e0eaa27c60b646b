"""The pairs of the scoreboard. The paper's matches are stored with the reports."""

from django.db import models

from webapp.reports.models import Observation


class PairedReport(models.Model):
    """A pilot report, and what every source said of it at every lead, laid out as `pair_layout` says.

    One row holds all of a report's pairs, so that a million pairs are read as 16,000 rows.
    """

    observation = models.OneToOneField(Observation, models.CASCADE, primary_key=True, related_name="paired")
    ticket = models.BigIntegerField(null=True, help_text="Set anew whenever its pairs are owed.")
    made_at = models.DateTimeField(null=True, help_text="When its inputs were read.")
    version = models.CharField(max_length=40, blank=True)
    is_scored = models.BooleanField(default=False, help_text="It has pairs, and repeats no other report.")

    source = models.CharField(max_length=10)
    time = models.DateTimeField()
    time_s = models.FloatField(help_text="The time again, in a form that is quick to read.")
    lat = models.FloatField()
    lon = models.FloatField()
    altitude_ft = models.IntegerField()
    found_ice = models.BooleanField()
    intensity = models.CharField(max_length=7, null=True)
    region = models.CharField(max_length=20)
    is_day = models.BooleanField()
    cloud = models.CharField(max_length=20)

    near_post = models.BooleanField(default=False, help_text="A posted report may have helped to predict it.")
    fits = models.JSONField(null=True, help_text="The number of the fit in use at each lead, if any was.")
    chances = models.BinaryField(default=b"")
    air = models.BinaryField(default=b"")
    evidence = models.BinaryField(default=b"", help_text="A packed `KeptEvidence`.")

    class Meta:
        indexes = (
            models.Index(fields=["time", "observation"], name="paired_by_time"),
            models.Index(fields=["time"], name="paired_owed", condition=models.Q(ticket__isnull=False)),
        )

    def __str__(self) -> str:
        return f"Pairs of report {self.pk}"


class InputCheck(models.Model):
    """One row: when the stored inputs were last searched for any that came after their pairs."""

    time = models.DateTimeField()

    def __str__(self) -> str:
        return f"Inputs checked at {self.time}"
