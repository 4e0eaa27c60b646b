"""METAR files, for `rimecast ingest`."""

from datetime import date
from pathlib import Path

from django.conf import settings
from django.template.defaultfilters import pluralize
from django.utils import timezone

from processing.observations.metars.files import read_metars
from processing.observations.metars.forms import holds_metars
from processing.textfiles import read_head, read_text
from webapp.metars.storing import airport_sites, split_by_region, store


def recognises(path: Path) -> bool:
    return holds_metars(read_head(path))


def ingest(path: Path, date: date | None) -> str:
    """Store a file's METARs, and say what became of them."""
    text = read_text(path)
    reading = read_metars(text, str(path), airport_sites(), date, timezone.now())
    near, elsewhere = split_by_region(reading.observations)
    new = store(near)
    left_out = "".join(f", {count} {reason} left out" for reason, count in reading.left_out.items())
    left_out += f", {len(elsewhere)} far from the region {settings.REGION} left out" if elsewhere else ""
    read = len(reading.observations)
    return f"{path.name}: {read} METAR{pluralize(read)}, {new} new{left_out}"
