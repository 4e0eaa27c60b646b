"""The few pixels of a scene at which columns of air are computed. The rest lie between them."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from processing.core.arrays import Floats, Integers, float32
from processing.core.imagery import Geometry, Imagery
from processing.errors import InputError
from processing.kernels.compiled import kernel

# About 30 km for ABI, which is as fine as the weather models that feed it. Large images are coarser.
FINEST_STEP, MAX_NODES = 16, 24_000


@dataclass(frozen=True, eq=False)
class Lattice:
    step: int  # in pixels
    shape: tuple[int, int]
    nodes: Geometry  # flat and finite: a node off the Earth copies the nearest that is on it

    def between_nodes(self, rows: Integers, columns: Integers) -> tuple[Integers, Floats]:
        """The four nodes around each pixel, and their weights."""
        return _bilinear(rows, columns, self.step, *self.shape)

    def smoothed(self, per_node: Floats, width_in_nodes: float) -> Floats:
        smooth = ndimage.gaussian_filter(
            float32(per_node).reshape(self.shape), width_in_nodes, mode="nearest"
        )
        return float32(smooth.ravel())


def lattice_of(scene: Imagery) -> Lattice:
    step = max(FINEST_STEP, math.ceil(math.sqrt(math.prod(scene.grid.shape) / MAX_NODES)))
    while step:
        geometry = scene.geometry(slice(0, None, step), slice(0, None, step))
        absent = ~geometry.is_known
        if not absent.all():
            nearest = tuple(
                ndimage.distance_transform_edt(absent, return_distances=False, return_indices=True)
            )
            nodes = Geometry(**{name: values[nearest].ravel() for name, values in vars(geometry).items()})
            return Lattice(step, absent.shape, nodes)
        step //= 2  # a sliver of the Earth can fall between the nodes
    raise InputError(f"{', '.join(scene.input_names)}: no pixel of the scene lies on the Earth")


@kernel
def _bilinear(
    rows: Integers, columns: Integers, step: int, height: int, width: int
) -> tuple[Integers, Floats]:
    corners, weights = np.empty((len(rows), 4), np.int32), np.empty((len(rows), 4), np.float32)
    for i in range(len(rows)):
        y, x = rows[i] / step, columns[i] / step
        top, left = int(y), int(x)
        for corner in range(4):
            down, right = corner // 2, corner % 2
            corners[i, corner] = min(top + down, height - 1) * width + min(left + right, width - 1)
            weights[i, corner] = (1 - abs(y - top - down)) * (1 - abs(x - left - right))
    return corners, weights
