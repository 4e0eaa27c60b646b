"""The tables against 120 water clouds computed independently with CDISORT."""

import csv

import numpy as np
import pytest
from scipy.optimize import least_squares

from processing.optics.axes import depth_at, depth_position, radius_at, radius_position
from processing.optics.forward import reflectance_at, thermal_at, viewing_geometry
from processing.optics.tables import WARM_WATER, band_index, load_tables


@pytest.fixture(scope="module")
def clouds(shared):
    with (shared / "optics/water-cloud-reference.csv").open() as file:
        return [{name: float(text) for name, text in row.items()} for row in csv.DictReader(file)]


def positions(cloud):
    return radius_position(WARM_WATER, cloud["effective_radius_um"]), depth_position(cloud["optical_depth"])


@pytest.mark.parametrize(
    ("name", "median", "percentile_95"),
    [("0_64", 0.004, 0.033), ("1_61", 0.005, 0.024), ("2_25", 0.006, 0.022), ("3_9", 0.011, 0.032)],
)
def test_reflectance(clouds, name, median, percentile_95):
    band = band_index(float(name.replace("_", ".")))
    errors = []
    for cloud in clouds:
        viewing = viewing_geometry(cloud["solar_zenith"], cloud["view_zenith"], cloud["relative_azimuth"])
        value = reflectance_at(load_tables(), WARM_WATER, band, viewing, *positions(cloud))
        errors.append(abs(value / cloud[f"refl_{name}"] - 1))
    assert np.median(errors) < median
    assert np.percentile(errors, 95) < percentile_95


@pytest.mark.parametrize("name", ["3_9", "11_2", "12_3"])
def test_emissivity_and_transmittance(clouds, name):
    band = band_index(float(name.replace("_", ".")))
    for cloud in clouds:
        values = thermal_at(load_tables(), WARM_WATER, band, cloud["view_zenith"], *positions(cloud))
        assert values == pytest.approx((cloud[f"emis_{name}"], cloud[f"trans_{name}"]), abs=0.007)


def inverted(cloud):
    """The radius and optical depth at which the tables give a cloud's reflectance at 0.64 and 3.9 um."""
    viewing = viewing_geometry(cloud["solar_zenith"], cloud["view_zenith"], cloud["relative_azimuth"])

    def misfits(at):
        return [
            np.log(reflectance_at(load_tables(), WARM_WATER, band_index(um), viewing, *at) / cloud[name])
            for um, name in ((0.64, "refl_0_64"), (3.9, "refl_3_9"))
        ]

    start = radius_position(WARM_WATER, 12.0), depth_position(15.0)
    radius_pos, depth_pos = least_squares(misfits, start, diff_step=1e-3, xtol=1e-3).x
    return radius_at(WARM_WATER, radius_pos), depth_at(depth_pos)


def test_inverting_the_tables_gives_back_the_clouds(clouds):
    chosen = [cloud for cloud in clouds if 4 <= cloud["optical_depth"] <= 60]
    radius_um, depth = np.transpose([inverted(cloud) for cloud in chosen])
    right_depth = np.abs(depth / [cloud["optical_depth"] for cloud in chosen] - 1) < 0.1
    right_radius = np.abs(radius_um - [cloud["effective_radius_um"] for cloud in chosen]) < 1
    assert (right_depth & right_radius).all()
