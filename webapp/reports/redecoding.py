"""Decodes stored reports again from their text, when an earlier decoder read them."""

import logging
from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from processing.navigation.gazetteer import Gazetteer
from processing.observations.clock import Dating
from processing.observations.reports.decoder import FAR_ARCHIVE_POSITION, NOT_A_REPORT, RawReport, decode
from processing.observations.reports.measurements import with_icing_read_again
from processing.observations.reports.position import UNKNOWN_PLACE
from processing.observations.reports.types import PILOT_SOURCES, REPORT_DECODER_VERSION, PositionRank, Report
from webapp.navigation.places import gazetteer
from webapp.reports.models import UNDATED, Match, Observation
from webapp.reports.storing import BATCH_SIZE, new_ticket, request_match, without_future_time

logger = logging.getLogger(__name__)

_BATCHES_PER_PROGRESS_LINE = 40
_PLACE_AND_TIME = ("lat", "lon", "time")
_HEIGHTS = ("icing", "altitude_ft")
_DECODED = (
    *_PLACE_AND_TIME,
    *_HEIGHTS,
    *("position_rank", "urgent", "aircraft", "temperature_c", "sky", "found_ice", "intensity"),
    *("ice_base_ft", "ice_top_ft", "warnings"),
)


def decode_again() -> int:
    """Returns how many reports changed. Each batch stands alone, so a run that is stopped resumes."""
    outdated = Observation.objects.filter(decoder_version__lt=REPORT_DECODER_VERSION)
    places, changed, batches, last_id = gazetteer(), 0, 0, 0
    while True:
        with transaction.atomic():
            rows = list(outdated.filter(pk__gt=last_id).select_for_update().order_by("pk")[:BATCH_SIZE])
            changed += sum(_update(row, places) for row in rows)
            outdated.filter(pk__in=[row.pk for row in rows]).update(decoder_version=REPORT_DECODER_VERSION)
        if not rows:
            return changed
        last_id, batches = rows[-1].pk, batches + 1
        if batches % _BATCHES_PER_PROGRESS_LINE == 0:
            logger.info("%d stored reports decoded again", batches * BATCH_SIZE)


def _update(row: Observation, places: Gazetteer) -> bool:
    report = row.to_report()
    if report.source in PILOT_SOURCES:
        report = _decoded(report, places)
    fresh = Observation.from_report(without_future_time(report, timezone.now()))
    changes = {name for name in _DECODED if getattr(fresh, name) != getattr(row, name)}
    if not changes:
        return False
    for name in changes:
        setattr(row, name, getattr(fresh, name))
    if "time" in changes:
        row.listed_time = row.known_at = UNDATED
        # An undated copy may hold that place in the unique key already.
        if Observation.objects.filter(text_key=row.text_key, listed_time=UNDATED).exists():
            row.listed_time -= timedelta(microseconds=row.pk)
    if changes & {*_PLACE_AND_TIME, *_HEIGHTS}:
        _outdate_matches(row, changes)
    row.save()
    return True


def _decoded(stored: Report, places: Gazetteer) -> Report:
    """The report as read today, with the time and position that its source gave it."""
    position = None if stored.lat is None or stored.lon is None else (stored.lat, stored.lon)
    is_given = stored.position_rank in (PositionRank.ARCHIVE, PositionRank.STATED)
    entry = RawReport(stored.raw, Dating(stored.time), position if is_given else None, stored.position_rank)
    report = decode(entry, places)
    if NOT_A_REPORT in report.warnings:
        return with_icing_read_again(stored)
    # The tables that placed it may have been replaced by ones that lack the place.
    is_forgotten = report.lat is None and any(UNKNOWN_PLACE in warning for warning in report.warnings)
    is_doubted = FAR_ARCHIVE_POSITION in report.warnings and report.lat is None
    keeps_position = position is not None and (
        stored.position_rank is PositionRank.STATED or is_doubted or (is_forgotten and not is_given)
    )
    if keeps_position:
        report.lat, report.lon, report.position_rank = stored.lat, stored.lon, stored.position_rank
    report.time = stored.time
    # What was said of the source's own fields cannot be found again from the text.
    kept = ("time:", "position:" if keeps_position else "position: the file's")
    warnings = [each for each in stored.warnings if each.startswith(kept)]
    warnings += [each for each in report.warnings if not each.startswith(kept)]
    if is_doubted and FAR_ARCHIVE_POSITION not in warnings:
        warnings.append(FAR_ARCHIVE_POSITION)
    report.warnings = stored.warnings if sorted(warnings) == sorted(stored.warnings) else warnings
    return report


def _outdate_matches(row: Observation, changes: set[str]) -> None:
    """Matching is owed again. A match whose scene is gone stays, without what no longer holds."""
    row.match_ticket = None
    request_match(row, new_ticket())
    matches = Match.objects.filter(observation=row)
    matches.update(is_outdated=True, found_ice=row.found_ice, reported_intensity=row.intensity)
    if changes & set(_HEIGHTS):
        matches.update(verdict_at_altitude=None, in_layer=None)
    if changes & set(_PLACE_AND_TIME) or row.found_ice is None:
        matches.update(is_scored=False)
