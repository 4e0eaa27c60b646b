"""What was learnt from this installation's reports, and when each fit was in use."""

from django.db import models
from django.utils import timezone

from processing.outlook.calibration import Calibration


class Fit(models.Model):
    """Every fit is kept, adopted or not."""

    made_at = models.DateTimeField(default=timezone.now)
    version = models.CharField(max_length=40)
    train_start = models.DateTimeField()
    train_end = models.DateTimeField()
    test_start = models.DateTimeField()
    test_end = models.DateTimeField()
    train_reports = models.IntegerField()
    test_reports = models.IntegerField()
    parameters = models.JSONField(help_text="The fields of `Calibration`.")
    scores = models.JSONField(help_text="On the test days, beside those of what was in use.")
    is_adopted = models.BooleanField()
    reason = models.TextField()

    def __str__(self) -> str:
        return f"Fit {self.pk}"

    def calibration(self, present_s: float = float("inf")) -> Calibration:
        return Calibration(**self.parameters, number=self.pk, present_s=present_s)


class FitChange(models.Model):
    """From its time until the next change, this fit is in use. Rows are only ever added."""

    time = models.DateTimeField(default=timezone.now)
    fit = models.ForeignKey(Fit, models.PROTECT, null=True, help_text="Null for the outlook as shipped.")
    is_pinned = models.BooleanField(default=False, help_text="Learning adopts nothing while this holds.")

    def __str__(self) -> str:
        return f"{self.fit or 'No fit'} from {self.time}"
