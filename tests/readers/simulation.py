"""What an imager would see of one known cloud, and of the clear sea beside it.

It uses the retrieval's own tables and gases. So it can show a misread band, but not wrong physics.
"""

import csv
from typing import NamedTuple

import numpy as np

from processing.atmosphere.columns import build_columns
from processing.atmosphere.planck import radiances, temperatures_k
from processing.atmosphere.profiles import HEIGHTS_M
from processing.atmosphere.standard import sea_temperature_k
from processing.atmosphere.weather import profiles_at
from processing.core.geometry import sun_angles, sun_distance_au, view_angles
from processing.optics.adding import over_surface, rayleigh_depth, rayleigh_layer, under_thin_layer
from processing.optics.axes import depth_position, radius_position, value_at
from processing.optics.forward import fluxes_at, reflectance_at, thermal_at, viewing_geometry
from processing.optics.tables import WATER, band_index, load_tables
from processing.options import Options
from processing.products.layers import LAYERS
from processing.readers.platforms import instrument_of_platform
from processing.retrieval.api import retrieve_table

SEA_ALBEDO, SEA_EMISSIVITY = 0.03, 0.98


class Cloud(NamedTuple):
    kind: int
    optical_depth: float
    radius_um: float
    temperature_k: float

    @property
    def place(self):
        return radius_position(self.kind, self.radius_um), depth_position(self.optical_depth)


STRATUS = Cloud(WATER, 16.0, 11.0, 263.0)


def retrieved_row_pair(folder, platform, time, lat, lon, satellite_lon, cloud=STRATUS, roles=None):
    """The cloud and the sea as two rows of a pixel table, retrieved. Empty cells become NaN."""
    channels = instrument_of_platform(platform).channels
    channels = {role: channels[role] for role in roles or channels}
    place = np.float32([lat]), np.float32([lon])
    view = view_angles(*place, satellite_lon)
    images = simulate(channels, *place, *view, time, 2, cloud)
    cosine = np.cos(np.radians(sun_angles(*place, time.timestamp())[0]))
    air_k = profiles_at(*place, time.timestamp()).air_temperature_k
    with (folder / "pixels.csv").open("w", newline="") as file:
        table = csv.writer(file)
        table.writerow(
            ["time", "platform", "lat", "lon", "view_zenith", "view_azimuth", "air_temperature_k", *images]
        )
        for row in range(2):
            values = [image[row] / (cosine if role.is_reflectance else 1) for role, image in images.items()]
            table.writerow([time.isoformat(), platform, lat, lon, *np.ravel([*view, air_k, *values])])
    rows = csv.DictReader(retrieve_table(folder / "pixels.csv", None, None, Options()))
    return [{name: float(text or "nan") for name, text in row.items() if name in LAYERS} for row in rows]


def simulate(channels, lat, lon, view_zenith, view_azimuth, time, rows, cloud=STRATUS):
    """Images by role from one line of geometry: cloud in the first half of the rows, clear in the rest.

    Reflectances are as `Imagery` holds them.
    """
    lat, lon, view_zenith, time_s = (
        np.float32(lat),
        np.float32(lon),
        np.float32(view_zenith),
        time.timestamp(),
    )
    solar_zenith, solar_azimuth = sun_angles(lat, lon, time_s)
    azimuth = np.abs(np.abs(solar_azimuth - view_azimuth) % 360 - 180)
    viewings = [
        viewing_geometry(*map(float, angles))
        for angles in zip(solar_zenith, view_zenith, azimuth, strict=True)
    ]
    profiles = profiles_at(lat, lon, time_s)
    columns = build_columns(profiles, channels, solar_zenith, view_zenith)
    level = int(
        np.abs(profiles.temperature_k[len(lat) // 2, HEIGHTS_M < 11000] - cloud.temperature_k).argmin()
    )
    sea_k, cosine = sea_temperature_k(lat, lon, time_s), np.cos(np.radians(solar_zenith))

    images = {}
    for role, channel in channels.items():
        cloudy = clear = np.zeros(len(lat))
        if role in columns.two_way:
            pressure_hpa = float(profiles.pressure_hpa[0, level])
            light = np.array(
                [
                    _reflectances(cloud, channel, *pixel, pressure_hpa)
                    for pixel in zip(viewings, solar_zenith, view_zenith, strict=True)
                ]
            )
            cloudy, clear = (light * columns.two_way[role][:, [level, 0]]).T * np.maximum(cosine, 0)
        if role in columns.thermal:
            sun = channel.solar_radiance / sun_distance_au(time_s) ** 2
            heat = _emitted(cloud, columns.thermal[role], channel, level, sea_k, view_zenith)
            cloudy, clear = temperatures_k(
                columns.thermal[role].planck, heat + sun * np.array([cloudy, clear])
            )
        elif not role.is_reflectance:  # water vapour, which the retrieval does not model
            cloudy = clear = np.full(len(lat), 250.0)
        images[role] = np.repeat([cloudy, clear], rows // 2, axis=0)
    return images


def _reflectances(cloud, channel, viewing, solar_zenith, view_zenith, pressure_hpa):
    tables, band, place = load_tables(), band_index(channel.wavelength_um), cloud.place
    (sun_passed, sun_albedo), (view_passed, view_albedo) = (
        fluxes_at(tables, cloud.kind, band, float(zenith), *place) for zenith in (solar_zenith, view_zenith)
    )
    spherical = value_at(tables.spherical_albedo[cloud.kind, band], *place)
    over_sea = over_surface(
        reflectance_at(tables, cloud.kind, band, viewing, *place),
        sun_passed,
        view_passed,
        spherical,
        SEA_ALBEDO,
    )
    above_cloud, above_sea = (
        rayleigh_layer(rayleigh_depth(channel.wavelength_um, hpa), viewing) for hpa in (pressure_hpa, 1013.0)
    )
    return under_thin_layer(above_cloud, over_sea, sun_albedo, view_albedo, spherical), under_thin_layer(
        above_sea, *[SEA_ALBEDO] * 4
    )


def _emitted(cloud, gas, channel, level, sea_k, view_zenith):
    band, place = band_index(channel.wavelength_um), cloud.place
    emissivity, passed = np.transpose(
        [thermal_at(load_tables(), cloud.kind, band, float(zenith), *place) for zenith in view_zenith]
    )
    sea = SEA_EMISSIVITY * radiances(gas.planck, sea_k) + (1 - SEA_EMISSIVITY) * gas.terms[2, :, 0]
    clear = sea * gas.transmittance[:, 0] + gas.upwelling[:, 0]
    top = (
        emissivity * radiances(gas.planck, cloud.temperature_k)
        + (1 - emissivity - passed) * gas.terms[2, :, level]
    )
    return np.array(
        [top * gas.transmittance[:, level] + (1 - passed) * gas.upwelling[:, level] + passed * clear, clear]
    )
