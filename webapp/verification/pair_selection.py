"""Which pairs are wanted, and each as a record."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from itertools import product
from typing import Any

from django.conf import settings
from django.db.models import Exists, Max, OuterRef, QuerySet

from processing.observations.reports.types import IcingClass, icing_class
from processing.outlook.answers import Status
from processing.textfiles import format_time
from processing.verification.chances import CERTAIN
from webapp.reports.models import Match
from webapp.reports.queries import within_box
from webapp.verification import pair_layout as layout
from webapp.verification.models import PairedReport
from webapp.verification.scoring import contradicted_by_water_path


@dataclass(frozen=True)
class PairSelection:
    start: datetime | None = None
    end: datetime | None = None
    days: int | None = None
    bbox: tuple[float, float, float, float] | None = None
    report_source: Sequence[str] = ()
    daylight: str | None = None
    region: Sequence[str] = ()
    cloud: Sequence[str] = ()
    min_altitude_ft: float | None = None
    max_altitude_ft: float | None = None
    # These three go by the report's match.
    layer: str | None = None
    overcast_supercooled: bool = False
    lwp_screening: bool = False

    def with_period(self) -> "PairSelection":
        """`days` as a start and an end. An archive's last days end at its newest report."""
        if not self.days or self.start:
            return self
        newest = PairedReport.objects.filter(is_scored=True).aggregate(time=Max("time"))["time"]
        end = self.end or newest
        return replace(self, start=end and end - timedelta(days=self.days), end=end, days=None)

    def reports(self) -> QuerySet[PairedReport]:
        period = self.with_period()
        wanted = {
            "time__gte": period.start,
            "time__lte": period.end,
            "source__in": self.report_source or None,
            "is_day": None if self.daylight is None else self.daylight == "day",
            "region__in": self.region or None,
            "cloud__in": self.cloud or None,
            "altitude_ft__gte": self.min_altitude_ft,
            "altitude_ft__lte": self.max_altitude_ft,
        }
        rows = PairedReport.objects.filter(
            is_scored=True, **{key: value for key, value in wanted.items() if value is not None}
        )
        matches = Match.objects.filter(observation=OuterRef("pk"), is_scored=True)
        if self.layer:
            matches = matches.filter(layer=self.layer)
        if self.overcast_supercooled:
            rows = rows.filter(Exists(matches.filter(overcast_supercooled=True)))
        if self.lwp_screening:
            rows = rows.exclude(Exists(matches.filter(contradicted_by_water_path())))
        return within_box(rows, self.bbox) if self.bbox else rows


def is_moderate(intensity: str | None) -> bool | None:
    """None for ice of no stated intensity."""
    reported = icing_class(intensity, settings.MODERATE_FROM)
    return None if reported is None else reported is IcingClass.MODERATE_OR_GREATER


def pair_records(
    rows: Iterable[PairedReport], sources: Sequence[str] = (), leads_min: Sequence[int] = ()
) -> Iterator[dict[str, Any]]:
    """With no sources or leads, all. A source that gave no answer has a pair too, with no chance."""
    leads = [(number, lead) for number, lead in enumerate(layout.LEADS_MIN) if lead in (leads_min or [lead])]
    names = [(number, name) for number, name in enumerate(layout.PAIR_SOURCES) if name in (sources or [name])]
    for row in rows:
        codes = layout.read_codes([row.chances], *layout.CHANCES_SHAPE)[0].tolist()
        moderate = is_moderate(row.intensity)
        report = {
            "report": row.pk,
            "time": format_time(row.time),
            **{name: getattr(row, name) for name in ("lat", "lon", "altitude_ft", "intensity")},
            "observed": int(row.found_ice),
            "observed_moderate": None if moderate is None else int(moderate),
            **{name: getattr(row, name) for name in ("is_day", "region", "cloud", "version")},
        }
        for (lead_number, lead), (source_number, source) in product(leads, names):
            code, moderate_code = (event[source_number] for event in codes[lead_number])
            yield report | {
                "id": f"{row.pk}-{source}-{lead}",
                "source": source,
                "lead_minutes": lead,
                "status": Status(max(code - CERTAIN, 0)).name.lower(),
                "chance": layout.chance_of(code),
                "moderate_chance": layout.chance_of(moderate_code),
                "fit": row.fits[lead_number] if row.fits and source == "outlook" else None,
            }
