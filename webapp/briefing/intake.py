"""METAR files, for `rimecast ingest`."""

from datetime import date
from pathlib import Path

from django.template.defaultfilters import pluralize

from processing.metar.files import read_metars
from processing.metar.forms import holds_metars
from processing.reports.bulletins import holds_report, split_reports
from processing.reports.clock import Dating
from processing.reports.decoder import decode
from processing.textfiles import read_head, read_text
from webapp.briefing.metars import airport_sites, store
from webapp.reports.intake import ingest_reports
from webapp.reports.places import gazetteer


def recognises(path: Path) -> bool:
    return holds_metars(read_head(path))


def ingest(path: Path, date: date | None) -> str:
    """Store a file's METARs and any pilot reports among them, and say what became of them."""
    text = read_text(path)
    reading = read_metars(text, str(path), airport_sites(), date)
    new = store(reading.observations)
    left_out = "".join(f", {count} {reason} left out" for reason, count in reading.left_out.items())
    read = len(reading.observations)
    return (
        f"{path.name}: {read} METAR{pluralize(read)}, {new} new{left_out}{_ingest_pilot_reports(text, date)}"
    )


def _ingest_pilot_reports(text: str, date: date | None) -> str:
    """A FIS-B capture or a saved briefing holds both kinds."""
    if not holds_report(text):
        return ""
    places = gazetteer()
    entries = (entry for entry in split_reports(text, Dating(day=date)) if holds_report(entry.text))
    return f"; {ingest_reports(decode(entry, places) for entry in entries)}"
