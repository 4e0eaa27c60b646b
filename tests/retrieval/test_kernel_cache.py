import os

from processing.compiled import drop_stale_kernels


def test_a_change_to_any_of_the_science_drops_older_kernels_but_a_change_to_a_reader_does_not(tmp_path):
    ages = {"optics/axes.py": 200, "readers/abi.py": 400, "old.nbi": 100, "clouds/new.nbi": 300}
    for name, time_s in ages.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
        os.utime(tmp_path / name, (time_s, time_s))
    drop_stale_kernels(tmp_path)
    assert [path.name for path in tmp_path.rglob("*.nbi")] == ["new.nbi"]
