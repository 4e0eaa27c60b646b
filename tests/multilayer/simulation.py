"""Scenes of layered cloud over the sea, from direct discrete-ordinates runs of the whole column.

No cloud table and no adding formula is used. The particles' single scattering and the gas model are the
product's own. The air is moister than the retrieval assumes, ice is colder at its top than at its base,
and the bands have noise.
"""

from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import cache

import numpy as np

from processing.atmosphere.columns import build_columns
from processing.atmosphere.planck import radiances, temperatures_k
from processing.atmosphere.profiles import HEIGHTS_M
from processing.atmosphere.weather import profiles_at
from processing.core.arrays import float32
from processing.core.bands import Role
from processing.core.geometry import sun_distance_au
from processing.core.grid import Swath
from processing.core.imagery import Geometry, Imagery, SceneIdentity
from processing.optics.adding import rayleigh_depth
from processing.optics.building.crystals import crystals
from processing.optics.building.droplets import droplets, supercooled_index
from processing.readers.instruments import ABI
from tests.optics import ordinates

WAVELENGTHS_UM = {
    Role.REFL_0_64: 0.64,
    Role.REFL_1_6: 1.61,
    Role.BT_3_9: 3.9,
    Role.BT_8_5: 8.45,
    Role.BT_11: 11.2,
    Role.BT_12: 12.3,
    Role.BT_13_3: 13.3,
}
CHANNELS = {role: ABI.channels[role] for role in WAVELENGTHS_UM}
DROP_RADII_UM = (7.0, 9.5, 13.0)
SEA_ALBEDO = 0.025
MOISTENING = 1.2
ICE_HALF_THICKNESS_M = 500.0
NOISE_K, NOISE_SHARE = 0.15, 0.01
PATCH_PIXELS, PIXEL_DEG = 5, 0.01
OPEN_PATCHES = 12  # of clear sea and of open deck, in each scene


@dataclass(frozen=True)
class Cloud:
    is_ice: bool
    height_m: float
    depth: float
    radius_um: float


@dataclass(frozen=True)
class Place:
    lat: float
    lon: float
    time: datetime
    sun_deg: float
    view_ordinate: int
    azimuth_deg: float
    deck_m: float
    cirrus_m: tuple[float, float]

    @property
    def view_deg(self):
        return float(ordinates.VIEWS_DEG[self.view_ordinate])


WINTER, SUMMER = datetime(2020, 1, 20, 21, tzinfo=UTC), datetime(2020, 7, 20, 21, tzinfo=UTC)
PLACES = [
    Place(45.0, -150.0, WINTER, 66.0, 8, 160.0, 2600.0, (7000.0, 9000.0)),
    Place(32.0, -130.0, SUMMER, 25.0, 11, 120.0, 1200.0, (9500.0, 13000.0)),
    Place(38.0, -140.0, WINTER, 58.0, 10, 100.0, 3400.0, (8000.0, 10500.0)),
    Place(48.0, -145.0, SUMMER, 42.0, 9, 140.0, 5000.0, (9000.0, 11500.0)),
]


def random_skies(place, count, seed):
    """`count` of cirrus over water, then as many single layers of four kinds, each listed from the top."""
    random = np.random.default_rng(seed)

    def spread(low, high):
        return float(np.exp(random.uniform(np.log(low), np.log(high))))

    def ice(thinnest, thickest, lowered_m=0.0):
        return Cloud(
            True, random.uniform(*place.cirrus_m) - lowered_m, spread(thinnest, thickest), spread(14, 45)
        )

    def water(height_m, thinnest):
        return Cloud(False, height_m, spread(thinnest, 40), random.choice(DROP_RADII_UM))

    singles = [
        lambda: ice(0.5, 4),
        lambda: ice(4, 50, lowered_m=random.uniform(0, 2500)),
        lambda: water(place.deck_m, 2),
        lambda: water(random.uniform(800, 5500), 2),
    ]
    doubles = [(ice(0.5, 3), water(place.deck_m + random.normal(0, 250), 5)) for _ in range(count)]
    return doubles + [(singles[i % len(singles)](),) for i in range(count)]


def supercooled_over_warm_skies(place, count, under_cirrus):
    """Water 5.5 to 7 km up in summer: under cirrus, or else over the place's own warm deck."""
    random = np.random.default_rng(0)

    def sky():
        water = Cloud(False, random.uniform(5500, 7000), random.uniform(2, 15), random.choice(DROP_RADII_UM))
        cirrus = Cloud(True, random.uniform(*place.cirrus_m), random.uniform(0.5, 3), random.uniform(14, 45))
        return (cirrus, water) if under_cirrus else (water, Cloud(False, place.deck_m, 12.0, 9.5))

    return [sky() for _ in range(count)]


