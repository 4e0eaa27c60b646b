"""Keeping and pruning advisories."""

import hashlib
from collections.abc import Collection, Iterator
from datetime import datetime, timedelta
from typing import Any

import shapely
from django.db import transaction
from django.utils import timezone

from processing.observations.advisories.files import AdvisoryFile
from processing.observations.advisories.records import Advisory, AdvisoryKind, AdvisoryProduct, IssueStatus
from webapp.advisories.models import AdvisoryListing, AdvisoryWithdrawal, StoredAdvisory
from webapp.rasters.changes import note_change

# A SIGMET can come at any moment, so a feed that has been silent this long may have missed one.
LIVE_FRESH_FOR = timedelta(minutes=20)
# From an issue until the next is overdue.
ISSUE_FRESH_FOR = {
    AdvisoryProduct.GAIRMET: timedelta(hours=6.5),
    AdvisoryProduct.SIGMET: timedelta(minutes=70),
}
# How far ahead a listing with nothing in it speaks.
QUIET_FOR = timedelta(hours=1)
_ROWS_PER_QUERY = 500
_SIGMET_KINDS = [kind for kind in AdvisoryKind if kind.product is AdvisoryProduct.SIGMET]


def store(contents: AdvisoryFile, *, is_live: bool = False) -> int:
    """Returns how many advisories were new. A file with unreadable ones does not count as a whole listing."""
    now = timezone.now()
    rows = {_fingerprint(advisory): advisory for advisory in contents.advisories}
    with transaction.atomic():
        known = StoredAdvisory.objects.only("fingerprint").in_bulk(list(rows), field_name="fingerprint")
        new = [_row(key, advisory, now, is_live) for key, advisory in rows.items() if key not in known]
        StoredAdvisory.objects.bulk_create(new, _ROWS_PER_QUERY, ignore_conflicts=True)
        changed = len(new)
        for product, periods in ({} if contents.faults else contents.periods).items():
            for listing in _live_listing(product, periods, now) if is_live else _listings(product, periods):
                AdvisoryListing.objects.get_or_create(product=product, **listing, defaults={"stored_at": now})
            if is_live and product is AdvisoryProduct.SIGMET:
                changed += _withdraw_others(rows, now)
    if changed:
        note_change()
    return len(new)


def prune(before: datetime) -> int:
    """By when they were stored, so that a past case outlasts its own age."""
    AdvisoryListing.objects.filter(stored_at__lt=before, end__lt=before).delete()
    _, counts = StoredAdvisory.objects.filter(stored_at__lt=before, end__lt=before).only("pk").delete()
    count = counts.get(StoredAdvisory._meta.label, 0)
    if count:
        note_change()
    return count


def _withdraw_others(listed: Collection[str], now: datetime) -> int:
    """AWC's file shows a cancellation only by leaving the SIGMET out."""
    running = StoredAdvisory.objects.filter(kind__in=_SIGMET_KINDS, is_live=True, end__gt=now)
    lasting = AdvisoryWithdrawal.objects.filter(advisory__in=running, listed_again_at=None)
    back = lasting.filter(advisory__fingerprint__in=listed).update(listed_again_at=now)
    gone = running.exclude(fingerprint__in=listed).exclude(pk__in=lasting.values("advisory")).only("pk")
    withdrawals = [AdvisoryWithdrawal(advisory=row, withdrawn_at=now) for row in gone]
    return back + len(AdvisoryWithdrawal.objects.bulk_create(withdrawals, _ROWS_PER_QUERY))


_Periods = Collection[tuple[datetime, datetime, datetime]]


def _listings(product: AdvisoryProduct, periods: _Periods) -> Iterator[dict[str, Any]]:
    for issued, start, end in periods:
        yield {
            "start": start,
            "end": end,
            "known_at": issued,
            "fresh_until": issued + ISSUE_FRESH_FOR[product],
        }


def _live_listing(product: AdvisoryProduct, periods: _Periods, now: datetime) -> Iterator[dict[str, Any]]:
    """A file that AWC has ceased to renew goes stale, however often it is fetched."""
    end, fresh_until = now + QUIET_FOR, now + LIVE_FRESH_FOR
    if periods:
        issued, _, last_end = map(max, zip(*periods, strict=True))
        if product is AdvisoryProduct.GAIRMET:
            end, fresh_until = last_end, min(fresh_until, issued + ISSUE_FRESH_FOR[product])
        else:
            fresh_until = min(fresh_until, last_end + LIVE_FRESH_FOR)
    # The map's present is often the newest image's time, some minutes ago.
    yield {"start": now - LIVE_FRESH_FOR, "end": end, "known_at": now, "fresh_until": fresh_until}


def _fingerprint(advisory: Advisory) -> str:
    """The same in every form of file, which differ in the precision of positions and in giving a status."""
    corners = sorted(
        {(round(x, 2), round(y, 2)) for x, y in shapely.get_coordinates(advisory.geometry).tolist()}
    )
    times = advisory.issued, advisory.start, advisory.end
    is_cancelled = advisory.status is IssueStatus.CANCELLED
    parts = advisory.kind, advisory.name, *times, advisory.severity, advisory.base_ft, advisory.top_ft
    return hashlib.sha256(" ".join(map(str, (*parts, is_cancelled, corners))).encode()).hexdigest()


def _row(fingerprint: str, advisory: Advisory, now: datetime, is_live: bool) -> StoredAdvisory:
    return StoredAdvisory(
        **vars(advisory) | {"geometry": advisory.geometry.wkb, "severity": advisory.severity or ""},
        fingerprint=fingerprint,
        known_at=now if is_live else advisory.issued,
        is_live=is_live,
        stored_at=now,
    )
