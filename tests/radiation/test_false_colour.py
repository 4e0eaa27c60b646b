"""The colours that Minnis et al. (2005) name for each kind of scene, and ours for the night."""

import numpy as np
import pytest

from processing.clouds.false_colour import false_colour
from processing.core.bands import Role
from processing.core.pixels import Pixels


def colours(solar_zenith, window_k, warmer_at_3_9_k, reflectance=np.nan, visible=Role.REFL_0_64):
    sun, window_k, warmer_k, reflectance = np.float32(
        np.broadcast_arrays(np.atleast_1d(solar_zenith), window_k, warmer_at_3_9_k, reflectance)
    )
    measured = {Role.BT_11: window_k, Role.BT_3_9: window_k + warmer_k, visible: reflectance}
    zero = np.zeros_like(sun)
    return (
        false_colour(Pixels({}, measured, zero, zero, zero, sun, *[zero] * 5, zero > 0)).astype(int).squeeze()
    )


@pytest.mark.parametrize(("solar_zenith", "difference_k"), [(40, 22), (75, 12)])
def test_warm_stratus_is_peach_under_a_high_or_a_low_sun(solar_zenith, difference_k):
    red, green, blue = colours(solar_zenith, 283, difference_k, 0.55)
    assert red > green + 20 > blue + 70


def test_snow_is_pink_and_thick_ice_cloud_magenta():
    red, green, blue = colours(60, 262, 3, 0.7)
    assert red > 230 > blue > green
    red, green, blue = colours(60, 220, 15, 0.8)
    assert min(red, blue) > green + 50


def test_the_clear_sea_is_dark_by_day_and_by_night():
    assert colours([40, 120], 290, 1, 0.04).max() < 90


def test_by_night_stratus_is_yellow_and_cold_cloud_purple_whatever_its_noise():
    red, green, blue = colours(120, 265, -4)
    assert min(red, green) > blue + 60
    noisy = colours(120, 215, [-8, 0, 8])
    assert np.ptp(noisy, axis=1).max() == 0
    red, green, blue = noisy[:, 0]
    assert blue > red > green


def test_day_fades_into_night_with_no_step():
    assert np.abs(np.diff(colours(np.arange(70, 100, 0.1), 265, 2, 0.6))).max() <= 4


def test_missing_bands_give_a_plainer_picture_and_only_no_11_um_gives_none():
    assert np.ptp(colours(40, 283, np.nan, 0.55)) == 0
    assert (colours(40, 283, 20, 0.63, Role.REFL_0_47) == colours(40, 283, 20, 0.55)).all()
    assert colours([40, 120], 330, np.nan).min() > 0
    assert colours([40, 120], np.nan, np.nan, 0.5).max() == 0
