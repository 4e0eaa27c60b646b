"""What `cip` and `ifi` share: NOAA's cubes of many times, on one or more grids."""

import logging
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import ClassVar

import numpy as np

from processing.core.arrays import Array, Booleans, Floats
from processing.core.grid import Grid
from processing.outlook.contract import Estimate, Points, time_where
from processing.outlook.precedence import in_turn
from processing.outlook.sources.guidance_times import GuidanceInput, Persistence, input_weights
from processing.outlook.sources.guidance_values import (
    NO_SUMS,
    GuidanceCells,
    WeightedSums,
    cell_size_km,
    edge_weight,
    read_sums,
)
from processing.outlook.time_weights import remembering

logger = logging.getLogger(__name__)

_Index = Array | slice


class _UnreadableError(Exception):
    def __init__(self, item: GuidanceInput) -> None:
        self.item = item


class GuidanceSource:
    """The finest grid speaks first, and coarser ones take up the weight that it leaves."""

    persistence: ClassVar[Persistence]

    def __init__(self, inputs: Sequence[GuidanceInput]) -> None:
        self.version = tuple((item.name, item.known_at_s) for item in inputs)
        self._inputs = inputs
        self._weights = remembering(partial(input_weights, self.persistence))

    def estimate(self, points: Points) -> Estimate | None:
        inputs = list(self._inputs) if all(points.shape) else []
        while True:
            try:
                return self._estimate(inputs, points)
            except _UnreadableError as error:
                logger.warning("%s is left out: %s", error.item.name, error.__cause__)
                inputs.remove(error.item)

    def _estimate(self, inputs: list[GuidanceInput], points: Points) -> Estimate | None:
        by_grid: dict[Grid, list[GuidanceInput]] = defaultdict(list)
        for item in inputs:
            by_grid[item.grid].append(item)
        total: WeightedSums | None = None
        cycle_s = np.full(1, np.nan)
        weights = {grid: self._weights(by_grid[grid], *points.times) for grid in sorted(by_grid, key=repr)}
        grids = [grid for grid in weights if weights[grid]]
        for grid, is_next in in_turn(grids, lambda grid: round(cell_size_km(grid), 1), weights.__getitem__):
            room = None if total is None else np.maximum(1 - total.weight, 0)
            if not is_next.all():
                room = is_next * (np.float32(1) if room is None else room)
            for item, places, sums in self._read_grid(grid, weights[grid], points, room):
                spoke = time_where(np.asarray(sums.weight.any(axis=0)), item.cycle_s)
                if isinstance(places, slice):
                    cycle_s, total = np.fmax(cycle_s, spoke), total + sums if total else sums
                else:
                    if len(cycle_s) == 1:
                        cycle_s = cycle_s.repeat(len(points.lat))
                    cycle_s[places] = np.fmax(cycle_s[places], spoke)
                    total = (total or NO_SUMS).plus_at(places, sums, points.shape)
        if not total or not total.weight.any():
            return None
        return total.estimate(np.broadcast_to(cycle_s, points.lat.shape))

    def _read_grid(
        self, grid: Grid, weights: Mapping[GuidanceInput, Floats], points: Points, room: Floats | None
    ) -> Iterator[tuple[GuidanceInput, _Index, WeightedSums]]:
        is_one_time = len(points.times[0]) == 1
        if room is not None and not room.any():
            return
        row, column = points.pixels_in(grid)
        edge = edge_weight(grid, row, column)
        cells = None
        for item, time_weight in weights.items():
            weight: Floats = edge * time_weight
            if not weight.any():
                continue
            if cells is None or not is_one_time:
                places = _index(edge > 0 if is_one_time else weight > 0)
                cells = GuidanceCells.at(grid, row[places], column[places])
                altitude_ft = _at(points.altitude_ft, places)
            weight = _at(weight, places) if room is None else _at(weight, places) * _at(room, places)
            try:
                sums = read_sums(item.open(), cells, altitude_ft, weight, points.asks_large_drops)
            except OSError as error:
                raise _UnreadableError(item) from error
            yield item, places, sums


def _index(is_chosen: Booleans) -> _Index:
    return slice(None) if is_chosen.all() else np.flatnonzero(is_chosen)


def _at(values: Floats, places: _Index) -> Floats:
    return values[..., places] if values.shape[-1] > 1 else values
