"""NOAA's Level-2 cloud products: the real masks, and made-up files for the rest."""

import netCDF4
import numpy as np
import pytest

import processing
from processing.errors import InputError
from processing.readers.imagery import identify, read_scene
from tests.readers.abi_writer import FILL, flags, write_abi, write_cmip

PHASES = flags(["clear_sky", "liquid_water", "super_cooled_liquid_water", "mixed_phase", "ice", "unknown"])
DEPTH_BITS = flags(
    [
        "day_algorithm_pixel_qf",
        "night_algorithm_pixel_qf",
        "good_quality_qf",
        "degraded_quality_due_to_twilight_qf",
        "invalid_due_to_missing_or_bad_input_data_qf",
    ],
    masks=[1, 1, 30, 30, 30],
    values=[0, 1, 0, 4, 14],
)
HEIGHT_CODES = flags(["good_quality_qf", "invalid_due_to_nonconvergent_retrieval_qf"])
# One 10 km cell for each case: clear, warm, supercooled, mixed, thick ice, thin ice, unknown, bad depth.
PHASE = [0, 1, 2, 3, 4, 4, 5, 2]
DEPTH = [FILL, 20, 60, 10, 30, 2, 10, 20]
HEIGHTS = {"HT": (2500, 1.0), "PRES": (7500, 0.1), "TEMP": (26300, 0.01)}


def cells(values, pixels=5):
    return np.kron([values, values], np.ones((pixels, pixels)))


def write_products(folder, height="HT", radius="PSD", **header):
    depth = np.where(cells(DEPTH) == FILL, FILL, cells(DEPTH) * 1000)
    stored, scale = HEIGHTS[height]
    files = {
        "acm": {"BCM": (cells(PHASE) > 0, {})},
        "actp": {"Phase": (cells(PHASE), PHASES)},
        "cod": {
            "COD": (depth, {"scale_factor": 0.001}),
            "DQF": (cells([0, 0, 0, 4, 0, 0, 0, 14]), DEPTH_BITS),
        },
        "cps": {radius: (cells([1500] * 8), {"scale_factor": 0.01})},
    }
    for name, images in files.items():
        write_abi(folder / f"{name}.nc", images, **header)
    coarse = {
        height: (cells([stored] * 8, 1), {"scale_factor": scale}),
        "DQF": (cells([0] * 8, 1), HEIGHT_CODES),
    }
    write_abi(folder / "height.nc", coarse, km=10, **header)
    return folder


def per_case(values):
    return np.asarray(values)[2, 2::5]


@pytest.mark.parametrize("folder", ["east-coast-dawn", "cloud-mask-only"])
def test_the_real_masks_hold_the_cloud_that_their_headers_count(shared, folder):
    (path,) = (shared / "abi" / folder).glob("*ACM*")
    with netCDF4.Dataset(path) as file:
        counts = [int(file[f"number_of_{name}_pixels"][...]) for name in ("cloudy", "probably_cloudy")]
    mask = read_scene([path]).cloud_products["cloud_mask"]
    assert ((mask == 1).sum(), (mask == 0).sum()) == (sum(counts), mask.size - sum(counts))


def test_a_lone_mask_beside_imagery_is_left_aside_unless_asked_for(shared):
    folder = shared / "abi/east-coast-dawn"
    assert not read_scene([folder]).cloud_products
    assert set(read_scene([folder], reader="abi_l2").cloud_products) == {"cloud_mask"}
    assert identify([folder], reader="abi_l2") != identify([folder])


@pytest.mark.parametrize("radius", ["PSD", "CPS"])
def test_codes_flags_and_resolutions_are_read_from_each_file(tmp_path, radius):
    scene = read_scene([write_products(tmp_path, radius=radius)])
    np.testing.assert_array_equal(
        per_case(scene.cloud_products["cloud_phase"]), [0, 1, 2, 3, 4, 4, np.nan, 2]
    )
    np.testing.assert_allclose(
        per_case(scene.cloud_products["optical_depth"]), [np.nan, *DEPTH[1:7], np.nan], rtol=1e-6
    )
    np.testing.assert_allclose(scene.cloud_products["effective_radius"], 15)
    np.testing.assert_array_equal(scene.cloud_products["top_height"], np.full((10, 40), 2500))
    assert np.flatnonzero(per_case(scene.flagged)).tolist() == [3]


