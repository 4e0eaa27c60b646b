"""Scenes that are shown as one picture, and the rule for which of them gives each place."""

from dataclasses import dataclass, replace
from datetime import datetime

import numpy as np
from django.conf import settings
from django.utils import timezone

from processing.core.arrays import Floats
from processing.core.geodesy import wrap_longitude
from processing.raster.extent import Box, union
from processing.raster.projection import satellite_longitude
from webapp.rasters.stored import StoredScene

EMPTY_ADDRESS = "none"
# A satellite this near the seam is one of the two that meet there.
SEAM_REACH_DEG = 60.0
# Beyond any geostationary satellite's distance, so that swaths only fill gaps.
SWATH_DISTANCE_DEG = 200.0


@dataclass(frozen=True)
class Mosaic:
    scenes: tuple[StoredScene, ...]  # newest first

    @classmethod
    def of(cls, *scenes: StoredScene) -> "Mosaic":
        return cls(tuple(sorted(scenes, key=lambda scene: (scene.time, scene.id), reverse=True)))

    @property
    def address(self) -> str:
        """Names these very revisions."""
        return ",".join(scene.address for scene in self.scenes) or EMPTY_ADDRESS

    @property
    def time(self) -> datetime | None:
        return self.scenes[0].time if self.scenes else None

    @property
    def oldest_time(self) -> datetime | None:
        return self.scenes[-1].time if self.scenes else None

    @property
    def age_s(self) -> int | None:
        return age_s(self.time) if self.time else None

    @property
    def is_stale(self) -> bool:
        """Whether any part is stale: a fresh western image must not vouch for an old eastern one."""
        return self.oldest_time is None or is_stale(self.oldest_time)

    @property
    def is_sample(self) -> bool:
        return any(scene.is_sample for scene in self.scenes)

    @property
    def bounds(self) -> Box | None:
        return union([scene.bounds for scene in self.scenes]) if self.scenes else None

    @property
    def layers(self) -> list[str]:
        return list(dict.fromkeys(name for scene in self.scenes for name in scene.layers))

    def without_refusals(self) -> "Mosaic":
        """Layers that are not kept read as empty in it, for a caller that says so itself."""
        return Mosaic(
            tuple(replace(scene, not_kept=()) if scene.not_kept else scene for scene in self.scenes)
        )


def age_s(time: datetime) -> int:
    return int((timezone.now() - time).total_seconds())


def is_stale(time: datetime) -> bool:
    return bool(age_s(time) > 60 * settings.STALE_AFTER_MINUTES)


def distance_deg(scene: StoredScene, lon: Floats) -> Floats:
    """How far places lie from the scene's satellite. Of the scenes with data, the nearest is shown.

    The satellites on either side of the seam count as equally far from it, so that they meet there.
    """
    satellite_lon = satellite_longitude(scene.grid)
    if satellite_lon is None:
        return np.full(np.shape(lon), SWATH_DISTANCE_DEG, np.float32)
    from_seam = float(wrap_longitude(satellite_lon - settings.SEAM_LONGITUDE))
    if abs(from_seam) < SEAM_REACH_DEG:
        satellite_lon = settings.SEAM_LONGITUDE + float(np.copysign(SEAM_REACH_DEG / 2, from_seam))
    return np.abs(wrap_longitude(lon - satellite_lon)).astype(np.float32)
