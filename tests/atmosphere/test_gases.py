"""The band model against LOWTRAN 7, and the gas terms that each instrument's bands get."""

import csv

import numpy as np
import pytest

from processing.atmosphere.gases import GAS_BANDS, Absorbers, gas_band, sunlight_gas_band
from processing.atmosphere.profiles import HEIGHTS_M, Profiles
from processing.atmosphere.surface import DATA_FOLDER
from processing.core.bands import Role
from processing.readers.instruments import ABI, INSTRUMENTS, MODIS, SEVIRI

ATMOSPHERES = ("tropical", "midlatitude_summer", "midlatitude_winter", "subarctic_summer", "subarctic_winter")


def transmittance(band, atmosphere, height_km, zenith):
    with np.load(DATA_FOLDER / "climate.npz") as archive:
        level_km, pressure_hpa, temperature_k, vapour_ppmv = archive[atmosphere]
    pressure, temperature, vapour = (
        np.exp(np.interp(HEIGHTS_M, level_km * 1000, np.log(values)))[None]
        for values in (pressure_hpa, temperature_k, vapour_ppmv * 1e-6 * pressure_hpa)
    )
    absorbers = Absorbers(Profiles(temperature, pressure, vapour, *np.zeros((5, 1))))
    by_level = absorbers.transmittance(band, np.array([1 / np.cos(np.radians(zenith))]))[0]
    return np.interp(height_km * 1000, HEIGHTS_M, by_level)


@pytest.mark.parametrize("key", ["1.61", "2.25", "3.9", "8.45", "10.35", "11.2", "12.3", "13.3"])
def test_transmittance_agrees_with_lowtran(shared, key):
    with (shared / "optics/gas-transmittance.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["atmosphere"] in ATMOSPHERES]
    errors = [
        transmittance(GAS_BANDS[key], row["atmosphere"], float(row["height_km"]), float(row["zenith"]))
        - float(row[f"t_{key.replace('.', '_')}"])
        for row in rows
    ]
    # The reference has a fifth less carbon dioxide than today's air, which shows at 13.3 um.
    assert np.sqrt(np.mean(np.square(errors))) < {"8.45": 0.02, "13.3": 0.038}.get(key, 0.007)


@pytest.mark.parametrize("instrument", INSTRUMENTS, ids=lambda instrument: instrument.name)
def test_every_3_9_um_band_has_gas_terms_of_its_own_wavelength(instrument):
    channel = instrument.channels[Role.BT_3_9]
    assert gas_band(channel).wavelength_um == pytest.approx(channel.wavelength_um, abs=0.02)


def test_seviri_loses_more_to_carbon_dioxide_than_abi_and_most_in_emission():
    seviri, abi = SEVIRI.channels[Role.BT_3_9], ABI.channels[Role.BT_3_9]
    bands = gas_band(seviri), sunlight_gas_band(seviri), sunlight_gas_band(abi)
    emitted, reflected, narrow = (transmittance(band, "midlatitude_winter", 3, 60) for band in bands)
    assert emitted + 0.03 < reflected < narrow - 0.05


def test_the_modis_carbon_dioxide_bands_see_ever_less_of_the_lower_air():
    roles = Role.BT_13_3, Role.BT_13_6, Role.BT_13_9, Role.BT_14_2
    seen = [transmittance(gas_band(MODIS.channels[role]), "tropical", 8, 0) for role in roles]
    assert (np.diff(seen) < -0.05).all()
