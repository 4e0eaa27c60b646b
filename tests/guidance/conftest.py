from datetime import UTC, datetime

import numpy as np
import pytest

from processing.outlook.contract import Points
from tests.guidance.writer import grid_around, write_guidance
from webapp.ingest.files import ingest

CYCLE = datetime(2026, 12, 1, 12, tzinfo=UTC)
PLACE = (42.0, -88.0)
SMALL = grid_around(*PLACE, size=20)
FEW_LEVELS_FT = (500, 1000, 1500, 2000)


def points(time, altitude_ft=1000, lat=PLACE[0], lon=PLACE[1], known_at=None):
    """Times are datetimes or arrays of seconds. A list of altitudes is shared by all places."""
    seconds = [
        t.timestamp() if isinstance(t, datetime) else np.inf if t is None else t for t in (time, known_at)
    ]
    places = [np.ravel(values).astype(float) for values in np.broadcast_arrays(lat, lon, *seconds)]
    altitude_ft = np.asarray(altitude_ft, np.float32)
    return Points(*places, altitude_ft if altitude_ft.ndim == 2 else altitude_ft.reshape(-1, 1))


@pytest.fixture
def add(db, tmp_path):
    """Writes a file under a name that says nothing, and ingests it."""

    def add(weather, cycle=CYCLE, step_h=0, grid=SMALL, levels_ft=FEW_LEVELS_FT, **options):
        path = write_guidance(
            tmp_path / "download", cycle, step_h, weather, grid, levels_ft=levels_ft, **options
        )
        return " ".join(ingest([path]))

    return add
