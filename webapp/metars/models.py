"""Stored METARs. Workers share no disk, so they find each image's airport reports here."""

from django.db import models


class Metar(models.Model):
    station = models.CharField(max_length=4)
    time = models.DateTimeField()
    lat = models.FloatField()
    lon = models.FloatField()
    elevation_m = models.FloatField()
    ceiling_agl_ft = models.IntegerField(null=True)
    freezing_precipitation = models.BooleanField()
    raw = models.TextField()
    # Pruning goes by arrival, so that reports loaded for a past period outlast their own age.
    received_at = models.DateTimeField(auto_now_add=True, db_index=True)

    class Meta:
        db_table = "briefing_metar"
        constraints = (models.UniqueConstraint(fields=("time", "station"), name="one_metar_a_minute"),)

    def __str__(self) -> str:
        return self.raw
