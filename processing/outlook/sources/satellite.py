"""The satellite: what the newest images showed, moved with the cloud and spread as it ages."""

import logging
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from processing.core.arrays import Array, Booleans, Floats, float32, missing
from processing.core.geodesy import KM_PER_DEGREE
from processing.core.grid import Grid
from processing.outlook.analysis.fields import CHANCES, LEADS_MIN, MOTION_FIELDS, MOTION_STEP
from processing.outlook.contract import NO_WORD, Atmosphere, Estimate, Points, time_where
from processing.outlook.fading import fade, layer_shape, ramp
from processing.outlook.lattice import coarsened
from processing.outlook.mixing import mix
from processing.outlook.thresholds import ICE_CHANCE, MIN_WEIGHT
from processing.raster.cube_reader import Cells, Cube, CubeError
from processing.raster.extent import Box
from processing.raster.projection import pixel_of, pixels_inside, satellite_longitude

logger = logging.getLogger(__name__)

FULL_WEIGHT_S, MAX_LEAD_S = 15 * 60.0, 180 * 60.0
# A scan that starts within a minute is that minute's.
EARLY_S = 60.0
# With the model's wind for motion, or with none, the chance spreads as if the lead were this much longer.
WIND_LEAD_FACTOR, STILL_LEAD_FACTOR = 1.5, 3.0
# The wind is taken once in a square of this many cells of the lattice, which is finer than any model.
WIND_STEP = 4
# That would wipe out a small cloud in minutes, so its own chance takes this long to go.
UNMEASURED_FADE_S = 30 * 60.0
# The weight falls towards an image's edge, where it is just enough to answer, and to 0 soon after.
EDGE_FADE_PX, OUTSIDE_FADE_PX = 12.0, 5.0
EDGE_WEIGHT, OUTSIDE_WEIGHT = 1.1 * MIN_WEIGHT, 0.95 * MIN_WEIGHT
HIDDEN_FADE_FT = 500.0
# Within a layer that may be there, the weight grows between these chances of it.
SURE_FROM_CHANCES = (0.1, 0.4)
# Of two images of a place, one counts e times less for each of these by which it is older or farther.
OLDER_S, FARTHER_DEG, SWATH_DISTANCE_DEG = 420.0, 8.0, 60.0
MIN_SHARE = 0.01


@dataclass(frozen=True, eq=False)
class Image:
    time_s: float
    known_at_s: float
    grid: Grid
    bounds: Box
    # Its analysis and its motion. Opened only if it is used; raises OSError if they are lost.
    cubes: Callable[[], tuple[Cube, Cube | None]]
    # Is told when they prove to be damaged within, so that they can be made again.
    on_damage: Callable[[], None] | None = None


@dataclass(frozen=True, eq=False)
class _View:
    """Where the air over some places was, in one image."""

    image: Image
    analysis: Cube
    index: Array | slice
    cells: Cells
    spread_lead_min: Floats
    kept_share: Floats  # of the image's own chance, however it is spread
    weight: Floats
    is_covered: Array
    lead_s: Floats
    lon: Floats

    @property
    def log_preference(self) -> Floats:
        satellite_lon = satellite_longitude(self.image.grid)
        distance_deg = (
            SWATH_DISTANCE_DEG
            if satellite_lon is None
            else 180 - np.abs(np.abs(self.lon - satellite_lon) - 180)
        )
        return -self.lead_s / OLDER_S - float32(distance_deg) / FARTHER_DEG


