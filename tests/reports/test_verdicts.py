import numpy as np
import pytest

from processing.observations.reports.types import IcingLayer, Report, ReportSource
from processing.verification.matching import NEEDED_LAYERS, Rules, compare, median_intensity
from tests.reports.conftest import STRATUS, decoded, pirep

KM_PER_DEGREE = 111.195


def compared(codes, report=None, km_north=None, **values):
    """Compare a report at 41 N, 88 W with pixels that lie due north of it."""
    km_north = np.ones(len(codes)) if km_north is None else np.array(km_north)
    given = STRATUS | {"icing_threat": codes} | values
    layers = {name: np.full(len(codes), given.get(name, np.nan), np.float32) for name in NEEDED_LAYERS}
    lat, lon = 41 + km_north / KM_PER_DEGREE, np.full(len(codes), -88.0)
    return compare(report or decoded(pirep()), lat, lon, layers, "icing_threat", Rules())


@pytest.mark.parametrize(
    ("codes", "verdict", "intensity"),
    [
        ([0, 0, 3], "no_icing", None),
        ([2, 3, 5, 0, 0], "icing", "light"),
        ([0, 1, 5], "icing", "moderate_or_greater"),
        ([0, 1], "unknown", None),
        ([4, 5], "icing", "moderate_or_greater"),
        ([6, 6, 3], "icing", None),
        ([-7, -7, -9, 0], "no_icing", None),
    ],
)
def test_the_commonest_wins_and_ties_are_cautious(codes, verdict, intensity):
    comparison = compared(codes)
    assert (comparison.verdict, comparison.intensity) == (verdict, intensity)


def test_bad_pixels_give_no_verdict():
    assert compared([-7, -9, np.nan]) is None


def test_only_pixels_within_20_km_count():
    assert compared([3, 0, 0], km_north=[19.9, 20.1, -20.1]).pixels == 1


def test_a_cloud_is_counted_where_it_is_not_where_it_appears():
    # Tops at 8 km, displaced 1.5 km per km, appear 12 km north of their place.
    cloud = {"icing_top": 8000, "top_height": 8000, "parallax_north": -1.5}
    comparison = compared([3, 5], km_north=[30, -10], **cloud)
    assert (comparison.pixels, comparison.intensity) == (1, "light")


@pytest.mark.parametrize(
    ("code", "report", "values", "verdict", "in_layer"),
    [
        (3, pirep("NEG", level="075"), {}, "icing", True),
        (3, pirep("NEG", level="076"), {}, "no_icing", False),
        (3, pirep(level="023"), {}, "icing", True),
        (3, pirep(level="022"), {}, "unknown", False),
        (3, pirep(level="020"), {"freezing_level": 1000}, "no_icing", False),
        (3, pirep(level="150"), {"top_height": 9000}, "unknown", False),
        (3, pirep("MOD 040-060", level="200"), {}, "icing", True),
        (3, pirep("LGT 150 NEG 050"), {}, "no_icing", False),
        (3, pirep("LGT 010 MOD 150"), {}, "unknown", False),
        (3, pirep(level="DURD"), {}, None, None),
        (1, pirep(level="100"), {"top_height": 9000}, "unknown", None),
        (1, pirep("NEG", level="380"), {"top_height": 9000}, "no_icing", None),
    ],
)
def test_the_verdict_by_altitude(code, report, values, verdict, in_layer):
    comparison = compared([code], decoded(report), **values)
    assert (comparison.verdict_at_altitude, comparison.in_layer) == (verdict, in_layer)


@pytest.mark.parametrize(
    ("phases", "codes", "expected"), [(2, [3, 0], True), ([2, 4], [3, 1], False), (2, [3, -7], False)]
)
def test_overcast_supercooled_means_every_pixel(phases, codes, expected):
    assert compared(codes, cloud_phase=phases).overcast_supercooled is expected


def probe(altitude_ft):
    return Report("", ReportSource.TAMDAR, lat=41, lon=-88, altitude_ft=altitude_ft, icing=[IcingLayer()])


def test_tamdar_weighs_the_four_nearest_pixels_by_distance():
    comparison = compared([3, 0, 0, 0, 0, 0], probe(5000), km_north=[0.5, 2, 2, 2, 3, 3])
    assert (comparison.pixels, comparison.verdict) == (4, "icing")


@pytest.mark.parametrize(
    ("altitude_ft", "is_scored"), [(3200, False), (3400, True), (6500, True), (6600, False)]
)
def test_tamdar_counts_only_in_cloud(altitude_ft, is_scored):
    assert compared([3], probe(altitude_ft)).is_scored is is_scored


def test_a_track_takes_the_two_nearest_pixels_if_nearly_opaque():
    sample = Report("", ReportSource.TRACK, lat=41, lon=-88, effective_diameter_um=18)
    cloud = {"km_north": [1, 2, 3], "ice_diameter": [20, 40, 80]}
    assert compared([1, 1, 1], sample, cloud_emissivity=0.9, **cloud).diameter_um == 30
    assert compared([1, 1, 1], sample, cloud_emissivity=[0.9, 0.8, 0.9], **cloud).diameter_um == 20
    assert not compared([1, 1, 1], sample, cloud_emissivity=0.8, **cloud).is_scored


@pytest.mark.parametrize(
    ("profiles", "expected"),
    [
        (["NEG TRC LGT", "MOD NEG NEG"], "LGT"),
        (["NEG", "NEG", "SEV"], "NEG"),
        (["LGT MOD"], "MOD"),
        ([""], None),
    ],
)
def test_nirss_median(profiles, expected):
    assert median_intensity([[IcingLayer(gate) for gate in each.split()] for each in profiles]) == expected
