"""The infrared forward model that VISST and SIST share, and the inputs that it needs.

A cloud of emissivity e, transmittance t and reflectance r = 1 - e - t shows

    L = up + e T B(Tc) + t (L_clear - up) + r T down

where T, up and down belong to the gases above it (Minnis et al. 1998). Those depend on the cloud's
height, and so on its temperature: each column tabulates them on a ladder of cloud temperatures.
"""

import threading
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from processing.atmosphere.air import Air, Site
from processing.atmosphere.anchor import on_surface
from processing.atmosphere.clear_sky import ClearSky
from processing.atmosphere.columns import Columns
from processing.atmosphere.planck import RADIANCE_NOISE_3_9, radiance, radiances, slopes
from processing.clouds.heights import cloud_height_m
from processing.core.arrays import Floats, Integers, float32, in_quadrature
from processing.core.bands import Role
from processing.core.pixels import Pixels
from processing.core.threads import in_threads
from processing.kernels.compiled import bare_kernel
from processing.kernels.lanes import each, gather_four, where, whole
from processing.optics.tables import band_index

ROLES = (Role.BT_11, Role.BT_3_9, Role.BT_8_5, Role.BT_12, Role.BT_13_3)
WINDOW, SHORTWAVE, BANDS = 0, 1, len(ROLES)
# How well the model can match each band once it matches 11 um: kelvin, plus a share of their difference.
_MODEL_ERROR_K = (0.5, 0.8, 0.7, 0.5, 1.8)
_MODEL_ERROR_SHARE = (0.0, 0.2, 0.2, 0.2, 0.22)
_MAX_DIFFERENCE_K = 15.0

_TERMS, _EXTRA = 4, 3
_NEAR_SLOT = 2  # the band whose extra term is the two-way transmittance at 1.6 um
_LADDER_FIRST_K, _LADDER_STEP_K, _RUNGS = 196.0, 6.0, 20
COLDEST_CLOUD_K = 175.0
# Cirrus can be a little colder than a tropopause that is itself only estimated.
_TROPOPAUSE_SLACK_K = 3.0

_ladders: WeakKeyDictionary[Columns, tuple[Floats, Floats]] = WeakKeyDictionary()
_ladders_lock = threading.Lock()


class Gas(NamedTuple):
    """What lies above a cloud, in one band."""

    transmittance: float
    upwelling: float
    downwelling: float
    extra: float  # at 11 um, the pressure in hPa; at 3.9 um, the transmittance to the sun and back


class Thermal(NamedTuple):
    """Kernel inputs. Arrays by band are [band, pixel] in the order of `ROLES`."""

    bands: Integers  # index into the cloud tables; -1 if the instrument lacks the band
    planck: Floats  # [band, 4]
    observed: Floats  # radiance
    clear: Floats  # radiance, without sunlight
    inverse_error: Floats  # of the radiance; 0 where the band has no value
    window_k: Floats
    tropopause_k: Floats
    sunlight_3_9: Floats  # as in `ClearSky`
    ground_light_3_9: Floats  # sunlight that the bare ground would send to the satellite
    ladder: Floats  # [column, rung, band, term of `Gas`]
    corners: Integers
    weights: Floats


def thermal_inputs(pixels: Pixels, air: Air, clear_sky: ClearSky) -> Thermal:
    window_k = pixels.band(Role.BT_11)
    bands, planck = np.full(BANDS, -1, np.int64), np.ones((BANDS, 4), np.float32)
    observed, clear, inverse_error = np.zeros((3, BANDS, len(pixels)), np.float32)
    for slot, role in enumerate(ROLES):
        if role not in air.columns.thermal:
            continue
        bands[slot] = band_index(pixels.channels[role].wavelength_um)
        planck[slot], band_k = air.columns.thermal[role].planck, pixels.band(role)
        difference_k = np.minimum(np.abs(band_k - window_k), _MAX_DIFFERENCE_K)
        error: Floats = slopes(planck[slot], band_k) * (
            _MODEL_ERROR_K[slot] + _MODEL_ERROR_SHARE[slot] * difference_k
        )
        if slot == SHORTWAVE:
            error = in_quadrature(error, RADIANCE_NOISE_3_9)
        observed[slot], inverse_error[slot] = (
            np.fmax(radiances(planck[slot], band_k), 0),
            np.fmax(1 / error, 0),
        )
        clear[slot] = clear_sky.radiance[role]
    ladder, tropopause_k = ladder_of(air.columns)
    ground_light = clear_sky.ground_sunlight_3_9 * clear_sky.albedo.get(Role.BT_3_9, 0)
    return Thermal(
        bands, planck, observed, clear, inverse_error, float32(window_k), air.blend(tropopause_k),
        clear_sky.sunlight_3_9, float32(ground_light), ladder, air.corners, air.weights,
    )  # fmt: skip


