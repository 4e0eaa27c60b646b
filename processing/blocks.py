"""Cuts a scene into flat blocks of pixels, and puts their layers back together.

Only the finished layers are held whole, as packed integers, so working memory does not follow the image.
"""

import math
import os
import threading
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from processing.arrays import Array, Floats, Integers, float32, missing
from processing.bands import Role
from processing.clouds.types import HistoryEvidence
from processing.compiled import kernel
from processing.layer_format import Layer
from processing.layers import LAYERS
from processing.pixels import Pixels
from processing.scene import Scene

BLOCK_PIXELS = 100_000
MOST_THREADS = 8
# Reflectance is divided by the sun's cosine, and means nothing below this.
_LEAST_SOLAR_COSINE = 0.01
# A low sun lights one side of each bump in a cloud top and shades the other, which the flat cloud of the
# tables would read as thick and thin. So reflectance moves by this share to the mean of the 3 x 3 around it.
RELIEF_SHARE_BY_SOLAR_ZENITH = (65.0, 80.0), (0.0, 0.5)
_EXCESS, _SPREAD = 0, 1


@dataclass(frozen=True, eq=False)
class Block:
    """The pixels of image[rows, columns] that lie on the Earth and were scanned."""

    rows: slice
    columns: slice
    kept: Integers | slice  # their places in the flattened cut
    row_numbers: Integers  # of each, in the whole image
    column_numbers: Integers
    pixels: Pixels

    def flattened(self, evidence: HistoryEvidence) -> HistoryEvidence:
        return HistoryEvidence(*(values.reshape(-1)[self.kept] for values in vars(evidence).values()))


def cut_block(scene: Scene, rows: slice, columns: slice = slice(None)) -> Block:
    geometry = scene.geometry(rows, columns)
    present = np.isfinite(geometry.lat + geometry.view_zenith + geometry.solar_zenith)
    if scene.unscanned is not None:
        present &= ~scene.unscanned[rows, columns]
    kept = slice(None) if present.all() else np.flatnonzero(present)

    def flat(values: Array) -> Array:
        return np.ascontiguousarray(values.reshape(-1)[kept])

    height, width = scene.grid.shape
    numbers = np.arange(height, dtype=np.int32)[rows], np.arange(width, dtype=np.int32)[columns]
    row_numbers, column_numbers = map(flat, np.meshgrid(*numbers, indexing="ij"))
    solar_zenith = flat(geometry.solar_zenith)
    solar_cosine = np.cos(np.radians(solar_zenith))
    solar_cosine[solar_cosine < _LEAST_SOLAR_COSINE] = np.nan
    measured = {role: flat(image[rows, columns]) for role, image in scene.images.items()}
    relief_share = float32(np.interp(solar_zenith, *RELIEF_SHARE_BY_SOLAR_ZENITH))
    in_relief = np.flatnonzero((relief_share > 0) & np.isfinite(solar_cosine))
    for role in (role for role in measured if role.is_reflectance):
        measured[role] = measured[role] / solar_cosine
        excess = _around(float32(scene.images[role]), row_numbers[in_relief], column_numbers[in_relief])[
            _EXCESS
        ]
        measured[role][in_relief] += excess * (relief_share / solar_cosine)[in_relief]
    window = scene.images.get(Role.BT_11)
    count = len(row_numbers)
    pixels = Pixels(
        channels=scene.channels,
        measured=measured,
        time_s=np.full(count, scene.identity.mid_time.timestamp()),
        lat=flat(geometry.lat),
        lon=flat(geometry.lon),
        solar_zenith=solar_zenith,
        solar_azimuth=flat(geometry.solar_azimuth),
        view_zenith=flat(geometry.view_zenith),
        view_azimuth=flat(geometry.view_azimuth),
        window_texture_k=missing(count)
        if window is None
        else _around(float32(window), row_numbers, column_numbers)[_SPREAD],
        flagged=np.zeros(count, np.bool_) if scene.flagged is None else flat(scene.flagged[rows, columns]),
        given={name: flat(image[rows, columns]) for name, image in scene.given.items()},
    )
    return Block(rows, columns, kept, row_numbers, column_numbers, pixels)


def map_blocks(
    scene: Scene,
    layers_of: Callable[[Block], Mapping[str, Array]],
    progress: Callable[[float], None] | None = None,
) -> dict[str, Array]:
    """Every layer of the scene, packed, from a function of blocks that is run on all cores."""
    height, width = scene.grid.shape
    rows_each = max(BLOCK_PIXELS // width, 1)
    canvas = _Canvas(height, width)

    def fill(first_row: int) -> None:
        block = cut_block(scene, slice(first_row, min(first_row + rows_each, height)))
        if len(block.pixels):
            canvas.paste(block, layers_of(block))

    starts = range(0, height, rows_each)
    pool = ThreadPoolExecutor(min(_usable_cores(), MOST_THREADS))
    try:
        for done, _ in enumerate(pool.map(fill, starts), 1):
            if progress:
                progress(done / len(starts))
    finally:
        pool.shutdown(cancel_futures=True)
    return canvas.finished()


class _Canvas:
    """A layer takes memory only once it has a value: half of them have none by night."""

    def __init__(self, height: int, width: int) -> None:
        self._shape = height, width
        self._layers: dict[str, Array] = {}
        self._lock = threading.Lock()

    def paste(self, block: Block, values_by_name: Mapping[str, Array]) -> None:
        for name, values in values_by_name.items():
            layer = LAYERS[name]
            if values.dtype.kind == "f" and np.isnan(values[0]) and np.isnan(values).all():
                continue
            with self._lock:
                if name not in self._layers:
                    self._layers[name] = self._blank(layer).copy()
            rows = self._layers[name][..., block.rows, :]
            rows.reshape(*rows.shape[:-2], -1)[..., block.kept] = layer.pack(values)

    def finished(self) -> dict[str, Array]:
        return {name: self._layers.get(name, self._blank(layer)) for name, layer in LAYERS.items()}

    def _blank(self, layer: Layer) -> Array:
        value = np.array(layer.fill if layer.outside is None else layer.outside, layer.dtype)
        return np.broadcast_to(value, (3, *self._shape) if layer.kind == "image" else self._shape)


def _usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@kernel
def _around(image: Floats, rows: Integers, columns: Integers) -> Floats:
    """Of the 3 x 3 pixels around each: how far their mean is above it, and their standard deviation."""
    found = np.empty((2, len(rows)), np.float32)
    for i in range(len(rows)):
        centre = image[rows[i], columns[i]]
        count = total = squares = 0.0
        for row in range(max(rows[i] - 1, 0), min(rows[i] + 2, image.shape[0])):
            for column in range(max(columns[i] - 1, 0), min(columns[i] + 2, image.shape[1])):
                difference = image[row, column] - centre
                if not math.isnan(difference):
                    count, total, squares = count + 1, total + difference, squares + difference**2
        found[_EXCESS, i] = total / count
        found[_SPREAD, i] = math.sqrt(abs(squares / count - (total / count) ** 2))
    return found
