import numpy as np
import pytest

from processing.kernels.lanes import WIDTH
from processing.optics import axes
from processing.optics.tables import DEPTH_COUNT, ICE, RADIUS_COUNT, WATER
from tests.lanes import over

RADIUS, DEPTH = np.mgrid[:RADIUS_COUNT, :DEPTH_COUNT].astype(np.float32)


def test_positions_and_values_are_inverses_inside_the_axes():
    assert axes.depth_position(0.25) == pytest.approx(2)
    assert axes.depth_at(axes.depth_position(13.0)) == pytest.approx(13)
    assert axes.radius_position(WATER, 8.0) == pytest.approx(4)
    assert axes.radius_at(ICE, axes.radius_position(ICE, 33.0)) == pytest.approx(33)


def test_values_beyond_an_axis_stop_at_its_end():
    assert [axes.depth_position(depth) for depth in (-1.0, 0.0, 1e9)] == [0, 0, DEPTH_COUNT - 1]
    assert axes.radius_at(ICE, 99.0) == pytest.approx(60)


def test_a_plane_is_inverted_along_optical_depth():
    plane = 2 * DEPTH - RADIUS
    assert axes.value_at(plane, 2.5, 7.25) == pytest.approx(12)
    assert axes.invert_depth(plane, 2.5, 12.0) == pytest.approx(7.25)


@pytest.mark.parametrize(("value", "position"), [(9.0, 0), (3.0, 0.5), (1.0, 2), (-9.0, 2)])
def test_a_falling_row_is_inverted_and_clamped(value, position):
    rows = np.repeat(np.float32([[4], [2], [1]]), WIDTH, axis=1)
    assert over(lambda sought: axes.invert_row(rows, 3, sought), [value]).tolist() == [position]


def test_no_value_in_a_lane_leads_outside_a_table():
    depths = np.float32([np.nan, -np.nan, np.inf, -np.inf, 3e38, -1, 0, 0.25])
    nodes = over(lambda depth: axes.cell_of(axes.depth_position(depth), DEPTH_COUNT)[0], depths)
    assert nodes.tolist() == [0, 0, DEPTH_COUNT - 2, 0, DEPTH_COUNT - 2, 0, 0, pytest.approx(1.5, abs=0.5)]
    values = over(lambda depth: axes.value_at(DEPTH, 0 * depth, axes.depth_position(depth)), depths)
    assert np.isnan(values[:2]).all()


def test_missing_values_stay_missing():
    assert np.isnan(axes.depth_position(np.nan))
    assert np.isnan(axes.value_at(DEPTH, np.nan, 1.0))
    assert np.isnan(axes.invert_depth(DEPTH, 1.0, np.nan))
