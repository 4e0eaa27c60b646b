from django.db import models


class PlaceTable(models.Model):
    """The newest NAV_BASE or FIX_BASE file. It is always read whole, so it is kept whole."""

    kind = models.CharField(primary_key=True, max_length=10)
    effective = models.DateField(null=True)
    imported_at = models.DateTimeField(auto_now=True)
    places = models.JSONField(help_text="The fields of each `Place`, by name.")

    class Meta:
        db_table = "reports_placetable"

    def __str__(self) -> str:
        return f"FAA {self.kind} table of {self.effective}"


class StoredRouteTable(models.Model):
    """The newest table of airways, departures or arrivals, kept whole for the same reason."""

    kind = models.CharField(primary_key=True, max_length=20)
    effective = models.DateField(null=True)
    imported_at = models.DateTimeField(auto_now=True)
    strands = models.JSONField(help_text="The fields of each `Strand`, in order.")

    def __str__(self) -> str:
        return f"FAA {self.kind} table of {self.effective}"
