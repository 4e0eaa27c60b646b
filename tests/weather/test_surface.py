import numpy as np
import pytest

from processing.atmosphere.surface import elevation_at, surface_at


@pytest.mark.parametrize(
    ("lat", "lon", "height_m", "tolerance_m"),
    [
        pytest.param(39.86, -104.67, 1656, 60, id="Denver airport"),
        pytest.param(36.605, -97.485, 318, 30, id="Lamont"),
        pytest.param(43.5, -87.0, 176, 10, id="Lake Michigan"),
        pytest.param(43.6, -77.8, 74, 10, id="Lake Ontario"),
        pytest.param(43.0, 34.0, 0, 0, id="Black Sea"),
        pytest.param(30.0, -140.0, 0, 0, id="Pacific"),
    ],
)
def test_elevation_is_that_of_the_ground_or_the_waters_surface(lat, lon, height_m, tolerance_m):
    assert elevation_at(lat, lon) == pytest.approx(height_m, abs=tolerance_m)


def test_lake_sahara_greenland_and_iowa_are_told_apart():
    surface = surface_at([43.5, 25.0, 72.0, 42.0], [-87.0, 10.0, -40.0, -93.5])
    assert surface.is_water.tolist() == [True, False, False, False]
    assert surface.is_desert.tolist() == [False, True, False, False]
    assert surface.is_permanent_snow.tolist() == [False, False, True, False]


def test_water_fraction_falls_smoothly_across_the_oregon_coast():
    lon = np.linspace(-124.5, -123.8, 200)
    water = surface_at(np.full_like(lon, 44.3), lon).water_fraction
    assert (water[0], water[-1]) == (1, 0)
    assert np.abs(np.diff(water)).max() < 0.1
    assert lon[np.argmax(water < 0.5)] == pytest.approx(-124.11, abs=0.05)


def test_there_is_no_seam_at_180_degrees():
    west, east, beyond = elevation_at([67.5] * 3, [179.9999, -180.0, 180.0])
    assert west > 50  # Chukotka
    assert [east, beyond] == pytest.approx([west, west], abs=1)


def test_a_missing_position_has_no_surface_and_the_poles_have_one():
    surface = surface_at([[np.nan, 10.0], [90.0, -90.0]], [[0.0, np.inf], [0.0, 0.0]])
    assert np.isnan(surface.elevation_m[0]).all()
    assert np.isnan(surface.water_fraction[0]).all()
    assert surface.elevation_m[1] == pytest.approx([0, 2835], abs=150)
