"""The table inversions inside one VISST iteration. Radius and depth are positions on the tables' axes."""

import math
from typing import NamedTuple

import numpy as np

from processing.arrays import Floats, Integers
from processing.clouds.thermal_model import (
    BANDS,
    PRESSURE,
    SHORTWAVE,
    TWO_WAY_3_9,
    TWO_WAY_NEAR,
    WINDOW,
    Thermal,
    emitted_by_black_cloud,
    modelled,
)
from processing.compiled import bare_kernel
from processing.optics.adding import rayleigh_depth, rayleigh_veil, without_veil
from processing.optics.axes import between, cell_of, invert_row, row_value, value_at
from processing.optics.forward import Sight, fill_fluxes, fill_reflectance, fill_thermal
from processing.optics.tables import DEPTH_COUNT, RADIUS_COUNT, CloudTables

# The planes cut from the tables for one geometry. Each solar band has three, starting at its name.
REFLECTANCE, BOTH_WAYS, SPHERICAL = 0, 1, 2
VISIBLE, NEAR, SOLAR_3_9 = 0, 3, 6
SUN_ALBEDO, VIEW_ALBEDO, SPARE = 9, 10, 11
EMISSIVITY, THROUGH, PLANES = 12, 12 + BANDS, 12 + 2 * BANDS

# Standard deviations: a floor, a share of the signal, and the ground's albedo.
VISIBLE_ERROR, VISIBLE_ERROR_SHARE = 0.01, 0.04
NEAR_ERROR, NEAR_ERROR_SHARE = 0.02, 0.10
SOLAR_3_9_ERROR, SOLAR_3_9_ERROR_SHARE = 0.008, 0.06
LAND_ALBEDO_ERROR, SNOW_ALBEDO_ERROR, NEAR_ALBEDO_ERROR = 0.04, 0.2, 0.07
EMITTED_3_9_ERROR_SHARE, CLEAR_3_9_ERROR_SHARE = 0.03, 0.15
LEAST_DOUBT = 0.02  # below this, 1.6 um would change nothing
LEAST_SNOW_FRACTION = 0.2
MOST_DEPTH_ERROR_STEPS = 4.0


class Solar(NamedTuple):
    """Kernel inputs. The first two go by `VISIBLE_ROLES`; arrays after `near_band` go by pixel."""

    wavelengths_um: Floats
    bands: Integers
    near_band: int  # -1 with none
    choice: Integers
    visible: Floats
    visible_albedo: Floats
    near: Floats
    near_albedo: Floats
    snow_fraction: Floats
    water_fraction: Floats
    surface_pressure_hpa: Floats


@bare_kernel
def fill_planes(
    planes: Floats, tables: CloudTables, kind: int, sight: Sight, solar: Solar, thermal: Thermal, pixel: int
) -> None:
    # The visible band comes last, so that the plane albedos that remain are its own.
    firsts = (SOLAR_3_9, NEAR, VISIBLE)
    bands = (int(thermal.bands[SHORTWAVE]), solar.near_band, int(solar.bands[solar.choice[pixel]]))
    for n in range(3):
        first, band = firsts[n], bands[n]
        if band < 0:
            continue
        fill_reflectance(planes[first + REFLECTANCE], tables, kind, band, sight)
        fill_fluxes(planes[first + BOTH_WAYS], planes[SUN_ALBEDO], tables, kind, band, sight.sun_zenith_deg)
        fill_fluxes(planes[SPARE], planes[VIEW_ALBEDO], tables, kind, band, sight.view_zenith_deg)
        for r in range(RADIUS_COUNT):
            for d in range(DEPTH_COUNT):
                planes[first + BOTH_WAYS, r, d] *= planes[SPARE, r, d]
                planes[first + SPHERICAL, r, d] = tables.spherical_albedo[kind, band, r, d]
    for slot in range(BANDS):
        if thermal.bands[slot] >= 0:
            band = int(thermal.bands[slot])
            fill_thermal(
                planes[EMISSIVITY + slot], planes[THROUGH + slot], tables, kind, band, sight.view_zenith_deg
            )