class Column:
    """The true atmosphere over a place."""

    def __init__(self, place):
        self.place = place
        usual = profiles_at(float32([place.lat]), float32([place.lon]), place.time.timestamp())
        self.profiles = replace(usual, vapour_pressure_hpa=usual.vapour_pressure_hpa * MOISTENING)
        self.gases = build_columns(
            self.profiles, CHANNELS, float32([place.sun_deg]), float32([place.view_deg])
        )

    def temperature_k(self, height_m):
        return _at(self.profiles.temperature_k, height_m)

    def observe(self, sky):
        """Reflectances and brightness temperatures, by role."""
        return {
            role: self._reflectance(role, sky) if role.is_reflectance else self._temperature_k(role, sky)
            for role in CHANNELS
        }

    def _reflectance(self, role, sky):
        place, layers, above_hpa, clearer = self.place, [], 0.0, 1.0
        if place.sun_deg >= 90:
            return 0.0
        air_mass = 1 / np.cos(np.radians(place.sun_deg)) + 1 / np.cos(np.radians(place.view_deg))
        for cloud in (*sky, None):
            height_m = cloud.height_m if cloud else 0.0
            pressure_hpa, passed = (
                _at(self.profiles.pressure_hpa, height_m),
                _at(self.gases.two_way[role], height_m),
            )
            scattering = rayleigh_depth(WAVELENGTHS_UM[role], pressure_hpa - above_hpa)
            depth = scattering + np.log(clearer / passed) / air_mass
            layers.append(replace(ordinates.air_layer(depth), albedo=scattering / depth))
            layers += [_layer(cloud, role)] if cloud else []
            above_hpa, clearer = pressure_hpa, passed
        return ordinates.reflectance_on_ordinate(
            layers, place.sun_deg, place.view_ordinate, place.azimuth_deg, SEA_ALBEDO
        )

    def _temperature_k(self, role, sky):
        band, view = self.gases.thermal[role], np.cos(np.radians(self.place.view_deg))
        layers, clearer, emitted_above = [], 1.0, 0.0
        for cloud in (*sky, None):
            height_m = cloud.height_m if cloud else 0.0
            passed, emitted = _at(band.transmittance, height_m), _at(band.upwelling, height_m)
            source = (emitted - emitted_above) / (clearer - passed)
            layers.append(
                replace(ordinates.air_layer(view * np.log(clearer / passed)), albedo=0.0, source=source)
            )
            clearer, emitted_above = passed, emitted
            if cloud:
                whole, half_m = _layer(cloud, role), ICE_HALF_THICKNESS_M * cloud.is_ice
                for level_m in (height_m + half_m / 2, height_m - half_m / 2):
                    source = radiances(band.planck, self.temperature_k(level_m))
                    layers.append(replace(whole, depth=whole.depth / 2, source=source))
        sea = radiances(band.planck, self.profiles.skin_temperature_k[0]) * 0.99
        radiance = ordinates.emitted_radiance(layers, self.place.view_deg, float(sea))
        if role is Role.BT_3_9:
            sun = CHANNELS[role].solar_radiance / sun_distance_au(self.place.time.timestamp()) ** 2
            radiance += sun * np.cos(np.radians(self.place.sun_deg)) * self._reflectance(role, sky)
        return float(temperatures_k(band.planck, radiance))


def scene_of(column, observations, open_deck=True):
    """One row of square patches: the observations, then clear sea, then the deck in the open."""
    place, random = column.place, np.random.default_rng(0)
    deck = [column.observe([Cloud(False, place.deck_m, 15.0, 9.5)])] if open_deck else []
    patches = [*observations, *[column.observe([])] * OPEN_PATCHES, *deck * OPEN_PATCHES]
    images = {}
    for role in CHANNELS:
        image = np.kron([[patch[role] for patch in patches]], np.ones((PATCH_PIXELS, PATCH_PIXELS)))
        noise = random.normal(size=image.shape)
        if role.is_reflectance:
            images[role] = float32(image * (1 + NOISE_SHARE * noise) * np.cos(np.radians(place.sun_deg)))
        else:
            images[role] = float32(image + NOISE_K * noise)
    row, across = np.indices(image.shape)
    lat, lon = float32(place.lat - PIXEL_DEG * row), float32(place.lon + across / across.max())

    def geometry(rows, columns):
        angles = (place.sun_deg, 0.0, place.view_deg, 180.0 - place.azimuth_deg)
        here = lat[rows, columns]
        return Geometry(here, lon[rows, columns], *(np.full_like(here, angle) for angle in angles))

    identity = SceneIdentity("GOES-17", "abi", "swath", place.time, place.time)
    return Imagery(identity, Swath(lat, lon), CHANNELS, images, geometry)


def at_patch_centres(image, count):
    return image[PATCH_PIXELS // 2, PATCH_PIXELS // 2 :: PATCH_PIXELS][:count]


def _at(per_level, height_m):
    return float(np.interp(height_m, HEIGHTS_M, per_level[0]))


def _layer(cloud, role):
    particles, visible = (_particles(cloud, w) for w in (WAVELENGTHS_UM[role], 0.64))
    return ordinates.cloud_layer(
        particles, cloud.depth * particles.extinction_efficiency / visible.extinction_efficiency
    )


def _particles(cloud, wavelength_um):
    if cloud.is_ice:
        return crystals(wavelength_um, cloud.radius_um, ordinates.MOMENTS)
    return _drops(wavelength_um)[DROP_RADII_UM.index(cloud.radius_um)]


@cache
def _drops(wavelength_um):
    return droplets(wavelength_um, supercooled_index(wavelength_um), DROP_RADII_UM, ordinates.MOMENTS, 0.004)
