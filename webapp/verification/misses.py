"""Ice that the outlook did not warn of, with what it takes to see the map as it was then."""

from datetime import timedelta
from typing import Any

from processing.outlook.model_steps import MAX_GAP_S
from processing.outlook.sources.ifi import IfiSource
from processing.outlook.sources.satellite import MAX_LEAD_S
from processing.textfiles import format_time
from webapp.ancillary.models import ModelCube
from webapp.guidance.models import GuidanceCube
from webapp.scenes.models import Scene
from webapp.verification import pair_layout as layout
from webapp.verification.models import PairedReport
from webapp.verification.pair_points import CUTOFFS_S

MAX_MISSES = 20


def worst_misses(ids: list[int], event: str, lead_minutes: int) -> list[dict[str, Any]]:
    rows = PairedReport.objects.filter(is_scored=True).select_related("observation").in_bulk(ids[:MAX_MISSES])
    lead = layout.LEADS_MIN.index(lead_minutes)
    return [_miss(rows[pk], event, lead) for pk in ids[:MAX_MISSES] if pk in rows]


def _miss(row: PairedReport, event: str, lead: int) -> dict[str, Any]:
    codes = layout.read_codes([row.chances], *layout.CHANCES_SHAPE)[0, lead].tolist()
    known_at = row.time - timedelta(seconds=CUTOFFS_S[lead])

    def chances(of_event: int) -> dict[str, float | None]:
        return dict(zip(layout.PAIR_SOURCES, map(layout.chance_of, codes[of_event]), strict=True))

    def around(reach_s: float) -> dict[str, Any]:
        reach = timedelta(seconds=reach_s)
        return {"valid_time__range": (row.time - reach, row.time + reach), "known_at__lte": known_at}

    guidance = GuidanceCube.objects.filter(**around(IfiSource.persistence.longest_gap_s))
    inputs = {
        "satellite": Scene.objects.filter(time__range=(row.time - timedelta(seconds=MAX_LEAD_S), known_at)),
        "cip": guidance.filter(product="cip"),
        "ifi": guidance.filter(product="ifi"),
        "model": ModelCube.objects.filter(**around(MAX_GAP_S)),
    }
    spoke = chances(0)
    return {
        "report": row.pk,
        "raw": row.observation.raw,
        "time": format_time(row.time),
        "known_at": format_time(known_at),
        **{name: getattr(row, name) for name in ("lat", "lon", "altitude_ft", "intensity", "cloud")},
        "chances": chances(layout.EVENTS.index(event)),
        "pruned": [name for name, rows in inputs.items() if spoke[name] is not None and not rows.exists()],
    }