@bare_kernel
def depth_from_sunlight(
    planes: Floats,
    terms: Floats,
    row: Floats,
    sight: Sight,
    solar: Solar,
    pixel: int,
    radius: float,
    depth: float,
) -> tuple[float, float]:
    """Depth and its error. Over snow, which is as white as cloud, 1.6 um joins in by its precision."""
    per_hpa = rayleigh_depth(solar.wavelengths_um[solar.choice[pixel]], 1.0)
    air_below = 0.8 * per_hpa * max(solar.surface_pressure_hpa[pixel] - terms[PRESSURE], 0.0)
    ground = solar.visible_albedo[pixel] + air_below * (1 - solar.visible_albedo[pixel]) ** 2

    # The air above scatters light onto the cloud, and what becomes of it depends on the last estimate.
    spherical = value_at(planes[VISIBLE + SPHERICAL], radius, depth)
    from_ground = ground * (1 - spherical) / (1 - ground * spherical)
    sun_albedo, view_albedo = (
        value_at(planes[SUN_ALBEDO], radius, depth),
        value_at(planes[VIEW_ALBEDO], radius, depth),
    )
    seen = without_veil(
        rayleigh_veil(per_hpa * terms[PRESSURE], sight),
        solar.visible[pixel],
        between(sun_albedo, 1.0, from_ground),
        between(view_albedo, 1.0, from_ground),
        between(spherical, 1.0, from_ground),
    )
    snow = solar.snow_fraction[pixel]
    ground_error = LAND_ALBEDO_ERROR * (1 - 0.7 * solar.water_fraction[pixel]) + SNOW_ALBEDO_ERROR * snow
    own_error = VISIBLE_ERROR + VISIBLE_ERROR_SHARE * seen
    depth, error = _invert_depth(planes, VISIBLE, row, radius, seen, own_error, ground, ground_error)

    if snow > LEAST_SNOW_FRACTION and not math.isnan(solar.near[pixel]):
        seen = solar.near[pixel] / terms[TWO_WAY_NEAR]
        own_error, ground = NEAR_ERROR + NEAR_ERROR_SHARE * seen, solar.near_albedo[pixel]
        other, other_error = _invert_depth(
            planes, NEAR, row, radius, seen, own_error, ground, NEAR_ALBEDO_ERROR
        )
        share = error**2 / (error**2 + other_error**2)
        depth, error = between(depth, other, share), other_error * math.sqrt(share)
    return depth, min(error, MOST_DEPTH_ERROR_STEPS)


@bare_kernel
def _invert_depth(
    planes: Floats,
    first: int,
    row: Floats,
    radius: float,
    seen: float,
    own_error: float,
    ground: float,
    ground_error: float,
) -> tuple[float, float]:
    r, exact = cell_of(radius, RADIUS_COUNT)
    upper, albedo = np.float32(exact), np.float32(ground)
    lower = np.float32(1) - upper
    for d in range(len(row)):
        own = lower * planes[first + REFLECTANCE, r, d] + upper * planes[first + REFLECTANCE, r + 1, d]
        both_ways = lower * planes[first + BOTH_WAYS, r, d] + upper * planes[first + BOTH_WAYS, r + 1, d]
        row[d] = own + albedo * both_ways / (np.float32(1) - albedo * planes[first + SPHERICAL, r, d])
    depth = invert_row(row, seen)
    error = math.hypot(own_error, ground_error * value_at(planes[first + BOTH_WAYS], radius, depth))
    slope = abs(row_value(row, depth + 1) - row_value(row, depth - 1)) / 2
    return depth, error / max(slope, 1e-4)


@bare_kernel
def depth_from_window(
    planes: Floats, terms: Floats, row: Floats, thermal: Thermal, pixel: int, radius: float, cloud_k: float
) -> float:
    """The depth at which a cloud of known temperature gives the 11 um radiance."""
    black = emitted_by_black_cloud(terms, thermal, WINDOW, cloud_k)
    r, weight = cell_of(radius, RADIUS_COUNT)
    for d in range(DEPTH_COUNT):
        emissivity = between(planes[EMISSIVITY + WINDOW, r, d], planes[EMISSIVITY + WINDOW, r + 1, d], weight)
        through = between(planes[THROUGH + WINDOW, r, d], planes[THROUGH + WINDOW, r + 1, d], weight)
        row[d] = modelled(terms, WINDOW, black, thermal.clear[WINDOW, pixel], emissivity, through)
    return invert_row(row, thermal.seen[WINDOW, pixel])


