"""The table inversions inside one VISST iteration, for lanes of pixels that share their angles.

Radius and depth are positions on the tables' axes.
"""

import math
from typing import NamedTuple

from processing.atmosphere.air import Site, site_of
from processing.clouds.thermal_model import (
    BANDS,
    SHORTWAVE,
    WINDOW,
    Gas,
    Thermal,
    emitted_by_black_cloud,
    modelled,
)
from processing.core.arrays import Floats, Integers
from processing.kernels.compiled import bare_kernel
from processing.kernels.lanes import any_lane, each, gather, gather_four, negated, store, where
from processing.optics.adding import rayleigh_depth, rayleigh_layer, without_thin_layer
from processing.optics.axes import (
    Four,
    Spot,
    along_depth,
    between,
    cell_of,
    four_between,
    invert_row,
    row_value,
    spot_at,
    value_in,
)
from processing.optics.forward import ViewingGeometry, fill_fluxes, fill_reflectance, fill_thermal
from processing.optics.tables import DEPTH_COUNT, PLANE_SIZE, RADIUS_COUNT, CloudTables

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
MIN_DOUBT = 0.02  # below this, 1.6 um would change nothing
MIN_SNOW_FRACTION = 0.2
MAX_DEPTH_ERROR_STEPS = 4.0


class Solar(NamedTuple):
    """Kernel inputs. The first two go by `VISIBLE_ROLES`; arrays after `near_band` go by pixel."""

    wavelengths_um: Floats
    bands: Integers
    near_band: int  # -1 with none
    visible: Floats
    visible_albedo: Floats
    near: Floats
    near_albedo: Floats
    snow_fraction: Floats
    water_fraction: Floats
    surface_pressure_hpa: Floats


class Cloudy(NamedTuple):
    """What is known of each lane's pixel. Radiances are at 11 um, unless named for 3.9 um."""

    site: Site
    window_k: float
    observed: float
    clear: float
    has_3_9: bool
    observed_3_9: float
    clear_3_9: float
    sunlight_3_9: float
    ground_light_3_9: float
    visible: float
    visible_albedo: float
    near: float
    near_albedo: float
    snow_fraction: float
    water_fraction: float
    surface_pressure_hpa: float


class Above(NamedTuple):
    """The gases over a cloud."""

    window: Gas
    shortwave: Gas
    near_two_way: float


class VisstWorkspace(NamedTuple):
    planes: Floats  # [plane, radius, depth] of one kind of particle, at one geometry
    rows: Floats  # [node, lane]
    planck: Floats  # [band, constant]
    viewing: ViewingGeometry
    visible_um: float


@bare_kernel
def cloudy_pixels(solar: Solar, thermal: Thermal, pixel: int) -> Cloudy:
    return Cloudy(
        site_of(thermal.corners, thermal.weights, pixel),
        gather(thermal.window_k, pixel),
        gather(thermal.observed[WINDOW], pixel),
        gather(thermal.clear[WINDOW], pixel),
        gather(thermal.inverse_error[SHORTWAVE], pixel) > 0,
        gather(thermal.observed[SHORTWAVE], pixel),
        gather(thermal.clear[SHORTWAVE], pixel),
        gather(thermal.sunlight_3_9, pixel),
        gather(thermal.ground_light_3_9, pixel),
        gather(solar.visible, pixel),
        gather(solar.visible_albedo, pixel),
        gather(solar.near, pixel),
        gather(solar.near_albedo, pixel),
        gather(solar.snow_fraction, pixel),
        gather(solar.water_fraction, pixel),
        gather(solar.surface_pressure_hpa, pixel),
    )


@bare_kernel
def fill_planes(
    planes: Floats,
    tables: CloudTables,
    kind: int,
    viewing: ViewingGeometry,
    solar: Solar,
    thermal: Thermal,
    choice: int,
) -> None:
    # The visible band comes last, so that the plane albedos that remain are its own.
    firsts = (SOLAR_3_9, NEAR, VISIBLE)
    bands = (int(thermal.bands[SHORTWAVE]), solar.near_band, int(solar.bands[choice]))
    for n in range(3):
        first, band = firsts[n], bands[n]
        if band < 0:
            continue
        fill_reflectance(planes[first + REFLECTANCE], tables, kind, band, viewing)
        fill_fluxes(planes[first + BOTH_WAYS], planes[SUN_ALBEDO], tables, kind, band, viewing.sun_zenith_deg)
        fill_fluxes(planes[SPARE], planes[VIEW_ALBEDO], tables, kind, band, viewing.view_zenith_deg)
        both_ways, to_view = planes[first + BOTH_WAYS].flat, planes[SPARE].flat
        spherical, tabulated = planes[first + SPHERICAL].flat, tables.spherical_albedo[kind, band].flat
        for i in range(PLANE_SIZE):
            both_ways[i] *= to_view[i]
            spherical[i] = tabulated[i]
    for slot in range(BANDS):
        if thermal.bands[slot] >= 0:
            band = int(thermal.bands[slot])
            fill_thermal(
                planes[EMISSIVITY + slot], planes[THROUGH + slot], tables, kind, band, viewing.view_zenith_deg
            )


