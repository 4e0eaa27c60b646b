"""Agreement with NOAA's CLAVR-x. docs/accuracy.md gives the figures, and the targets that are missed."""

import csv
import json
import subprocess
import sys

import pytest

from processing.options import Options
from processing.retrieval.api import retrieve_table

TABLE = "pixels/goes16-january-2019.csv"


def result_of(table):
    return "".join(retrieve_table(table, None, None, Options()))


@pytest.fixture(scope="module")
def result(shared):
    return result_of(shared / TABLE)


@pytest.fixture(scope="module")
def scores(shared, result, tmp_path_factory):
    path = tmp_path_factory.mktemp("scores") / "result.csv"
    path.write_text(result, newline="")
    scorer = shared.parent / "tools/score_pixels.py"
    return json.loads(subprocess.check_output([sys.executable, scorer, shared / TABLE, path]))


@pytest.mark.parametrize(
    ("name", "least"), [("day_mask", 0.90), ("night_mask", 0.85), ("day_phase", 0.93), ("night_phase", 0.92)]
)
def test_agreement(scores, name, least):
    assert scores[name] >= least


@pytest.mark.parametrize(
    ("name", "most"),
    [
        ("day_supercooled_false", 0.40),
        ("night_supercooled_false", 0.40),
        ("liquid_optical_depth_error", 0.15),
        ("liquid_radius_error_um", 1.5),
    ],
)
def test_errors(scores, name, most):
    assert scores[name] <= most


def test_more_supercooled_cloud_is_found_than_fixed_thresholds_find(scores):
    assert scores["day_supercooled_found"] > 0.51
    assert scores["night_supercooled_found"] > 0.41


def test_liquid_tops_are_closer_than_a_constant_is(scores):
    assert scores["liquid_top_error_hpa"] < 55


def test_a_rows_result_depends_on_neither_the_answers_nor_the_other_rows(shared, result, tmp_path):
    with (shared / TABLE).open() as file:
        rows = list(csv.DictReader(file))[::-7]
    with (tmp_path / "few.csv").open("w", newline="") as file:
        inputs = [name for name in rows[0] if not name.startswith("ref_") and name != "site"]
        table = csv.DictWriter(file, inputs, extrasaction="ignore")
        table.writeheader()
        table.writerows(rows)
    few, every = (
        list(csv.DictReader(text.splitlines())) for text in (result_of(tmp_path / "few.csv"), result)
    )
    assert [row["cloud_phase"] for row in few] == [row["cloud_phase"] for row in every[::-7]]
