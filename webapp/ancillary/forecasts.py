"""The weather models, as the outlook takes them."""

import math
from datetime import datetime, timedelta
from functools import partial

from django.db.models import OuterRef, Subquery

from processing.outlook.model_steps import MAX_GAP_S, ModelStep
from processing.outlook.sources.model import ModelSource
from webapp.ancillary.cube_store import open_or_derive
from webapp.ancillary.models import ModelCube


def model_source(start: datetime, end: datetime, known_until: datetime | None) -> ModelSource | None:
    """Every step that may bear on the period. No cube is opened until it is asked about."""
    reach = timedelta(seconds=MAX_GAP_S)
    known = ModelCube.objects.filter(known_at__lte=known_until) if known_until else ModelCube.objects.all()
    earlier = known.filter(
        source=OuterRef("source"), cycle=OuterRef("cycle"), valid_time__lt=OuterRef("valid_time")
    )
    rows = known.filter(valid_time__range=(start - reach, end + reach)).annotate(
        follows=Subquery(earlier.order_by("known_at").values("known_at")[:1])
    )
    steps = [
        ModelStep(
            key,
            source,
            valid_time.timestamp(),
            cycle.timestamp(),
            known_at.timestamp(),
            follows.timestamp() if follows else math.inf,
            partial(open_or_derive, key, archive_key),
        )
        for key, archive_key, source, valid_time, cycle, known_at, follows in rows.values_list(
            "key", "archive_key", "source", "valid_time", "cycle", "known_at", "follows"
        )
    ]
    return ModelSource(steps) if steps else None
