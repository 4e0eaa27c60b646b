"""Every imager as one entry of data: which band plays which role, and the physics of each.

A band's wavelength picks its cloud tables and its gas terms. The solar radiances are the ASTM E490
spectrum averaged over each band, in mW m-2 sr-1 per cm-1 at 1 AU.
"""

from dataclasses import dataclass

from processing.core.bands import Channel, Role


@dataclass(frozen=True)
class Band:
    role: Role
    names: tuple[str, ...]  # as satpy's readers call it
    channel: Channel


@dataclass(frozen=True)
class Instrument:
    name: str
    sensor_prefixes: tuple[str, ...]  # of satpy's `sensor` attribute
    bands: tuple[Band, ...]  # of two with the same role, the first that the files hold is used
    # Whether its readers correct reflectance for the distance to the sun, where they do not say.
    distance_corrected: bool = True
    scans_northward: bool = False

    @property
    def channels(self) -> dict[Role, Channel]:
        return {band.role: band.channel for band in reversed(self.bands)}


def _band(role: Role, names: str, wavelength_um: float, solar_radiance: float = 0.0) -> Band:
    return Band(role, tuple(names.split()), Channel(wavelength_um, solar_radiance=solar_radiance))


# The Planck constants here serve files and tables that carry none; they are GOES-17's.
ABI = Instrument(
    "abi",
    ("abi",),
    (
        _band(Role.REFL_0_47, "C01", 0.47),
        _band(Role.REFL_0_64, "C02", 0.64),
        _band(Role.REFL_0_86, "C03", 0.865),
        _band(Role.REFL_1_38, "C04", 1.378),
        _band(Role.REFL_1_6, "C05", 1.61),
        _band(Role.REFL_2_2, "C06", 2.25),
        Band(Role.BT_3_9, ("C07",), Channel(3.885, 0.44554, 0.99938, solar_radiance=4.67)),
        Band(Role.BT_6_9, ("C09",), Channel(6.932, 0.33955, 0.99919)),
        Band(Role.BT_8_5, ("C11",), Channel(8.454, 0.19396, 0.99946)),
        Band(Role.BT_11, ("C14",), Channel(11.192, 0.21781, 0.99922)),
        Band(Role.BT_11, ("C13",), Channel(10.320, 0.07786, 0.99974, substitute=True)),
        Band(Role.BT_12, ("C15",), Channel(12.275, 0.22019, 0.99914)),
        Band(Role.BT_13_3, ("C16",), Channel(13.299, 0.06224, 0.99974)),
    ),
)
AHI = Instrument(
    "ahi",
    ("ahi",),
    (
        _band(Role.REFL_0_47, "B01", 0.47),
        _band(Role.REFL_0_64, "B03", 0.64),
        _band(Role.REFL_0_86, "B04", 0.857),
        _band(Role.REFL_1_6, "B05", 1.61),
        _band(Role.REFL_2_2, "B06", 2.257),
        _band(Role.BT_3_9, "B07", 3.885, solar_radiance=4.68),
        _band(Role.BT_6_9, "B09", 6.94),
        _band(Role.BT_8_5, "B11", 8.59),
        _band(Role.BT_11, "B14", 11.24),
        Band(Role.BT_11, ("B13",), Channel(10.41, substitute=True)),
        _band(Role.BT_12, "B15", 12.38),
        _band(Role.BT_13_3, "B16", 13.28),
    ),
    distance_corrected=False,
)
SEVIRI = Instrument(
    "seviri",
    ("seviri",),
    (
        _band(Role.REFL_0_64, "VIS006", 0.635),
        _band(Role.REFL_0_86, "VIS008", 0.81),
        _band(Role.REFL_1_6, "IR_016", 1.64),
        # So wide a band needs a Planck correction (Meteosat-10's), and it takes in CO2's band at 4.3 um.
        Band(Role.BT_3_9, ("IR_039",), Channel(3.925, 2.9002, 0.9915, 4.64, gas_band="seviri-3.9")),
        _band(Role.BT_8_5, "IR_087", 8.7),
        _band(Role.BT_11, "IR_108", 10.8),
        _band(Role.BT_12, "IR_120", 12.0),
        _band(Role.BT_13_3, "IR_134", 13.4),
    ),
    scans_northward=True,
)
MODIS = Instrument(
    "modis",
    ("modis",),
    (
        _band(Role.REFL_0_47, "3", 0.469),
        _band(Role.REFL_0_64, "1", 0.645),
        _band(Role.REFL_0_86, "2", 0.858),
        _band(Role.REFL_1_38, "26", 1.375),
        _band(Role.REFL_1_6, "6", 1.64),
        _band(Role.REFL_2_2, "7", 2.13),
        _band(Role.BT_3_9, "20", 3.785, solar_radiance=4.89),
        _band(Role.BT_8_5, "29", 8.52),
        _band(Role.BT_11, "31", 11.01),
        _band(Role.BT_12, "32", 12.03),
        _band(Role.BT_13_3, "33", 13.36),
        _band(Role.BT_13_6, "34", 13.68),
        _band(Role.BT_13_9, "35", 13.91),
        _band(Role.BT_14_2, "36", 14.19),
    ),
)
VIIRS = Instrument(
    "viirs",
    ("viirs",),
    (
        _band(Role.REFL_0_47, "M03", 0.488),
        _band(Role.REFL_0_64, "M05", 0.672),
        _band(Role.REFL_0_86, "M07", 0.865),
        _band(Role.REFL_1_38, "M09", 1.378),
        _band(Role.REFL_1_6, "M10", 1.61),
        _band(Role.REFL_2_2, "M11", 2.25),
        _band(Role.BT_3_9, "M12", 3.70, solar_radiance=5.10),
        _band(Role.BT_8_5, "M14", 8.55),
        _band(Role.BT_11, "M15", 10.76),
        _band(Role.BT_12, "M16", 12.01),
    ),
)
AVHRR = Instrument(
    "avhrr",
    ("avhrr",),
    (
        _band(Role.REFL_0_64, "1 reflectance_channel_1", 0.63),
        _band(Role.REFL_0_86, "2 reflectance_channel_2", 0.86),
        _band(Role.REFL_1_6, "3a reflectance_channel_3a", 1.61),
        _band(
            Role.BT_3_9,
            "3b 3 brightness_temperature_channel_3b brightness_temperature_channel_3",
            3.74,
            solar_radiance=5.03,
        ),
        _band(Role.BT_11, "4 brightness_temperature_channel_4", 10.8),
        _band(Role.BT_12, "5 brightness_temperature_channel_5", 12.0),
    ),
    distance_corrected=False,
)
# GOES-8 to 11 have the 12 um band; GOES-12 to 15 have 13.3 um in its place.
GOES_IMAGER = Instrument(
    "goes-imager",
    ("goes_imager", "goes-imager"),
    (
        _band(Role.REFL_0_64, "00_7", 0.65),
        _band(Role.BT_3_9, "03_9", 3.9, solar_radiance=4.65),
        _band(Role.BT_11, "10_7", 10.7),
        _band(Role.BT_12, "12_0", 12.0),
        _band(Role.BT_13_3, "13_3", 13.3),
    ),
    distance_corrected=False,
)
INSTRUMENTS = (ABI, AHI, SEVIRI, MODIS, VIIRS, AVHRR, GOES_IMAGER)


def instrument_of_sensor(sensor: str) -> Instrument | None:
    return next((entry for entry in INSTRUMENTS if sensor.lower().startswith(entry.sensor_prefixes)), None)
