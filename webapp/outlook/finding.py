"""The outlook for a period, from whatever is stored."""

import hashlib
import math
import threading
from collections.abc import Callable, Collection
from datetime import UTC, datetime, timedelta

from cachetools import TTLCache, cached
from django.conf import settings
from django.db.models import Max
from django.utils import timezone

from processing.outlook.answers import SOURCE_NAMES
from processing.outlook.calibration import Calibration
from processing.outlook.outlook import Outlook
from processing.outlook.sources.guidance import GuidanceSource
from processing.outlook.sources.model import ModelSource
from webapp.ancillary.forecasts import model_source
from webapp.ancillary.models import ModelCube
from webapp.guidance.models import GuidanceCube
from webapp.guidance.sources import cip_source, ifi_source
from webapp.outlook import fits, inputs
from webapp.rasters.changes import last_change
from webapp.rasters.mosaic import is_stale
from webapp.scenes import catalogue

# Periods are widened to these steps, so that requests for nearby times share their sources.
PERIOD_STEP_S = 900
# Pruning does not always say that it has changed something.
CACHE_S, CACHED_PERIODS = 60, 24


def outlook_for(
    start: datetime, end: datetime, known_at: datetime | None = None, sources: Collection[str] | None = None
) -> Outlook:
    """It can answer for any time from `start` to `end`. With `known_at`, it holds nothing that came later."""
    first_s, last_s = (time.timestamp() // PERIOD_STEP_S * PERIOD_STEP_S for time in (start, end))
    names = tuple(name for name in SOURCE_NAMES if not sources or name in sources)
    return _find(
        (settings.STORE_URL, settings.REGION, last_change()), first_s, last_s + PERIOD_STEP_S, known_at, names
    )


@cached(TTLCache(CACHED_PERIODS, CACHE_S), lock=threading.Lock())
def _find(
    state: object, start_s: float, end_s: float, known_at: datetime | None, names: tuple[str, ...]
) -> Outlook:
    period = datetime.fromtimestamp(start_s, UTC), datetime.fromtimestamp(end_s, UTC), known_at
    model = model_source(*period)
    finders: dict[str, Callable[[], inputs.Found]] = {
        "satellite": lambda: inputs.satellite_source(inputs.scenes_for(*period), model),
        "cip": lambda: _with_version(cip_source(*period)),
        "ifi": lambda: _with_version(ifi_source(*period)),
        "model": lambda: _with_version(model),
        "metar": lambda: inputs.metar_source(*period, model),
        "pirep": lambda: inputs.pirep_source(*period, model),
    }
    found = {name: result for name in names if (result := finders[name]())}
    calibration = _calibration(known_at)
    fit = calibration and calibration.number
    region = settings.REGION
    # The sample is of its own place, whatever the region.
    if region and any(scene.is_sample for scene in inputs.scenes_for(*period)):
        region = None
    named = repr(
        [
            model and model.version,
            fit,
            *filter(None, [region and region.bbox]),
            *((name, result[1]) for name, result in found.items()),
        ]
    )
    version = hashlib.blake2b(named.encode(), digest_size=12).hexdigest()
    version += f"-{calibration.present_s:.0f}" if calibration else ""
    sources = {name: result[0] for name, result in found.items()}
    return Outlook(sources, model, version=version, calibration=calibration, region=region)


def forget_outlooks() -> None:
    """For work that moves on through time, and would only fill the cache."""
    _find.cache_clear()


def inputs_version(outlook: Outlook) -> str:
    """The part of its version that does not move with the clock."""
    return str(outlook.version).partition("-")[0]


def _calibration(known_at: datetime | None) -> Calibration | None:
    """The present moves in steps, so that tiles stay good between them."""
    fit = fits.in_use(known_at)
    if fit is None:
        return None
    now = min(known_at, clock()) if known_at else present()
    return fit.calibration(math.ceil(now.timestamp() / PERIOD_STEP_S) * PERIOD_STEP_S)


def _with_version(source: GuidanceSource | ModelSource | None) -> inputs.Found:
    return (source, source.version) if source else None


def clock() -> datetime:
    """The end of this minute, so that the tiles of one view agree and hold all that has come."""
    return timezone.now().replace(second=0, microsecond=0) + timedelta(minutes=1)


def present(known_at: datetime | None = None) -> datetime:
    """The clock's time where the data are current. An archive's present is its newest image, or analysis.

    With `known_at` it is the present of then, which no later input moves.
    """
    if known_at:
        return _present_at(min(known_at, clock()))
    if settings.LIVE:
        return clock()
    newest = (
        catalogue.last_image_time()
        or GuidanceCube.objects.aggregate(time=Max("cycle"))["time"]
        or _first_model_time()
        or catalogue.latest().time
    )
    return newest.replace(microsecond=0) if newest and is_stale(newest) else clock()


def _present_at(time: datetime) -> datetime:
    scenes = [] if settings.LIVE else inputs.scenes_for(time, time, time)
    return scenes[-1].time.replace(microsecond=0) if scenes and is_stale(scenes[-1].time) else time


def _first_model_time() -> datetime | None:
    """Of the newest cycle."""
    return ModelCube.objects.order_by("-cycle", "valid_time").values_list("valid_time", flat=True).first()
