"""Every version of every advisory. What replaces what is worked out on reading."""

from django.db import models


class StoredAdvisory(models.Model):
    fingerprint = models.CharField(max_length=64, unique=True)
    kind = models.CharField(max_length=40)
    name = models.CharField(max_length=32)
    status = models.CharField(max_length=16)
    issued = models.DateTimeField()
    start = models.DateTimeField(db_index=True)
    end = models.DateTimeField()
    snapshot = models.DateTimeField(null=True)
    severity = models.CharField(max_length=16, blank=True)
    base_ft = models.IntegerField(null=True)
    top_ft = models.IntegerField(null=True)
    base_is_freezing_level = models.BooleanField()
    geometry = models.BinaryField(help_text="As WKB.")
    raw = models.TextField(blank=True)
    known_at = models.DateTimeField(help_text="Its arrival from the live feed; for a file, its issue.")
    is_live = models.BooleanField()
    stored_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"{self.kind} {self.name}"


class AdvisoryWithdrawal(models.Model):
    """While the live feed left a SIGMET out. It is kept, so that past answers can be given again."""

    advisory = models.ForeignKey(StoredAdvisory, models.CASCADE, related_name="withdrawals")
    withdrawn_at = models.DateTimeField()
    listed_again_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"{self.advisory} at {self.withdrawn_at}"


class AdvisoryListing(models.Model):
    """That a product was seen whole for a period, without which no advisory does not mean none in force."""

    product = models.CharField(max_length=16)
    start = models.DateTimeField()
    end = models.DateTimeField()
    known_at = models.DateTimeField()
    fresh_until = models.DateTimeField(help_text="By then there should be a newer listing.")
    stored_at = models.DateTimeField()

    class Meta:
        indexes = (models.Index(fields=("product", "end"), name="advisory_listing_by_end"),)

    def __str__(self) -> str:
        return f"{self.product} at {self.known_at}"