def ladder_of(columns: Columns) -> tuple[Floats, Floats]:
    """The gas terms of each column by cloud temperature, and the coldest that its thin cloud can be."""
    with _ladders_lock:
        if columns not in _ladders:
            tropopause_k = on_surface(columns.profiles.temperature_k, columns.tropopause_m)
            _ladders[columns] = _ladder(columns), tropopause_k - _TROPOPAUSE_SLACK_K
        return _ladders[columns]


def _ladder(columns: Columns) -> Floats:
    air = Air.one_column_each(columns, columns.profiles.surface_height_m)
    extras = {
        WINDOW: columns.profiles.pressure_hpa,
        SHORTWAVE: columns.two_way.get(Role.BT_3_9),
        _NEAR_SLOT: columns.two_way.get(Role.REFL_1_6, columns.two_way.get(Role.REFL_2_2)),
    }
    ladder = np.zeros((len(air.corners), _RUNGS, BANDS, _TERMS), np.float32)

    def on_rung(rung: int) -> Floats:
        height_m = cloud_height_m(
            air, np.full(len(ladder), _LADDER_FIRST_K + rung * _LADDER_STEP_K, np.float32)
        )
        terms = np.zeros((BANDS, _TERMS, len(ladder)), np.float32)
        for slot, role in enumerate(ROLES):
            if band := columns.thermal.get(role):
                terms[slot, :_EXTRA] = air.each_at_height(band.terms, height_m)
            if (extra := extras.get(slot)) is not None:
                terms[slot, _EXTRA] = air.at_height(extra, height_m)
        return terms

    for rung, terms in enumerate(in_threads(on_rung, range(_RUNGS))):
        ladder[:, rung] = terms.transpose(2, 0, 1)
    return ladder


@bare_kernel
def gas_above(thermal: Thermal, site: Site, band: int, cloud_k: float) -> Gas:
    position = (cloud_k - _LADDER_FIRST_K) / _LADDER_STEP_K
    position = min(where(position > 0.0, position, 0.0), _RUNGS - 1.001)
    rung = whole(position)
    passed = up = down = extra = each(0.0)
    for corner in range(4):
        at = (site.columns[corner] * _RUNGS + rung) * (BANDS * _TERMS)
        high = site.weights[corner] * (position - rung)
        low = site.weights[corner] - high
        colder = gather_four(thermal.ladder, at, band * _TERMS)
        warmer = gather_four(thermal.ladder, at, (BANDS + band) * _TERMS)
        passed += low * colder[0] + high * warmer[0]
        up += low * colder[1] + high * warmer[1]
        down += low * colder[2] + high * warmer[2]
        extra += low * colder[3] + high * warmer[3]
    return Gas(passed, up, down, extra)


@bare_kernel
def near_two_way(thermal: Thermal, site: Site, cloud_k: float) -> float:
    """The transmittance at 1.6 um from the sun to a cloud, and on to the satellite."""
    return gas_above(thermal, site, _NEAR_SLOT, cloud_k).extra


@bare_kernel
def emitted_by_black_cloud(gas: Gas, planck: Floats, cloud_k: float) -> float:
    """The factor of the emissivity in the model."""
    return gas.transmittance * radiance(planck, cloud_k)


@bare_kernel
def modelled(gas: Gas, black: float, below: float, emissivity: float, through: float) -> float:
    """The radiance at the satellite. `below` is what it would see without this cloud."""
    reflected = (1 - emissivity - through) * gas.transmittance * gas.downwelling
    return gas.upwelling + emissivity * black + through * (below - gas.upwelling) + reflected


@bare_kernel
def matching_black(gas: Gas, observed: float, below: float, emissivity: float, through: float) -> float:
    """The Planck radiance of the cloud that gives what was seen. It may be absurd."""
    return (observed - modelled(gas, 0.0, below, emissivity, through)) / (
        emissivity * gas.transmittance + 1e-9
    )
