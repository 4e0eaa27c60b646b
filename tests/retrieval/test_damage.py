"""Damaged and missing bands must not turn icing into "no icing"."""

import csv
import shutil
from dataclasses import replace
from functools import cache

import netCDF4
import numpy as np
import pytest

import processing
from processing.core.bands import Role
from processing.options import Options
from processing.products.quality import Quality
from processing.readers.imagery import read_scene
from processing.retrieval.api import retrieve_table
from processing.retrieval.pipeline import process
from processing.retrieval.stuck import without_stuck_patches

THREATS = ("icing_threat", "blended_threat")
SCENES = {
    "day": ("abi/california-day", (-119, 39, -114, 43)),
    "night": ("faults/abi/base", None),
    "seviri": ("imagers/Meteosat-10-seviri-20131112083000-20131112084200.nc", None),
}
# What a reflectance and a temperature read.
DAMAGE = {
    "saturated": (1.2, 335.0),
    "stuck": (0.1, 285.0),
    "zeroed": (0.0, 150.0),
    "filled": (np.nan, np.nan),
}


@pytest.fixture(scope="module")
def whole(shared):
    @cache
    def read(name):
        scene = read_scene([shared / SCENES[name][0]], bbox=SCENES[name][1])
        return scene, process(scene).layers

    return read


def damaged(scene, roles, block, kind):
    images = {role: image.copy() for role, image in scene.images.items()}
    for role in roles:
        images[role][block] = DAMAGE[kind][not role.is_reflectance]
    return replace(scene, images=images)


def share_calmed(before, after):
    return max((after[name][before[name] >= 2] == 0).mean() for name in THREATS)


@pytest.mark.parametrize("kind", DAMAGE)
@pytest.mark.parametrize("name", SCENES)
def test_seeded_blocks_of_damage_calm_under_1_percent_of_icing(whole, name, kind):
    scene, before = whole(name)
    random, roles = np.random.default_rng([*map(ord, name + kind)]), sorted(scene.images)
    for hit in (roles, [roles[random.integers(len(roles))]]):
        centre, half = random.choice(np.argwhere(before["icing_threat"] >= 2)), random.integers(5, 35)
        block = tuple(slice(max(middle - half, 0), middle + half) for middle in centre)
        assert share_calmed(before, process(damaged(scene, hit, block, kind)).layers) < 0.01, (hit, block)


@pytest.mark.parametrize("name", SCENES)
def test_dropped_bands_calm_under_1_percent_of_icing(whole, name):
    scene, before = whole(name)
    others = sorted(scene.images.keys() - {Role.BT_11})
    for dropped in (
        others,
        [role for role in others if role is not Role.BT_3_9],
        *([role] for role in others[1::2]),
    ):
        kept = [role for role in scene.images if role not in dropped]
        images, channels = ({role: held[role] for role in kept} for held in (scene.images, scene.channels))
        after = process(replace(scene, images=images, channels=channels)).layers
        assert share_calmed(before, after) < 0.01, dropped


def test_a_hole_does_not_calm_the_pixels_around_it(whole):
    scene, before = whole("night")
    after = process(damaged(scene, scene.images, np.s_[14:64, 33:83], "filled")).layers
    assert share_calmed(before, after) < 0.002
    doubted = (after["quality"] & Quality.ICING_NOT_RULED_OUT.value > 0) & (after["icing_threat"] >= 0)
    assert 0 < doubted.mean() < 0.1


def test_a_band_that_is_stuck_everywhere_gives_no_answer(whole):
    scene, _ = whole("night")
    assert (process(damaged(scene, [Role.BT_11], np.s_[:], "stuck")).layers["icing_threat"] == -7).all()


@pytest.mark.parametrize("block", [np.s_[70:71], np.s_[30:35, 30:35], np.s_[:, 71:72], np.s_[9:30, 41:43]])
def test_a_stuck_line_or_small_block_is_found(whole, block):
    scene = without_stuck_patches(damaged(whole("night")[0], [Role.BT_11], block, "stuck"))
    assert np.isnan(scene.images[Role.BT_11][block]).all()
    assert scene.flagged[block].all()


def test_saturated_counts_with_a_good_flag_are_bad_data(shared, tmp_path):
    for path in (shared / "faults/abi/base").iterdir():
        shutil.copyfile(path, tmp_path / path.name)
    with netCDF4.Dataset(next(tmp_path.glob("*C14*")), "a") as file:
        file["Rad"].set_auto_maskandscale(False)
        file["Rad"][37:87, 40:90] = 4094
    result = processing.retrieve(tmp_path)
    assert all((result[name][37:87, 40:90] == -7).all() for name in THREATS)


@pytest.mark.parametrize("name", SCENES)
def test_whole_scenes_lose_nothing_to_the_checks(whole, name):
    _, layers = whole(name)
    suspect = layers["quality"] & (Quality.ICING_NOT_RULED_OUT | Quality.FLAGGED_RADIANCE).value > 0
    assert suspect.mean() < 0.001


@pytest.mark.parametrize(
    "change",
    [
        {"bt_11": "347"},
        {"bt_11": "285"},
        {"bt_12": "200"},
        {"bt_8_5": "335"},
        {"bt_3_9": ""},
        dict.fromkeys(("bt_3_9", "bt_8_5", "bt_11", "bt_12", "bt_13_3"), "330"),
    ],
    ids=str,
)
def test_damaged_rows_of_a_pixel_table_are_not_calmed(shared, tmp_path, change):
    def threats(rows):
        with (tmp_path / "rows.csv").open("w") as file:
            writer = csv.DictWriter(file, rows[0])
            writer.writeheader()
            writer.writerows(rows)
        result = csv.DictReader(retrieve_table(tmp_path / "rows.csv", None, None, Options()))
        return np.array([int(row["icing_threat"]) for row in result])

    with (shared / "pixels/goes16-january-2019.csv").open() as file:
        rows = list(csv.DictReader(file))[::8]
    icing = [row for row, threat in zip(rows, threats(rows), strict=True) if threat >= 2]
    assert len(icing) > 30
    assert (threats([row | change for row in icing]) == 0).mean() < 0.01
