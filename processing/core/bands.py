"""What the retrieval knows about a band: its role and its physics, never its number."""

from dataclasses import dataclass
from enum import StrEnum


class Role(StrEnum):
    """The job that a band does. The values are the column names of a pixel table."""

    REFL_0_47 = "refl_0_47"
    REFL_0_64 = "refl_0_64"
    REFL_0_86 = "refl_0_86"
    REFL_1_38 = "refl_1_38"
    REFL_1_6 = "refl_1_6"
    REFL_2_2 = "refl_2_2"  # 2.13 or 2.25 um
    BT_3_9 = "bt_3_9"  # 3.7 to 3.9 um
    BT_6_9 = "bt_6_9"
    BT_8_5 = "bt_8_5"
    BT_11 = "bt_11"  # the window band; a reader puts 10.35 um here if 11.2 um is missing
    BT_12 = "bt_12"
    BT_13_3 = "bt_13_3"
    BT_13_6 = "bt_13_6"
    BT_13_9 = "bt_13_9"
    BT_14_2 = "bt_14_2"

    @property
    def is_reflectance(self) -> bool:
        return self.startswith("refl")


@dataclass(frozen=True)
class Channel:
    """One band of one instrument. Radiances are in mW m-2 sr-1 per cm-1."""

    wavelength_um: float
    # The Planck function is taken at the central wavelength, at offset + slope x temperature.
    planck_offset_k: float = 0.0
    planck_slope: float = 1.0
    # Solar irradiance over pi at 1 AU, for bands that see both sunlight and emission.
    solar_radiance: float = 0.0
    # A key of `atmosphere.gases.GAS_BANDS`; None takes the band nearest in wavelength.
    gas_band: str | None = None
    # True where the band stands in for the one that the role prefers.
    substitute: bool = False
