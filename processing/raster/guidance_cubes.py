"""One time of NOAA's icing guidance as a cube."""

from collections.abc import Iterator

import numpy as np

from processing.core.arrays import Array
from processing.errors import InputError
from processing.nwp.guidance import GuidanceField, GuidanceStep
from processing.raster.cubes import CubeField, encode_cube

# The probability comes first, because its mask is the ground for all three.
_STORED = (
    ("chance", GuidanceField.PROBABILITY, 0.005),
    ("severity", GuidanceField.SEVERITY, 1.0),
    ("large_drops", GuidanceField.LARGE_DROPS, 0.01),
)
# A tile needs one or two levels, and a route all of them.
_CHUNK_LEVELS = 4


def encode_guidance(step: GuidanceStep) -> bytes:
    return encode_cube(step.grid, _packed_fields(step))


def _packed_fields(step: GuidanceStep) -> Iterator[tuple[str, CubeField, Array]]:
    packed = np.empty((len(step.levels_ft), *step.grid.shape), np.uint8)
    is_ground = None
    for name, field, scale in _STORED:
        form = CubeField(scale, levels_ft=step.levels_ft, chunk_levels=_CHUNK_LEVELS)
        for level, level_ft in enumerate(step.levels_ft):
            packed[level] = form.pack(step.read(field, level_ft))
        if is_ground is None:
            is_ground = packed == form.fill
            if is_ground.all():
                raise InputError(f"{step.path}: the {field} has no value anywhere")
        np.copyto(packed, form.fill, where=is_ground)
        yield name, form, packed
