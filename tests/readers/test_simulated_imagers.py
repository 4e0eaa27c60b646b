"""A known cloud, written in each agency's format, read by satpy's own reader and retrieved."""

from datetime import UTC, datetime
from functools import partial

import numpy as np
import pytest

from processing.core.bands import Role
from processing.errors import InputError
from processing.optics.tables import ICE
from processing.raster.netcdf import to_dataset
from processing.raster.regrid import gridded
from processing.readers.imagery import group_scenes, read_scene
from processing.retrieval import pipeline
from tests.readers.imager_writers import write_ahi, write_goes_imager, write_modis, write_seviri
from tests.readers.simulation import STRATUS, Cloud, retrieved_row_pair

CLOUD, SEA = np.s_[2:18], np.s_[22:38]
DAY = {
    "Terra": write_modis,
    "Terra, from tie points": partial(write_modis, with_geolocation=False),
    "Himawari-8": write_ahi,
    "Meteosat-11": write_seviri,
    "GOES-12": write_goes_imager,
    "GOES-8, in the paper's counts": partial(write_goes_imager, number=8, year=1996),
}
NIGHT = {
    "Terra": partial(write_modis, hour=1),
    "Himawari-8": partial(write_ahi, hour=14),
    "Meteosat-11": partial(write_seviri, hour=1),
    "GOES-12": partial(write_goes_imager, hour=4),
}


@pytest.mark.parametrize("name", DAY)
def test_by_day_the_cloud_comes_back(tmp_path, name):
    written = DAY[name](tmp_path)
    scene = read_scene([tmp_path])
    assert scene.identity.platform == name.partition(",")[0]
    assert set(scene.images) == set(written)
    for role, values in written.items():
        for part in (CLOUD, SEA):
            np.testing.assert_allclose(
                scene.images[role][part], values[part], atol=0.003 if role.is_reflectance else 0.5
            )

    product = pipeline.process(scene)
    assert (product.values("icing_threat")[SEA] == 0).mean() > 0.95
    assert (product.values("cloud_mask")[SEA] == 0).mean() > 0.95
    assert np.isin(product.values("icing_threat")[CLOUD], (3, 4)).mean() > 0.95
    assert np.median(product.values("optical_depth")[CLOUD]) == pytest.approx(STRATUS.optical_depth, rel=0.1)
    assert np.median(product.values("effective_radius")[CLOUD]) == pytest.approx(STRATUS.radius_um, abs=1)
    assert np.median(product.values("cloud_temperature")[CLOUD]) == pytest.approx(
        STRATUS.temperature_k, abs=1.5
    )


@pytest.mark.parametrize("name", NIGHT)
def test_by_night_the_cloud_is_possible_icing(tmp_path, name):
    NIGHT[name](tmp_path)
    threat = pipeline.process(read_scene([tmp_path])).values("icing_threat")
    assert (threat[CLOUD] == 6).mean() > 0.95
    assert (threat[SEA] == 0).mean() > 0.95


def test_meteosats_upside_down_image_is_placed_and_turned(tmp_path):
    write_seviri(tmp_path)
    product = pipeline.process(read_scene([tmp_path]))
    upright, places = gridded(product), to_dataset(product)
    assert places.lat[0, 0] < places.lat[-1, 0]
    assert places.lon[0, -1] < places.lon[0, 0] < -15
    assert (product.values("cloud_mask")[0, 0], upright.values("cloud_mask")[0, 0]) == (1, 0)
    np.testing.assert_allclose(to_dataset(upright).lat[::-1, ::-1], places.lat, atol=1e-4)


def test_three_channels_are_enough_as_in_the_wave_cloud_paper(tmp_path):
    write_goes_imager(tmp_path, number=8, year=1996)
    next(tmp_path.glob("*BAND_05*")).unlink()
    scene = read_scene([tmp_path], reader="goes-imager_nc")
    assert set(scene.images) == {Role.REFL_0_64, Role.BT_3_9, Role.BT_11}
    product = pipeline.process(scene)
    assert np.median(product.values("optical_depth")[CLOUD]) == pytest.approx(STRATUS.optical_depth, rel=0.1)
    assert np.median(product.values("effective_radius")[CLOUD]) == pytest.approx(STRATUS.radius_um, abs=1)


@pytest.mark.parametrize("platform", ["NOAA-14", "GOES-8"])
def test_the_papers_wave_cloud_of_small_ice_comes_back_from_three_channels(tmp_path, platform):
    # Table 1 of Young et al. (1998), along the flight track: 18.7 um, optical depth 9.6, 228.7 K.
    wave_cloud, time = Cloud(ICE, 9.6, 18.7 / 2, 228.7), datetime(1996, 5, 2, 20, 34, tzinfo=UTC)
    roles = Role.REFL_0_64, Role.BT_3_9, Role.BT_11
    cloud, _ = retrieved_row_pair(tmp_path, platform, time, 40, -130, -100, wave_cloud, roles)
    assert cloud["cloud_phase"] == 4
    assert cloud["ice_diameter"] == pytest.approx(18.7, abs=2.3)
    assert cloud["optical_depth"] == pytest.approx(9.6, rel=0.1)
    assert cloud["cloud_temperature"] == pytest.approx(228.7, abs=2)


def test_files_of_two_times_are_two_scenes_and_cannot_be_read_as_one(tmp_path):
    write_goes_imager(tmp_path, hour=15)
    write_goes_imager(tmp_path, hour=16)
    assert [{path.name[16:18] for path in group} for group in group_scenes([tmp_path])] == [{"15"}, {"16"}]
    with pytest.raises(InputError, match="different times"):
        read_scene([tmp_path])


@pytest.mark.parametrize(
    ("write", "pattern"),
    [
        (write_ahi, "*B14*"),
        (write_ahi, "*B07*"),
        (write_modis, "MOD021KM*"),
        (write_seviri, "*.nat"),
        (write_goes_imager, "*BAND_02*"),
    ],
)
def test_a_truncated_file_is_refused(tmp_path, write, pattern):
    write(tmp_path)
    path = next(tmp_path.glob(pattern))
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    with pytest.raises(InputError, match=f"{path.name}.*truncated or damaged"):
        read_scene([tmp_path])


def test_two_satellites_at_one_time_are_two_scenes_and_checksums_are_passed_over(tmp_path):
    write_goes_imager(tmp_path, number=10)
    write_goes_imager(tmp_path, number=12)
    (tmp_path / "goes12.2005.069.161500.BAND_04.nc.md5").write_text("0123")
    groups = group_scenes([tmp_path])
    assert [[path.name[:6] for path in group] for group in groups] == [["goes10"] * 4, ["goes12"] * 4]


def test_a_scene_with_no_window_band_is_refused(tmp_path):
    write_ahi(tmp_path)
    next(tmp_path.glob("*B14*")).unlink()
    with pytest.raises(InputError, match="no 11 um band"):
        read_scene([tmp_path])
