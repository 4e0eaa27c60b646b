"""Every kind of input but imagery: how it is recognised, and which app takes it."""

from collections.abc import Callable
from datetime import date
from pathlib import Path

from django.template.defaultfilters import pluralize

from processing.navigation.place_tables import is_faa_table, parse_faa_table
from processing.textfiles import read_head, read_text
from webapp.ancillary import intake as ancillary
from webapp.guidance import intake as guidance
from webapp.metars import intake as metars
from webapp.navigation.places import gazetteer, store_table
from webapp.reports import intake as reports


def intake_for(path: Path) -> Callable[[Path, date | None], str] | None:
    """The function that stores this file, and says in a line what came of it."""
    return next((intake for recognises, intake in _KINDS if recognises(path)), None)


def _ingest_metars(path: Path, day: date | None) -> str:
    """A FIS-B capture or a saved briefing holds pilot reports as well."""
    return "; ".join(filter(None, [metars.ingest(path, day), reports.ingest_among_others(path, day)]))


def _is_faa_table(path: Path) -> bool:
    return is_faa_table(read_head(path))


def _ingest_faa_table(path: Path, day: date | None) -> str:
    table = parse_faa_table(read_text(path), str(path))
    if not store_table(table):
        return f"{path.name}: not used, as a newer FAA {table.kind} table is loaded"
    moved = reports.place_anew(gazetteer())
    return (
        f"{path.name}: {len(table.places)} FAA {table.kind} position{pluralize(table.places)}; "
        f"{moved} stored report{pluralize(moved)} placed anew"
    )


# Guidance comes first, as any GRIB file passes for a weather model.
# Reports come last, as they take free text.
_KINDS = (
    (guidance.recognises, guidance.ingest),
    (ancillary.recognises, ancillary.ingest),
    (metars.recognises, _ingest_metars),
    (_is_faa_table, _ingest_faa_table),
    (reports.recognises, reports.ingest),
)
