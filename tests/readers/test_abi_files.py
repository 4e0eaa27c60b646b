"""Quality flags, missing bands, grouping and bad files, on made-up ABI files."""

import numpy as np
import pytest
import xarray as xr

from processing.core.bands import Role
from processing.core.region import parse_bbox
from processing.errors import InputError
from processing.readers.imagery import group_scenes, identify, is_imagery, read_scene
from tests.readers.abi_writer import FILL, PLANCK_11_UM, write_abi, write_cmip

WARM = np.full((2, 3), 280.0)
LATER = "2024-01-15T17:06:17.3Z"


def test_quality_flags_decide_what_is_kept(tmp_path):
    scene = read_scene([write_cmip(tmp_path, 14, WARM, quality=[[0, 1, 2], [3, 4, FILL]])])
    np.testing.assert_allclose(scene.images[Role.BT_11], [[280, 280, np.nan], [np.nan] * 3])
    assert scene.flagged.tolist() == [[False, True, True], [True, True, False]]
    assert scene.unscanned.tolist() == [[False] * 3, [False, False, True]]


def test_a_fill_value_that_the_file_does_not_declare_is_missing(tmp_path):
    scene = read_scene([write_cmip(tmp_path, 14, [[0, 280, 99], [180, 320, 280]])])
    np.testing.assert_allclose(scene.images[Role.BT_11], [[np.nan, 280, np.nan], [180, 320, 280]])


def test_fine_pixels_are_averaged_without_the_bad_ones(tmp_path):
    visible, quality = np.full((8, 12), 0.2), np.zeros((8, 12), int)
    visible[:2, :4] = 0.6
    visible[0, 4], quality[0, 4] = 1.3, 2
    quality[:3, 8:] = 3
    write_cmip(tmp_path, 2, visible, quality, km=0.5)
    write_cmip(tmp_path, 14, WARM)
    scene = read_scene([tmp_path])
    np.testing.assert_allclose(scene.images[Role.REFL_0_64], [[0.4, 0.2, np.nan], [0.2] * 3], atol=1e-6)
    assert scene.flagged.tolist() == [[False, True, True], [False] * 3]


@pytest.mark.parametrize(("hour", "is_read"), [("05", False), ("12", True), ("17", True)])
def test_reflective_bands_are_read_from_before_sunrise_but_not_at_night(tmp_path, hour, is_read):
    for band, values in ((2, WARM / 1000), (14, WARM)):
        write_cmip(tmp_path, band, values, start=f"2024-01-15T{hour}:01:17.3Z")
    assert (Role.REFL_0_64 in read_scene([tmp_path]).images) == is_read


def test_a_file_that_is_replaced_is_read_anew(tmp_path):
    assert identify([write_cmip(tmp_path, 14, WARM)]).platform == "GOES-16"
    assert identify([write_cmip(tmp_path, 14, WARM, platform="G18")]).platform == "GOES-18"


def test_a_radiance_at_or_below_zero_has_no_temperature(tmp_path):
    images = {"Rad": ([[0, 2], [202, 202]], {"scale_factor": 0.5, "add_offset": -1.0})}
    path = write_abi(tmp_path / "a.nc", images, scalars={"band_id": 14} | PLANCK_11_UM)
    # 100 mW m-2 sr-1 per cm-1 at 894 cm-1 is 288.7 K by Planck's law.
    np.testing.assert_allclose(read_scene([path]).images[Role.BT_11], [[np.nan] * 2, [288.7] * 2], atol=0.1)


def test_one_multiband_file_is_a_scene(tmp_path):
    images = {
        "CMI_C02": (WARM * 10, {"scale_factor": 1e-4}),
        "CMI_C07": (WARM * 0 + 40000, {"scale_factor": 0.005, "add_offset": 100.0}),
        "CMI_C14": (WARM, {}),
        "DQF_C07": ([[0, 0, 3], [0, 0, 0]], {}),
    }
    scene = read_scene([write_abi(tmp_path / "mcmip.nc", images)])
    np.testing.assert_allclose(scene.images[Role.REFL_0_64], 0.28, rtol=1e-6)
    np.testing.assert_allclose(scene.images[Role.BT_3_9][0], [300, 300, np.nan])
    assert scene.channels[Role.BT_3_9].solar_radiance == 4.67


@pytest.mark.parametrize(
    ("quality_of_14", "kelvin", "substitute"), [(0, 280, False), (4, 282, True), (None, 282, True)]
)
def test_band_13_stands_in_for_a_missing_or_overheated_band_14(tmp_path, quality_of_14, kelvin, substitute):
    write_cmip(tmp_path, 13, WARM + 2)
    if quality_of_14 is not None:
        write_cmip(tmp_path, 14, WARM, quality_of_14)
    scene = read_scene([tmp_path])
    np.testing.assert_allclose(scene.images[Role.BT_11], kelvin)
    assert scene.channels[Role.BT_11].substitute is substitute


