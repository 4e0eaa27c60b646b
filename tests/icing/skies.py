"""Made-up skies, one pixel a row, for the icing steps."""

from dataclasses import fields
from datetime import UTC, datetime

import numpy as np

from processing.atmosphere.air import Air
from processing.atmosphere.columns import Columns
from processing.atmosphere.profiles import FREEZING_K, HEIGHTS_M, Profiles
from processing.core.arrays import float32
from processing.core.humidity import saturation_hpa
from processing.core.pixels import Pixels
from processing.icing.blend import CloudAnalysis, blend
from processing.icing.threat import assess_icing
from processing.observations.metars.ceilings import Ceilings
from processing.observations.metars.observations import MetarObservation, StationSite
from processing.options import Options
from processing.products.cloud_properties import Clouds, Phase
from processing.products.layered_cloud import Layering, LowCloud
from processing.products.quality import Quality

NAN = np.nan
IMAGE_TIME = datetime(2024, 1, 15, 18, tzinfo=UTC)
LAT, LON = 41.0, -88.0

# 6.5 C at sea level, cooling 6.5 K a kilometre: 0 C at 1 km, -13 C at 3 km, -40 C at 7.15 km.
STANDARD = ((0, 6.5), (11_000, -65.0))
# Cold air under a warm nose, which lies from 1.5 to 2.5 km.
WARM_NOSE = ((0, -5.0), (1200, -6.0), (1400, -2.0), (1600, 2.0), (2400, 1.0), (2600, -1.0), (11_000, -60.0))
DRY = ((0, 10.0), (30_000, 10.0))
MOIST_FROM_1_TO_3_KM = ((0, 40.0), (800, 40.0), (1000, 98.0), (3000, 98.0), (3200, 20.0))


def cloud(phase, depth=20.0, radius_um=10.0, temperature_k=260.15, top_m=3000.0, base_m=2000.0, **more):
    return {
        "mask": 1,
        "phase": phase,
        "optical_depth": depth,
        "effective_radius_um": radius_um,
        "temperature_k": temperature_k,
        "top_height_m": top_m,
        "base_height_m": base_m,
        **more,
    }


CLEAR = {"mask": 0, "phase": Phase.CLEAR}
SUPERCOOLED = cloud(Phase.SUPERCOOLED)
WARM = cloud(Phase.WARM_LIQUID, temperature_k=276.0, top_m=600.0, base_m=200.0)
THICK_ICE = cloud(Phase.ICE, 20.0, 30.0, 215.0, 11_000.0, 8000.0)
THIN_ICE = cloud(Phase.ICE, 4.0, 30.0, 220.0, 10_000.0, 8000.0)


def two_layers(lower_k, lower_top_m, lower_depth=20.0, upper_k=220.0, upper_depth=1.5, uncertainty_k=3.0):
    return {
        "multilayer": 1,
        "upper_height_m": 9500.0,
        "upper_temperature_k": upper_k,
        "upper_optical_depth": upper_depth,
        "lower_height_m": lower_top_m,
        "lower_temperature_k": lower_k,
        "lower_optical_depth": lower_depth,
        "lower_radius_um": 10.0,
        "lower_uncertainty_k": uncertainty_k,
    }


def airport(ceiling_agl_ft=None, freezing=False, elevation_m=0.0, lat=LAT, time=IMAGE_TIME, station="KAAA"):
    return MetarObservation("", station, time, StationSite(lat, LON, elevation_m), ceiling_agl_ft, freezing)


def make_profiles(celsius=STANDARD, humidity=None, ground_m=0.0, humidity_weight=None):
    """A column through the given (height, value) corners. It is a model's if it has a humidity."""
    temperature_k = float32([np.interp(HEIGHTS_M, *zip(*celsius, strict=True)) + FREEZING_K])
    percent = np.interp(HEIGHTS_M, *zip(*(humidity or DRY), strict=True))
    return Profiles(
        temperature_k=temperature_k,
        pressure_hpa=float32([1013.25 * np.exp(-HEIGHTS_M / 8000)]),
        vapour_pressure_hpa=float32(saturation_hpa(temperature_k) * percent / 100),
        surface_height_m=float32([ground_m]),
        air_temperature_k=temperature_k[:, 0],
        skin_temperature_k=temperature_k[:, 0],
        snow_fraction=float32([0]),
        model_weight=float32([humidity is not None]),
        humidity_weight=None if humidity_weight is None else float32([humidity_weight]),
    )


def run(properties, *, layering=None, low_cloud=None, airports=(), is_day=True, options=None, **column):
    """Every icing layer of one pixel, as arrays of one value."""
    options = options or Options()
    profiles = make_profiles(**column)
    air = Air.one_column_each(Columns(profiles), profiles.surface_height_m)
    quality = np.array([properties.get("quality", 0)], np.uint16)
    from_sunlight = np.array([properties.get("from_sunlight", is_day)])
    clouds = _record(Clouds, properties, quality=quality, from_sunlight=from_sunlight)
    place = {"lat": LAT, "lon": LON, "solar_zenith": 50 if is_day else 120}
    pixels = _record(Pixels, place, channels={}, measured={}, known={}, cloud_products={})
    ceilings = Ceilings(airports, IMAGE_TIME) if airports else None

    icing = assess_icing(clouds, air, pixels.is_day, options)
    published = {name: values.copy() for name, values in icing.items()}
    layers = _record(Layering, layering or {}), _record(LowCloud, low_cloud or {})
    blended = blend(icing, CloudAnalysis(pixels, air, clouds, *layers), ceilings, options)
    np.testing.assert_equal(icing, published)
    flags = quality | np.uint16(0 if column.get("humidity") else Quality.NO_MODEL_DATA)
    return {**icing, **blended, "quality": float32(flags), "air": air}


def _record(kind, values, **exact):
    return kind(**{field.name: float32([values.get(field.name, NAN)]) for field in fields(kind)} | exact)
