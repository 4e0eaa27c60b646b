import numpy as np
from numba import njit

from processing.kernels.compiled import _OPTIONS, bare_kernel
from processing.kernels.lanes import WIDTH, gather, lane_numbers, scatter


def over(formula, values):
    """The formula's results for 1-D values, a lane each."""
    formula = bare_kernel(formula)

    @njit(**_OPTIONS)
    def run(out, values):
        for first in range(0, len(values), WIDTH):
            at = lane_numbers(first, len(values))
            scatter(out, at, formula(gather(values, at)))

    padded = np.full(len(values) + WIDTH, -7, np.float32)
    run(padded, np.asarray(values))
    assert (padded[len(values) :] == -7).all(), "spare lanes wrote past the end"
    return padded[: len(values)]
