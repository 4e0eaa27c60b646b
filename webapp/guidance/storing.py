"""Keeping one time of CIP or IFI."""

import hashlib
import json
from dataclasses import asdict

from django.conf import settings
from django.utils import timezone

from processing.core.region import box_text_of
from processing.nwp.guidance import GuidanceStep
from webapp import store
from webapp.guidance.models import GuidanceCube
from webapp.guidance.retention import PREFIX
from webapp.rasters.changes import note_change


def keep(step: GuidanceStep, content: bytes, *, is_live: bool = False) -> None:
    """`content` is the step's cube. The same again keeps its row, and mends a lost or damaged cube."""
    name = (
        f"{step.valid_time:%Y%m%dT%H%M}_{step.cycle:%Y%m%dT%H%M}_{hashlib.sha256(content).hexdigest()[:16]}"
    )
    key = f"{PREFIX}/{step.product}/{name}.cube"
    store.put(key, content)
    now, region = timezone.now(), box_text_of(settings.REGION if step.cut else None)
    GuidanceCube.objects.update_or_create(
        key=key,
        defaults={"stored_at": now, "region": region},
        create_defaults={
            "product": step.product,
            "cycle": step.cycle,
            "valid_time": step.valid_time,
            "known_at": now if is_live else step.cycle,
            "stored_at": now,
            "is_live": is_live,
            "grid": json.dumps(asdict(step.grid)),
            "region": region,
            "level_count": len(step.levels_ft),
            "size_bytes": len(content),
        },
    )
    note_change()