@pytest.mark.parametrize("keep_packing", [True, False])
def test_a_file_cut_and_saved_again_by_xarray_reads_the_same(tmp_path, keep_packing):
    original = write_cmip(tmp_path, 14, 250 + np.arange(12.0).reshape(3, 4), quality=[0, 0, 0, FILL])
    with xr.open_dataset(original) as opened:
        cut = opened.isel(x=slice(1, None))
        (cut if keep_packing else cut.drop_encoding()).to_netcdf(tmp_path / "cut.nc")
    before, after = read_scene([original]), read_scene([tmp_path / "cut.nc"])
    np.testing.assert_allclose(after.images[Role.BT_11], before.images[Role.BT_11][:, 1:])
    assert after.grid.x_edge == pytest.approx(before.grid.x_edge + before.grid.x_step, abs=1)


def test_a_stack_of_images_is_refused(tmp_path):
    with xr.open_dataset(write_cmip(tmp_path, 14, WARM)) as opened:
        opened.assign(CMI=opened.CMI.expand_dims(t=2)).to_netcdf(tmp_path / "stack.nc")
    with pytest.raises(InputError, match="CMI has the dimensions t, y, x"):
        read_scene([tmp_path / "stack.nc"])


def test_files_are_grouped_by_satellite_sector_and_scan(tmp_path):
    scans = {
        "first": {},
        "later": {"start": LATER},
        "west": {"platform": "G18"},
        "meso1": {"scene_id": "Mesoscale", "dataset_name": "OR_ABI-L2-CMIPM1-M6C14"},
        "meso2": {"scene_id": "Mesoscale", "dataset_name": "OR_ABI-L2-CMIPM2-M6C14"},
    }
    for name, header in scans.items():
        (tmp_path / name).mkdir()
        for band in (7, 14):
            write_cmip(tmp_path / name, band, WARM, **header)
    groups = group_scenes([tmp_path / name for name in scans])
    assert sorted([path.parent.name for path in group] for group in groups) == [
        [name] * 2 for name in sorted(scans)
    ]
    assert identify(groups[-1]).start_time.minute == 6
    assert identify([tmp_path / "meso2"]).sector == "meso2"


def test_stray_files_in_a_folder_and_repeated_paths_are_harmless(tmp_path):
    path = write_cmip(tmp_path, 14, WARM)
    for stray in ("notes.txt", "._OR_ABI-L1b-RadC.nc", "OR_ABI-L1b-RadC.nc.md5"):
        (tmp_path / stray).write_text("x")
    assert read_scene([tmp_path, path]).input_names == ("band14.nc",)
    assert not is_imagery(tmp_path / "notes.txt")


@pytest.mark.parametrize(
    ("other", "cause"),
    [
        ({"start": LATER}, "different times.*17:01:17.*band7.nc.*17:06:17"),
        ({"platform": "G18"}, "different satellites"),
        ({"west": 0.03}, "band7.nc: its grid does not match"),
        ({"scene_id": "Nowhere"}, "band7.nc: the ABI header is incomplete"),
    ],
)
def test_bands_that_do_not_belong_together_are_refused(tmp_path, other, cause):
    with pytest.raises(InputError, match=cause):
        read_scene([write_cmip(tmp_path, 14, WARM), write_cmip(tmp_path, 7, WARM, **other)])


def test_a_scene_with_no_window_band_is_refused_from_its_headers(tmp_path):
    with pytest.raises(InputError, match=r"no 11 um band.*7, 15"):
        identify([write_cmip(tmp_path, 7, WARM), write_cmip(tmp_path, 15, WARM)])


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda data: data[: len(data) // 2], "truncated or damaged"),
        (lambda data: data[:-9000] + bytes(4000) + data[-5000:], "truncated or damaged"),
        (lambda data: b"<Error>NoSuchKey</Error>", "not a netCDF file"),
        (lambda data: b"", "not a netCDF file"),
    ],
)
def test_a_spoilt_file_is_named_with_its_cause(tmp_path, spoil, cause):
    good = write_cmip(tmp_path, 14, np.random.default_rng(0).uniform(200, 300, (200, 200)))
    bad = tmp_path / "OR_ABI-L2-CMIPC-M6C14.nc"
    bad.write_bytes(spoil(good.read_bytes()))
    good.unlink()
    with pytest.raises(InputError, match=f"{bad.name}.*{cause}"):
        read_scene([tmp_path])


def test_a_box_that_misses_the_scene_is_refused(tmp_path):
    with pytest.raises(InputError, match="no pixel lies in the box 10,40,20,50"):
        read_scene([write_cmip(tmp_path, 14, WARM)], bbox=(10, 40, 20, 50))


@pytest.mark.parametrize("text", ["1,2,3", "a,b,c,d", "0,50,10,40", "nan,0,1,1", "30,-120,40,-110"])
def test_a_malformed_box_is_refused(text):
    with pytest.raises(InputError, match="west,south,east,north"):
        parse_bbox(text)
