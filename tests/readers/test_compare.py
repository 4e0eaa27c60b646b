from dataclasses import replace

import numpy as np
import pytest

from processing.errors import InputError
from processing.raster.netcdf import to_dataset
from processing.retrieval.compare import class_scores, compare, value_scores
from tests.factories import geostationary_grid, make_product

GRID = geostationary_grid()


def test_class_scores_of_a_table_worked_by_hand():
    reference = np.repeat([1.0, 1, 0, 0, 1], [20, 5, 10, 15, 50])
    values = np.repeat([1.0, 0, 1, 0, np.nan], [20, 5, 10, 15, 50])
    scores = class_scores(values, reference)
    assert scores.pop("counts") == {"0": {"0": 15, "1": 10}, "1": {"0": 5, "1": 20}}
    assert scores == pytest.approx({"pixels": 50, "coverage": 0.5, "agreement": 0.7, "kappa": 0.4})


def test_value_scores_of_a_series_worked_by_hand():
    scores = value_scores(np.array([2.0, 6, 4, np.nan]), np.array([1.0, 2, 3, 4]))
    expected = {"pixels": 3, "coverage": 0.75, "bias": 2, "median_absolute_difference": 1}
    assert scores == pytest.approx(
        expected | {"rms_difference": 6**0.5, "rank_correlation": 0.5, "median_ratio": 2}
    )


def test_no_data_is_not_agreement_and_constants_have_no_correlation():
    result = to_dataset(make_product(icing_threat=-9, optical_depth=4))
    scores = compare(result, result)
    assert scores["icing_threat"] == {"pixels": 0, "coverage": None}
    assert scores["optical_depth"]["rank_correlation"] is None


def test_a_cut_is_scored_against_the_whole_on_the_pixels_they_share():
    mask = np.random.default_rng(0).integers(0, 2, GRID.shape)
    window = slice(5, 50), slice(11, 60)
    cut = make_product(grid=GRID.cut(window), cloud_mask=mask[window])
    scores = compare(to_dataset(cut), to_dataset(make_product(cloud_mask=mask)))["cloud_mask"]
    assert (scores["pixels"], scores["agreement"], scores["boxes_correct"]) == (45 * 49, 1, 1)
    assert (scores["cloud_found"], scores["cloud_false"]) == (1, 0)


@pytest.mark.parametrize(
    ("other", "cause"),
    [
        (geostationary_grid(lat=20), "share no pixel"),
        (replace(GRID, x_step=GRID.x_step * 2), "pixel sizes differ"),
        (replace(GRID, crs=GRID.crs.replace("-75.0", "-137.0")), "km apart"),
    ],
)
def test_results_on_different_grids_are_refused(other, cause):
    with pytest.raises(InputError, match=cause):
        compare(to_dataset(make_product()), to_dataset(make_product(grid=other)))
