"""Pixels as flat arrays: the form in which scenes and pixel tables meet the retrieval."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from processing.core.arrays import Booleans, Floats, float32, missing, radians
from processing.core.bands import Channel, Role

# The papers retrieve from sunlight only while the sun is higher than this (Minnis et al. 2005).
DAY_MAX_SOLAR_ZENITH = 82.0
# Lower than this, the sun lights cloud tops and little else, and reflectance has no meaning.
LOWEST_USEFUL_SUN_DEG = 88.5
# The air over the darkest sea is about this bright at 2.2 um, and far brighter in the visible.
MIN_REFLECTANCE = 0.0005


@dataclass(frozen=True, eq=False)
class Pixels:
    """Unrelated pixels on the Earth, all 1-D float32 of one length. NaN is missing.

    Angles are as in `scene.Geometry`. Reflectances are divided by the cosine of the solar zenith.
    """

    channels: Mapping[Role, Channel]
    measured: Mapping[Role, Floats]
    time_s: Floats  # seconds since 1970, float64
    lat: Floats
    lon: Floats
    solar_zenith: Floats
    solar_azimuth: Floats
    view_zenith: Floats
    view_azimuth: Floats
    window_texture_k: Floats  # the standard deviation at 11 um over the 3 x 3 pixels around each
    flagged: Booleans
    # What is known of the place from outside the image; NaN or absent where nothing is. Keys:
    # elevation_m, snow (0 or 1), air_temperature_k, surface_pressure_hpa, precipitable_water_cm.
    known: Mapping[str, Floats] = field(default_factory=dict)
    # As `Imagery.cloud_products`.
    cloud_products: Mapping[str, Floats] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.lat)

    def band(self, role: Role) -> Floats:
        """The band's values, all NaN if the instrument or the files lack it."""
        return self.measured.get(role, self._nothing)

    def without_dead_bands(self) -> "Pixels":
        """Missing where the sun is up and a band that must see it reads nothing."""
        least = np.where(
            self.solar_zenith < LOWEST_USEFUL_SUN_DEG, np.float32(MIN_REFLECTANCE), np.float32(-np.inf)
        )
        lit: list[Role] = [
            role for role in self.measured if role.is_reflectance and role is not Role.REFL_1_38
        ]
        working = {role: np.where(self.band(role) < least, self._nothing, self.band(role)) for role in lit}
        return replace(self, measured={**self.measured, **working})

    def hint(self, name: str) -> Floats:
        """One of `known`, all NaN if absent."""
        return self.known.get(name, self._nothing)

    @cached_property
    def _nothing(self) -> Floats:
        return missing(len(self))

    @cached_property
    def is_day(self) -> Booleans:
        return self.solar_zenith < DAY_MAX_SOLAR_ZENITH

    @cached_property
    def solar_cosine(self) -> Floats:
        return np.cos(radians(self.solar_zenith))

    @cached_property
    def view_cosine(self) -> Floats:
        return np.cos(radians(self.view_zenith))

    @cached_property
    def relative_azimuth(self) -> Floats:
        """0 to 180 degrees; 180 is backscatter, with the sun behind the satellite."""
        apart = np.abs(self.solar_azimuth - self.view_azimuth)
        apart[apart >= 360] %= 360
        return float32(np.abs(apart - 180))
