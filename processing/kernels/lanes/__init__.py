"""Eight pixels at a time in a kernel, in code that reads as if it were for one.

The compiler does not make vector code of a loop that reads tables or iterates. So a kernel takes its
pixels from `lane_numbers`, and whatever it gathers for them is one float32, int32 or flag in each lane.
Arithmetic, comparisons, `abs`, `min`, `max` and `math`'s sqrt, hypot, exp, log, cos, acos and isnan
work lane by lane. `if` does not: choose with `where`, and skip work with `any_lane`.

Most functions here take plain numbers too, so one formula serves both. Nothing checks an index.
"""

from processing.kernels.lanes import maths as _maths  # noqa: F401
from processing.kernels.lanes.operations import (
    any_lane,
    each,
    gather,
    gather_four,
    gather_two,
    lane_numbers,
    load,
    negated,
    scatter,
    store,
    where,
    whole,
)
from processing.kernels.lanes.stretches import read, write
from processing.kernels.lanes.vectors import WIDTH

__all__ = [
    "WIDTH", "any_lane", "each", "gather", "gather_four", "gather_two", "lane_numbers", "load", "negated",
    "read", "scatter", "store", "where", "whole", "write",
]  # fmt: skip
