"""One round of thinning, for the workers and the command alike."""

import math
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import datetime

from django.template.defaultfilters import pluralize

from webapp.ancillary import cube_store
from webapp.archive import images, scoring, weather
from webapp.scenes import thinning
from webapp.scenes.models import Scene
from webapp.scenes.publishing import announce


@dataclass
class ThinningRound:
    now: datetime
    score: Callable[[], None] = scoring.score_owed
    is_dry_run: bool = False
    max_s: float = math.inf
    freed_bytes: int = field(default=0, init=False)
    images_kept: int = field(default=0, init=False)
    images_dropped: int = field(default=0, init=False)
    weather_files: int = field(default=0, init=False)
    # The size of what the last run left to a later round, as it ran out of time or had to wait.
    postponed_bytes: int = field(default=0, init=False)
    _began_s: float = field(default_factory=time.monotonic, init=False)

    def run(
        self, stored_before: datetime, ended_before: datetime, wanted_bytes: float = math.inf
    ) -> Iterator[str]:
        """Thin until so much is freed, oldest first, with a line for each step."""
        half_hours = images.due(stored_before, min(ended_before, self.now - images.MOTION_REACH))
        spare = weather.spare(weather.stored_files(), stored_before, self.now)
        if not self.is_dry_run:
            thinning.finish()
            # As after `rimecast repair` with no worker. Reports learn of an image by this.
            for scene in Scene.objects.filter(is_announced=False).order_by("time") if half_hours else ():
                announce(scene)
            if half_hours or spare:
                self.score()
        enough_bytes, going = self.freed_bytes + wanted_bytes, images.likely_to_go(half_hours)
        self.postponed_bytes = 0
        yield from self._weather(spare)
        for half_hour, scene_ids in half_hours.items():
            if self.freed_bytes >= enough_bytes:
                return
            if time.monotonic() - self._began_s > self.max_s:
                self.postponed_bytes += images.whole_bytes(scene_ids)
            else:
                yield f"{half_hour}: {self._images(half_hour, scene_ids, going)}"

    def _weather(self, spare: list[weather.WeatherFile]) -> Iterator[str]:
        if not self.is_dry_run:
            reach = weather.LONGEST_REACH
            scored = [f for f in spare if not scoring.is_owed(f.valid_time - reach, f.valid_time + reach)]
            self.postponed_bytes += weather.total_bytes(spare) - weather.total_bytes(scored)
            for file in (spare := scored):
                cube_store.derive_owed(file.key)
                weather.delete(file)
        if spare:
            self.weather_files += len(spare)
            self.freed_bytes += (size_bytes := weather.total_bytes(spare))
            yield f"Guidance and models: {len(spare)} file{pluralize(len(spare))}, {size_text(size_bytes)}"

    def _images(self, half_hour: images.HalfHour, scene_ids: list[str], going: set[str]) -> str:
        try:
            done = images.foresee(half_hour) if self.is_dry_run else images.thin(half_hour, going)
        except images.CannotThinError as error:
            if isinstance(error, images.NotYetError):
                self.postponed_bytes += images.whole_bytes(scene_ids)
            return f"left as it is, as {error}"
        self.freed_bytes += done.freed_bytes
        self.images_kept += 1
        self.images_dropped += len(done.others)
        return f"{done.kept.id} stays, of {len(done.others) + 1}; {size_text(done.freed_bytes)}"


def size_text(size_bytes: float) -> str:
    return f"{size_bytes / 1e9:,.1f} GB" if size_bytes >= 1e9 else f"{size_bytes / 1e6:,.1f} MB"
