"""What must hold in every sky."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from processing.atmosphere.profiles import FREEZING_K
from processing.icing.altitude import threat_at_altitude
from processing.icing.liquid_profile import liquid_content_g_m3, path_above_g_m2
from processing.products.cloud_properties import Phase
from processing.products.icing_codes import BlendedSource, is_icing
from tests.icing.skies import airport, cloud, run, two_layers

BY_SEVERITY = [0, 1, 2, 3, 6, 4, 5]
HEIGHTS_M = np.arange(0.0, 12_000, 25)
repeatable = settings(max_examples=200, deadline=None, derandomize=True, database=None)


@st.composite
def skies(draw):
    """Any column, inversions included, with cloud at the temperature of its height."""
    surface_c, nose_k = draw(st.floats(-25, 20)), draw(st.floats(-7, 12))
    nose_c = surface_c - 6 + nose_k
    column = {
        "celsius": ((0, surface_c), (1000, surface_c - 6), (2000, nose_c), (12_000, nose_c - 65)),
        "ground_m": draw(st.sampled_from([0, 330, 1500])),
    }
    if draw(st.booleans()):
        column["humidity"] = [(height_m, draw(st.sampled_from([10, 70, 99]))) for height_m in (0, 2000, 5000)]

    def level():
        top_m = column["ground_m"] + draw(st.floats(100, 10_000))
        return float(np.interp(top_m, *zip(*column["celsius"], strict=True))) + FREEZING_K, top_m

    top_k, top_m = level()
    liquid = Phase.WARM_LIQUID if top_k >= FREEZING_K else Phase.SUPERCOOLED if top_k > 233 else Phase.ICE
    phase = Phase.ICE if top_k < FREEZING_K and draw(st.booleans()) else liquid
    base_m = top_m - draw(st.floats(0, 4000))
    properties = cloud(phase, draw(st.floats(0.25, 128)), draw(st.floats(2, 32)), top_k, top_m, base_m)
    evidence = {"is_day": draw(st.booleans())}
    if draw(st.booleans()):
        evidence["layering"] = two_layers(
            *level(), draw(st.floats(0.5, 100)), uncertainty_k=draw(st.floats(2, 12))
        )
    if draw(st.booleans()):
        evidence["airports"] = [airport(draw(st.integers(0, 12_000)), elevation_m=column["ground_m"])]
        evidence["low_cloud"] = dict(zip(("temperature_k", "top_height_m"), level(), strict=True))
    return properties, {**column, **evidence}


@repeatable
@given(skies())
def test_the_blend_never_lowers_a_threat_without_evidence(sky):
    properties, evidence = sky
    layers = run(properties, **evidence)
    published, blended, source = (
        layers[name].item() for name in ("icing_threat", "blended_threat", "blended_source")
    )
    needs = {
        BlendedSource.TWO_LAYERS: "layering",
        BlendedSource.METAR: "airports",
        BlendedSource.MODEL: "humidity",
    }
    assert blended == published if source == BlendedSource.CLOUD_TOP else needs[source] in evidence
    if BY_SEVERITY.index(blended) < BY_SEVERITY.index(published):
        assert source == BlendedSource.TWO_LAYERS or (source, published, blended) == (
            BlendedSource.MODEL,
            1,
            0,
        )
    if source in (BlendedSource.METAR, BlendedSource.MODEL):
        assert blended in (0, 6)


@repeatable
@given(skies())
def test_no_icing_lies_in_air_above_freezing(sky):
    properties, evidence = sky
    layers = run(properties, **evidence)
    icing_m = HEIGHTS_M[is_icing(threat_at_altitude(layers, HEIGHTS_M / 0.3048))]
    celsius = np.interp(icing_m, *zip(*evidence["celsius"], strict=True))
    # A layer is at least 50 m deep, which is 0.4 K at the steepest lapse rate here.
    assert (celsius <= 0.4).all()


@repeatable
@given(skies())
def test_icing_has_its_base_below_its_top_and_above_the_ground(sky):
    properties, evidence = sky
    layers = run(properties, **evidence)
    for threat, prefix in (("icing_threat", "icing"), ("blended_threat", "blended")):
        base_m, top_m = layers[f"{prefix}_base"].item(), layers[f"{prefix}_top"].item()
        assert (
            evidence["ground_m"] <= base_m < top_m if is_icing(layers[threat]) else np.isnan(base_m + top_m)
        )


@repeatable
@given(skies())
def test_the_column_threat_is_the_worst_at_any_altitude(sky):
    properties, evidence = sky
    layers = run(properties, **evidence)
    if is_icing(layers["blended_threat"]):
        codes = threat_at_altitude(layers, HEIGHTS_M / 0.3048)
        assert max(codes[codes >= 0], key=BY_SEVERITY.index) == layers["blended_threat"]


@repeatable
@given(st.floats(0, 8000), st.floats(50, 4000), st.floats(1, 3000), st.floats(0, 1))
def test_profiles_conserve_water(base_m, thickness_m, path_g_m2, warm_share):
    cloud_of = np.array(base_m), np.array(base_m + thickness_m), np.array(path_g_m2)
    for lowest_m, expected in (
        (base_m - 100, path_g_m2),
        (freezing_m := base_m + warm_share * thickness_m, path_above_g_m2(np.array(freezing_m), *cloud_of)),
    ):
        heights_m = np.linspace(lowest_m, base_m + thickness_m + 100, 20_001)
        total = np.trapezoid(liquid_content_g_m3(heights_m, *cloud_of), heights_m)
        assert total == pytest.approx(expected, abs=0.001 * path_g_m2)
