"""Lanes of pixels that lie side by side in a flat float32 array, and so move in one instruction.

`first` is a multiple of the width. Spare lanes repeat the last pixel, as those of `lane_numbers` do.
"""

from processing.kernels.compiled import bare_kernel
from processing.kernels.lanes.operations import gather, lane_numbers, load, scatter, store
from processing.kernels.lanes.vectors import WIDTH, Floats


@bare_kernel
def read(array: Floats, first: int) -> float:
    if first + WIDTH <= len(array):
        return load(array, first // WIDTH)
    values: float = gather(array, lane_numbers(first, len(array)))
    return values


@bare_kernel
def write(array: Floats, first: int, values: float) -> None:
    if first + WIDTH <= len(array):
        store(array, first // WIDTH, values)
    else:
        scatter(array, lane_numbers(first, len(array)), values)
