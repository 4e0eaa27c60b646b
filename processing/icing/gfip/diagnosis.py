"""From a model's own levels and fields to potential and severity."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from processing.core.arrays import Booleans, Floats
from processing.icing.gfip.columns import IcingColumns
from processing.icing.gfip.potential import COLDEST_LIQUID_TOP_K, cloud_layers, layer_potential
from processing.icing.gfip.precipitation import MIN_FALLING_G_KG, MIN_PRECIPITATION_MM_H
from processing.icing.gfip.severity import COLD_TOP_K, severity_index
from processing.nwp.fields import OutlookField

_FALLING_LEVELS = 3


@dataclass(frozen=True, eq=False)
class Diagnosis:
    """[level, column], but for the last."""

    potential: Floats
    severity: Floats  # the index, 0 to 1
    # In the lowest cloud, where it precipitates from a top too warm to make snow.
    is_drizzling: Booleans
    is_precipitating: Booleans


def diagnose(
    lat: Floats,
    pressure_hpa: Floats,
    height_m: Floats,
    temperature_k: Floats,
    humidity_percent: Floats,
    others: Mapping[OutlookField, Floats],
) -> Diagnosis:
    """Arrays are as in `IcingColumns`. What `others` lacks, or has as NaN, counts as 0."""
    columns = _columns(lat, pressure_hpa, height_m, temperature_k, humidity_percent, others)
    layers = cloud_layers(columns)
    potential = layer_potential(columns, layers)
    severity = np.zeros_like(potential)
    icy = np.flatnonzero(potential.any(axis=0))
    severity[:, icy] = severity_index(columns.take(icy), layers.take(icy), potential[:, icy])
    is_lowest = layers.is_inside & (layers.base == layers.is_inside.argmax(axis=0))
    has_cold_cloud = (layers.is_inside & (layers.top_k < COLD_TOP_K)).any(axis=0)
    is_drizzling = is_lowest & columns.is_precipitating & ~has_cold_cloud
    return Diagnosis(potential, severity, is_drizzling, columns.is_precipitating)


def _columns(
    lat: Floats,
    pressure_hpa: Floats,
    height_m: Floats,
    temperature_k: Floats,
    humidity_percent: Floats,
    others: Mapping[OutlookField, Floats],
) -> IcingColumns:
    def field_of(name: OutlookField, like: Floats = height_m) -> Floats:
        return np.nan_to_num(others[name]) if name in others else np.zeros(like.shape, np.float32)

    water, rain, snow = map(
        field_of, (OutlookField.CLOUD_WATER_G_KG, OutlookField.RAIN_G_KG, OutlookField.SNOW_G_KG)
    )
    is_precipitating = field_of(OutlookField.PRECIPITATION_MM_H, lat) >= MIN_PRECIPITATION_MM_H
    liquid: Floats
    if OutlookField.CLOUD_ICE_G_KG in others:
        liquid, ice = water + rain, field_of(OutlookField.CLOUD_ICE_G_KG) + snow
        falling = (rain + snow)[:_FALLING_LEVELS].sum(axis=0)
        is_precipitating |= falling >= MIN_FALLING_G_KG
    else:
        liquid = water * (temperature_k >= COLDEST_LIQUID_TOP_K)
        ice, falling = water - liquid, water[:_FALLING_LEVELS].sum(axis=0)
    return IcingColumns(
        pressure_hpa,
        height_m,
        temperature_k,
        humidity_percent,
        field_of(OutlookField.OMEGA_PA_S),
        liquid,
        ice,
        lat,
        is_precipitating,
        falling,
        field_of(OutlookField.CONVECTIVE_PRECIPITATION_MM_H, lat),
        field_of(OutlookField.CAPE_J_KG, lat),
        field_of(OutlookField.CIN_J_KG, lat),
    )