class Satellite:
    def __init__(self, images: Sequence[Image], atmosphere: Atmosphere | None = None) -> None:
        self._atmosphere = atmosphere
        self._runs: dict[Grid, list[Image]] = defaultdict(list)
        for image in sorted(images, key=lambda image: -image.time_s):
            self._runs[image.grid].append(image)

    def estimate(self, points: Points) -> Estimate | None:
        views = list(self._views(points))
        parts = []
        for view, share in zip(views, _shares(views, len(points.lat)), strict=True):
            if share.any():
                try:
                    parts.append((view.index, share, _estimate(view, points.take(view.index))))
                except OSError as error:
                    _leave_out(view.image, error)
        return mix(parts, points.shape)

    def _views(self, points: Points) -> Iterator[_View]:
        """Of each grid, the newest image that was known at each place's time."""
        (lat, lon), (time_s, known_at_s) = points.axes, points.times
        box = Box(*map(float, (lon.min(), lat.min(), lon.max(), lat.max())))
        first_s, last_s, known_s = time_s.min(), time_s.max(), known_at_s.max()
        for run in self._runs.values():
            if not run[0].bounds.meets(Box(box.west - 0.3, box.south - 0.3, box.east + 0.3, box.north + 0.3)):
                continue
            is_open = np.ones(len(time_s), bool)
            for image in run:
                if image.time_s - EARLY_S >= last_s or image.known_at_s > known_s:
                    continue
                if image.time_s + MAX_LEAD_S <= first_s or not is_open.any():
                    break
                chosen = is_open & (time_s > image.time_s - EARLY_S) & (known_at_s >= image.known_at_s)
                chosen &= time_s < image.time_s + MAX_LEAD_S
                if chosen.any():
                    index = slice(None) if chosen.all() else np.flatnonzero(chosen)
                    try:
                        yield self._view(image, points.take(index), index)
                    except OSError as error:
                        _leave_out(image, error)
                    else:
                        is_open &= ~chosen

    def _view(self, image: Image, points: Points, index: Array | slice) -> _View:
        analysis, motion = image.cubes()
        grid, lead_s = image.grid, float32(np.maximum(points.times[0] - image.time_s, 0))
        row, column = map(_on_or_off_grid, points.pixels_in(grid))
        inside_px = pixels_inside(grid, row, column, EDGE_FADE_PX)
        is_covered, lead_min = inside_px >= 0, lead_s * np.float32(1 / 60)
        kept_share = np.zeros(1, np.float32)
        if lead_min.any():
            down, along, factor = self._motion(image, motion, points, row, column)
            row, column, lead_min = row - down * lead_min, column - along * lead_min, lead_min * factor
            kept_share = ramp(lead_s, UNMEASURED_FADE_S, 0) * (factor > 1)
            inside_px = np.minimum(inside_px, pixels_inside(grid, row, column, EDGE_FADE_PX))
        cells = Cells.holding(grid, row, column)
        coverage = analysis.map("weight", cells)
        return _View(
            image, analysis, index, cells, lead_min, kept_share,
            weight=coverage * (_edge_weight(inside_px) * fade(lead_s, MAX_LEAD_S, FULL_WEIGHT_S) ** 2),
            is_covered=is_covered & (coverage > 0),
            lead_s=lead_s, lon=points.lon,
        )  # fmt: skip

    def _motion(
        self, image: Image, motion: Cube | None, points: Points, row: Floats, column: Floats
    ) -> tuple[Floats, Floats, Floats]:
        """Rows and columns a minute, and how much faster than with measured motion the doubt grows."""
        down = along = missing(1)
        factor = np.ones(1, np.float32)
        if motion:
            cells = Cells.holding(motion.grid, row / MOTION_STEP, column / MOTION_STEP)
            down, along = (motion.map(name, cells) for name in MOTION_FIELDS)
        if self._atmosphere and (is_open := np.isnan(down)).any():
            wind = _wind(image, self._atmosphere, points)
            down, along, factor = _filled(is_open, (down, along, factor), (*wind, WIND_LEAD_FACTOR))
        if (is_open := np.isnan(down)).any():
            down, along, factor = _filled(is_open, (down, along, factor), (0, 0, STILL_LEAD_FACTOR))
        return down, along, factor


def _filled(is_open: Booleans, known: Sequence[Floats], others: Sequence[Floats | float]) -> list[Floats]:
    if is_open.all():
        return [float32(other) for other in others]
    return [np.where(is_open, float32(other), values) for values, other in zip(known, others, strict=True)]


def _wind(image: Image, atmosphere: Atmosphere, points: Points) -> tuple[Floats, Floats]:
    """Rows and columns a minute, at the cloud's top and the image's time."""
    squares, index = coarsened(points, WIND_STEP)
    row, column = map(_on_or_off_grid, squares.pixels_in(image.grid))
    analysis, cells = image.cubes()[0], Cells.holding(image.grid, row, column)
    # Where there is no ice at all, it is the cloud that hides which moves.
    top_ft = analysis.map("top_ft", cells)
    top_ft = np.where(top_ft > 0, top_ft, analysis.map("hidden_top_ft", cells))
    then_s = np.broadcast_to(image.time_s, row.shape)
    east, north = atmosphere.wind_m_s(replace(squares, time_s=then_s, altitude_ft=top_ft[None]))
    # Ten minutes' drift, so that float32 resolves it.
    degrees = np.float32(0.6 / KM_PER_DEGREE)
    lat = squares.lat + north[0] * degrees
    later = pixel_of(image.grid, lat, squares.lon + east[0] * degrees / np.cos(np.radians(squares.lat)))
    return ((later[0] - row) / 10)[index], ((later[1] - column) / 10)[index]


