"""Whether an image may enter the catalogue, and under which name."""

from dataclasses import replace
from datetime import timedelta

from django.conf import settings
from django.utils import timezone

from processing.core.bands import Role
from processing.core.imagery import Imagery, SceneIdentity, extent_of
from processing.errors import InputError
from webapp.rasters.stored import scene_id
from webapp.scenes.catalogue import CLOCK_TOLERANCE
from webapp.scenes.models import Job, Scene


def date_warning(identity: SceneIdentity) -> str | None:
    """What to say of an image from the future. It is kept, as this machine's clock may be wrong."""
    if identity.start_time <= timezone.now() + CLOCK_TOLERANCE:
        return None
    return (
        f"warning: it is dated {identity.start_time:%Y-%m-%d %H:%M}Z, in the future, and is not shown as the "
        "latest; its date or this machine's clock is wrong"
    )


def refuse_stray_band(imagery: Imagery) -> None:
    """A lone band may not follow or replace a fuller image of its sector."""
    identity, source = imagery.identity, ", ".join(imagery.input_names[:1])
    if set(imagery.images) != {Role.BT_11} or imagery.cloud_products:
        return
    since = identity.start_time - timedelta(minutes=settings.MAX_IMAGE_AGE_MINUTES)
    recent = Scene.objects.filter(
        platform=identity.platform,
        sector=identity.sector,
        time__range=(since, identity.start_time),
        is_sample=False,
        is_swath=False,
    )
    for scene in recent.order_by("-time"):
        if not scene.stored.is_lone_band:
            raise InputError(
                f"{source}: a lone 11 um band would take the place of {scene.id}, which has more; "
                "give it with the other bands of its scan"
            )


def is_period_taken(identity: SceneIdentity, period: timedelta) -> bool:
    """Whether another scan of its sector is owed or published. A swath covers new ground, and never is."""
    time = identity.start_time
    start = time - timedelta(seconds=time.timestamp() % period.total_seconds())
    sector = scene_id(replace(identity, is_further_cut=False)).rpartition("-")[0]
    others = Job.objects.filter(key__istartswith=f"{sector}-", time__gte=start, time__lt=start + period)
    others = others.exclude(time=time).exclude(state__in=(Job.State.FAILED, Job.State.SKIPPED))
    return identity.sector != "swath" and others.exists()


def named(identity: SceneIdentity, is_sample: bool = False) -> SceneIdentity:
    """The first cut of a scan to be published has the scan's plain id. Each other has one of its own."""
    plain, further = (replace(identity, is_further_cut=is_further) for is_further in (False, True))
    if is_sample or not identity.extent:
        return plain
    found = Scene.objects.in_bulk([scene_id(plain), scene_id(further)])
    first = found.get(scene_id(plain))
    return further if scene_id(further) in found or (first and is_another_cut(first, identity)) else plain


def is_another_cut(scene: Scene, identity: SceneIdentity) -> bool:
    stored = scene.stored
    # 0.1.0 kept no extent, and a swath's cannot be told from the grid that it was put on.
    extent = stored.identity.extent or ("" if scene.is_swath else extent_of(stored.grid))
    return bool(extent and identity.extent) and extent != identity.extent and not scene.is_sample