@bare_kernel
def radius_from_sunlight(
    planes: Floats,
    terms: Floats,
    row: Floats,
    solar: Solar,
    thermal: Thermal,
    pixel: int,
    depth: float,
    cloud_k: float,
    usual: float,
    spread: float,
) -> tuple[float, float, float]:
    """Radius, its error and its chi-square at 3.9 um.

    Where 3.9 um says little, as under a low sun, 1.6 um takes over, and after it the usual radius.
    """
    # Largest first: reflectance turns over near 3 um, and of two radii that fit the larger is the common one.
    last, sizes = RADIUS_COUNT - 1, row[:RADIUS_COUNT]
    radius, steps, doubt, misfit = usual, 1e6, 1.0, 0.0
    if thermal.inverse_error[SHORTWAVE, pixel] > 0:
        d, weight = cell_of(depth, DEPTH_COUNT)
        black = emitted_by_black_cloud(terms, thermal, SHORTWAVE, cloud_k)
        sun, clear = thermal.sunlight_3_9[pixel] * terms[TWO_WAY_3_9], thermal.clear[SHORTWAVE, pixel]
        ground = thermal.ground_light_3_9[pixel]
        for r in range(RADIUS_COUNT):
            emissivity = _along_depth(planes, EMISSIVITY + SHORTWAVE, r, d, weight)
            through = _along_depth(planes, THROUGH + SHORTWAVE, r, d, weight)
            sizes[last - r] = (
                modelled(terms, SHORTWAVE, black, clear, emissivity, through)
                + sun * _along_depth(planes, SOLAR_3_9 + REFLECTANCE, r, d, weight)
                + ground * _along_depth(planes, SOLAR_3_9 + BOTH_WAYS, r, d, weight)
            )
        seen = thermal.seen[SHORTWAVE, pixel]
        own_error = (
            SOLAR_3_9_ERROR * sun
            + SOLAR_3_9_ERROR_SHARE * max(seen - black, 0.0)
            + EMITTED_3_9_ERROR_SHARE * black
        )
        from_below = value_at(planes[THROUGH + SHORTWAVE], usual, depth) * (clear + ground)
        error = math.sqrt(own_error**2 + (CLEAR_3_9_ERROR_SHARE * from_below) ** 2)
        radius, steps, doubt = _invert_radius(sizes, seen, error, spread)
        misfit = ((row_value(sizes, last - between(radius, usual, doubt)) - seen) / error) ** 2

    otherwise, precision = usual, 1 / steps**2 + 1 / spread**2
    if doubt > LEAST_DOUBT and not math.isnan(solar.near[pixel]):
        for r in range(RADIUS_COUNT):
            sizes[last - r] = _near_reflectance(planes, solar.near_albedo[pixel], float(r), depth)
        seen = solar.near[pixel] / terms[TWO_WAY_NEAR]
        found, steps, near_doubt = _invert_radius(
            sizes, seen, (NEAR_ERROR + NEAR_ERROR_SHARE * seen) / 2, spread
        )
        otherwise, precision = between(found, usual, near_doubt), precision + 1 / steps**2
    return between(radius, otherwise, doubt), 1 / math.sqrt(precision), misfit


@bare_kernel
def _invert_radius(
    largest_first: Floats, seen: float, error: float, spread: float
) -> tuple[float, float, float]:
    """The radius, its error, and a doubt that nears 1 where the band says less than the usual radius does."""
    found = invert_row(largest_first, seen)
    slope = abs(row_value(largest_first, found + 1) - row_value(largest_first, found - 1)) / 2
    steps = error / max(slope, 1e-6)
    return RADIUS_COUNT - 1 - found, steps, steps**4 / (steps**4 + spread**4)


@bare_kernel
def near_misfit(
    planes: Floats, two_way: float, solar: Solar, pixel: int, radius: float, depth: float
) -> float:
    """Chi-square at 1.6 um, where ice absorbs and water hardly does."""
    if math.isnan(solar.near[pixel]):
        return 0.0
    seen = solar.near[pixel] / two_way
    ground_error = NEAR_ALBEDO_ERROR * (1 - 0.7 * solar.water_fraction[pixel])
    error = math.hypot(
        NEAR_ERROR + NEAR_ERROR_SHARE * seen, ground_error * value_at(planes[NEAR + BOTH_WAYS], radius, depth)
    )
    return float(((_near_reflectance(planes, solar.near_albedo[pixel], radius, depth) - seen) / error) ** 2)


@bare_kernel
def _near_reflectance(planes: Floats, ground: float, radius: float, depth: float) -> float:
    bounces = 1 - ground * value_at(planes[NEAR + SPHERICAL], radius, depth)
    from_ground = ground * value_at(planes[NEAR + BOTH_WAYS], radius, depth) / bounces
    return value_at(planes[NEAR + REFLECTANCE], radius, depth) + from_ground


@bare_kernel
def _along_depth(planes: Floats, plane: int, r: int, d: int, weight: float) -> float:
    return between(planes[plane, r, d], planes[plane, r, d + 1], weight)
