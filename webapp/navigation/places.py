"""The gazetteer, with whatever FAA tables have been ingested."""

from datetime import datetime
from functools import lru_cache

from processing.navigation.gazetteer import Gazetteer, with_faa_places
from processing.navigation.place_tables import FaaTable, Place
from webapp.navigation.models import PlaceTable


def gazetteer() -> Gazetteer:
    """Costs one small query, by which every process learns of a new table."""
    return _gazetteer(tuple(PlaceTable.objects.order_by("kind").values_list("imported_at", flat=True)))


def store_table(table: FaaTable) -> bool:
    """Keep a table in place of the last of its kind, unless that one is newer."""
    if table.effective and PlaceTable.objects.filter(kind=table.kind, effective__gt=table.effective).exists():
        return False
    defaults = Place._field_defaults
    places = [
        {
            name: value
            for name, value in place._asdict().items()
            if name not in defaults or value != defaults[name]
        }
        for place in table.places
    ]
    PlaceTable.objects.update_or_create(
        kind=table.kind, defaults={"effective": table.effective, "places": places}
    )
    return True


@lru_cache(maxsize=1)
def _gazetteer(imports: tuple[datetime, ...]) -> Gazetteer:
    tables = PlaceTable.objects.values_list("places", flat=True) if imports else []
    return with_faa_places([Place(**fields) for places in tables for fields in places])
