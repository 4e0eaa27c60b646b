"""The advisories in force, and whether the server can know that."""

from dataclasses import dataclass, fields
from datetime import datetime, timedelta
from enum import StrEnum

import shapely
from django.db.models import Max, OuterRef, Subquery
from django.utils import timezone

from processing.observations.advisories.decoding import LONGEST_PERIOD, SNAPSHOT_REACH
from processing.observations.advisories.records import Advisory, AdvisoryKind, AdvisoryProduct, IssueStatus
from processing.observations.advisories.supersession import standing
from webapp.advisories.models import AdvisoryListing, AdvisoryWithdrawal, StoredAdvisory

# After this, a feed that stopped is no longer called stale.
MISSING_AFTER = timedelta(hours=24)
_NAMES = {AdvisoryProduct.GAIRMET: "G-AIRMETs", AdvisoryProduct.SIGMET: "SIGMETs"}


class FeedStatus(StrEnum):
    CURRENT = "current"
    NOT_ISSUED = "not_issued"  # the feed is up to date, but the time lies beyond what has been issued
    STALE = "stale"
    MISSING = "missing"


_NOTICES = {
    FeedStatus.NOT_ISSUED: "{} for this time may not have been issued yet.",
    FeedStatus.STALE: "The {} are out of date, so others may be in force.",
    FeedStatus.MISSING: "No {} were received for this time, so some may be in force.",
}


@dataclass(frozen=True)
class AdvisoryCoverage:
    """Only where the status is current does no advisory mean that none is in force."""

    status: FeedStatus
    received: datetime | None
    notice: str | None


def in_force(start: datetime, end: datetime, known_at: datetime | None = None) -> list[Advisory]:
    """Those in force at any moment of a period, ends included. Each ends when it was replaced, if it was."""
    # Whatever ends one of these starts before it would have ended, or is of the same snapshot.
    rows = StoredAdvisory.objects.filter(start__range=(start - LONGEST_PERIOD, end + LONGEST_PERIOD))
    rows = rows.exclude(snapshot__lt=start - SNAPSHOT_REACH).exclude(snapshot__gt=end + SNAPSHOT_REACH)
    withdrawals = AdvisoryWithdrawal.objects.filter(advisory=OuterRef("pk"))
    if known_at:
        rows = rows.filter(known_at__lte=known_at)
        withdrawals = withdrawals.filter(withdrawn_at__lte=known_at).exclude(listed_again_at__lte=known_at)
    else:
        withdrawals = withdrawals.filter(listed_again_at=None)
    ordered = rows.order_by("start", "kind", "name", "fingerprint").annotate(
        withdrawn_at=Subquery(withdrawals.order_by("withdrawn_at").values("withdrawn_at")[:1])
    )
    found = standing(_record(row, row.withdrawn_at) for row in ordered)
    return [advisory for advisory in found if advisory.start <= end and advisory.end > start]


def coverage(time: datetime, known_at: datetime | None = None) -> dict[AdvisoryProduct, AdvisoryCoverage]:
    """For each product, whether what is stored is the whole of what was in force at a time."""
    return {product: _coverage(product, time, known_at) for product in AdvisoryProduct}


def _coverage(product: AdvisoryProduct, time: datetime, known_at: datetime | None) -> AdvisoryCoverage:
    as_of = min(time, timezone.now(), known_at or time)
    listings = AdvisoryListing.objects.filter(
        product=product, end__range=(as_of - MISSING_AFTER, time + LONGEST_PERIOD), start__lte=time
    )
    if known_at:
        listings = listings.filter(known_at__lte=known_at)
    fresh = listings.filter(fresh_until__gte=as_of)
    for status, rows in (
        (FeedStatus.CURRENT, fresh.filter(end__gt=time)),
        (FeedStatus.NOT_ISSUED, fresh.filter(end__gt=as_of)),
        (FeedStatus.STALE, listings),
    ):
        if received := rows.aggregate(newest=Max("known_at"))["newest"]:
            return AdvisoryCoverage(status, received, _notice(status, product))
    return AdvisoryCoverage(FeedStatus.MISSING, None, _notice(FeedStatus.MISSING, product))


def _notice(status: FeedStatus, product: AdvisoryProduct) -> str | None:
    return _NOTICES[status].format(_NAMES[product]) if status in _NOTICES else None


def _record(row: StoredAdvisory, withdrawn_at: datetime | None) -> Advisory:
    values = {field.name: getattr(row, field.name) for field in fields(Advisory)}
    values.update(
        end=min(row.end, withdrawn_at or row.end),
        kind=AdvisoryKind(row.kind),
        status=IssueStatus(row.status),
        severity=row.severity or None,
        geometry=shapely.from_wkb(bytes(row.geometry)),
    )
    return Advisory(**values)
