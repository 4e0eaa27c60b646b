"""Which images are thinned, which of them stays, and what must be done first."""

import logging
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.db.models import F, QuerySet, Sum
from django.db.models.fields.json import KT

from processing.outlook.analysis.motion import MAX_AGE_MIN
from webapp import store
from webapp.archive import scoring
from webapp.outlook.analyses import ensure_analysis
from webapp.rasters.cubes import cube_fault
from webapp.rasters.integrity import scene_faults
from webapp.rasters.kept_layers import THINNED_LAYERS
from webapp.scenes import thinning
from webapp.scenes.catalogue import THINNING_PERIOD
from webapp.scenes.models import Job, Scene

logger = logging.getLogger(__name__)

# An image gives motion to those that follow within this time.
MOTION_REACH = timedelta(minutes=MAX_AGE_MIN)


class CannotThinError(Exception):
    """The message says why."""


class NotYetError(CannotThinError):
    """A later round can do it."""


@dataclass(frozen=True)
class HalfHour:
    """The images of one sector, extent and region in one period."""

    start: datetime
    platform: str
    sector: str
    bounds: tuple[float, ...]
    # A cut can have the whole image's bounds, and be empty far from its region.
    region: str | None
    # Each swath covers new ground, so it is a half hour of its own.
    swath_id: str

    def __str__(self) -> str:
        return self.swath_id or f"{self.platform} {self.sector} from {self.start:%Y-%m-%d %H:%M}Z"

    @property
    def end(self) -> datetime:
        return self.start + THINNING_PERIOD

    def scenes(self) -> list[Scene]:
        """The best claim to stay comes first."""
        rows = thinning.in_period_of(self.start).filter(platform=self.platform, sector=self.sector)
        own = [scene for scene, half_hour in _with_half_hours(rows) if half_hour == self]
        return sorted(own, key=_claim)


@dataclass(frozen=True)
class Thinned:
    kept: Scene
    others: list[Scene]
    freed_bytes: int


def due(published_before: datetime, ended_before: datetime) -> dict[HalfHour, list[str]]:
    """Those with whole images, and the images' ids, in the order of publication."""
    found: dict[HalfHour, list[Scene]] = defaultdict(list)
    whole = Scene.objects.filter(is_thinned=False, is_sample=False).defer("manifest", "analysis")
    for scene, half_hour in _with_half_hours(whole.order_by("published_at")):
        found[half_hour].append(scene)
    return {
        half_hour: [scene.id for scene in sorted(scenes, key=lambda scene: scene.time)]
        for half_hour, scenes in found.items()
        if scenes[-1].published_at <= published_before and half_hour.end <= ended_before
    }


def likely_to_go(half_hours: dict[HalfHour, list[str]]) -> set[str]:
    return {scene_id for ids in half_hours.values() for scene_id in ids[1:]}


def whole_bytes(scene_ids: Collection[str]) -> int:
    """Of their layers and analyses, which is more than thinning can free."""
    rows = Scene.objects.filter(pk__in=scene_ids)
    return int(rows.aggregate(total=Sum(F("size_bytes") + F("analysis_bytes"), default=0))["total"])


def foresee(half_hour: HalfHour) -> Thinned:
    """It changes nothing. Raises CannotThinError."""
    owed = Job.objects.filter(state__in=(Job.State.WAITING, Job.State.RUNNING))
    if owed.filter(time__range=(half_hour.start - MOTION_REACH, half_hour.end)).exists():
        raise NotYetError("images of about that time are still queued")
    scenes = half_hour.scenes()
    kept = next(_undamaged(scenes), None)
    if kept is None:
        raise CannotThinError("it has no undamaged image")
    others = [scene for scene in scenes if scene is not kept]
    jobs = Job.objects.filter(scene_id__in=[scene.id for scene in scenes])
    freed_bytes = jobs.aggregate(total=Sum("input_bytes", default=0))["total"]
    freed_bytes += sum(other.size_bytes + other.analysis_bytes for other in others)
    return Thinned(kept, others, freed_bytes + kept.size_bytes - thinning.layer_bytes(kept, THINNED_LAYERS))


def thin(half_hour: HalfHour, going: Collection[str]) -> Thinned:
    """`going` are images that need no analysis, as they are about to go too. Raises CannotThinError."""
    plan = foresee(half_hour)
    if not all(scene.is_announced for scene in (plan.kept, *plan.others)):
        raise NotYetError("an image has yet to be analysed and offered to the reports")
    if scoring.is_owed(half_hour.start, half_hour.end):
        raise NotYetError("reports of that time are still being scored")
    try:
        _analyse_followers(half_hour, {*going, *(other.id for other in plan.others)})
        kept = ensure_analysis(plan.kept.address, is_thorough=True)
    except store.StoreError:
        raise
    except OSError as error:
        raise CannotThinError(f"{plan.kept.id} cannot be analysed: {error}") from error
    if kept is None or not thinning.thin(kept, plan.others):
        raise NotYetError(f"{plan.kept.id} changed meanwhile")
    thinning.finish()
    return plan


def _analyse_followers(half_hour: HalfHour, going: Collection[str]) -> None:
    """Those that 0.1.0 stored take their motion from the layers that are about to go."""
    period = half_hour.start, half_hour.end + MOTION_REACH
    rows = Scene.objects.filter(platform=half_hour.platform, time__range=period, is_thinned=False)
    for scene_id, address in rows.values_list("pk", "address"):
        try:
            if scene_id not in going:
                ensure_analysis(address)
        except (FileNotFoundError, store.UnusableObjectError) as error:
            logger.warning("%s cannot be analysed: %s", scene_id, error)


def _undamaged(scenes: list[Scene]) -> Iterator[Scene]:
    for scene in scenes:
        has_lost_analysis = scene.is_thinned and any(map(cube_fault, scene.analysis_keys))
        if not has_lost_analysis and not scene_faults(scene.stored, scene.size_bytes, scene.published_at):
            yield scene


def _claim(scene: Scene) -> tuple[bool, bool, datetime]:
    """The one that stayed before, or else the first, as `backfill --every 30` takes. A lone band is last."""
    stored = scene.stored
    return not (stored.is_thinned or stored.thinned_out), stored.is_lone_band, scene.time


def _with_half_hours(rows: QuerySet[Scene]) -> Iterator[tuple[Scene, HalfHour]]:
    for scene in rows.annotate(region=KT("manifest__provenance__region")):
        start, bounds = thinning.period_start(scene.time), (scene.west, scene.south, scene.east, scene.north)
        swath_id = scene.id * scene.is_swath
        yield scene, HalfHour(start, scene.platform, scene.sector, bounds, scene.region, swath_id)
