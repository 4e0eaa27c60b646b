"""Cuts a scene into flat blocks of pixels, and puts their layers back together.

Only the finished layers are held whole, compressed, so working memory does not follow the image.
"""

import math
from collections.abc import Callable, Mapping
from contextlib import closing
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np

from processing.clouds.consistency import without_contradictions
from processing.clouds.types import HistoryEvidence
from processing.core.arrays import Array, Floats, Integers, float32, missing, radians
from processing.core.bands import Role
from processing.core.grid import Window
from processing.core.imagery import Imagery
from processing.core.pixels import Pixels
from processing.core.threads import in_threads
from processing.kernels.compiled import kernel
from processing.retrieval.packed_layers import WINDOW_STEP, PackedLayers

BLOCK_PIXELS = 2**17
# With fewer, cores stand idle while the last is done, so smaller ones serve better.
_ENOUGH_BLOCKS = 64
# Reflectance is divided by the sun's cosine, and means nothing below this.
_MIN_SOLAR_COSINE = 0.01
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


def cut_block(scene: Imagery, rows: slice, columns: slice = slice(None)) -> Block:
    geometry = scene.geometry(rows, columns)
    present = geometry.is_known
    if scene.unscanned is not None:
        present &= ~scene.unscanned[rows, columns]
    kept = slice(None) if present.all() else np.flatnonzero(present)

    def flat(values: Array) -> Array:
        return np.ascontiguousarray(values.reshape(-1)[kept])

    height, width = scene.grid.shape
    numbers = np.arange(height, dtype=np.int32)[rows], np.arange(width, dtype=np.int32)[columns]
    row_numbers, column_numbers = map(flat, np.meshgrid(*numbers, indexing="ij"))
    solar_zenith = flat(geometry.solar_zenith)
    measured = {role: flat(image[rows, columns]) for role, image in scene.images.items()}
    if any(role.is_reflectance for role in measured):
        measured |= _reflectances(scene, measured, solar_zenith, row_numbers, column_numbers)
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
        cloud_products={name: flat(image[rows, columns]) for name, image in scene.cloud_products.items()},
    )
    return Block(
        rows, columns, kept, row_numbers, column_numbers, without_contradictions(pixels.without_dead_bands())
    )


def _reflectances(
    scene: Imagery, measured: Mapping[Role, Floats], solar_zenith: Floats, rows: Integers, columns: Integers
) -> Mapping[Role, Floats]:
    solar_cosine = np.cos(radians(solar_zenith))
    solar_cosine[solar_cosine < _MIN_SOLAR_COSINE] = np.nan
    is_low = solar_zenith > RELIEF_SHARE_BY_SOLAR_ZENITH[0][0]
    low = np.flatnonzero(is_low & np.isfinite(solar_cosine))
    share = float32(np.interp(solar_zenith[low], *RELIEF_SHARE_BY_SOLAR_ZENITH)) / solar_cosine[low]
    reflectances = {role: values / solar_cosine for role, values in measured.items() if role.is_reflectance}
    for role, values in reflectances.items():
        values[low] += _around(float32(scene.images[role]), rows[low], columns[low])[_EXCESS] * share
    return reflectances


def map_blocks(
    scene: Imagery,
    window: Window,
    layers_of: Callable[[Block], Mapping[str, Array]],
    progress: Callable[[float], None] | None = None,
) -> PackedLayers:
    """Every layer of a window of the scene, from a function of blocks that is run on all cores."""
    rows, columns = window
    height, width = rows.stop - rows.start, columns.stop - columns.start
    layers = PackedLayers(height, width)

    def fill(part: Window) -> None:
        cut = (
            slice(whole.start + side.start, whole.start + side.stop)
            for whole, side in zip(window, part, strict=True)
        )
        block = cut_block(scene, *cut)
        if len(block.pixels):
            layers.paste(part, block.kept, layers_of(block))

    parts = _parts(height, width)
    with closing(in_threads(fill, parts)) as filled:
        for done, _ in enumerate(filled, 1):
            if progress:
                progress(done / len(parts))
    return layers


def _parts(height: int, width: int) -> list[Window]:
    """Row by row, as `PackedLayers` takes them, and of about `BLOCK_PIXELS` at most."""
    pixels = min(BLOCK_PIXELS, height * width // _ENOUGH_BLOCKS)
    across = _cuts(width, pixels // min(height, WINDOW_STEP))
    return list(product(_cuts(height, pixels // width), across))


def _cuts(length: int, longest: int) -> list[slice]:
    steps = math.ceil(length / WINDOW_STEP)
    count = math.ceil(steps / max(longest // WINDOW_STEP, 1))
    edges = (min(n * steps // count * WINDOW_STEP, length) for n in range(count + 1))
    return [slice(*ends) for ends in pairwise(edges)]


@kernel
def _around(image: Floats, rows: Integers, columns: Integers) -> Floats:
    """Of the 3 x 3 pixels around each: how far their mean is above it, and their standard deviation."""
    found = np.empty((2, len(rows)), np.float32)
    height, width = image.shape
    flat = image.reshape(-1)
    for i in range(len(rows)):
        top, left = rows[i] - 1, columns[i] - 1
        centre = flat[np.uintp(rows[i] * width + columns[i])]
        count = total = squares = 0.0
        for row in range(3):
            for column in range(3):
                if 0 <= top + row < height and 0 <= left + column < width:
                    difference = flat[np.uintp((top + row) * width + left + column)] - centre
                    if not math.isnan(difference):
                        count, total, squares = count + 1, total + difference, squares + difference**2
        found[_EXCESS, i] = total / count
        found[_SPREAD, i] = math.sqrt(abs(squares / count - (total / count) ** 2))
    return found
