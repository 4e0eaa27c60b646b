"""The airways and procedures that have been ingested, and how old they are."""

from datetime import date, datetime
from functools import lru_cache
from typing import Any, cast

from django.utils import timezone

from processing.navigation.gazetteer import Gazetteer
from processing.navigation.nasr import cycle_at
from processing.navigation.network import Network
from processing.navigation.route_tables import RouteKind, RouteTable, Strand
from webapp.navigation.models import PlaceTable, StoredRouteTable
from webapp.navigation.places import gazetteer


def network() -> Network:
    """What `read_route` needs. Like `gazetteer`, it costs a small query, by which new tables are noticed."""
    imports = StoredRouteTable.objects.order_by("kind").values_list("imported_at", flat=True)
    return _network(gazetteer(), tuple(imports))


def store_route_table(table: RouteTable) -> bool:
    """Keep a table in place of the last of its kind, unless that one is newer."""
    stored = StoredRouteTable.objects.filter(kind=table.kind)
    if table.effective and stored.filter(effective__gt=table.effective).exists():
        return False
    stored.update_or_create(
        kind=table.kind, defaults={"effective": table.effective, "strands": table.strands}
    )
    return True


def effective_dates() -> dict[str, date | None]:
    return {
        kind: effective
        for model in (PlaceTable, StoredRouteTable)
        for kind, effective in model.objects.values_list("kind", "effective")
    }


def table_age() -> dict[str, Any]:
    """Of the oldest FAA table."""
    dates = effective_dates()
    oldest, now = min(filter(None, dates.values()), default=None), timezone.now()
    is_current = oldest is not None and oldest >= cycle_at(now)
    if oldest:
        words = f"FAA tables of {oldest.day} {oldest:%B %Y}{'' if is_current else ', now out of date'}."
    else:
        words = (
            "FAA tables of unknown date." if dates else "No FAA tables: built-in airports and navaids only."
        )
    return {
        "effective": oldest and oldest.isoformat(),
        "age_days": oldest and (now.date() - oldest).days,
        "is_current": is_current,
        "has_airways": "airway" in dates,
        "words": words,
    }


@lru_cache(maxsize=1)
def _network(places: Gazetteer, imports: tuple[datetime, ...]) -> Network:
    tables = (
        RouteTable(cast(RouteKind, row.kind), row.effective, [Strand(*fields) for fields in row.strands])
        for row in (StoredRouteTable.objects.order_by("kind") if imports else ())
    )
    return Network(places, tables)
