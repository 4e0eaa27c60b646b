"""Each limit lies just beyond the figure in docs/accuracy.md. Move both when the retrieval improves."""

import csv

import pytest

from tools import score_accuracy
from tools.score_accuracy import PIXEL_TABLE, retrieved_rows


@pytest.fixture(scope="module")
def rows(shared):
    return retrieved_rows(shared / PIXEL_TABLE)


@pytest.fixture(scope="module")
def scores(shared, rows):
    return score_accuracy.all_scores(shared, rows)


@pytest.mark.parametrize(
    ("name", "floor"),
    [
        ("day_mask", 0.915),
        ("night_mask", 0.90),
        ("day_phase", 0.93),
        ("night_phase", 0.925),
        ("day_supercooled_found", 0.56),
        ("night_supercooled_found", 0.52),
        ("sunny_clear", 0.96),
        ("station_clear", 0.96),
        ("station_overcast", 0.95),
        ("station_base_count", 53),
    ],
)
def test_agreement(scores, name, floor):
    assert scores[name] >= floor


@pytest.mark.parametrize(
    ("name", "ceiling"),
    [
        ("day_supercooled_false", 0.35),
        ("night_supercooled_false", 0.345),
        ("liquid_optical_depth_error", 0.11),
        ("liquid_radius_error_um", 1.3),
        ("liquid_top_error_hpa", 46),
        ("sunny_supercooled_count", 1),
        ("station_base_error_m", 480),
        ("station_base_bias_m", 320),
    ],
)
def test_errors(scores, name, ceiling):
    assert abs(scores[name]) <= ceiling


def test_a_row_with_no_answer_counts_against_the_product(rows):
    cloud = rows[rows.ours == "supercooled"]
    scores = score_accuracy.table_scores(cloud.assign(ours=None, top_pressure=float("nan")))
    assert (scores["day_mask"], scores["night_supercooled_found"]) == (0, 0)
    assert scores["liquid_top_error_hpa"] == float("inf")


def test_a_rows_result_depends_on_neither_the_answers_nor_the_other_rows(shared, rows, tmp_path):
    with (shared / PIXEL_TABLE).open() as file:
        few = list(csv.DictReader(file))[::-7]
    with (tmp_path / "few.csv").open("w", newline="") as file:
        inputs = [name for name in few[0] if not name.startswith("ref_") and name != "site"]
        table = csv.DictWriter(file, inputs, extrasaction="ignore")
        table.writeheader()
        table.writerows(few)
    assert (
        score_accuracy.retrieved(tmp_path / "few.csv").cloud_phase.tolist() == rows.cloud_phase[::-7].tolist()
    )
