"""The scenes that the benchmarks run on."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

_REPOSITORY = Path(__file__).resolve().parents[1]
# The folder of real files that the tests use too. It is not part of the project.
SHARED = Path(os.environ.get("RIMECAST_TEST_DATA", _REPOSITORY.parent / "shared/data")).parent
SAMPLE = _REPOSITORY / "webapp/ingest/sample"


def conus_day() -> Path:
    """A folder with a day scene of CONUS size, made on first use."""
    folder, maker = _REPOSITORY / "build/conus-day", SHARED / "tools/make_conus_scene.py"
    if not folder.is_dir():
        if not maker.is_file():
            sys.exit(f"{maker} is missing. Set RIMECAST_TEST_DATA, or name a scene's files.")
        folder.parent.mkdir(exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder.parent) as draft:
            subprocess.run([sys.executable, maker, Path(draft, "scene")], check=True)
            Path(draft, "scene").rename(folder)
    return folder