def _leave_out(image: Image, error: OSError) -> None:
    logger.error("An image is left out of the outlook: %s", error)
    if isinstance(error, CubeError) and image.on_damage:
        image.on_damage()


def _on_or_off_grid(index: Floats) -> Floats:
    """Beyond the limb is far off the grid."""
    return np.fmax(index, np.float32(-1e6)) if np.isnan(index.min()) else index


def _edge_weight(inside_px: Floats) -> Floats | float:
    if inside_px.min() >= EDGE_FADE_PX:
        return 1.0
    inside = EDGE_WEIGHT + (1 - EDGE_WEIGHT) * ramp(inside_px, 0, EDGE_FADE_PX)
    return np.where(inside_px < 0, OUTSIDE_WEIGHT * ramp(inside_px, -OUTSIDE_FADE_PX, 0), inside)


def _shares(views: Sequence[_View], count: int) -> list[Floats]:
    """How much each view counts at its places, beside the others. The best counts 1."""
    if len(views) == 1:
        return [np.ones(1, np.float32)]
    # The power lets a poorer image take over before a better one ends.
    scores = [view.log_preference + 6 * np.log(view.weight + np.float32(1e-9)) for view in views]
    best = np.full(count, -np.inf, np.float32)
    for view, score in zip(views, scores, strict=True):
        best[view.index] = np.maximum(best[view.index], score)
    shares = (np.exp(score - best[view.index]) for view, score in zip(views, scores, strict=True))
    return [
        ramp(share, MIN_SHARE, 1) * ((view.weight > 0) | view.is_covered)
        for view, share in zip(views, shares, strict=True)
    ]


def _estimate(view: _View, points: Points) -> Estimate:
    def read(name: str) -> Floats:
        return view.analysis.map(name, view.cells)

    lead_min, own = view.spread_lead_min, read(CHANCES[0])
    peak, weight_below = own, read("weight_below")
    if lead_min.any():
        peak = np.maximum(_spread_chance(read, lead_min), own * view.kept_share)
        weight_below += ramp(lead_min, 0, LEADS_MIN[3]) * (read("spread_weight_below") - weight_below)
    layer = (read(name) for name in ("base_ft", "top_ft", "doubt_below_ft", "doubt_above_ft"))
    shape = layer_shape(points.altitude_ft, *layer)
    chance = peak * shape
    if lead_min.any():
        # Spreading alone must not thin ice that was seen to nothing.
        np.maximum(chance, (own * shape).clip(0, 1.2 * ICE_CHANCE), out=chance)

    # Under the layer, the weight runs out before the chance does: ice gives way to unknown, not to none.
    in_layer = np.maximum(
        shape * shape * ramp(peak, *SURE_FROM_CHANCES),
        (1.5 * MIN_WEIGHT) * ramp(chance, 0.6 * ICE_CHANCE, 1.25 * ICE_CHANCE),
    )
    in_view = ramp(points.altitude_ft - read("hidden_top_ft"), 0, HIDDEN_FADE_FT)
    weight = np.maximum(np.maximum(in_view, weight_below), in_layer)
    weight *= view.weight
    large_drops: Floats = NO_WORD
    if points.asks_large_drops:
        large_drops = read("large_drops") * shape
        np.copyto(large_drops, 0, where=(chance < ICE_CHANCE) & (in_view == 1))
    return Estimate(
        weight=weight,
        chance=chance,
        severity=1 + (read("severity") - 1) * (2 * shape).clip(0, 1),
        severity_weight=read("severity_weight"),
        large_drops=large_drops,
        input_time_s=np.broadcast_to(time_where(view.is_covered, view.image.time_s), points.lat.shape),
    )


def _spread_chance(read: Callable[[str], Floats], lead_min: Floats) -> Floats:
    """Linear between the stored leads."""
    first = int(np.searchsorted(LEADS_MIN, lead_min.min(), side="right")) - 1
    chance = before = read(CHANCES[first])
    for name, (start_min, end_min) in zip(CHANCES[first + 1 :], pairwise(LEADS_MIN[first:]), strict=True):
        if lead_min.max() > start_min:
            after = read(name)
            chance, before = chance + (after - before) * ramp(lead_min, start_min, end_min), after
    return chance
