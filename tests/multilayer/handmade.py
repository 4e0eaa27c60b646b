"""Pixels over the winter sea, and single-layer retrievals of them, written out by hand."""

from dataclasses import fields

import numpy as np

from processing.atmosphere.air import Air
from processing.atmosphere.clear_sky import expected_clear_sky
from processing.atmosphere.columns import build_columns
from processing.atmosphere.ground_state import first_guess
from processing.atmosphere.planck import radiances, temperatures_k
from processing.atmosphere.surface import surface_at
from processing.atmosphere.weather import profiles_at
from processing.clouds.multilayer import find_layers
from processing.clouds.multilayer.evidence import Evidence
from processing.core.arrays import float32
from processing.core.bands import Role
from processing.core.pixels import Pixels
from processing.products.cloud_properties import Clouds, Phase
from processing.products.layered_cloud import LowCloud
from processing.readers.instruments import ABI

SEA, LAND, TIME_S = (38.0, -140.0), (38.0, -98.0), 1579554000.0
CIRRUS = {
    "mask": 1,
    "phase": Phase.ICE,
    "optical_depth": 10,
    "effective_radius_um": 20,
    "temperature_k": 250,
    "emissivity": 0.99,
    "top_height_m": 6000,
    "top_pressure_hpa": 470,
}


def evidence_of(count=1, place=SEA, sun_deg=55.0, channels=ABI.channels, **stated):
    """`stated` holds bands by the value of their role, and fields of `Clouds` that differ from CIRRUS."""

    def each(value):
        return float32(np.broadcast_to(value, count)).copy()

    measured = {role: each(stated[role.value]) for role in Role if role.value in stated}
    lat, lon, time_s = each(place[0]), each(place[1]), np.full(count, TIME_S)
    angles = each(sun_deg), each(180), each(45), each(150)
    channels = {role: channels[role] for role in measured}
    pixels = Pixels(channels, measured, time_s, lat, lon, *angles, each(0), np.zeros(count, bool))

    surface, profiles = surface_at(lat, lon), profiles_at(lat, lon, time_s)
    air = Air.one_column_each(build_columns(profiles, channels, angles[0], angles[2]), surface.elevation_m)
    ground = first_guess(profiles, surface, (lat, lon, time_s), angles[0], np.zeros(count, bool))
    values = {field.name: each((CIRRUS | stated).get(field.name, np.nan)) for field in fields(Clouds)}
    clouds = Clouds(**values | {"from_sunlight": pixels.is_day, "quality": np.zeros(count, np.uint16)})
    return Evidence(pixels, air, expected_clear_sky(pixels, air, surface, ground), clouds)


def grey_cloud(height_m, emissivity, channels=ABI.channels, roles=(Role.BT_11, Role.BT_13_3)):
    """Brightness temperatures of ice that only absorbs, 1.1 times as much in the CO2 bands as at 11 um."""
    evidence = evidence_of(channels=channels, **{role.value: 250 for role in roles})
    air, height_m, bands = evidence.air, float32([height_m]), {}
    for role in roles:
        band = air.columns.thermal[role]
        transmittance, upwelling, _ = air.each_at_height(band.terms, height_m)
        black = upwelling + transmittance * radiances(band.planck, air.temperature_k(height_m))
        passed = (1 - emissivity) ** (1.0 if role is Role.BT_11 else 1.1)
        seen = black + passed * (evidence.clear_sky.radiance[role] - black)
        bands[role.value] = temperatures_k(band.planck, seen)[0]
    return bands


def layers_of(evidence, method, microwave=None):
    nothing_nearby = LowCloud.nowhere(len(evidence.pixels))
    return find_layers(evidence, nothing_nearby, microwave, method)
