import numpy as np
import pytest
from django.core.management import CommandError, call_command

from processing.clouds.multilayer.comparison import CLASSES, compare_methods


def test_the_papers_table_3_gives_the_papers_score():
    # Tenths of a percent of the pixels that MVI calls ML ice and SL ice, by CBM's class for them.
    counts = [303, 242, 20, 150, 59, 2]
    mvi, cbm = np.repeat([1, 1, 1, 0, 0, 0], counts), np.repeat([0, 1, 2, 0, 1, 2], counts)
    comparison = compare_methods(np.full(len(mvi), 4), ("mvi", mvi), ("cbm", cbm))
    assert comparison.agreement == pytest.approx(0.506, abs=0.002)
    assert comparison.counts[CLASSES.index("ML ice"), CLASSES.index("SL ice")] == 303


def test_liquid_tops_that_mvi_never_examines_do_not_count_as_agreement():
    phase, mvi, cbm = np.array([2, 2, 4]), np.array([0, 0, 1]), np.array([0, 0, 0])
    assert compare_methods(phase, ("mvi", mvi), ("cbm", cbm)).agreement == 0


def test_clear_pixels_are_tabulated_but_not_scored():
    nothing = np.full(2, np.nan)
    comparison = compare_methods(np.array([0, np.nan]), ("vbm", nothing), ("com", nothing))
    assert comparison.counts.sum() == comparison.counts[-1, -1] == 1
    assert "no pixel to score" in str(comparison)


def test_the_command_prints_the_table(shared, capsys):
    call_command("compare_multilayer", "vbm", "com", str(shared / "abi/california-day"))
    lines = capsys.readouterr().out.splitlines()
    assert lines[0].startswith("vbm (rows) against com (columns)")
    assert sum(int(line.split()[-1]) for line in lines[2:-1]) == pytest.approx(500 * 500, rel=0.01)


def test_the_command_refuses_mvi_without_microwaves():
    with pytest.raises(CommandError, match="--microwave") as refusal:
        call_command("compare_multilayer", "mvi", "com", "scene")
    assert refusal.value.returncode == 2
