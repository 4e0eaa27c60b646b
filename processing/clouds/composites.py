"""What a place looks like when it is clear, learnt from 20 days of images at one hour (Haines et al. 2004).

An extreme cannot be un-learnt, so a running composite could never forget its oldest day. Each day's image
is therefore kept as a small `Snapshot`, and the composites are the extremes over the snapshots of the window.
"""

import math
from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace
from functools import partial

import numpy as np

from processing.core.archives import read_archive, write_archive
from processing.core.arrays import Array, Floats, missing, radians
from processing.core.bands import Role
from processing.core.grid import Grid
from processing.core.imagery import Imagery
from processing.core.pixels import DAY_MAX_SOLAR_ZENITH
from processing.core.threads import in_threads

WINDOW_DAYS = 20
CELL_KM = 4.0  # the paper's pixel
MAX_CELLS = 2_000_000  # a full disk gets cells of 8 km
# The darkest clear day may be a cloud's shadow, so with this many the second darkest is taken.
CLEAR_DAYS_TO_SKIP_DARKEST = 3
SNAPSHOT_VERSION = 1
_STRIP_ROWS = 64
_NO_VALUE = 255


@dataclass(frozen=True)
class _ByteScale:
    lowest: float
    step: float

    def pack(self, values: Floats) -> Array:
        steps = np.clip(np.rint((values - self.lowest) / self.step), 0, _NO_VALUE - 1)
        return np.asarray(np.fmin(steps, _NO_VALUE), np.uint8)

    def unpack(self, packed: Array) -> Floats:
        table = (self.lowest + self.step * np.arange(_NO_VALUE + 1)).astype(np.float32)
        table[_NO_VALUE] = np.nan
        return np.asarray(table[packed])


_DIFFERENCE = _ByteScale(-50.0, 0.25)
_WINDOW = _ByteScale(210.0, 0.5)
_REFLECTANCE = _ByteScale(0.0, 0.004)
_ZERO_DIFFERENCE = round(-_DIFFERENCE.lowest / _DIFFERENCE.step)


@dataclass(frozen=True, eq=False)
class Snapshot:
    """One image's part in the composites, a byte for each value."""

    grid: Grid
    difference: Array  # 11 - 3.9 um
    window: Array
    clear_reflectance: Array

    def to_bytes(self) -> bytes:
        planes = {name: plane for name, plane in vars(self).items() if name != "grid"}
        return write_archive(SNAPSHOT_VERSION, {"grid": asdict(self.grid)}, planes)

    @classmethod
    def from_bytes(cls, content: bytes) -> "Snapshot":
        header, planes = read_archive(content, SNAPSHOT_VERSION)
        return cls(Grid(**header["grid"]), **planes)


@dataclass(frozen=True, eq=False)
class Composites:
    """[row, column] on `grid`, NaN where no day gave a value."""

    grid: Grid
    days: Array  # how many days gave both infrared bands
    least_positive_k: Floats  # of 11 - 3.9 um
    least_negative_k: Floats
    warmest_window_k: Floats
    clear_reflectance: Floats


def composite_grid(grid: Grid) -> Grid:
    """The grid of whole blocks of a geostationary image's pixels on which its composites are kept."""
    side = max(
        round(CELL_KM * 1000 / abs(grid.x_step)), math.ceil(math.sqrt(math.prod(grid.shape) / MAX_CELLS))
    )
    return replace(
        grid,
        x_step=grid.x_step * side,
        y_step=grid.y_step * side,
        rows=math.ceil(grid.rows / side),
        columns=math.ceil(grid.columns / side),
    )


def take_snapshot(scene: Imagery, cloud_mask: Array) -> Snapshot:
    """Each cell keeps its most cloud-like pixel, so that a coast's colder side never passes for cloud."""
    if not isinstance(scene.grid, Grid):
        raise TypeError("a swath never sees the same pixels twice, so it has no composites of its own")
    grid = composite_grid(scene.grid)
    side = round(grid.x_step / scene.grid.x_step)
    strips = (
        slice(top, top + side * _STRIP_ROWS) for top in range(0, scene.grid.shape[0], side * _STRIP_ROWS)
    )
    planes = zip(*in_threads(partial(_cells, scene, cloud_mask, side), strips), strict=True)
    return Snapshot(grid, *map(np.concatenate, planes))


