"""Takes in files of reports, measurements and FAA stations, from `ingest` and from the feeds."""

from collections.abc import Iterable
from datetime import date
from pathlib import Path

from django.template.defaultfilters import pluralize

from processing.reports.clock import Dating
from processing.reports.files import is_report_file, parse_reports
from processing.reports.place_tables import is_faa_table, parse_faa_table
from processing.reports.types import Report
from processing.textfiles import decode_text, read_head, read_text
from webapp.reports.places import gazetteer, store_table
from webapp.reports.storing import Stored, place_again, store
from webapp.reports.tasks import match_soon


def recognises(path: Path) -> bool:
    head = read_head(path)
    return is_report_file(head) or is_faa_table(head)


def ingest(path: Path, date: date | None = None) -> str:
    """Store a file's content, and say in a line what came of it."""
    text = read_text(path)
    if is_faa_table(text):
        return _ingest_stations(text, path)
    return f"{path.name}: {ingest_reports(parse_reports(text, str(path), Dating(day=date), gazetteer()))}"


def ingest_reports(reports: Iterable[Report]) -> str:
    """Store and match reports, and count what came of them."""
    stored = store(reports)
    match_soon()
    counts = {
        "with a better date or position": stored.updated,
        "with no time (see --date)": stored.undated,
        "with no position": stored.unplaced,
    }
    notes = "".join(f", {count} {label}" for label, count in counts.items() if count)
    return f"{stored.read} report{pluralize(stored.read)}, {stored.created} new{notes}"


def ingest_bytes(data: bytes, name: str, date: date | None = None) -> Stored:
    """Store a feed's answer, gzipped or not."""
    stored = store(parse_reports(decode_text(data, name), name, Dating(day=date), gazetteer()))
    if stored.created or stored.updated:
        match_soon()
    return stored


def _ingest_stations(text: str, path: Path) -> str:
    table = parse_faa_table(text, str(path))
    if not store_table(table):
        return f"{path.name}: not used, as a newer FAA {table.kind} table is loaded"
    moved = place_again(gazetteer())
    match_soon()
    return (
        f"{path.name}: {len(table.places)} FAA {table.kind} position{pluralize(table.places)}; "
        f"{moved} stored report{pluralize(moved)} placed anew"
    )