@bare_kernel
def depth_from_sunlight(
    space: VisstWorkspace, pixel: Cloudy, above: Above, radius: float, depth: float
) -> tuple[float, float]:
    """Depth and its error. Over snow, which is as white as cloud, 1.6 um joins in by its precision."""
    per_hpa, pressure_hpa = rayleigh_depth(space.visible_um, 1.0), above.window.extra
    air_below = 0.8 * per_hpa * max(pixel.surface_pressure_hpa - pressure_hpa, 0.0)
    ground = pixel.visible_albedo + air_below * (1 - pixel.visible_albedo) ** 2

    # The air above scatters light onto the cloud, and what becomes of it depends on the last estimate.
    spot = spot_at(radius, depth)
    spherical = value_in(space.planes, VISIBLE + SPHERICAL, spot)
    from_ground = ground * (1 - spherical) / (1 - ground * spherical)
    observed = without_thin_layer(
        rayleigh_layer(per_hpa * pressure_hpa, space.viewing),
        pixel.visible,
        between(value_in(space.planes, SUN_ALBEDO, spot), 1.0, from_ground),
        between(value_in(space.planes, VIEW_ALBEDO, spot), 1.0, from_ground),
        between(spherical, 1.0, from_ground),
    )
    snow = pixel.snow_fraction
    ground_error = LAND_ALBEDO_ERROR * (1 - 0.7 * pixel.water_fraction) + SNOW_ALBEDO_ERROR * snow
    own_error = VISIBLE_ERROR + VISIBLE_ERROR_SHARE * observed
    depth, error = _invert_depth(space, VISIBLE, radius, observed, own_error, ground, ground_error)

    on_snow = (snow > MIN_SNOW_FRACTION) & negated(math.isnan(pixel.near))
    if any_lane(on_snow):
        observed = pixel.near / above.near_two_way
        own_error = NEAR_ERROR + NEAR_ERROR_SHARE * observed
        other, other_error = _invert_depth(
            space, NEAR, radius, observed, own_error, pixel.near_albedo, each(NEAR_ALBEDO_ERROR)
        )
        share = error**2 / (error**2 + other_error**2)
        depth = where(on_snow, between(depth, other, share), depth)
        error = where(on_snow, other_error * math.sqrt(share), error)
    return depth, min(error, MAX_DEPTH_ERROR_STEPS)


@bare_kernel
def _invert_depth(
    space: VisstWorkspace,
    first: int,
    radius: float,
    observed: float,
    own_error: float,
    ground: float,
    ground_error: float,
) -> tuple[float, float]:
    planes, rows = space.planes, space.rows
    r, weight = cell_of(radius, RADIUS_COUNT)
    for start in range(0, DEPTH_COUNT, 4):
        d = min(start, DEPTH_COUNT - 4)
        own = _four_depths(planes, first + REFLECTANCE, r, weight, d)
        both_ways = _four_depths(planes, first + BOTH_WAYS, r, weight, d)
        spherical = gather_four(planes[first + SPHERICAL], r * DEPTH_COUNT, d)
        for n in range(4):
            store(rows, d + n, own[n] + ground * both_ways[n] / (1 - ground * spherical[n]))
    depth = invert_row(rows, DEPTH_COUNT, observed)
    error = math.hypot(own_error, ground_error * value_in(planes, first + BOTH_WAYS, spot_at(radius, depth)))
    return depth, error / max(_slope(rows, DEPTH_COUNT, depth), 1e-4)


@bare_kernel
def depth_from_window(space: VisstWorkspace, pixel: Cloudy, gas: Gas, radius: float, cloud_k: float) -> float:
    """The depth at which a cloud of known temperature gives the 11 um radiance."""
    black = emitted_by_black_cloud(gas, space.planck[WINDOW], cloud_k)
    r, weight = cell_of(radius, RADIUS_COUNT)
    for start in range(0, DEPTH_COUNT, 4):
        d = min(start, DEPTH_COUNT - 4)
        emissivity = _four_depths(space.planes, EMISSIVITY + WINDOW, r, weight, d)
        through = _four_depths(space.planes, THROUGH + WINDOW, r, weight, d)
        for n in range(4):
            store(space.rows, d + n, modelled(gas, black, pixel.clear, emissivity[n], through[n]))
    return invert_row(space.rows, DEPTH_COUNT, pixel.observed)


