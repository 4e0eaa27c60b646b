"""Kernels check no index, so no value in an image may lead one astray."""

from dataclasses import fields, replace

import numpy as np
import pytest

from processing.core.bands import Role
from processing.core.geometry import StoredGeometry
from processing.core.imagery import Geometry
from processing.products.icing_codes import Threat
from processing.readers.imagery import read_scene
from processing.readers.plausible import PLAUSIBLE_KELVIN, PLAUSIBLE_REFLECTANCE
from processing.retrieval.pipeline import process


@pytest.mark.parametrize("name", ["california-day", "california-night"])
def test_missing_and_extreme_values_spoil_only_their_own_pixels(shared, real_product, name):
    scene, random = read_scene([shared / "abi" / name]), np.random.default_rng(1)
    images = {role: image.copy() for role, image in scene.images.items()}
    broken = np.zeros(scene.grid.shape, bool)
    for role, image in images.items():
        ends = PLAUSIBLE_REFLECTANCE if role.is_reflectance else PLAUSIBLE_KELVIN
        here = random.random(image.shape) < 0.002
        image[here] = random.choice([np.nan, *ends], here.sum())
        broken |= here

    threat = process(replace(scene, images=images)).layers["icing_threat"]

    assert (threat == real_product(name).layers["icing_threat"])[~broken].mean() > 0.97
    assert set(threat[np.isnan(images[Role.BT_11])]) == {Threat.NO_RETRIEVAL}


@pytest.mark.parametrize("wrong", [np.nan, -999.0])
@pytest.mark.parametrize("name", [field.name for field in fields(Geometry)])
def test_a_row_that_lacks_an_angle_has_no_answer_and_spoils_no_other(shared, name, wrong):
    scene = read_scene([shared / "abi/california-day"], bbox=(-118, 40, -115, 42))
    geometry = scene.geometry(slice(None), slice(None))
    getattr(geometry, name)[16] = wrong
    threat = process(replace(scene, geometry=StoredGeometry(geometry))).layers["icing_threat"]
    assert (threat[16] < 0).all()
    assert (np.delete(threat, 16, axis=0) >= 0).mean() > 0.99


def test_a_pixels_answer_does_not_depend_on_those_retrieved_with_it(shared, real_product):
    scene, whole = read_scene([shared / "abi/california-day"]), real_product("california-day")
    window = slice(400, 410), slice(485, 492)
    part = process(scene, window=window)
    for name in ("cloud_phase", "cloud_temperature", "blended_threat"):
        assert (part.layers[name] == whole.layers[name][window]).all(), name
