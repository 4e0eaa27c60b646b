import os
import subprocess
import sys

from processing.kernels.cache import drop_stale_kernels


def test_a_change_to_any_of_the_science_drops_older_kernels_but_a_change_to_a_reader_does_not(tmp_path):
    ages = {"optics/axes.py": 200, "readers/abi.py": 400, "old.nbi": 100, "clouds/new.nbi": 300}
    for name, time_s in ages.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
        os.utime(tmp_path / name, (time_s, time_s))
    drop_stale_kernels(tmp_path)
    assert [path.name for path in tmp_path.rglob("*.nbi")] == ["new.nbi"]


def test_kernels_in_a_cache_folder_of_the_users_choice_go_too_but_not_other_programs(tmp_path):
    kernel = "import numba\n@numba.njit(cache=True)\ndef one():\n    return 1\none()\n"
    ours, theirs, cache = tmp_path / "science/optics/ours.py", tmp_path / "theirs.py", tmp_path / "cache"
    ours.parent.mkdir(parents=True)
    for path in (ours, theirs):
        path.write_text(kernel)
        subprocess.run([sys.executable, path], env=os.environ | {"NUMBA_CACHE_DIR": str(cache)}, check=True)
    assert len(list(cache.rglob("*.nbi"))) == 2
    (ours.parent / "constants.py").touch()
    drop_stale_kernels(tmp_path / "science", str(cache))
    assert [path.name.split(".")[0] for path in cache.rglob("*.nbi")] == ["theirs"]
