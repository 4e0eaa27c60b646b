import numpy as np
import pytest

from processing.optics import adding, axes
from processing.optics.building.crystals import crystals
from processing.optics.forward import (
    fill_fluxes,
    fill_reflectance,
    fill_thermal,
    fluxes_at,
    reflectance_at,
    thermal_at,
    viewing_geometry,
)
from processing.optics.tables import DEPTH_COUNT, ICE, KINDS, RADIUS_COUNT, WATER, band_index, load_tables
from tests.optics import ordinates

VISIBLE, WINDOW = band_index(0.64), band_index(11.2)
ANGLES = [(12.0, 33.0, 47.0), (48.0, 52.0, 176.0), (81.0, 63.0, 105.0), (57.0, 72.0, 33.0)]


def plane():
    return np.empty((RADIUS_COUNT, DEPTH_COUNT), np.float32)


def ice_cloud(wavelength_um, radius_um, depth):
    particles, visible = (crystals(w, radius_um, ordinates.MOMENTS) for w in (wavelength_um, 0.64))
    ratio = particles.extinction_efficiency / visible.extinction_efficiency
    positions = axes.radius_position(ICE, radius_um), axes.depth_position(depth)
    return ordinates.cloud_layer(particles, depth * ratio, source=1.0), positions


def albedos(band, viewing, positions):
    """Transmittance and albedo towards the sun, the same towards the view, and the spherical albedo."""
    tables = load_tables()
    sun, view = (
        fluxes_at(tables, ICE, band, z, *positions) for z in (viewing.sun_zenith_deg, viewing.view_zenith_deg)
    )
    return sun, view, axes.value_at(tables.spherical_albedo[ICE, band], *positions)


@pytest.mark.parametrize(
    ("angles", "wavelength_um", "depth", "ground"),
    [
        (ANGLES[0], 1.61, 20, 0.2),
        (ANGLES[1], 0.64, 1.3, 0),
        (ANGLES[2], 0.64, 7, 0.6),
        (ANGLES[3], 0.64, 1.3, 0.2),
    ],
)
def test_ice_over_a_surface_agrees_with_another_solver(angles, wavelength_um, depth, ground):
    layer, positions = ice_cloud(wavelength_um, 27.0, depth)
    layer.source = 0.0
    band, viewing = band_index(wavelength_um), viewing_geometry(*angles)
    sun, view, spherical = albedos(band, viewing, positions)
    black = reflectance_at(load_tables(), ICE, band, viewing, *positions)
    expected = ordinates.reflectance([layer], *angles, ground)
    assert adding.over_surface(black, sun[0], view[0], spherical, ground) == pytest.approx(
        expected, rel=0.025
    )


@pytest.mark.parametrize("view_deg", [10.0, 56.0, 79.0])
def test_ice_emissivity_agrees_with_another_solver(view_deg):
    layer, positions = ice_cloud(11.2, 17.0, 1.7)
    emissivity, _ = thermal_at(load_tables(), ICE, WINDOW, view_deg, *positions)
    assert emissivity == pytest.approx(ordinates.emitted_radiance([layer], view_deg, 0.0), abs=0.01)


@pytest.mark.parametrize(
    ("angles", "air_depth", "tolerance"),
    [(ANGLES[1], 0.16, 0.06), (ANGLES[2], 0.05, 0.03), (ANGLES[3], 0.16, 0.06)],
)
def test_air_over_cloud_agrees_with_another_solver(angles, air_depth, tolerance):
    layer, positions = ice_cloud(0.64, 27.0, 5.0)
    viewing = viewing_geometry(*angles)
    sun, view, spherical = albedos(VISIBLE, viewing, positions)
    cloud = reflectance_at(load_tables(), ICE, VISIBLE, viewing, *positions)
    thin_layer = adding.rayleigh_layer(air_depth, viewing)
    seen = adding.under_thin_layer(thin_layer, cloud, sun[1], view[1], spherical)
    expected = ordinates.reflectance([ordinates.air_layer(air_depth), layer], *angles)
    assert seen == pytest.approx(expected, rel=tolerance)
    assert adding.without_thin_layer(thin_layer, seen, sun[1], view[1], spherical) == pytest.approx(cloud)


def test_rayleigh_depth_at_sea_level_and_aloft():
    assert adding.rayleigh_depth(0.55, 1013.25) == pytest.approx(0.0973, abs=0.001)
    assert adding.rayleigh_depth(0.55, 506.6) == pytest.approx(0.0486, abs=0.001)


@pytest.mark.parametrize("kind", KINDS)
def test_planes_hold_the_values_of_single_points(kind):
    tables, viewing, first, second = load_tables(), viewing_geometry(41.0, 38.0, 171.0), plane(), plane()
    at = (3.4, 11.7)
    fill_reflectance(first, tables, kind, VISIBLE, viewing)
    assert axes.value_at(first, *at) == pytest.approx(
        reflectance_at(tables, kind, VISIBLE, viewing, *at), rel=1e-4
    )
    for fill, point, band in [(fill_fluxes, fluxes_at, VISIBLE), (fill_thermal, thermal_at, WINDOW)]:
        fill(first, second, tables, kind, band, 38.0)
        values = axes.value_at(first, *at), axes.value_at(second, *at)
        assert values == pytest.approx(point(tables, kind, band, 38.0, *at), abs=1e-5)


def test_visible_light_is_conserved_in_ice():
    tables = load_tables()
    assert tables.transmittance[ICE, VISIBLE] + tables.albedo[ICE, VISIBLE] == pytest.approx(1, abs=1e-3)


def test_the_rainbow_is_sharp():
    def drops(view_deg):  # with the sun overhead, the scattering angle is 180 less the view zenith
        at = axes.radius_position(WATER, 16.0), axes.depth_position(1.0)
        return reflectance_at(load_tables(), WATER, VISIBLE, viewing_geometry(0.0, view_deg, 0.0), *at)

    assert drops(39.5) > 2.5 * drops(50.0)


def test_azimuth_is_folded_and_zeniths_stop_at_the_edge():
    assert (
        viewing_geometry(30.0, 40.0, -100.0)
        == viewing_geometry(30.0, 40.0, 260.0)
        == viewing_geometry(30.0, 40.0, 100.0)
    )
    assert viewing_geometry(120.0, 89.0, 10.0) == viewing_geometry(85.0, 85.0, 10.0)


@pytest.mark.parametrize("angles", [(np.nan, 30.0, 30.0), (30.0, np.nan, 30.0), (30.0, 30.0, np.nan)])
def test_a_missing_angle_gives_a_missing_reflectance(angles):
    assert np.isnan(reflectance_at(load_tables(), WATER, VISIBLE, viewing_geometry(*angles), 3.0, 3.0))
