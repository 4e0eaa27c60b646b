"""Stored METARs. Workers share no disk, so they find each image's airport reports here."""

from django.db import models


class Metar(models.Model):
    """One version of a report: a correction stands beside what it corrects."""

    station = models.CharField(max_length=4)
    time = models.DateTimeField()
    lat = models.FloatField()
    lon = models.FloatField()
    elevation_m = models.FloatField()
    ceiling_agl_ft = models.IntegerField(null=True)
    freezing_precipitation = models.BooleanField()
    large_drops = models.BooleanField(default=False)
    cloud_base_agl_ft = models.IntegerField(null=True)
    correction = models.SmallIntegerField(default=0)
    text_key = models.CharField(max_length=32, default="", help_text="Tells corrections of one rank apart.")
    raw = models.TextField()
    decoder_version = models.SmallIntegerField(default=0, db_index=True)
    known_at = models.DateTimeField(help_text="When a live feed brought it; for a file, its own time.")
    # Pruning goes by arrival, so that reports loaded for a past period outlast their own age.
    received_at = models.DateTimeField(auto_now_add=True, db_index=True)

    class Meta:
        db_table = "briefing_metar"
        constraints = (
            models.UniqueConstraint(
                fields=("time", "station", "correction", "text_key"), name="metar_version_once"
            ),
        )

    def __str__(self) -> str:
        return self.raw
