"""Real ABI files against satpy, pyproj and pyorbital."""

from datetime import UTC, datetime
from pathlib import Path

import netCDF4
import numpy as np
import pytest
import satpy
from pyorbital.astronomy import get_alt_az
from pyorbital.orbital import get_observer_look
from pyproj import Proj

import webapp
from processing.core.bands import Role
from processing.core.geometry import (
    GeostationaryGeometry,
    GeostationaryProjection,
    sun_angles,
    sun_distance_au,
    view_angles,
)
from processing.readers.abi_files import read_header
from processing.readers.imagery import read_scene

ALL = slice(None)


@pytest.mark.parametrize(
    ("folder", "bands"),
    [
        (
            "california-day",
            {"C01": Role.REFL_0_47, "C06": Role.REFL_2_2, "C07": Role.BT_3_9, "C14": Role.BT_11},
        ),
        ("east-coast-dawn", {"C02": Role.REFL_0_64, "C13": Role.BT_11}),
    ],
)
def test_calibration_and_positions_agree_with_satpy(shared, folder, bands):
    scene = read_scene([shared / "abi" / folder])
    files = [str(next((shared / "abi" / folder).glob(f"*{name}_*"))) for name in bands]
    peer = satpy.Scene(files, reader="abi_l1b")
    peer.load(list(bands))
    for name, role in bands.items():
        factor = peer[name].shape[0] // 500
        expected = peer[name].values.reshape(500, factor, 500, factor).mean(axis=(1, 3))
        kept = np.isfinite(scene.images[role])
        assert kept.mean() > 0.999
        if role.is_reflectance:
            np.testing.assert_allclose(scene.images[role][kept], expected[kept] / 100, atol=5e-4)
        else:
            np.testing.assert_allclose(scene.images[role][kept], expected[kept], atol=0.005)
    lon, lat = peer.coarsest_area().get_lonlats()
    geometry = scene.geometry(ALL, ALL)
    np.testing.assert_allclose([geometry.lat, geometry.lon], [lat, lon], atol=1e-4)


@pytest.mark.parametrize("folder", ["full-disk-night", "conus-east-partial", "conus-west-partial"])
def test_positions_agree_with_pyproj_at_the_limb_and_across_180(shared, folder):
    path = next((shared / "abi" / folder).glob("*C07*"))
    header, thinned = read_header(path), slice(None, None, 7)
    with netCDF4.Dataset(path) as file:
        file.set_auto_maskandscale(False)
        x, y = (
            file[name][thinned] * round(float(file[name].scale_factor), 7)
            + round(float(file[name].add_offset), 7)
            for name in "xy"
        )
        projection = Proj(
            proj="geos",
            h=35786023,
            sweep="x",
            lon_0=file["goes_imager_projection"].longitude_of_projection_origin,
        )
    lon, lat = projection(*np.meshgrid(x * 35786023, y * 35786023), inverse=True)
    ours = GeostationaryGeometry(header.projection, header.grid, 0, np.zeros(1)).locate(thinned, thinned)
    on_earth = np.isfinite(lat)
    assert (np.isfinite(ours[0]) == on_earth).all()
    assert not on_earth.all() or (lon.min() < -179 and lon.max() > 179)
    np.testing.assert_allclose(ours[0][on_earth], lat[on_earth], atol=1e-3)
    assert np.abs((ours[1][on_earth] - lon[on_earth] + 180) % 360 - 180).max() < 2e-3
    assert np.nanmax(np.abs(ours[1])) <= 180


def test_meteosat_sweep_agrees_with_pyproj():
    projection = GeostationaryProjection(9.5, 35785831.0, 6378169.0, 6356583.8, "y")
    axis = np.linspace(-3.7e6, 3.7e6, 9)
    lon, lat = Proj(projection.crs)(*np.meshgrid(axis, axis), inverse=True)
    np.testing.assert_allclose(projection.locate(axis, axis), [lat, lon], atol=1e-4)


@pytest.mark.parametrize("time", ["1981-03-30T04:24", "2019-06-21T18:00", "2031-12-01T23:59"])
def test_sun_and_view_angles_agree_with_pyorbital(time):
    when = datetime.fromisoformat(time)
    lat, lon = np.float32([0.5, 45, -60, 70, 20]), np.float32([-137, -100, -170, -137.2, 160])
    zenith, azimuth = sun_angles(lat, lon, when.replace(tzinfo=UTC).timestamp())
    altitude, expected = np.degrees(get_alt_az(when, lon.astype(float), lat.astype(float)))
    np.testing.assert_allclose([zenith, azimuth], [90 - altitude, expected % 360], atol=0.05)
    satellite = [np.full(5, value) for value in (-137.2, 0.0, 35786.023)]
    expected, elevation = get_observer_look(
        *satellite, when, lon.astype(float), lat.astype(float), np.zeros(5)
    )
    np.testing.assert_allclose(view_angles(lat, lon, -137.2), [90 - elevation, expected], atol=0.02)


def test_sun_distance_agrees_with_noaa_files():
    for time, stated_au in (("2019-01-04T06:05Z", 0.9833033), ("2019-07-28T11:48Z", 1.0155159)):
        assert sun_distance_au(datetime.fromisoformat(time).timestamp()) == pytest.approx(stated_au, abs=1e-4)


@pytest.mark.parametrize("bbox", [(-122, 37, -120, 39), (-121.03, 38, -121, 38.03), (-180, -90, 180, 90)])
def test_a_box_keeps_exactly_the_rows_and_columns_that_cover_it(shared, bbox):
    files = [next((shared / "abi/california-day").glob(f"*{band}_*")) for band in ("C03", "C14")]
    whole, cut = read_scene(files), read_scene(files, bbox=bbox)
    places = whole.geometry(ALL, ALL)
    rows, columns = np.nonzero(
        (places.lon >= bbox[0]) & (places.lat >= bbox[1]) & (places.lon <= bbox[2]) & (places.lat <= bbox[3])
    )
    window = slice(rows.min(), rows.max() + 1), slice(columns.min(), columns.max() + 1)
    for role in whole.images:
        np.testing.assert_array_equal(cut.images[role], whole.images[role][window])
    np.testing.assert_allclose(cut.geometry(ALL, ALL).solar_zenith, places.solar_zenith[window], atol=1e-4)


def test_a_box_may_cross_180_degrees(shared):
    cut = read_scene([shared / "abi/cloud-mask-only"], bbox=(179, 51, -179, 53)).geometry(ALL, ALL)
    assert (cut.lon > 179).any()
    assert (cut.lon < -179).any()
    assert np.abs(cut.lon).min() > 175


def test_the_sample_is_small_and_covers_the_lower_48_states():
    folder = Path(webapp.__file__).parent / "ingest/sample"
    assert sum(path.stat().st_size for path in folder.iterdir()) <= 8e6
    for lat, lon in ((48.3, -124.6), (47.3, -68.3), (24.6, -81.8), (32.6, -117.1)):
        corner = read_scene([folder], bbox=(lon - 0.1, lat - 0.1, lon + 0.1, lat + 0.1))
        assert (corner.images[Role.BT_11] > 200).all()
    assert corner.identity.start_time == datetime(2019, 1, 4, 6, 0, 36, tzinfo=UTC)
