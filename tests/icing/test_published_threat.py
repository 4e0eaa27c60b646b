import numpy as np
import pytest

from processing.icing.formulas import MINNIS_2005, SMITH_2011
from processing.options import Options
from processing.products.cloud_properties import Phase
from processing.products.layers import LAYERS
from processing.products.quality import Quality
from tests.icing.skies import CLEAR, NAN, SUPERCOOLED, THICK_ICE, WARM, WARM_NOSE, cloud, run

CODES = ("icing_mask", "icing_probability", "icing_probability_index", "icing_intensity", "icing_threat")
NO_ICING = (0, 0, 0, 0, 0)
POSSIBLE = (1, NAN, 1, 1, 6)
FAILED = (NAN, NAN, -7, -7, -7)


def with_path(path_g_m2, radius_um, **more):
    return cloud(Phase.SUPERCOOLED, 1.5 * path_g_m2 / radius_um, radius_um, **more)


def codes_of(layers):
    return [layers[name].item() for name in CODES]


@pytest.mark.parametrize(
    ("properties", "expected"),
    [
        pytest.param(CLEAR, NO_ICING, id="clear"),
        pytest.param({**WARM, "optical_depth": 100}, NO_ICING, id="warm"),
        pytest.param(cloud(Phase.SUPERCOOLED, 1.0), NO_ICING, id="thin supercooled"),
        pytest.param(cloud(Phase.MIXED, 1.0), NO_ICING, id="thin mixed"),
        pytest.param(cloud(Phase.ICE, 6.0), NO_ICING, id="thin ice"),
        pytest.param(cloud(Phase.ICE, 6.01), (2, NAN, -7, 1, 1), id="thick ice"),
        pytest.param(with_path(10, 5), (1, 0.270, 2, 2, 2), id="low probability"),
        pytest.param(with_path(100, 5), (1, 0.514, 3, 2, 3), id="medium probability"),
        pytest.param(with_path(316.23, 16), (1, 0.834, 4, 2, 4), id="high probability"),
        pytest.param(with_path(1000, 16), (1, 0.994, 4, 3, 5), id="heavy"),
        pytest.param(with_path(500, 5), (1, 0.6845, 3, 3, 5), id="heavy at medium probability"),
        pytest.param(cloud(Phase.MIXED, 30, 5), (1, 0.514, 3, 2, 3), id="mixed"),
        pytest.param({**SUPERCOOLED, "from_sunlight": False}, POSSIBLE, id="day with no visible band"),
        pytest.param(cloud(Phase.SUPERCOOLED, radius_um=NAN), POSSIBLE, id="day with no radius"),
        pytest.param({}, FAILED, id="bad data"),
        pytest.param({"mask": 1}, FAILED, id="failed retrieval"),
        pytest.param(cloud(Phase.ICE, NAN), FAILED, id="ice with no optical depth"),
        pytest.param(cloud(Phase.SUPERCOOLED, NAN), FAILED, id="supercooled with no optical depth"),
    ],
)
def test_codes_by_day(properties, expected):
    np.testing.assert_allclose(codes_of(run(properties)), expected, atol=1e-3)


@pytest.mark.parametrize(
    ("properties", "expected"), [(SUPERCOOLED, POSSIBLE), (CLEAR, NO_ICING), (THICK_ICE, (2, NAN, -7, 1, 1))]
)
def test_codes_by_night(properties, expected):
    np.testing.assert_equal(codes_of(run(properties, is_day=False)), expected)


def test_space_has_its_own_code_or_no_value():
    assert [LAYERS[name].outside for name in CODES] == [None, None, -9, -9, -9]


@pytest.mark.parametrize(
    ("formula", "path_g_m2", "radius_um", "expected"),
    [
        (SMITH_2011, 1050, 16, 1.0),  # the paper's own normalisation
        (SMITH_2011, 100, 10.5, (0.514 + 0.674) / 2),
        (SMITH_2011, 100, 2, 0.514),
        (SMITH_2011, 100, 30, 0.674),
        (SMITH_2011, 5000, 16, 1.0),
        (SMITH_2011, 0, 16, 0.0),
        (MINNIS_2005, np.e**5, 5, 0.651),
        (MINNIS_2005, np.e**5, 16, 0.666),
    ],
)
def test_probability(formula, path_g_m2, radius_um, expected):
    assert formula.probability(np.array([path_g_m2]), np.array([radius_um])) == pytest.approx(
        expected, abs=1e-4
    )


