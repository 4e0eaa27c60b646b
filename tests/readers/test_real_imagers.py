"""The real SEVIRI, VIIRS and AVHRR files."""

import shutil
from datetime import UTC, datetime
from functools import cache

import netCDF4
import numpy as np
import pytest
import xarray as xr

import processing
from processing.core.bands import Role
from processing.core.geometry import sun_angles
from processing.errors import InputError
from processing.raster.regrid import gridded
from processing.readers import imagery
from processing.readers.imagery import group_scenes, identify, read_scene
from processing.readers.satpy_geometry import _towards_nadir
from processing.retrieval import pipeline
from processing.retrieval.compare import compare

ALL = slice(None)
SWATHS = {
    "VGAC_VJ*": ("NOAA-20", "2018-11-01T10:42:08Z"),
    "VGAC_VN*": ("Suomi-NPP", "2012-12-30T23:59:56Z"),
    "AVHRR*": ("NOAA-6", "1981-03-30T04:23:58Z"),
}


@pytest.fixture(scope="module")
def scene_of(shared):
    return cache(lambda pattern: read_scene((shared / "imagers").glob(pattern)))


@pytest.fixture
def seviri(shared):
    return next((shared / "imagers").glob("Meteosat*"))


@pytest.mark.parametrize("pattern", SWATHS)
def test_a_swath_has_its_own_time_and_no_fill_values(scene_of, pattern):
    scene, (platform, start) = scene_of(pattern), SWATHS[pattern]
    assert (scene.identity.platform, scene.identity.start_time) == (platform, datetime.fromisoformat(start))
    seen, geometry = ~scene.unscanned, scene.geometry(ALL, ALL)
    assert seen.mean() > 0.98
    assert scene.images[Role.BT_11][seen].min() > 200
    assert all(np.isnan(image[~seen]).all() for image in scene.images.values())
    assert (Role.BT_12 in scene.images) == (platform != "NOAA-6")
    zenith, _ = sun_angles(geometry.lat, geometry.lon, scene.identity.mid_time.timestamp())
    np.testing.assert_allclose(geometry.solar_zenith[seen], zenith[seen], atol=1)


@pytest.mark.parametrize("pattern", SWATHS)
def test_a_swath_is_retrieved_and_gridded(scene_of, pattern):
    scene = scene_of(pattern)
    product = pipeline.process(scene)
    threat = product.layers["icing_threat"]
    assert (threat[scene.unscanned] == -9).all()
    assert (threat[~scene.unscanned] >= 0).mean() > 0.97
    assert (product.values("cloud_phase")[scene.images[Role.BT_11] < 230] == 4).all()
    assert set(np.unique(gridded(product).layers["icing_threat"])) <= {*np.unique(threat), -9}


def test_a_missing_view_azimuth_is_found_from_the_scan_line(scene_of):
    geometry = scene_of("AVHRR*").geometry(ALL, ALL)
    found = _towards_nadir(geometry.lat, geometry.lon, geometry.view_zenith)
    turn_deg = (found - geometry.view_azimuth + 180) % 360 - 180
    between_sights_deg = np.abs(turn_deg) * np.sin(np.radians(geometry.view_zenith))
    assert np.nanmax(between_sights_deg[geometry.view_zenith > 1]) < 1.5


def test_seviri_optical_depth_beats_plain_reflectance(shared, seviri):
    with xr.open_dataset(shared / "imagers/seviri-reference.nc") as reference:
        scores = compare(processing.retrieve(seviri), reference)["optical_depth"]
    assert scores["coverage"] >= 0.93
    assert scores["rank_correlation"] > 0.815
    assert 0.9 <= scores["median_ratio"] <= 1.3


def test_a_renamed_cf_file_keeps_its_time_and_can_be_cut(seviri, tmp_path):
    scene = read_scene([shutil.copy(seviri, tmp_path / "germany today.nc")], bbox=(8, 50, 10, 52))
    assert scene.identity == identify([seviri])
    assert scene.identity.start_time == datetime(2013, 11, 12, 8, 30, tzinfo=UTC)
    geometry = scene.geometry(ALL, ALL)
    assert (geometry.lat.mean(), geometry.lon.mean()) == pytest.approx((51, 9), abs=0.1)


def test_renamed_and_repeated_swath_files_are_known_by_their_content(shared, scene_of, tmp_path):
    for pattern, name in (("AVHRR*", "avhrr.nc"), ("AVHRR*", "avhrr (1).nc"), ("VGAC_VJ*", "viirs")):
        (tmp_path / name).symlink_to(next((shared / "imagers").glob(pattern)))
    identities = [identify(group) for group in group_scenes([tmp_path])]
    assert identities == [scene_of("AVHRR*").identity, scene_of("VGAC_VJ*").identity]


def test_a_band_that_was_corrected_for_the_air_is_refused(seviri, tmp_path):
    path = tmp_path / "corrected.nc"
    path.write_bytes(seviri.read_bytes())
    with netCDF4.Dataset(path, "a") as file:
        file["IR_039"].modifiers = "co2_corrected"
    with pytest.raises(InputError, match="IR_039 is co2_corrected"):
        read_scene([path])


def test_a_folder_of_instruments_is_one_scene_each(shared):
    assert [len(group) for group in group_scenes([shared / "imagers"])] == [1, 1, 1, 1]
    with pytest.raises(InputError, match="different instruments"):
        read_scene([shared / "imagers"])


@pytest.mark.parametrize(
    ("reader", "cause"), [("nonsense", "no reader named 'nonsense'"), ("ahi_hsd", "original names")]
)
def test_a_wrong_reader_is_refused(seviri, reader, cause):
    with pytest.raises(InputError, match=cause):
        read_scene([seviri], reader)


def test_without_satpy_the_message_says_how_to_get_it(seviri, monkeypatch):
    monkeypatch.setattr(imagery, "find_spec", lambda name: None)
    assert imagery.is_imagery(seviri)
    with pytest.raises(InputError, match=r"pip install 'rimecast\[satpy\]'"):
        read_scene([seviri])
