"""Advisories from a file, for `rimecast ingest`, or from the feed."""

from datetime import date
from pathlib import Path

from django.template.defaultfilters import pluralize

from processing.errors import InputError
from processing.observations.advisories.files import MAX_ADVISORY_BYTES, read_advisories
from processing.observations.advisories.forms import holds_advisories
from processing.observations.advisories.records import AdvisoryProduct
from processing.textfiles import decode_text, read_head, read_text
from webapp.advisories.storing import store


def recognises(path: Path) -> bool:
    return holds_advisories(read_head(path))


def ingest(path: Path, day: date | None = None) -> str:
    contents = read_advisories(read_text(path, MAX_ADVISORY_BYTES), str(path))
    count = len(contents.advisories)
    line = f"{path.name}: {count} advisor{pluralize(count, 'y,ies')}, {store(contents)} new"
    if contents.other_hazards:
        line += f", {contents.other_hazards} for other hazards left out"
    if contents.faults:
        line += f", {len(contents.faults)} unreadable (the first is {contents.faults[0]})"
    return line


def ingest_feed(content: bytes, url: str, product: AdvisoryProduct) -> int:
    """Returns how many were new. What can be read is kept, even if the rest makes this fail."""
    contents = read_advisories(decode_text(content, url, MAX_ADVISORY_BYTES), url)
    if set(contents.periods) != {product}:
        raise InputError(f"{url}: it is not the list of {product.upper()}s")
    new = store(contents, is_live=True)
    if contents.faults:
        raise InputError(f"{url}: {contents.faults[0]}")
    return new
