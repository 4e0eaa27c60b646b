"""The stored files of NOAA's guidance and of the weather models, as the budget and thinning see them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal

from django.conf import settings

from processing.nwp.fields import MAX_TIME_OFFSET_S
from webapp import store
from webapp.ancillary import cube_store, model_store
from webapp.ancillary.models import ModelCube
from webapp.feeds.model_files import ModelFile
from webapp.feeds.periods import HOUR
from webapp.guidance.models import GuidanceCube
from webapp.rasters.changes import note_change
from webapp.scenes import catalogue
from webapp.scenes.sizing import THINNED_PROFILE_HOURS

# No file speaks of a time further from its own.
LONGEST_REACH = timedelta(seconds=MAX_TIME_OFFSET_S)


@dataclass(frozen=True)
class WeatherFile:
    # Profiles are a model as the retrieval reads it. The outlook reads the other kinds.
    kind: Literal["cip", "ifi", "model", "profiles"]
    series: str  # the grid, or the model on its grid
    valid_time: datetime
    cycle: datetime
    stored_at: datetime
    key: str
    size_bytes: int


def stored_files() -> list[WeatherFile]:
    """Oldest first."""
    times = "valid_time", "cycle", "stored_at"
    files = [
        WeatherFile(*row)
        for row in GuidanceCube.objects.values_list("product", "grid", *times, "key", "size_bytes")
    ]
    sizes = {entry.key: entry.size_bytes for entry in store.listing(cube_store.PREFIX)}
    files += [
        WeatherFile("model", source, valid, cycle, stored_at, key, sizes.get(key, 0))
        for source, valid, cycle, stored_at, key in ModelCube.objects.values_list("source", *times, "key")
    ]
    files += [
        WeatherFile("profiles", source, valid, run, entry.modified, entry.key, entry.size_bytes)
        for source, valid, run, entry in model_store.stored_models()
    ]
    return sorted(files, key=lambda file: (file.stored_at, file.valid_time))


def total_bytes(files: Iterable[WeatherFile]) -> int:
    return sum(file.size_bytes for file in files)


def superseded(files: Sequence[WeatherFile]) -> list[WeatherFile]:
    """Forecasts that a later cycle replaced, which serve only scores and `known_at`. The most past first."""
    by_cycle = sorted(files, key=lambda file: file.cycle)
    newest = {(file.kind, file.series, file.valid_time): file.cycle for file in by_cycle}
    replaced = (file for file in by_cycle if file.cycle < newest[file.kind, file.series, file.valid_time])
    return sorted(replaced, key=lambda file: file.valid_time)


def past(files: Iterable[WeatherFile], now: datetime) -> list[WeatherFile]:
    """Those that neither serve the map's present nor would be fetched again by a live feed."""
    present = now if settings.LIVE else catalogue.last_image_time() or now
    reach = LONGEST_REACH + timedelta(minutes=settings.CATCH_UP_MINUTES)
    return [file for file in files if file.valid_time < present - reach]


def spare(files: Sequence[WeatherFile], stored_before: datetime, now: datetime) -> list[WeatherFile]:
    """What thinning gives up, once every lead has had its time to be scored."""
    held = {(file.kind, file.series, file.valid_time) for file in files}

    def is_covered(file: WeatherFile) -> bool:
        if file.kind == "ifi":  # CIP speaks first, and leaves it no weight
            return all(("cip", file.series, file.valid_time + hours * HOUR) in held for hours in (-1, 0, 1))
        if file.kind == "profiles" and (late_h := file.valid_time.hour % THINNED_PROFILE_HOURS):
            around_h = -late_h, THINNED_PROFILE_HOURS - late_h
            return all((file.kind, file.series, file.valid_time + hours * HOUR) in held for hours in around_h)
        return False

    replaced = set(superseded(files))
    return [
        file
        for file in files
        if file.stored_at <= stored_before
        and file.valid_time < now - cube_store.SCORED_WITHIN
        and (file in replaced or is_covered(file))
    ]


def delete(file: WeatherFile, may_fetch_again: bool = False) -> None:
    """The row goes first. Pruning by age deletes a cube that a kill has left without one."""
    if may_fetch_again and file.kind in ("model", "profiles"):
        ModelFile(file.series.partition("-")[0].lower(), file.cycle, file.valid_time).forget()
    GuidanceCube.objects.filter(key=file.key).delete()
    ModelCube.objects.filter(key=file.key).delete()
    note_change()
    store.delete(file.key)
