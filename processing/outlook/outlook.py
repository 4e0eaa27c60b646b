"""The one function that tiles, points, tracks, flights and scores all ask."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from processing.atmosphere.surface import elevation_at
from processing.core.arrays import Booleans, Floats
from processing.core.geodesy import METRES_PER_FOOT
from processing.core.region import Region
from processing.outlook.answers import UNGRADED, Answers, Status
from processing.outlook.calibration import Calibration
from processing.outlook.combination import FORECASTS, Blend, combine
from processing.outlook.contract import Atmosphere, Estimate, Points, Source
from processing.outlook.lattice import snapped

# Arrays of this many values stay in the processor's cache, and bound the memory of any request.
BATCH_CELLS = 2**18


@dataclass(frozen=True, eq=False)
class Outlook:
    """The sources for a period. The atmosphere gives the temperature even where `model` is left out."""

    sources: Mapping[str, Source]
    atmosphere: Atmosphere | None = None
    blend: Blend = field(default_factory=Blend)
    # Names the inputs, for caches.
    version: Hashable = None
    calibration: Calibration | None = None
    # Beyond it there is no answer, as some of the inputs that bear on a place there were left out.
    region: Region | None = None

    def at(self, points: Points) -> Answers:
        return Answers.joined(list(self.in_batches(points)))

    def in_batches(self, points: Points, *, for_tiles: bool = False) -> Iterator[Answers]:
        """The answers for one run of places after another.

        A tile's places are on the lattice already, and need no `moderate_chance`, `basis` or `sources`.
        """
        step = max(BATCH_CELLS // len(points.altitude_ft), 1)
        step -= step % (points.row_length or 1)
        for first in range(0, len(points.lat), step):
            batch = points.take(slice(first, first + step))
            batch = batch if for_tiles else on_lattice(batch)
            yield self.combined(self.estimates(batch, skip_overruled=True), batch, is_brief=for_tiles)

    def estimates(self, points: Points, *, skip_overruled: bool = False) -> dict[str, Estimate]:
        """What each source says at points on the lattice. An overruled forecast changes no answer."""
        found: dict[str, Estimate] = {}
        if self.region and not self.region.holds(*points.axes).any():
            return found
        for name in FORECASTS:
            if name in self.sources and (estimate := self.sources[name].estimate(points)):
                found[name] = estimate
                if skip_overruled and estimate.weight.min() == 1:
                    break
        for name, source in self.sources.items():
            if name not in FORECASTS and (estimate := source.estimate(points)):
                found[name] = estimate
        return found

    def combined(
        self,
        estimates: Mapping[str, Estimate],
        points: Points,
        *,
        alone: bool = False,
        is_brief: bool = False,
    ) -> Answers:
        """With `alone`, the model's temperature decides nothing that these estimates leave open."""
        temperature_c = self.atmosphere.temperature_c(points) if self.atmosphere else None
        air_decides = "model" in (estimates if alone else self.sources)
        answers = combine(
            estimates, points, temperature_c, self.blend, air_decides=air_decides, is_brief=is_brief
        )
        if self.calibration and not alone:
            lead_min = self.calibration.lead_min(points)
            blend = self.calibration.blend(lead_min)
            reweighted = combine(
                estimates, points, temperature_c, blend, air_decides=air_decides, is_brief=True
            )
            answers = self.calibration.applied(answers, reweighted.chance, lead_min)
        if self.region:
            is_outside = ~self.region.holds(*points.axes).reshape(1, -1)
            answers = _without_answer(answers, is_outside, Status.NO_DATA)
        is_below = points.altitude_ft < elevation_at(*points.axes).reshape(-1) / METRES_PER_FOOT
        return _without_answer(answers, is_below, Status.BELOW_GROUND)

    def ground_ft(self, lat: Floats, lon: Floats) -> Floats:
        """Smoothed over about 10 km, so not for clearance."""
        return elevation_at(*snapped(lat, lon)) / np.float32(METRES_PER_FOOT)


def on_lattice(points: Points) -> Points:
    lat, lon = snapped(points.lat, points.lon)
    return replace(points, lat=lat, lon=lon, altitude_ft=np.asarray(points.altitude_ft, np.float32))


def _without_answer(answers: Answers, where: Booleans, status: Status) -> Answers:
    if not where.any():
        return answers
    gone = np.where(where, np.float32(np.nan), np.float32(0))
    return replace(
        answers,
        **{
            name: getattr(answers, name) + gone
            for name in ("chance", "moderate_chance", "large_drops", "temperature_c")
        },
        status=np.where(where, np.uint8(status), answers.status),
        severity=np.where(where, np.int8(UNGRADED), answers.severity),
        sources=answers.sources * ~where,
    )
