import numpy as np
import pytest

from processing.retrieval.box_scores import score_boxes

# Five boxes of 40 km along the equator, of 10 x 10 pixels each.
PIXEL_DEG = 4 / 111.195
LAT, LON = (np.mgrid[:10, :50] + 0.5) * PIXEL_DEG


def covered(*tenths):
    return (np.arange(10)[:, None] < np.repeat(tenths, 10)).astype(float)


def test_a_box_is_wrong_from_three_tenths_of_cover():
    scores = score_boxes(covered(5, 7, 8, 2, 10), covered(5, 5, 5, 5, 0), LAT, LON)
    assert (scores.boxes, scores.correct, scores.over, scores.under) == (5, 0.4, 0.4, 0.2)


def test_where_the_cloud_lies_inside_a_box_does_not_matter():
    half = covered(5, 5, 5, 5, 5)
    assert score_boxes(half, 1 - half, LAT, LON).correct == 1


def test_a_box_that_is_mostly_missing_is_left_out():
    mask = covered(10, 0, 0, 0, 0)
    mask[:, :8] = np.nan
    scores = score_boxes(mask, covered(0, 0, 0, 0, 0), LAT, LON)
    assert (scores.boxes, scores.correct) == (4, 1)
    assert score_boxes(mask * np.nan, mask, LAT, LON).boxes == 0


def test_boxes_keep_their_size_far_north_and_across_180_degrees():
    lat, lon = np.meshgrid(np.linspace(57, 63, 300), np.linspace(174, 186, 300))
    clear = np.zeros_like(lat)
    assert score_boxes(clear, clear, lat, (lon + 180) % 360 - 180).boxes == pytest.approx(
        (667 / 40) ** 2, rel=0.08
    )
