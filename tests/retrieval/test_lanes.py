import math

import numpy as np
import pytest
from numba import njit
from numba.core.errors import TypingError

from processing.kernels.lanes import (
    WIDTH,
    any_lane,
    each,
    gather,
    gather_four,
    gather_two,
    negated,
    read,
    where,
    whole,
    write,
)
from tests.lanes import over


@pytest.mark.parametrize(
    ("formula", "expected", "values", "error"),
    [
        (lambda x: math.exp(x), np.exp, np.linspace(-30, 30, 603), {"rel": 3e-6}),
        (lambda x: math.log(x), np.log, np.geomspace(1e-20, 1e20, 603), {"rel": 1e-6, "abs": 1e-6}),
        (lambda x: math.cos(x), np.cos, np.linspace(-3.1415, 3.1415, 603), {"abs": 5e-7}),
        (lambda x: math.acos(x), np.arccos, np.linspace(-1, 1, 603), {"abs": 1e-6}),
        (lambda x: math.sqrt(abs(-x)), lambda x: np.sqrt(np.abs(x)), np.linspace(-4, 9, 5), {"rel": 1e-6}),
        (lambda x: (2 - x) * x / 3 + 1, lambda x: (2 - x) * x / 3 + 1, np.linspace(-4, 9, 11), {"abs": 1e-5}),
        (lambda x: min(max(x, 0), 2.5), lambda x: np.clip(x, 0, 2.5), np.linspace(-4, 9, 27), {"abs": 0}),
    ],
)
def test_formulas_match_numpy_and_keep_nan(formula, expected, values, error):
    values = np.append(values, np.nan).astype(np.float32)
    assert over(formula, values) == pytest.approx(expected(values.astype(float)), nan_ok=True, **error)


def test_lanes_choose_for_themselves():
    def formula(x):
        inside = (x > 0) & negated(x >= 3) | math.isnan(x)
        return where(inside, 100, whole(x) * 2)

    assert over(formula, [-1.5, 0, 0.5, 2.9, 3, 7.9, np.nan]).tolist() == [-2, 0, 100, 100, 6, 14, 100]


def test_a_loop_runs_until_its_slowest_lane_is_done():
    def halvings(x):
        count = each(0)
        while any_lane(x > 1):
            count, x = count + (x > 1), x / 2
        return count

    assert over(halvings, [1.0, 2, 1024, 5, 0, 8, 9, 3, 16]).tolist() == [0, 1, 10, 3, 0, 3, 4, 2, 4]


@pytest.mark.parametrize("dtype", [np.uint8, np.int32, np.int64])
def test_each_lane_gathers_its_own_neighbours(dtype):
    table, places = np.arange(40, dtype=np.float32) ** 2, np.array([30, 0, 7, 7, 21, 2, 13, 5, 11], dtype)

    def weighed(at):
        (a, b, c, d), (e, f) = gather_four(table, at), gather_two(table, at, 5)
        return a + 2 * b + 4 * c + 8 * d + 16 * e + 32 * f + 64 * gather(table, at, 1)

    expected = table[places[:, None] + [0, 1, 2, 3, 5, 6, 1]] @ 2 ** np.arange(7)
    assert over(weighed, places).tolist() == expected.tolist()
    assert njit(weighed)(7) == weighed(7) == expected[2]


@pytest.mark.parametrize("count", [1, WIDTH, 2 * WIDTH + 3])
def test_a_stretch_of_any_length_is_read_and_written(count):
    @njit
    def double(out, values):
        for first in range(0, len(values), WIDTH):
            write(out, first, 2 * read(values, first))

    padded = np.full(count + WIDTH, -7, np.float32)
    double(padded[:count], np.arange(count, dtype=np.float32))
    assert padded.tolist() == [*range(0, 2 * count, 2), *[-7] * WIDTH]


def test_an_array_with_gaps_is_refused():
    with pytest.raises(TypingError, match="contiguous"):
        over(lambda x: x, np.arange(20.0)[::2])
