from dataclasses import replace

import numpy as np
import pytest

from processing.nwp.fields import OutlookField
from processing.outlook.answers import Status
from tests.factories import NOON
from tests.outlook.conftest import CLEAR, DECK, GRID, LAT, LON, ask, at_minute, drifting, place_of, sky
from tests.weather.made_up import model_of
from webapp.ancillary import cube_store
from webapp.scenes.models import Scene

INNER = dict(zip(("lat", "lon"), place_of(*np.mgrid[28:68, 28:68]), strict=True))


def csi(forecast, truth):
    said, came = forecast.chance >= 0.5, truth.chance >= 0.5
    return (said & came).sum() / (said | came).sum()


def wind(east_m_s):
    fields = model_of(time=NOON, box=(-96, 35, -80, 47), humidity=10)
    winds = {OutlookField.EAST_WIND_M_S: east_m_s, OutlookField.NORTH_WIND_M_S: 0}
    more = {name: np.full_like(fields.temperature_k, value) for name, value in winds.items()}
    cube_store.keep(replace(fields, outlook=more), NOON)


def middle_km(minutes):
    """North and east of the grid's middle."""
    lat, lon = (np.ravel(axis) for axis in place_of(*np.indices(GRID.shape)))
    chance = np.nan_to_num(ask(minutes=minutes, lat=lat, lon=lon, sources=["satellite"]).chance) ** 2
    return np.array(
        [111.2 * (np.average(lat, weights=chance) - LAT), 83.9 * (np.average(lon, weights=chance) - LON)]
    )


@pytest.mark.parametrize("motion", [(0, 0.6), (-0.5, -0.4), (0.7, 0)])
@pytest.mark.parametrize(
    "minutes", [(-10, -5, 0), (0, -5, -10), (-15, 0)], ids=["in order", "newest first", "15 apart"]
)
def test_ice_moves_with_the_cloud_in_any_direction(motion, minutes):
    for minute in minutes:
        drifting(minute, *motion)
    unmoved, forecast = ask(**INNER), ask(minutes=30, **INNER)
    drifting(30, *motion)
    truth = ask(minutes=30, **INNER)
    assert csi(unmoved, truth) < 0.5
    assert csi(forecast, truth) > 0.8


def test_a_sector_that_has_moved_still_gives_the_motion():
    drifting(-5, 0, 0.6, replace(GRID, x_edge=GRID.x_edge + 15 * GRID.x_step), corner=(0, 15))
    drifting(0, 0, 0.6)
    forecast = ask(minutes=20, **INNER)
    drifting(20, 0, 0.6)
    assert csi(forecast, ask(minutes=20, **INNER)) > 0.8


def test_cloud_that_stands_still_stays_whatever_the_wind():
    wind(25)
    for minute in (-5, 0):
        drifting(minute, 0, 0)
    assert csi(ask(minutes=30, sources=["satellite"], **INNER), ask(**INNER)) > 0.85


def test_air_from_beyond_the_edge_is_unknown():
    for minute in (-5, 0):
        drifting(minute, 0, 0.6)
    lat, lon = place_of(48, [10, 60])
    assert ask(20_000, 30, lat, lon).status.tolist() == [Status.UNKNOWN, Status.OK]


@pytest.mark.parametrize("earlier", [None, -50], ids=["one image", "after a gap"])
def test_without_motion_ice_goes_with_the_wind_or_only_spreads(earlier):
    if earlier:
        drifting(earlier, 0.5, 0.5)
    sky(CLEAR, (np.s_[38:58, 30:50], DECK))
    np.testing.assert_allclose(middle_km(20), middle_km(0), atol=2)
    assert ask(minutes=20, **INNER).has_ice.sum() > 1.5 * ask(**INNER).has_ice.sum()
    wind(20)
    np.testing.assert_allclose(middle_km(20) - middle_km(0), [0, 24], atol=3)


def test_low_cloud_under_cirrus_goes_with_the_wind_and_not_with_the_cirrus():
    lower = {"blended_threat": 4, "blended_source": 1, "lower_height": 3050, "lower_temperature": 268}
    cirrus = CLEAR | {"cloud_phase": 4, "optical_depth": 1, "top_height": 10_000}
    texture = 200 + 30 * np.sin(np.arange(200) / 3)[None] * np.cos(np.arange(96) / 4)[:, None]
    is_over_deck = np.zeros(GRID.shape, bool)
    is_over_deck[38:58, 38:58] = True
    layers = {name: np.where(is_over_deck, value, cirrus.get(name, np.nan)) for name, value in lower.items()}
    for minute in (-5, 0):
        sky(cirrus, time=at_minute(minute), outgoing_longwave=np.roll(texture, minute, 1)[:, :96], **layers)
    assert Scene.objects.latest("time").analysis["motion_key"]
    wind(-10)
    np.testing.assert_allclose(middle_km(15) - middle_km(0), [0, -9], atol=3)
