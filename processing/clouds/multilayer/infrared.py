"""The thermal bands of some pixels, and a cloud's effect on them. Arrays are [band, pixel] or [pixel]."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from processing.atmosphere.air import Air
from processing.atmosphere.clear_sky import ClearSky
from processing.atmosphere.planck import radiances
from processing.core.arrays import Floats, Integers, float32
from processing.core.bands import Role
from processing.core.pixels import Pixels
from processing.kernels.compiled import kernel
from processing.kernels.lanes import WIDTH, read, write
from processing.optics.axes import depth_position, radius_position
from processing.optics.forward import thermal_at
from processing.optics.tables import CloudTables, band_index, load_tables

WINDOW_ROLES = (Role.BT_11, Role.BT_12, Role.BT_8_5)
CO2_ROLES = (Role.BT_13_3, Role.BT_13_6, Role.BT_13_9, Role.BT_14_2)  # from least to most opaque
ROLES = WINDOW_ROLES + CO2_ROLES
WINDOW = 0


class Emitter(NamedTuple):
    """What a black cloud on one level would show the satellite."""

    own: Floats  # its own radiance, less what the gas above absorbs
    gas: Floats  # the radiance of the gas above


class Opacity(NamedTuple):
    emissivity: Floats
    transmittance: Floats


def through_cloud(cloud: Emitter, opacity: Opacity, background: Floats) -> Floats:
    """Radiance at the satellite, where it would be `background` without the cloud."""
    return cloud.own * opacity.emissivity + cloud.gas + (background - cloud.gas) * opacity.transmittance


@dataclass(frozen=True, eq=False)
class Infrared:
    roles: tuple[Role, ...]  # the first is the window band
    table_bands: Integers
    measured: Floats  # radiance
    clear: Floats  # radiance with no cloud
    air: Air
    view_zenith: Floats

    @classmethod
    def of(
        cls, pixels: Pixels, air: Air, clear_sky: ClearSky, index: Integers, wanted: tuple[Role, ...] = ROLES
    ) -> "Infrared":
        """Those of the wanted bands that were measured and have a gas model."""
        roles = tuple(role for role in wanted if role in pixels.measured and role in clear_sky.radiance)
        thermal = air.columns.thermal
        return cls(
            roles,
            np.array([band_index(pixels.channels[role].wavelength_um) for role in roles]),
            float32([radiances(thermal[role].planck, pixels.band(role)[index]) for role in roles]),
            float32([clear_sky.radiance[role][index] for role in roles]),
            air.take(index),
            float32(pixels.view_zenith[index]),
        )

    @cached_property
    def planck(self) -> Floats:
        """[constant, band, 1], with which the functions of `atmosphere.planck` give every band at once."""
        return float32([self.air.columns.thermal[role].planck for role in self.roles]).T[:, :, None]

    def emitter(self, height_m: Floats, temperature_k: Floats) -> Emitter:
        bands = [self.air.columns.thermal[role] for role in self.roles]
        passed, gas = np.stack([self.air.each_at_height(band.terms[:2], height_m) for band in bands], axis=1)
        return Emitter(radiances(self.planck, temperature_k) * passed, gas)

    def opacity(self, kind: int, radius_um: Floats, depth: Floats) -> Opacity:
        """Of a cloud of one of the tables' kinds of particle."""
        emissivity, transmittance = np.empty((2, *self.measured.shape), np.float32)
        cloud = float32([self.view_zenith, radius_um, depth])
        _fill_opacity(emissivity, transmittance, load_tables(), kind, self.table_bands, cloud)
        return Opacity(emissivity, transmittance)


@kernel
def _fill_opacity(
    emissivity: Floats, transmittance: Floats, tables: CloudTables, kind: int, bands: Integers, cloud: Floats
) -> None:
    for first in range(0, cloud.shape[1], WIDTH):
        view_zenith, radius_pos = read(cloud[0], first), radius_position(kind, read(cloud[1], first))
        depth_pos = depth_position(read(cloud[2], first))
        for band in range(len(bands)):
            emitted, passed = thermal_at(tables, kind, bands[band], view_zenith, radius_pos, depth_pos)
            write(emissivity[band], first, emitted)
            write(transmittance[band], first, passed)
