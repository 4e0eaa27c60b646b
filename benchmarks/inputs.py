"""The scenes that the benchmarks run on."""

import os
import sys
import tempfile
from pathlib import Path

_REPOSITORY = Path(__file__).resolve().parents[1]
# The folder of real files that the tests use too. It is not part of the project.
SHARED = Path(os.environ.get("RIMECAST_TEST_DATA", _REPOSITORY.parent / "shared/data")).parent
SAMPLE = _REPOSITORY / "webapp/ingest/sample"


def conus_day(minutes_earlier: int = 0) -> Path:
    """A folder with a day scene of CONUS size, made on first use."""
    from benchmarks.conus_scene import write_scene

    folder = _REPOSITORY / "build" / f"conus-day{f'-{minutes_earlier}-earlier' if minutes_earlier else ''}"
    if not folder.is_dir():
        if not (source := SHARED / "data/abi/california-day").is_dir():
            sys.exit(f"{source} is missing. Set RIMECAST_TEST_DATA, or name a scene's files.")
        folder.parent.mkdir(exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder.parent) as draft:
            Path(draft, "scene").mkdir()
            write_scene(source, Path(draft, "scene"), minutes_earlier)
            Path(draft, "scene").rename(folder)
    return folder
