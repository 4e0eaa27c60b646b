import numpy as np
import pytest
from numba import njit

from processing.vector_maths import exp32, log32


def test_they_match_numpy():
    both = njit(lambda power, value: (exp32(power), log32(value)))
    for power in np.linspace(-30, 30, 601, dtype=np.float32):
        value = np.exp(power)
        assert both(power, value) == (pytest.approx(value, rel=1e-5), pytest.approx(power, abs=1e-5))
