import os
from pathlib import Path

import pytest

SHARED_DATA = Path(os.environ.get("RIMECAST_TEST_DATA", Path(__file__).resolve().parents[2] / "shared/data"))


@pytest.fixture(scope="session")
def shared():
    """The folder of real satellite, model and report files, which is not part of the project."""
    if not SHARED_DATA.is_dir():
        pytest.skip(f"needs the real data in {SHARED_DATA}; set RIMECAST_TEST_DATA to its folder")
    return SHARED_DATA