def test_a_flag_that_the_file_does_not_explain_drops_the_value(tmp_path):
    images = {"BCM": ([[0, 0], [0, 0]], {}), "DQF": ([[0, 1], [2, FILL]], HEIGHT_CODES)}
    mask = read_scene([write_abi(tmp_path / "acm.nc", images)]).cloud_products["cloud_mask"]
    np.testing.assert_array_equal(mask, [[0, np.nan], [np.nan, np.nan]])


def test_the_newer_optical_depths_keep_their_warned_values_and_lose_their_zeros(tmp_path):
    meanings = ["night_algorithm_pixel_qf", "not_night_algorithm_pixel_qf", "good_quality_qf"]
    meanings += ["degraded_quality_qf", "convergence_qf", "nonconvergence_qf"]
    meanings += ["no_snow_qf", "snow_qf"]
    bits = flags(meanings, masks=[2, 2, 4, 4, 32, 32, 8, 8], values=[0, 2, 0, 4, 0, 32, 0, 8])
    write_abi(tmp_path / "cod.nc", {"COD": ([[20, 20], [0, 20]], {}), "DQF": ([[38, 46], [2, FILL]], bits)})
    write_abi(tmp_path / "actp.nc", {"Phase": ([[2, 2], [2, 2]], PHASES)})
    scene = read_scene([tmp_path])
    np.testing.assert_array_equal(scene.cloud_products["optical_depth"], [[20, 20], [np.nan, np.nan]])
    assert scene.flagged.tolist() == [[False, True], [False, False]]


def test_a_full_set_replaces_the_retrieval_unless_imagery_is_asked_for(tmp_path):
    write_cmip(write_products(tmp_path), 14, cells([270.0] * 8))
    assert read_scene([tmp_path]).cloud_products
    assert not read_scene([tmp_path], reader="abi").cloud_products


def test_products_with_neither_phase_nor_mask_are_refused(tmp_path):
    with pytest.raises(InputError, match="need the phase"):
        read_scene([write_products(tmp_path) / "cod.nc"])


@pytest.mark.parametrize("height", HEIGHTS)
def test_icing_follows_the_papers_tables_from_any_height_product(tmp_path, height):
    result = processing.retrieve(write_products(tmp_path, height))
    # 2/3 x 60 x 15 um is 600 g m-2, which is heavy. 100 g m-2 at 15 um has a medium probability.
    assert per_case(result.icing_threat).tolist() == [0, 0, 5, 3, 1, 0, -7, -7]
    np.testing.assert_allclose(per_case(result.liquid_water_path)[2:4], [600, 100])
    top, base = per_case(result.icing_top)[2:4], per_case(result.icing_base)[2:4]
    assert (base < top).all()
    # 750 hPa, and -10 C, both lie near 2.5 km in a midlatitude winter.
    np.testing.assert_allclose(top, 2500, atol={"HT": 1, "PRES": 200, "TEMP": 1200}[height])


def test_icing_by_night_has_no_intensity(tmp_path):
    result = processing.retrieve(write_products(tmp_path, start="2024-01-15T05:01:17.3Z"))
    assert per_case(result.icing_threat).tolist() == [0, 0, 6, 6, 1, 0, -7, -7]


def test_cloud_in_a_lone_mask_is_never_called_free_of_icing(tmp_path):
    result = processing.retrieve(write_products(tmp_path) / "acm.nc")
    assert per_case(result.cloud_mask).tolist() == [0] + [1] * 7
    assert (
        per_case(result.icing_threat).tolist() == per_case(result.blended_threat).tolist() == [0] + [-7] * 7
    )


def test_products_with_no_imagery_still_give_the_map_an_image_to_draw_on(tmp_path):
    assert (processing.retrieve(write_products(tmp_path) / "acm.nc").rgb > 0).all()


def test_the_2_km_height_wins_over_the_coarse_one_whatever_its_name(tmp_path):
    write_abi(write_products(tmp_path) / "a-fine.nc", {"HT": (cells([3100] * 8), {})})
    np.testing.assert_array_equal(read_scene([tmp_path]).cloud_products["top_height"], 3100)
