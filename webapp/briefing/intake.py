"""METAR files, for `rimecast ingest`."""

from datetime import date
from pathlib import Path

from processing.metar.files import read_metars
from processing.metar.forms import holds_metars
from processing.textfiles import read_head, read_text
from webapp.briefing.metars import airport_sites, store


def recognises(path: Path) -> bool:
    return holds_metars(read_head(path))


def ingest(path: Path, date: date | None) -> str:
    """Store a file's METARs, and say what became of them."""
    reading = read_metars(read_text(path), str(path), airport_sites(), date)
    new = store(reading.observations)
    left_out = "".join(f", {count} {reason} left out" for reason, count in reading.left_out.items())
    return f"{len(reading.observations)} METARs, {new} new{left_out}"
