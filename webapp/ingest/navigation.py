"""Takes in the FAA's tables, and places stored reports by them."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path

from django.db import transaction
from django.template.defaultfilters import pluralize

from processing.navigation.nasr import read_nasr
from processing.navigation.place_tables import FaaTable
from processing.navigation.route_tables import RouteTable
from webapp.navigation.places import gazetteer, store_table
from webapp.navigation.routes import store_route_table
from webapp.reports import intake as reports


def ingest(path: Path, day: date | None = None) -> str:
    return f"{path.name}: {store_tables(read_nasr(path))}"


def store_tables(tables: Sequence[FaaTable | RouteTable]) -> str:
    """Keep all of them or none, and say in a line what came of it."""
    parts, has_new_places = [], False
    with transaction.atomic():
        for table in tables:
            if isinstance(table, FaaTable):
                is_kept, count, noun = store_table(table), len(table.places), f"{table.kind} position"
                has_new_places |= is_kept
            else:
                is_kept, noun = store_route_table(table), table.kind
                count = len({strand.name for strand in table.strands})
            newer = f"not used, as a newer FAA {table.kind} table is loaded"
            parts.append(f"{count} FAA {noun}{pluralize(count)}" if is_kept else newer)
    if has_new_places:
        moved = reports.place_anew(gazetteer())
        parts.append(f"{moved} stored report{pluralize(moved)} placed anew")
    return "; ".join(parts)
