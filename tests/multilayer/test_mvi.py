import numpy as np
import pytest

from processing.core.arrays import float32
from processing.observations.microwave import Microwave
from processing.products.cloud_properties import Phase
from processing.products.layered_cloud import INDETERMINATE, MULTILAYER, SINGLE_LAYER
from tests.multilayer.handmade import LAND, SEA, TIME_S, evidence_of, layers_of

THICK_ICE = {
    "refl_0_64": 0.8,
    "bt_11": 230,
    "bt_12": 230,
    "temperature_k": 230,
    "top_height_m": 9000,
    "optical_depth": 40,
}


def footprint(water_path=100.0, temperature_k=265.0, rain=0.0, place=SEA, time_s=TIME_S):
    lat, lon, *rest = float32([[value] for value in (*place, 8.0, water_path, temperature_k, rain)])
    return Microwave(lat, lon, np.array([time_s]), *rest)


@pytest.mark.parametrize(
    ("microwave", "changes", "expected"),
    [
        (footprint(41), {}, MULTILAYER),
        (footprint(40), {}, SINGLE_LAYER),
        (footprint(temperature_k=234), {}, INDETERMINATE),
        (footprint(rain=1), {}, INDETERMINATE),
        (footprint(rain=np.nan), {}, INDETERMINATE),
        (footprint(time_s=TIME_S + 3600), {}, INDETERMINATE),
        (footprint(place=LAND), {"place": LAND}, INDETERMINATE),
        (footprint(), {"sun_deg": 79}, INDETERMINATE),
    ],
)
def test_classes(microwave, changes, expected):
    assert layers_of(evidence_of(**THICK_ICE | changes), "mvi", microwave).multilayer[0] == expected


@pytest.mark.parametrize(("liquid_pixels", "expected"), [(1, MULTILAYER), (3, INDETERMINATE)])
def test_the_footprint_must_be_98_percent_ice(liquid_pixels, expected):
    phase = np.where(np.arange(100) < liquid_pixels, Phase.SUPERCOOLED, Phase.ICE)
    assert (
        layers_of(evidence_of(100, phase=phase, **THICK_ICE), "mvi", footprint()).multilayer[-1] == expected
    )


@pytest.mark.parametrize("method", ["mvi", "combined"])
def test_water_is_retrieved_under_ice_too_thick_for_the_imager(method):
    evidence = evidence_of(2, **THICK_ICE | {"refl_0_64": [0.75, 0.85]})
    layers = layers_of(evidence, method, footprint(100))
    assert (layers_of(evidence, method).multilayer == INDETERMINATE).all()
    assert 2 / 3 * layers.lower_optical_depth * layers.lower_radius_um == pytest.approx(100)
    assert layers.lower_temperature_k[0] == pytest.approx(261.3, abs=0.3)  # half of 1.05 km above 265 K
    assert 2000 < layers.lower_height_m[0] < 4500
    assert 1 < layers.upper_optical_depth[0] < layers.upper_optical_depth[1]
