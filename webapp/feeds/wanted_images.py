"""The images that a period's pilot reports are scored on, for a backfill that takes no others."""

from bisect import bisect_right
from datetime import datetime, timedelta

from django.conf import settings

from processing.core.geodesy import wrap_longitude
from webapp.feeds import periods
from webapp.verification.models import PairedReport

# At longer leads the satellite counts for little.
IMAGE_LEADS = tuple(timedelta(minutes=minutes) for minutes in (0, 30, 60))
# Before each lead: two CONUS scans, so that the later has a motion, or one full disk.
LOOK_BACK = timedelta(minutes=10)
SATELLITE_LONGITUDES = {"east": -75.2, "west": -137.0}
MAX_DEGREES_AWAY = 75.0


class WantedImages:
    """Each report wants the nearer satellite's last images before each lead."""

    def __init__(self, start: datetime, end: datetime, every: timedelta | None) -> None:
        self._every = every
        self._cutoffs: dict[str, list[datetime]] = {name: [] for name in settings.SATELLITES}
        for time, lon in PairedReport.objects.filter(time__range=(start, end)).values_list("time", "lon"):
            away = {
                name: abs(float(wrap_longitude(lon - SATELLITE_LONGITUDES[name]))) for name in self._cutoffs
            }
            if away and away[nearer := min(away, key=away.__getitem__)] <= MAX_DEGREES_AWAY:
                self._cutoffs[nearer] += [time - lead for lead in IMAGE_LEADS]
        for cutoffs in self._cutoffs.values():
            cutoffs.sort()

    def satellites(self, first: datetime, last: datetime) -> list[str]:
        """Those of which a scan in this span may be wanted."""
        return [name for name in self._cutoffs if self._has_cutoff(name, first, self._serves_until(last))]

    def wants(self, satellite: str, time: datetime) -> bool:
        return self._has_cutoff(satellite, time, self._serves_until(time))

    def _serves_until(self, time: datetime) -> datetime:
        """Where scans are thinned, one serves until the next period's has come."""
        return (periods.floor(time, self._every) + self._every if self._every else time) + LOOK_BACK

    def _has_cutoff(self, satellite: str, after: datetime, until: datetime) -> bool:
        return bisect_right(self._cutoffs[satellite], until) > bisect_right(self._cutoffs[satellite], after)
