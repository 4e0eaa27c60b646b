"""Skin temperature, longwave flux and albedos, against textbook values and simple theory."""

from datetime import UTC, datetime

import numpy as np
import pytest

from processing.atmosphere.standard import sea_temperature_k
from processing.clouds.radiation import outgoing_longwave_w_m2, water_albedo
from processing.core.geometry import sun_angles
from tests.readers.simulation import STRATUS, retrieved_row_pair

NOON, MIDNIGHT = (datetime(2024, 3, 10, hour, tzinfo=UTC) for hour in (15, 4))
ATLANTIC = 45.0, -40.0


def longwave(window_k, vapour_k, view_zenith=30.0):
    values = np.float32([[window_k], [vapour_k], [np.cos(np.radians(view_zenith))]])
    return outgoing_longwave_w_m2(*values)[0]


@pytest.mark.parametrize(
    ("window_k", "vapour_k", "expected_w_m2"),
    [
        pytest.param(295, 254, 290, id="clear tropics"),
        pytest.param(256, 240, 198, id="clear subarctic winter"),
        pytest.param(200, 200, 5.67e-8 * 200**4, id="a black anvil with no gas above it"),
    ],
)
@pytest.mark.parametrize("has_vapour_band", [True, False])
def test_longwave_is_that_of_the_standard_atmospheres(window_k, vapour_k, expected_w_m2, has_vapour_band):
    found = longwave(window_k, vapour_k if has_vapour_band else np.nan)
    assert found == pytest.approx(expected_w_m2, rel=0.06)


def test_longwave_falls_with_moisture_aloft_and_stays_bounded_at_the_limb():
    assert longwave(295, 240) < longwave(295, 260) - 20
    assert longwave(295, 254) < longwave(295, 254, 89.9) < 1.15 * longwave(295, 254)
    assert np.isnan(longwave(np.nan, 254))


@pytest.mark.parametrize("time", [NOON, MIDNIGHT])
@pytest.mark.parametrize("place", [ATLANTIC, (10.0, -40.0)])
def test_skin_temperature_is_the_seas_own_under_the_gases_and_absent_under_cloud(tmp_path, time, place):
    cloud, sea = retrieved_row_pair(tmp_path, "GOES-16", time, *place, -75)
    (sea_k,) = sea_temperature_k(*np.float32(place)[:, None], time.timestamp())
    assert sea["skin_temperature"] == pytest.approx(sea_k, abs=0.8)
    assert np.isnan(cloud["skin_temperature"])
    assert cloud["outgoing_longwave"] < sea["outgoing_longwave"] - 20


@pytest.mark.parametrize("depth", [4.0, 16.0, 50.0])
def test_cloud_albedo_agrees_with_the_eddington_approximation(tmp_path, depth):
    cloud, _ = retrieved_row_pair(
        tmp_path, "GOES-16", NOON, *ATLANTIC, -75, STRATUS._replace(optical_depth=depth)
    )
    (cosine,) = np.cos(np.radians(sun_angles(*np.float32(ATLANTIC)[:, None], NOON.timestamp())[0]))
    scaled = (1 - 0.86) * depth
    alone = (scaled + (2 / 3 - cosine) * (1 - np.exp(-depth / cosine))) / (4 / 3 + scaled)
    # The sea and the air return about a tenth of what passes, and ozone takes 9% of it all.
    assert cloud["visible_albedo"] == pytest.approx((alone + 0.1 * (1 - alone) ** 2) * 0.91, abs=0.03)
    assert cloud["shortwave_albedo"] == pytest.approx(0.78 * cloud["visible_albedo"] + 0.05, abs=0.006)


def test_the_clear_sea_is_dark_and_brightens_as_the_sun_sinks(tmp_path):
    _, sea = retrieved_row_pair(tmp_path, "GOES-16", NOON, *ATLANTIC, -75)
    assert 0.05 < sea["visible_albedo"] < 0.11
    assert 0.06 < sea["shortwave_albedo"] < 0.12
    # Calm water reflects 2% of a high sun and 35% of one 10 degrees up (Fresnel); waves lower the second.
    assert water_albedo(np.float32([0.95, 0.17])) == pytest.approx([0.03, 0.25], abs=0.03)


def test_there_is_no_albedo_by_night(tmp_path):
    rows = retrieved_row_pair(tmp_path, "GOES-16", MIDNIGHT, *ATLANTIC, -75)
    assert np.isnan([row[name] for row in rows for name in ("visible_albedo", "shortwave_albedo")]).all()
