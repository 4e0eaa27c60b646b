"""First guesses of how the ground reflects and emits. A scene's own clear pixels correct them.

The albedos and emissivities are round figures for each kind of cover, unverified.
"""

import numpy as np

from processing.atmosphere.surface import LandCover
from processing.core.arrays import Floats, Integers, float32, radians
from processing.core.bands import Role
from processing.core.pixels import Pixels

_WATER, _FOREST, _FIELDS, _GRASS, _SHRUB, _BARREN, _SNOW = range(7)
_KIND_OF_COVER = np.full(len(LandCover), _FIELDS)
_KIND_OF_COVER[LandCover.WATER] = _WATER
_KIND_OF_COVER[LandCover.EVERGREEN_NEEDLELEAF_FOREST : LandCover.MIXED_FOREST + 1] = _FOREST
_KIND_OF_COVER[[LandCover.WOODY_SAVANNA, LandCover.WETLAND]] = _FOREST
_KIND_OF_COVER[[LandCover.CLOSED_SHRUBLAND, LandCover.GRASSLAND]] = _GRASS
_KIND_OF_COVER[LandCover.OPEN_SHRUBLAND] = _SHRUB
_KIND_OF_COVER[LandCover.BARREN] = _BARREN
_KIND_OF_COVER[LandCover.SNOW_AND_ICE] = _SNOW

# By kind: water, forest, fields, grass, shrub, barren, snow. In the infrared, albedo is 1 - emissivity.
_ALBEDO = {
    Role.REFL_0_47: (0.04, 0.04, 0.07, 0.09, 0.11, 0.15, 0.70),
    Role.REFL_0_64: (0.02, 0.06, 0.11, 0.15, 0.19, 0.27, 0.65),
    Role.REFL_0_86: (0.015, 0.24, 0.26, 0.25, 0.26, 0.33, 0.65),
    Role.REFL_1_6: (0.01, 0.16, 0.25, 0.30, 0.33, 0.40, 0.13),
    Role.REFL_2_2: (0.01, 0.09, 0.16, 0.22, 0.27, 0.36, 0.10),
    Role.BT_3_9: (0.025, 0.025, 0.04, 0.05, 0.08, 0.14, 0.02),
    Role.BT_8_5: (0.015, 0.025, 0.035, 0.04, 0.055, 0.10, 0.015),
    Role.BT_11: (0.01, 0.02, 0.025, 0.028, 0.035, 0.04, 0.015),
    Role.BT_12: (0.016, 0.018, 0.02, 0.022, 0.025, 0.028, 0.025),
}
_OTHER_ALBEDO = (0.025,) * 7
# How much warmer than the air the ground gets under an overhead sun, and how much colder by night.
_NOON_WARMING_K = float32([0, 9, 16, 19, 22, 24, 3])
_NIGHT_COOLING_K = 3.0

# Snow radiates freely and conducts badly, and the sun hardly warms it.
SNOW_COOLING_K, SNOW_UNCERTAINTY_K = 2.0, 2.5
# The asymmetry of land's scattering, and the phase angle at which it looks as bright as its albedo.
_LAND_ASYMMETRY, _MATT_PHASE_COSINE = -0.2, 0.65

_WATER_INDEX = 1.33
_WIND_M_S = 7.0
_CALM_AND_FRESH_WIND_M_S = (2.0, 13.0)
# Facets steeper than this are too rare to matter in any wind.
_STEEPEST_FACET_COSINE = np.cos(np.radians(38.0))


def bare_albedo(role: Role, land_cover: Integers) -> Floats:
    return float32(float32(_ALBEDO.get(role, _OTHER_ALBEDO))[_KIND_OF_COVER].take(land_cover))


def snow_albedo(role: Role) -> float:
    return _ALBEDO.get(role, _OTHER_ALBEDO)[_SNOW]


def skin_minus_air_k(land_cover: Integers, solar_zenith: Floats) -> Floats:
    """The daily swing of clear land about the temperature of the air. Water counts as fields."""
    kind = _KIND_OF_COVER[land_cover]
    warming_k = _NOON_WARMING_K[np.where(kind == _WATER, _FIELDS, kind)]
    return float32(warming_k * np.maximum(np.cos(radians(solar_zenith)), 0) - _NIGHT_COOLING_K)


def hot_spot(pixels: Pixels, matt_fraction: Floats) -> Floats:
    """How many times brighter than its albedo rough land looks with the sun behind the satellite.

    It then hides its own shadows. This is the Henyey-Greenstein term of Rahman et al. (1993), never below 1.
    """
    sun, view = pixels.solar_cosine, pixels.view_cosine
    sines = np.sqrt((1 - sun**2) * (1 - view**2))
    phase_cosine = np.maximum(
        sun * view - sines * np.cos(radians(pixels.relative_azimuth)), _MATT_PHASE_COSINE
    )
    g = _LAND_ASYMMETRY
    ratio = (1 + g**2 + 2 * g * _MATT_PHASE_COSINE) / (1 + g**2 + 2 * g * phase_cosine)
    return np.asarray(1 + (1 - matt_fraction) * (ratio * np.sqrt(ratio) - 1))


def sun_glint(pixels: Pixels, water_fraction: Floats) -> tuple[Floats, Floats]:
    """Reflectance of the sun's glitter in a usual wind, and the most that any wind would give.

    Cox and Munk (1954), with isotropic slopes of variance 0.003 + 0.00512 x wind speed.
    """
    usual, most = np.zeros((2, len(pixels)), np.float32)
    index = np.flatnonzero((water_fraction > 0) & (pixels.solar_zenith < 89))
    if not len(index):
        return usual, most
    sun, view = pixels.solar_cosine[index], pixels.view_cosine[index]
    sines = np.sqrt((1 - sun**2) * (1 - view**2))
    incidence = np.sqrt(
        np.maximum(1 + sun * view - sines * np.cos(radians(pixels.relative_azimuth[index])), 1e-4) / 2
    )
    facet = np.minimum((sun + view) / (2 * incidence), 1)
    near = facet > _STEEPEST_FACET_COSINE
    index, sun, view, incidence, facet = (values[near] for values in (index, sun, view, incidence, facet))
    secant_2 = 1 / facet**2
    scale = water_fraction[index] * _fresnel(incidence) * secant_2**2 / (4 * np.maximum(sun * view, 0.02))

    def in_wind(speed_m_s: float) -> Floats:
        variance = 0.003 + 0.00512 * speed_m_s
        return np.asarray(scale * np.exp((1 - secant_2) / variance) / variance)

    usual[index] = in_wind(_WIND_M_S)
    most[index] = np.maximum.reduce([usual[index], *map(in_wind, _CALM_AND_FRESH_WIND_M_S)])
    return usual, most


def _fresnel(cosine: Floats) -> Floats:
    inside = np.sqrt(1 - (1 - cosine**2) / _WATER_INDEX**2)
    across = (cosine - _WATER_INDEX * inside) / (cosine + _WATER_INDEX * inside)
    along = (_WATER_INDEX * cosine - inside) / (_WATER_INDEX * cosine + inside)
    return np.asarray((across**2 + along**2) / 2)
