"""What every multilayer method starts from, and the classes in which it answers."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from processing.atmosphere.air import Air
from processing.atmosphere.clear_sky import ClearSky
from processing.clouds.multilayer.infrared import Infrared
from processing.core.arrays import Booleans, Floats, Integers, float32
from processing.core.bands import Role
from processing.core.pixels import Pixels
from processing.products.cloud_properties import Clouds, Phase
from processing.products.layered_cloud import INDETERMINATE, MULTILAYER, SINGLE_LAYER


@dataclass(frozen=True, eq=False)
class Evidence:
    """The measurements, their background, and the retrieval that took each pixel for one layer."""

    pixels: Pixels
    air: Air
    clear_sky: ClearSky
    clouds: Clouds

    @cached_property
    def is_ice(self) -> Booleans:
        return np.asarray(self.clouds.phase == Phase.ICE.value)

    @cached_property
    def is_sunlit_cloud(self) -> Booleans:
        """Every method sets sunlight, which sees all layers, against the infrared, which sees the top."""
        # Another system's cloud products can come with no imagery.
        is_imaged = np.isfinite(self.pixels.band(Role.BT_11))
        return np.asarray((self.is_ice | self.clouds.is_liquid) & self.clouds.from_sunlight & is_imaged)

    def infrared(self, index: Integers, roles: tuple[Role, ...]) -> Infrared:
        return Infrared.of(self.pixels, self.air, self.clear_sky, index, roles)

    def difference_k(self, role: Role) -> Floats:
        """The 11 um brightness temperature less that of another band."""
        return self.pixels.band(Role.BT_11) - self.pixels.band(role)

    def classes(
        self, tested: Booleans, multilayer: Booleans, indeterminate: Booleans | None = None
    ) -> Floats:
        """The `multilayer` layer, given where a method could be applied and what it found there.

        Untested cloud with a liquid top counts as one layer, since no ice is seen above it. Untested ice
        may hide anything.
        """
        classes = np.where(self.is_ice | self.clouds.is_liquid, np.float32(SINGLE_LAYER), np.float32(np.nan))
        classes[self.is_ice & ~tested] = INDETERMINATE
        classes[tested & multilayer] = MULTILAYER
        if indeterminate is not None:
            classes[tested & indeterminate] = INDETERMINATE
        return float32(classes)
