"""What an imager would see of one known supercooled cloud, and of the clear sea beside it."""

import numpy as np

from processing.atmosphere.columns import build_columns
from processing.atmosphere.planck import radiances, temperatures_k
from processing.atmosphere.profiles import HEIGHTS_M
from processing.atmosphere.standard import sea_temperature_k
from processing.atmosphere.weather import profiles_at
from processing.geometry import sun_angles, sun_distance_au
from processing.optics.adding import over_surface, rayleigh_depth, rayleigh_veil, under_veil
from processing.optics.axes import depth_position, radius_position, value_at
from processing.optics.forward import fluxes_at, reflectance_at, sight_of, thermal_at
from processing.optics.tables import WATER, band_index, load_tables

OPTICAL_DEPTH, RADIUS_UM, CLOUD_K = 16.0, 11.0, 263.0
SEA_ALBEDO, SEA_EMISSIVITY = 0.03, 0.98


def simulate(channels, lat, lon, view_zenith, view_azimuth, time, rows):
    """Images by role from one line of geometry: cloud in the first half of the rows, clear in the rest.

    Reflectances are as a `Scene` holds them.
    """
    lat, lon, view_zenith, time_s = (
        np.float32(lat),
        np.float32(lon),
        np.float32(view_zenith),
        time.timestamp(),
    )
    solar_zenith, solar_azimuth = sun_angles(lat, lon, time_s)
    azimuth = np.abs(np.abs(solar_azimuth - view_azimuth) % 360 - 180)
    sights = [
        sight_of(*map(float, angles)) for angles in zip(solar_zenith, view_zenith, azimuth, strict=True)
    ]
    profiles = profiles_at(lat, lon, time_s)
    columns = build_columns(profiles, channels, solar_zenith, view_zenith)
    level = int(np.abs(profiles.temperature_k[len(lat) // 2, HEIGHTS_M < 8000] - CLOUD_K).argmin())
    sea_k, cosine = sea_temperature_k(lat, lon, time_s), np.cos(np.radians(solar_zenith))

    images = {}
    for role, channel in channels.items():
        cloudy = clear = np.zeros(len(lat))
        if role in columns.two_way:
            pressure_hpa = float(profiles.pressure_hpa[0, level])
            light = np.array(
                [
                    _reflectances(channel, *pixel, pressure_hpa)
                    for pixel in zip(sights, solar_zenith, view_zenith, strict=True)
                ]
            )
            cloudy, clear = (light * columns.two_way[role][:, [level, 0]]).T * np.maximum(cosine, 0)
        if role in columns.thermal:
            sun = channel.solar_radiance / sun_distance_au(time_s) ** 2
            heat = _emitted(columns.thermal[role], channel, level, sea_k, view_zenith)
            cloudy, clear = temperatures_k(
                columns.thermal[role].planck, heat + sun * np.array([cloudy, clear])
            )
        elif not role.is_reflectance:  # water vapour, which the retrieval does not model
            cloudy = clear = np.full(len(lat), 250.0)
        images[role] = np.repeat([cloudy, clear], rows // 2, axis=0)
    return images


def _place():
    return radius_position(WATER, RADIUS_UM), depth_position(OPTICAL_DEPTH)


def _reflectances(channel, sight, solar_zenith, view_zenith, pressure_hpa):
    tables, band, place = load_tables(), band_index(channel.wavelength_um), _place()
    (sun_passed, sun_albedo), (view_passed, view_albedo) = (
        fluxes_at(tables, WATER, band, float(zenith), *place) for zenith in (solar_zenith, view_zenith)
    )
    spherical = value_at(tables.spherical_albedo[WATER, band], *place)
    cloud = over_surface(
        reflectance_at(tables, WATER, band, sight, *place), sun_passed, view_passed, spherical, SEA_ALBEDO
    )
    above_cloud, above_sea = (
        rayleigh_veil(rayleigh_depth(channel.wavelength_um, hpa), sight) for hpa in (pressure_hpa, 1013.0)
    )
    return under_veil(above_cloud, cloud, sun_albedo, view_albedo, spherical), under_veil(
        above_sea, *[SEA_ALBEDO] * 4
    )


def _emitted(gas, channel, level, sea_k, view_zenith):
    band, place = band_index(channel.wavelength_um), _place()
    emissivity, passed = np.transpose(
        [thermal_at(load_tables(), WATER, band, float(zenith), *place) for zenith in view_zenith]
    )
    sea = SEA_EMISSIVITY * radiances(gas.planck, sea_k) + (1 - SEA_EMISSIVITY) * gas.downwelling[:, 0]
    clear = sea * gas.transmittance[:, 0] + gas.upwelling[:, 0]
    top = emissivity * radiances(gas.planck, CLOUD_K) + (1 - emissivity - passed) * gas.downwelling[:, level]
    return np.array(
        [top * gas.transmittance[:, level] + (1 - passed) * gas.upwelling[:, level] + passed * clear, clear]
    )
