"""Which images are thinned, which of them stays, and what must be done first."""

import logging
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.db.models import Sum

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


class NotScoredError(CannotThinError):
    pass


@dataclass(frozen=True)
class HalfHour:
    """The images of one sector and extent in one period."""

    start: datetime
    platform: str
    sector: str
    bounds: tuple[float, ...]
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
        own = [scene for scene in rows if _half_hour_of(scene) == self]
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
    for scene in whole.order_by("published_at"):
        found[_half_hour_of(scene)].append(scene)
    return {
        half_hour: [scene.id for scene in sorted(scenes, key=lambda scene: scene.time)]
        for half_hour, scenes in found.items()
        if scenes[-1].published_at <= published_before and half_hour.end <= ended_before
    }


def likely_to_go(half_hours: dict[HalfHour, list[str]]) -> set[str]:
    return {scene_id for ids in half_hours.values() for scene_id in ids[1:]}


def foresee(half_hour: HalfHour) -> Thinned:
    """It changes nothing. Raises CannotThinError."""
    owed = Job.objects.filter(state__in=(Job.State.WAITING, Job.State.RUNNING))
    if owed.filter(time__range=(half_hour.start - MOTION_REACH, half_hour.end)).exists():
        raise CannotThinError("images of about that time are still queued")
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
        raise CannotThinError("an image has yet to be analysed and offered to the reports")
    if scoring.is_owed(half_hour.start, half_hour.end):
        raise NotScoredError("reports of that time are still being scored")
    try:
        _analyse_followers(half_hour, {*going, *(other.id for other in plan.others)})
        kept = ensure_analysis(plan.kept.address, is_thorough=True)
    except store.StoreError:
        raise
    except OSError as error:
        raise CannotThinError(f"{plan.kept.id} cannot be analysed: {error}") from error
    if kept is None or not thinning.thin(kept, plan.others):
        raise CannotThinError(f"{plan.kept.id} changed meanwhile")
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


def _half_hour_of(scene: Scene) -> HalfHour:
    bounds = scene.west, scene.south, scene.east, scene.north
    return HalfHour(
        thinning.period_start(scene.time), scene.platform, scene.sector, bounds, scene.id * scene.is_swath
    )