@bare_kernel
def radius_from_sunlight(
    space: VisstWorkspace,
    pixel: Cloudy,
    above: Above,
    depth: float,
    cloud_k: float,
    usual: float,
    spread: float,
) -> tuple[float, float, float]:
    """Radius, its error and its chi-square at 3.9 um.

    Where 3.9 um says little, as under a low sun, 1.6 um takes over, and after it the usual radius.
    """
    # Largest first: reflectance turns over near 3 um, and of two radii that fit the larger is the common one.
    planes, sizes, last = space.planes, space.rows, RADIUS_COUNT - 1
    d, weight = cell_of(depth, DEPTH_COUNT)
    gas, clear, ground, observed = (
        above.shortwave,
        pixel.clear_3_9,
        pixel.ground_light_3_9,
        pixel.observed_3_9,
    )
    black, sun = emitted_by_black_cloud(gas, space.planck[SHORTWAVE], cloud_k), pixel.sunlight_3_9 * gas.extra
    for r in range(RADIUS_COUNT):
        emissivity = _on_radius(planes, EMISSIVITY + SHORTWAVE, r, d, weight)
        through = _on_radius(planes, THROUGH + SHORTWAVE, r, d, weight)
        reflected = sun * _on_radius(planes, SOLAR_3_9 + REFLECTANCE, r, d, weight)
        reflected += ground * _on_radius(planes, SOLAR_3_9 + BOTH_WAYS, r, d, weight)
        store(sizes, last - r, modelled(gas, black, clear, emissivity, through) + reflected)
    own_error = (
        SOLAR_3_9_ERROR * sun
        + SOLAR_3_9_ERROR_SHARE * max(observed - black, 0.0)
        + EMITTED_3_9_ERROR_SHARE * black
    )
    from_below = value_in(planes, THROUGH + SHORTWAVE, spot_at(usual, depth)) * (clear + ground)
    error = math.hypot(own_error, CLEAR_3_9_ERROR_SHARE * from_below)
    radius, steps, doubt = _invert_radius(sizes, observed, error, spread)
    misfit = ((row_value(sizes, RADIUS_COUNT, last - between(radius, usual, doubt)) - observed) / error) ** 2
    radius, doubt = where(pixel.has_3_9, radius, usual), where(pixel.has_3_9, doubt, 1.0)

    otherwise, precision = each(usual), where(pixel.has_3_9, 1 / steps**2, 0.0) + 1 / spread**2
    asks_near = (doubt > MIN_DOUBT) & negated(math.isnan(pixel.near))
    if any_lane(asks_near):
        for r in range(RADIUS_COUNT):
            bounces = 1 - pixel.near_albedo * _on_radius(planes, NEAR + SPHERICAL, r, d, weight)
            from_ground = pixel.near_albedo * _on_radius(planes, NEAR + BOTH_WAYS, r, d, weight) / bounces
            store(sizes, last - r, _on_radius(planes, NEAR + REFLECTANCE, r, d, weight) + from_ground)
        observed = pixel.near / above.near_two_way
        found, steps, near_doubt = _invert_radius(
            sizes, observed, (NEAR_ERROR + NEAR_ERROR_SHARE * observed) / 2, spread
        )
        otherwise = where(asks_near, between(found, usual, near_doubt), usual)
        precision += where(asks_near, 1 / steps**2, 0.0)
    return between(radius, otherwise, doubt), 1 / math.sqrt(precision), where(pixel.has_3_9, misfit, 0.0)


@bare_kernel
def _invert_radius(
    largest_first: Floats, observed: float, error: float, spread: float
) -> tuple[float, float, float]:
    """The radius, its error, and a doubt that nears 1 where the band says less than the usual radius does."""
    found = invert_row(largest_first, RADIUS_COUNT, observed)
    steps = error / max(_slope(largest_first, RADIUS_COUNT, found), 1e-6)
    return RADIUS_COUNT - 1 - found, steps, steps**4 / (steps**4 + spread**4)


@bare_kernel
def near_misfit(planes: Floats, pixel: Cloudy, two_way: float, spot: Spot) -> float:
    """Chi-square at 1.6 um, where ice absorbs and water hardly does."""
    observed, both_ways = pixel.near / two_way, value_in(planes, NEAR + BOTH_WAYS, spot)
    bounces = 1 - pixel.near_albedo * value_in(planes, NEAR + SPHERICAL, spot)
    expected = value_in(planes, NEAR + REFLECTANCE, spot) + pixel.near_albedo * both_ways / bounces
    ground_error = NEAR_ALBEDO_ERROR * (1 - 0.7 * pixel.water_fraction)
    error = math.hypot(NEAR_ERROR + NEAR_ERROR_SHARE * observed, ground_error * both_ways)
    return where(math.isnan(pixel.near), 0.0, ((expected - observed) / error) ** 2)


@bare_kernel
def _slope(rows: Floats, count: int, position: float) -> float:
    return abs(row_value(rows, count, position + 1) - row_value(rows, count, position - 1)) / 2


@bare_kernel
def _four_depths(planes: Floats, plane: int, r: int, weight: float, d: int) -> Four:
    """At depth node `d` and the three after it, between two radii."""
    at = r * DEPTH_COUNT
    return four_between(
        gather_four(planes[plane], at, d), gather_four(planes[plane], at, d + DEPTH_COUNT), weight
    )


@bare_kernel
def _on_radius(planes: Floats, plane: int, r: int, d: int, weight: float) -> float:
    return along_depth(planes, d, plane * PLANE_SIZE + r * DEPTH_COUNT, weight)
