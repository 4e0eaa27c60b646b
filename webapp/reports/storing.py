"""Stores each report once, however many sources bring it."""

import logging
import time
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import datetime
from itertools import islice

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from processing.navigation.gazetteer import Gazetteer
from processing.observations.clock import LONGEST_AHEAD, Dating
from processing.observations.reports.decoder import RawReport, decode
from processing.observations.reports.types import PILOT_SOURCES, PositionRank, Report, ReportSource
from processing.textfiles import format_time
from webapp.rasters.changes import note_change
from webapp.reports.models import UNDATED, Observation

logger = logging.getLogger(__name__)

BATCH_SIZE = 500
_REPORTS_PER_PROGRESS_LINE = 20 * BATCH_SIZE

# Airliners send thousands of reports an hour that say nothing of icing, and nobody looks them up.
MATCHABLE = Q(time__isnull=False, lat__isnull=False) & ~Q(source=ReportSource.AIREP, found_ice__isnull=True)

_POSITION_FIELDS = ("lat", "lon", "position_rank", "warnings")


@dataclass
class Stored:
    read: int = 0
    created: int = 0
    updated: int = 0
    undated: int = 0
    misdated: int = 0
    """Those of the undated whose time was in the future."""
    unplaced: int = 0
    elsewhere: int = 0
    """Those left out as far from the region. They are not among the read."""
    newest_elsewhere: datetime | None = None
    ids: list[int] = field(default_factory=list)
    """The row of each report that was read, in order."""


def new_ticket() -> int:
    return time.time_ns()


def store(reports: Iterable[Report], arrived_at: datetime | None = None, posted: bool = False) -> Stored:
    """Add what is new. A known report gains a date or a better position, if this copy has one.

    Live feeds and posts give `arrived_at`. Without it, a report counts as known from its own time.
    """
    stored = Stored()
    remaining = iter(reports)
    while read := list(islice(remaining, BATCH_SIZE)):
        now = timezone.now()
        batch = [Observation.from_report(without_future_time(each, now), arrived_at, posted) for each in read]
        stored.misdated += sum(row.time != report.time for row, report in zip(batch, read, strict=True))
        stored.read += len(batch)
        stored.undated += sum(row.time is None for row in batch)
        stored.unplaced += sum(row.lat is None for row in batch)
        with transaction.atomic():
            _store_batch(batch, stored)
        if stored.read % _REPORTS_PER_PROGRESS_LINE == 0:
            logger.info("%d reports read, %d new", stored.read, stored.created)
    if stored.created or stored.updated:
        note_change()
    return stored


def without_future_time(report: Report, now: datetime) -> Report:
    """A report dated in the future would head every list, so it is kept as undated, with a warning."""
    if report.time is None or report.time <= now + LONGEST_AHEAD:
        return report
    stamp = format_time(report.time)
    # A measurement's text has no clock, and would pass for a copy of its neighbours.
    raw = report.raw if report.source in PILOT_SOURCES else f"{report.raw} ({stamp})"
    warnings = [*report.warnings, f"time: {stamp} is in the future, and is not used"]
    return replace(report, raw=raw, time=None, warnings=warnings)


def place_again(gazetteer: Gazetteer) -> int:
    """Place the reports that no source has placed anew from their text. Returns how many moved."""
    unsure = Observation.objects.filter(source=ReportSource.PIREP, position_rank__lte=PositionRank.TEXT)
    moved, last_id = 0, 0
    while rows := list(unsure.filter(pk__gt=last_id).order_by("pk")[:BATCH_SIZE]):
        last_id = rows[-1].pk
        for row in rows:
            report = decode(RawReport(row.raw, Dating(row.time)), gazetteer)
            if report.lat is not None and (report.lat, report.lon) != (row.lat, row.lon):
                _move(row, Observation.from_report(report))
                row.save(update_fields=[*_POSITION_FIELDS, "match_ticket"])
                moved += 1
    return moved


def _store_batch(arrivals: list[Observation], stored: Stored) -> None:
    keys = {arrival.text_key for arrival in arrivals}
    known = _by_key(Observation.objects.filter(text_key__in=keys))
    fresh, changed = [], {}
    confirmed = []
    ticket = new_ticket()
    for arrival in arrivals:
        twins = known.setdefault(arrival.text_key, [])
        twin = _twin_of(arrival, twins)
        if twin is None:
            request_match(arrival, ticket)
            twins.append(arrival)
            fresh.append(arrival)
            continue
        if twin.posted and not arrival.posted:
            twin.posted = False
            confirmed.append(twin.pk)
        if _improve(twin, arrival) and twin.pk is not None:
            changed[twin.pk] = twin
    # In one order, so that two workers with the same reports cannot wait for each other.
    fresh.sort(key=lambda row: (row.listed_time, row.text_key))
    Observation.objects.bulk_create(fresh, ignore_conflicts=True)
    for _, row in sorted(changed.items()):
        row.save()
    Observation.objects.filter(pk__in=confirmed).update(posted=False)
    stored.created += len(fresh)
    stored.updated += len(changed)
    saved = _by_key(Observation.objects.filter(text_key__in=keys).only("text_key", "listed_time"))
    stored.ids += [twin.pk for each in arrivals if (twin := _twin_of(each, saved[each.text_key]))]


def _by_key(rows: Iterable[Observation]) -> dict[str, list[Observation]]:
    grouped: dict[str, list[Observation]] = {}
    for row in rows:
        grouped.setdefault(row.text_key, []).append(row)
    return grouped


def _twin_of(arrival: Observation, same_text: list[Observation]) -> Observation | None:
    """The same text at the same time; failing that, the same text where either has no date."""
    exact = (row for row in same_text if row.listed_time == arrival.listed_time)
    loose = (row for row in same_text if UNDATED in (row.listed_time, arrival.listed_time))
    return next(exact, None) or next(loose, None)


def _improve(row: Observation, copy: Observation) -> bool:
    gains_date = row.time is None and copy.time is not None
    gains_position = copy.position_rank > row.position_rank
    if gains_date:
        row.time, row.listed_time = copy.time, copy.listed_time
        row.known_at = max(row.known_at, copy.listed_time)
        _take_warnings(row, copy, "time:")
        request_match(row, new_ticket())
    if gains_position:
        _move(row, copy)
    return gains_date or gains_position


def _move(row: Observation, copy: Observation) -> None:
    row.lat, row.lon, row.position_rank = copy.lat, copy.lon, copy.position_rank
    _take_warnings(row, copy, "position:")
    request_match(row, new_ticket())


def _take_warnings(row: Observation, copy: Observation, topic: str) -> None:
    kept = [warning for warning in row.warnings if not warning.startswith(topic)]
    row.warnings = kept + [warning for warning in copy.warnings if warning.startswith(topic)]


def request_match(row: Observation, ticket: int) -> None:
    is_silent_airep = row.source == ReportSource.AIREP and row.found_ice is None
    if row.time is not None and row.lat is not None and not is_silent_airep:
        row.match_ticket = ticket
