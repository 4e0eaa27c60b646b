"""Made-up skies over Illinois, stored as the product stores them."""

from datetime import timedelta

import numpy as np
import pytest
from pyproj import Proj
from scipy import ndimage

from processing.outlook.contract import Points
from tests.factories import NOON, geostationary_grid, make_product
from tests.guidance.writer import grid_around, uniform, write_guidance
from tests.weather.made_up import model_of
from webapp.ancillary import cube_store
from webapp.ingest.files import ingest
from webapp.outlook.finding import outlook_for
from webapp.scenes.publishing import publish

LAT, LON = 41.0, -88.0
GRID = geostationary_grid(LAT, LON, 96, 96)
# In the ICAO atmosphere it is -5 C at the deck's top.
DECK_TOP_M, DECK_FT = 3050, 9500
CLEAR = {
    "cloud_phase": 0,
    "icing_threat": 0,
    "blended_threat": 0,
    "blended_source": 0,
    "freezing_level": 2300,
}
DECK = CLEAR | {
    **{"cloud_phase": 2, "icing_threat": 4, "blended_threat": 4, "icing_probability": 0.7, "large_drops": 0},
    **{"optical_depth": 20, "cloud_temperature": 268.65, "top_height": DECK_TOP_M, "unseen_top": 3550},
    **{"icing_top": DECK_TOP_M, "icing_base": 2300, "height_uncertainty": 400},
}
NIGHT_DECK = DECK | {
    "icing_threat": 6,
    "blended_threat": 6,
    "icing_probability": np.nan,
    "large_drops": np.nan,
}
THICK_ICE = CLEAR | {
    **{"cloud_phase": 4, "icing_threat": 1, "blended_threat": 1, "optical_depth": 30},
    **{"top_height": 9000, "unseen_top": 8500},
}
BAD = {"icing_threat": -7, "blended_threat": -7}


@pytest.fixture(autouse=True)
def _database(db):
    """Nearly every test here stores something."""


def at_minute(minutes):
    return NOON + timedelta(minutes=minutes)


def sky(base, *patches, time=NOON, grid=GRID, **more):
    """Publish an image of one kind of pixel, with patches of others: each a mask or slice, and a kind."""
    layers = {name: np.full(grid.shape, base.get(name, np.nan), np.float32) for name in NIGHT_DECK}
    for where, kind in patches:
        for name, values in layers.items():
            values[where] = kind.get(name, np.nan)
    return publish(make_product(time, grid, **layers | more), replace=True)


def drifting(minute, rows_a_minute, columns_a_minute, grid=GRID, corner=(0, 0)):
    """Publish a field of decks that moves as one. `corner` is where the grid's first pixel lies in `GRID`."""
    field = ndimage.gaussian_filter(np.random.default_rng(3).normal(size=(256, 256)), 5, mode="wrap")
    shift = minute * rows_a_minute - corner[0], minute * columns_a_minute - corner[1]
    field = ndimage.shift(field / field.std(), shift, order=1, mode="grid-wrap")[: grid.rows, : grid.columns]
    return sky(
        CLEAR, (field > 0, DECK), time=at_minute(minute), grid=grid, outgoing_longwave=220 - 25 * field
    )


def model(humidity, time=NOON, **more):
    cube_store.keep(model_of(time=time, box=(-96, 35, -80, 47), humidity=humidity, **more), time)


def guidance(tmp_path, chance, severity=2, large_drops=-0.1, cycle=NOON, step_h=0):
    path, levels_ft = tmp_path / "guidance.grib2", range(500, 30_001, 4500)
    write_guidance(
        path,
        cycle,
        step_h,
        uniform(chance, severity, large_drops),
        grid_around(LAT, LON, 120),
        levels_ft=levels_ft,
    )
    list(ingest([path]))


def text(tmp_path, *lines):
    (tmp_path / "text.txt").write_text("\n".join(lines))
    list(ingest([tmp_path / "text.txt"], date=NOON.date()))


def pirep(icing, level="095", clock="1755", place="4100N08800W"):
    return f"ORD UA /OV {place}/TM {clock}/FL{level}/TP C208/IC {icing}"


def place_of(row, column, grid=GRID):
    x, y = (
        grid.x_edge + (np.asarray(column) + 0.5) * grid.x_step,
        grid.y_edge + (np.asarray(row) + 0.5) * grid.y_step,
    )
    return Proj(grid.crs)(*np.broadcast_arrays(x, y), inverse=True)[::-1]


def ask(altitude_ft=DECK_FT, minutes=0, lat=LAT, lon=LON, known_at=np.inf, sources=None):
    """The outlook's flat answers at points, which broadcast."""
    time_s = NOON.timestamp() + 60 * np.asarray(minutes, float)
    lat, lon, time_s, known_at_s, altitude_ft = map(
        np.ravel, np.broadcast_arrays(lat, lon, time_s, known_at, altitude_ft)
    )
    outlook = outlook_for(at_minute(float(np.min(minutes))), at_minute(float(np.max(minutes))), None, sources)
    return outlook.at(Points(lat, lon, time_s, known_at_s, altitude_ft[None])).each(np.ravel)


@pytest.fixture
def point(client):
    def get(altitude_ft=DECK_FT, minutes=0, **query):
        query = {"lat": LAT, "lon": LON, "time": at_minute(minutes).isoformat(), **query}
        response = client.get(
            "/api/v1/icing/", query | ({} if altitude_ft is None else {"altitude_ft": altitude_ft})
        )
        assert response.status_code == 200, response.content
        return response.json()

    return get