def test_the_papers_close_their_classes_differently():
    probability = np.array([0.399, 0.4, 0.7, 0.701])
    assert SMITH_2011.probability_index(probability).tolist() == [2, 3, 3, 4]
    assert MINNIS_2005.probability_index(probability).tolist() == [2, 3, 4, 4]


@pytest.mark.parametrize(
    ("options", "limit_g_m2"),
    [(Options(), 488), (Options(icing_formula="2005"), 432), (Options(heavy_water_path_g_m2=277), 277)],
)
def test_moderate_icing_starts_above_the_water_path_limit(options, limit_g_m2):
    threats = [run(with_path(limit_g_m2 + step, 16), options=options)["icing_threat"] for step in (-1, 1)]
    assert threats == [4, 5]


@pytest.mark.parametrize(
    ("properties", "mask_2011", "mask_2005"),
    [(cloud(Phase.SUPERCOOLED, temperature_k=272.5), 1, 0), (cloud(Phase.SUPERCOOLED, 0.8), 0, 1)],
)
def test_the_2005_variant_has_its_own_mask(properties, mask_2011, mask_2005):
    assert run(properties)["icing_mask"] == mask_2011
    assert run(properties, options=Options(icing_formula="2005"))["icing_mask"] == mask_2005


@pytest.mark.parametrize(
    ("top_m", "base_m", "temperature_k", "column", "expected"),
    [
        pytest.param(3000, 2000, 260, {}, (2000, 3000), id="all supercooled"),
        pytest.param(2000, 500, 266.6, {}, (1000, 2000), id="cut by the freezing level"),
        pytest.param(2000, 500, 266.6, {"ground_m": 1400}, (1400, 2000), id="cut by the ground"),
        pytest.param(1300, 900, 266.6, {"ground_m": 1400}, (1400, 1450), id="retrieved underground"),
        pytest.param(1200, 300, 267, {"celsius": WARM_NOSE}, (300, 1200), id="under warm air"),
        pytest.param(3500, 300, 266, {"celsius": WARM_NOSE}, (2500, 3500), id="over a warm nose"),
        pytest.param(800, 100, 271.35, {}, (500, 800), id="colder than the profile"),
    ],
)
def test_icing_layer(top_m, base_m, temperature_k, column, expected):
    layers = run(cloud(Phase.SUPERCOOLED, temperature_k=temperature_k, top_m=top_m, base_m=base_m), **column)
    assert (layers["icing_base"].item(), layers["icing_top"].item()) == pytest.approx(expected, abs=1)
    assert layers["freezing_level"] <= layers["icing_base"]


@pytest.mark.parametrize("properties", [CLEAR, WARM, THICK_ICE, cloud(Phase.SUPERCOOLED, 0.5)])
def test_only_icing_has_a_layer(properties):
    layers = run(properties)
    assert np.isnan(
        [layers[name] for name in ("icing_top", "icing_base", "blended_top", "blended_base")]
    ).all()


def test_supercooled_water_is_the_part_above_the_freezing_level():
    # The upper half of a linear profile holds three quarters of its water.
    half_frozen = with_path(200, 10, temperature_k=270, top_m=1500, base_m=500)
    assert run(half_frozen)["supercooled_water_path"] == pytest.approx(150, abs=0.1)
    assert run(with_path(200, 10))["supercooled_water_path"] == pytest.approx(200)
    assert run(WARM)["supercooled_water_path"] == 0
    assert np.isnan(run(THICK_ICE)["supercooled_water_path"])


@pytest.mark.parametrize(
    ("properties", "is_day", "expected"),
    [
        (cloud(Phase.SUPERCOOLED, radius_um=20, temperature_k=266), True, 1),
        (cloud(Phase.SUPERCOOLED, radius_um=9, temperature_k=266), True, 0),
        (cloud(Phase.SUPERCOOLED, radius_um=20, temperature_k=250), True, 0),
        (cloud(Phase.SUPERCOOLED, radius_um=20, temperature_k=266), False, NAN),
        (cloud(Phase.SUPERCOOLED, radius_um=20, temperature_k=266, quality=Quality.SNOW), True, NAN),
        (THICK_ICE, True, NAN),
    ],
)
def test_large_drop_hint(properties, is_day, expected):
    np.testing.assert_equal(run(properties, is_day=is_day)["large_drops"], [expected])
