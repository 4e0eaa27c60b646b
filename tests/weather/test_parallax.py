import numpy as np
import pytest
from pyproj import Geod, Transformer

from processing.core.geometry import view_angles
from processing.core.parallax import parallax_shift_km

TO_SPACE = Transformer.from_crs("EPSG:4979", "EPSG:4978", always_xy=True)
ORBIT_M = 35_786_023.0


@pytest.mark.parametrize(
    ("lat", "lon", "satellite_lon"),
    [
        (0.0, -75.0, -75.0),
        (45.0, -100.0, -75.0),
        (-30.0, -50.0, -75.0),
        (52.0, 179.99, -137.0),
        (70.0, -75.0, -75.0),
    ],
    ids=["nadir", "plains", "south", "beside 180", "near the limb"],
)
def test_the_shift_is_to_the_ground_under_the_line_of_sight(lat, lon, satellite_lon):
    pixel, satellite = (
        np.array(TO_SPACE.transform(lon, lat, 0)),
        np.array(TO_SPACE.transform(satellite_lon, 0, ORBIT_M)),
    )
    on_the_way = pixel + (satellite - pixel) / np.linalg.norm(satellite - pixel) * 15_000
    true_lon, true_lat, height_m = TO_SPACE.transform(*on_the_way, direction="INVERSE")
    bearing, _, metres = Geod(ellps="WGS84").inv(lon, lat, true_lon, true_lat)

    angles = view_angles(np.float32([lat]), np.float32([lon]), satellite_lon, ORBIT_M)
    north_km, east_km = parallax_shift_km(height_m, *angles)
    expected_km = metres / 1000 * np.array([np.cos(np.radians(bearing)), np.sin(np.radians(bearing))])
    assert [north_km[0], east_km[0]] == pytest.approx(expected_km, abs=0.02)


def test_at_the_limb_the_shift_is_the_distance_to_the_horizon():
    north_km, _ = parallax_shift_km(
        np.float32([10_000, 0, np.nan]), np.float32([90] * 3), np.float32([0] * 3)
    )
    assert north_km == pytest.approx([357, 0, np.nan], abs=1, nan_ok=True)
