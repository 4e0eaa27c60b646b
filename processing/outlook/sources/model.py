"""Weather models as a source of icing, and as the air's temperature, wind and cloud.

Models are laid over each other from finest to coarsest. Each takes the weight that those before it left.
"""

import logging
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import reduce
from typing import NamedTuple

import numpy as np

from processing.core.arrays import Floats
from processing.nwp.fields import spacing_km
from processing.outlook.contract import NO_WORD, Estimate, Points, time_where
from processing.outlook.model_places import DamagedStepError, ModelPlaces
from processing.outlook.model_steps import ModelStep, step_shares
from processing.outlook.precedence import in_turn
from processing.outlook.time_weights import remembering
from processing.raster.cube_reader import Cube

logger = logging.getLogger(__name__)

# Under this chance the model has hardly any ice to grade.
GRADED_CHANCE = 0.05
# Under this it is only the blurred edge of a reason for large drops, and no evidence against them.
MIN_LARGE_DROPS = 0.1
_ICING = ("weight", "chance", "severity", "large_drops")
_TINY = np.float32(1e-6)

Shares = Mapping[ModelStep, Floats]


class _Reading(NamedTuple):
    """One series at the points. Arrays broadcast to their shape."""

    shares: Shares
    edge_weight: Floats
    sums: list[Floats]  # of each field times the shares


class ModelSource:
    def __init__(self, steps: Iterable[ModelStep]) -> None:
        self._series: dict[str, list[ModelStep]] = defaultdict(list)
        for step in steps:
            self._series[step.series].append(step)
        self._step_shares = remembering(step_shares)
        # Pinned links and ETags hold a digest of its text, which must be the same in every process.
        self.version = tuple(
            sorted(
                (step.key, step.known_s, step.follows_s) for each in self._series.values() for step in each
            )
        )

    def estimate(self, points: Points) -> Estimate | None:
        """The severity goes under 1: below 0.5, NOAA's method grades the ice as less than a trace."""
        totals: list[Floats] = []
        cycle_s = np.full(1, np.nan)
        for shares, edge_weight, sums in self._readings(points, _ICING[: 3 + points.asks_large_drops]):
            offered = edge_weight * (1 - totals[0]) if totals else edge_weight
            parts: list[Floats] = [offered * values for values in sums]
            totals = [a + b for a, b in zip(totals, parts, strict=True)] if totals else parts
            spoke = (parts[0] > _TINY).any(axis=0)
            for step, share in shares.items():
                cycle_s = np.fmax(cycle_s, time_where(spoke & (share > 0), step.cycle_s))
            if totals[0].min() > 1 - _TINY:
                break
        if not totals or not totals[0].max() > _TINY:
            return None
        weight, chance, severity, large_drops = (*totals, NO_WORD)[:4]
        severity = np.clip(severity / np.maximum(chance, _TINY), 0, 4)
        chance, large_drops = (
            np.clip(values / np.maximum(weight, _TINY), 0, 1) for values in (chance, large_drops)
        )
        return Estimate(
            weight=np.clip(weight, 0, 1),
            chance=chance,
            severity=severity,
            severity_weight=(chance / GRADED_CHANCE).clip(0, 1),
            large_drops=np.where(large_drops >= MIN_LARGE_DROPS, large_drops, np.float32(np.nan)),
            input_time_s=np.broadcast_to(cycle_s, points.lat.shape),
        )

    def temperature_c(self, points: Points) -> Floats:
        return self._means(points, ("temperature_c",))[0]

    def wind_m_s(self, points: Points) -> tuple[Floats, Floats]:
        east, north = self._means(points, ("east_wind_m_s", "north_wind_m_s"))
        return east, north

    def cloud(self, points: Points) -> Floats:
        """0 to 1, from humidity and condensate. NaN where it is not known."""
        return np.clip(self._means(points, ("cloud",))[0], 0, 1)

    def terrain_ft(self, points: Points) -> Floats:
        """The models' own smoothed ground, the same at every altitude."""
        return self._means(points, ("terrain_ft",))[0]

    def _means(self, points: Points, names: tuple[str, ...]) -> list[Floats]:
        totals = [np.zeros((1, 1), np.float32)] * len(names)
        claimed = np.zeros((1, 1), np.float32)
        for shares, edge_weight, sums in self._readings(points, names):
            offered = edge_weight * (1 - claimed)
            if (unknown := np.isnan(reduce(np.add, sums))).any():
                offered, sums = offered * ~unknown, [np.where(unknown, 0, values) for values in sums]
            totals = [total + offered * values for total, values in zip(totals, sums, strict=True)]
            claimed = claimed + offered * sum(shares.values())
            if claimed.min() > 1 - _TINY:
                break
        claimed = np.where(claimed > _TINY, claimed, np.float32(np.nan))
        return [np.broadcast_to(total / claimed, points.shape) for total in totals]

    def _readings(self, points: Points, names: tuple[str, ...]) -> Iterator[_Reading]:
        """Finest first. A step that is damaged or lacks the fields leaves its place to the others."""
        if 0 in points.shape:
            return
        plans = [
            _Plan(steps, names[0], lambda usable: self._step_shares(usable, *points.times))
            for _, steps in sorted(self._series.items())
        ]
        usable = [plan for plan in plans if plan.cubes]
        for plan, is_next in in_turn(usable, lambda plan: plan.rank, lambda plan: plan.shares):
            places = ModelPlaces(plan.grid, points)
            edge_weight = places.weight * is_next
            while plan.cubes and edge_weight.any():
                shares = {cube: plan.shares[step] for cube, step in plan.cubes.items()}
                try:
                    sums = places.sums(shares, names, points.altitude_ft)
                except DamagedStepError as error:
                    logger.warning("A model step is left out: %s", error.__cause__)
                    plan.drop(plan.cubes[error.cube])
                else:
                    yield _Reading(plan.shares, edge_weight, sums)
                    break


class _Plan:
    """The steps of one series that have a field and serve some times, opened."""

    def __init__(
        self, steps: list[ModelStep], name: str, shares_of: Callable[[list[ModelStep]], Shares]
    ) -> None:
        self._steps, self._name, self._shares_of = steps, name, shares_of
        self.drop()
        if self.cubes:
            self.grid = next(iter(self.cubes)).grid
            # Cuts of one model share it.
            self.rank = spacing_km(self.grid), steps[0].series.rsplit("-", 1)[0]

    def drop(self, *useless: ModelStep) -> None:
        while True:
            self._steps = [step for step in self._steps if step not in useless]
            self.shares: Shares = self._shares_of(self._steps) if self._steps else {}
            opened = {step: self._opened(step) for step in self.shares}
            self.cubes: dict[Cube, ModelStep] = {cube: step for step, cube in opened.items() if cube}
            if not (useless := tuple(step for step, cube in opened.items() if not cube)):
                return

    def _opened(self, step: ModelStep) -> Cube | None:
        try:
            cube = step.open()
        except OSError as error:
            logger.warning("A model step is left out: %s", error)
            return None
        return cube if self._name in cube.fields else None
