"""The outlook's `cip` and `ifi` sources for a period."""

import json
from datetime import datetime, timedelta
from functools import lru_cache, partial
from typing import TypeVar

from processing.core.grid import Grid
from processing.outlook.sources.cip import CipSource
from processing.outlook.sources.guidance import GuidanceSource
from processing.outlook.sources.guidance_times import GuidanceInput
from processing.outlook.sources.ifi import IfiSource
from webapp.guidance.models import GuidanceCube
from webapp.rasters.cubes import open_cube

_Source = TypeVar("_Source", bound=GuidanceSource)


def cip_source(start: datetime, end: datetime, known_until: datetime | None = None) -> CipSource | None:
    return _source(CipSource, "cip", start, end, known_until)


def ifi_source(start: datetime, end: datetime, known_until: datetime | None = None) -> IfiSource | None:
    return _source(IfiSource, "ifi", start, end, known_until)


def _source(
    kind: type[_Source], product: str, start: datetime, end: datetime, known_until: datetime | None
) -> _Source | None:
    reach = timedelta(seconds=kind.persistence.longest_gap_s)
    cubes = GuidanceCube.objects.filter(product=product, valid_time__range=(start - reach, end + reach))
    if known_until:
        cubes = cubes.filter(known_at__lte=known_until)
    rows = cubes.order_by("stored_at", "pk").values_list("key", "grid", "cycle", "valid_time", "known_at")
    inputs = [
        GuidanceInput(
            key, _grid(grid), cycle.timestamp(), valid.timestamp(), known.timestamp(), partial(open_cube, key)
        )
        for key, grid, cycle, valid, known in rows
    ]
    return kind(inputs) if inputs else None


@lru_cache(maxsize=32)
def _grid(text: str) -> Grid:
    return Grid(**json.loads(text))