def _cells(scene: Imagery, cloud_mask: Array, side: int, rows: slice) -> tuple[Array, Array, Array]:
    """A snapshot's planes for some rows of the image."""
    window_k = _trusted(scene, Role.BT_11, rows)
    difference_k = window_k - _trusted(scene, Role.BT_3_9, rows)
    highest, lowest = _reduce(np.fmax, difference_k, side), _reduce(np.fmin, difference_k, side)

    reflectance = missing(highest.shape)
    if Role.REFL_0_64 in scene.images:
        # A cell with any cloud in it has no clear reflectance, and NaN spreads through the sum.
        clear = np.where(cloud_mask[rows] == 0, _trusted(scene, Role.REFL_0_64, rows), np.float32(np.nan))
        solar_zenith = scene.geometry(slice(rows.start, rows.stop, side), slice(0, None, side)).solar_zenith
        sunlight = np.where(solar_zenith < DAY_MAX_SOLAR_ZENITH, np.cos(radians(solar_zenith)), np.nan)
        reflectance = _reduce(np.add, clear, side) / side**2 / sunlight
    return (
        _DIFFERENCE.pack(np.where(highest > -lowest, highest, lowest)),
        _WINDOW.pack(_reduce(np.fmin, window_k, side)),
        _REFLECTANCE.pack(reflectance),
    )


def compose(snapshots: Iterable[Snapshot]) -> Composites | None:
    """The composites of snapshots on one grid, one for each day, in any order. None if there are none."""
    extremes = None
    for snapshot in snapshots:
        extremes = extremes or _Extremes(snapshot.grid)
        extremes.add(snapshot)
    return extremes.composites() if extremes else None


class _Extremes:
    """Running minima of bytes. No value is the largest byte, so it loses to any real one."""

    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self._days, self._clear_days = np.zeros((2, *grid.shape), np.uint8)
        self._above_zero, self._below_zero, self._coolness, self._darkest, self._second_darkest = np.full(
            (5, *grid.shape), _NO_VALUE, np.uint8
        )

    def add(self, snapshot: Snapshot) -> None:
        difference, reflectance = snapshot.difference, snapshot.clear_reflectance
        self._days += difference != _NO_VALUE
        np.minimum(self._above_zero, difference, out=self._above_zero, where=difference >= _ZERO_DIFFERENCE)
        np.minimum(
            self._below_zero, _mirror(difference), out=self._below_zero, where=difference <= _ZERO_DIFFERENCE
        )
        np.minimum(self._coolness, _mirror(snapshot.window), out=self._coolness)
        self._clear_days += reflectance != _NO_VALUE
        np.minimum(self._second_darkest, np.maximum(self._darkest, reflectance), out=self._second_darkest)
        np.minimum(self._darkest, reflectance, out=self._darkest)

    def composites(self) -> Composites:
        enough = self._clear_days >= CLEAR_DAYS_TO_SKIP_DARKEST
        return Composites(
            self._grid,
            self._days,
            _DIFFERENCE.unpack(self._above_zero),
            _DIFFERENCE.unpack(_mirror(self._below_zero)),
            _WINDOW.unpack(_mirror(self._coolness)),
            _REFLECTANCE.unpack(np.where(enough, self._second_darkest, self._darkest)),
        )


def _mirror(packed: Array) -> Array:
    """Reverses the order of the values. No value wraps round to itself."""
    return np.asarray(np.uint8(_NO_VALUE - 1) - packed)


def _trusted(scene: Imagery, role: Role, rows: slice) -> Floats:
    """A composite keeps extremes for 20 days, so one doubtful value would do lasting harm."""
    if role not in scene.images:
        return missing((len(range(scene.grid.shape[0])[rows]), scene.grid.shape[1]))
    image = scene.images[role][rows]
    return image if scene.flagged is None else np.where(scene.flagged[rows], np.float32(np.nan), image)


def _reduce(operation: np.ufunc, image: Floats, side: int) -> Floats:
    """One value for each block of pixels; the last row and column are repeated to fill their blocks."""
    if any(padding := [-length % side for length in image.shape]):
        image = np.pad(image, [(0, length) for length in padding], mode="edge")
    parts = [image[row::side, column::side] for row in range(side) for column in range(side)]
    result = parts[0].copy()
    for part in parts[1:]:
        operation(result, part, out=result)
    return result
