import miepython
import numpy as np
import pytest
from scipy.stats import gamma

from processing.optics.building.assemble import solve_band
from processing.optics.building.crystals import crystals
from processing.optics.building.droplets import droplets
from processing.optics.tables import ICE, WARM_WATER, WATER, band_index, load_tables


def test_drops_of_any_index_match_a_plain_sum_over_sizes():
    wavelength_um, index = 3.9, 1.4 - 0.01j
    radii_um = np.linspace(0.3, 20, 120)
    area = gamma.pdf(radii_um, a=10, scale=0.6)  # effective radius 6 um, effective variance 0.1
    extinction, scattering, _, asymmetry = miepython.efficiencies(index, 2 * radii_um, wavelength_um)

    (bulk,) = droplets(wavelength_um, index, [6.0], moment_count=2)

    assert bulk.extinction_efficiency == pytest.approx(np.average(extinction, weights=area), rel=2e-3)
    assert bulk.single_scattering_albedo == pytest.approx(area @ scattering / (area @ extinction), rel=2e-3)
    assert bulk.legendre_moments[1] == pytest.approx(
        np.average(asymmetry, weights=area * scattering), rel=2e-3
    )


def test_the_ice_phase_function_has_the_published_asymmetry():
    assert crystals(0.64, 30.0, 2).legendre_moments == pytest.approx([1, 0.800])
    assert crystals(10.35, 60.0, 2).phase_function.min() > 0


def test_the_shipped_tables_are_what_the_builder_makes():
    built = solve_band(11.2, None)["spherical_albedo"]
    assert load_tables().spherical_albedo[ICE, band_index(11.2)] == pytest.approx(built, rel=1e-4)


def test_thin_supercooled_cloud_passes_less_at_12_um_than_warm_cloud():
    overhead = load_tables().transmittance[:, band_index(12.3), 0, :10]
    assert (overhead[WATER] < overhead[WARM_WATER]).all()
