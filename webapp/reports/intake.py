"""Takes in files of reports and measurements, from `ingest` and from the feeds."""

import logging
from collections.abc import Iterable, Iterator
from datetime import date, datetime
from pathlib import Path

from django.conf import settings
from django.template.defaultfilters import pluralize
from django.utils import timezone

from processing.navigation.gazetteer import Gazetteer
from processing.observations.clock import Dating
from processing.observations.reports.bulletins import holds_report, split_reports
from processing.observations.reports.decoder import decode
from processing.observations.reports.files import is_report_file, parse_reports
from processing.observations.reports.types import Report
from processing.textfiles import decode_text, read_head, read_text
from processing.textfiles.feeds import describe_skipped
from webapp.navigation.places import gazetteer
from webapp.reports.signals import reports_changed
from webapp.reports.storing import Stored, place_again, store

logger = logging.getLogger(__name__)


def recognises(path: Path) -> bool:
    return is_report_file(read_head(path))


def ingest(path: Path, date: date | None = None) -> str:
    """Store a file's content, and say in a line what came of it."""
    text = read_text(path)
    skipped: list[str] = []
    outcome = ingest_reports(parse_reports(text, str(path), Dating(day=date), gazetteer(), skipped=skipped))
    return f"{path.name}: {outcome}" + (f", {describe_skipped(skipped)}" if skipped else "")


def ingest_among_others(path: Path, date: date | None) -> str:
    """Store any pilot reports in a file of another kind. The answer is empty if there are none."""
    text = read_text(path)
    if not holds_report(text):
        return ""
    places = gazetteer()
    entries = (entry for entry in split_reports(text, Dating(day=date)) if holds_report(entry.text))
    return ingest_reports(decode(entry, places) for entry in entries)


def ingest_reports(reports: Iterable[Report]) -> str:
    """Store and match reports, and count what came of them."""
    stored = _store_near_region(reports)
    reports_changed.send(None)
    counts = {
        "with a better date or position": stored.updated,
        "with no time (see --date)": stored.undated - stored.misdated,
        "dated in the future and kept with no time": stored.misdated,
        "with no position": stored.unplaced,
        f"more left out, far from the region {settings.REGION}": stored.elsewhere,
    }
    notes = "".join(f", {count} {label}" for label, count in counts.items() if count)
    return f"{stored.read} report{pluralize(stored.read)}, {stored.created} new{notes}"


def ingest_bytes(
    data: bytes, name: str, date: date | None = None, arrived_at: datetime | None = None
) -> Stored:
    """Store a feed's answer, gzipped or not."""
    skipped: list[str] = []
    reports = parse_reports(decode_text(data, name), name, Dating(day=date), gazetteer(), skipped=skipped)
    if skipped:
        logger.warning("%s", describe_skipped(skipped))
    stored = _store_near_region(reports, arrived_at)
    if stored.created or stored.updated:
        reports_changed.send(None)
    return stored


def _store_near_region(reports: Iterable[Report], arrived_at: datetime | None = None) -> Stored:
    """A report with no position may be of the region, and is kept."""
    if settings.REGION is None:
        return store(reports, arrived_at)
    area, times = settings.REGION.with_margin, []

    def near() -> Iterator[Report]:
        for report in reports:
            if report.lat is None or report.lon is None or area.holds(report.lat, report.lon):
                yield report
            else:
                times.append(report.time)

    stored, now = store(near(), arrived_at), timezone.now()
    stored.elsewhere, stored.newest_elsewhere = (
        len(times),
        max((time for time in times if time and time <= now), default=None),
    )
    return stored


def place_anew(places: Gazetteer) -> int:
    """Place stored reports by new tables. Returns how many moved."""
    moved = place_again(places)
    reports_changed.send(None)
    return moved
