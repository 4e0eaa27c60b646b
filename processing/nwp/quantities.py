"""What is read from model files, the units that it may come in, and the values that it can have."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from enum import Enum
from pathlib import Path

from processing.core.arrays import Floats
from processing.core.geodesy import METRES_PER_FOOT
from processing.core.grid import Grid
from processing.core.humidity import ZERO_CELSIUS_K

GRAVITY_M_S2 = 9.80665
ENSEMBLE_MEAN = -1


class Quantity(Enum):
    """Each has its name for messages, its unit, and the range beyond which a value cannot be weather."""

    TEMPERATURE = "temperature", "K", 150, 360
    HEIGHT = "geopotential height", "m", -2000, 50_000
    RELATIVE_HUMIDITY = "relative humidity", "%", -10, 200
    SPECIFIC_HUMIDITY = "specific humidity", "kg/kg", -0.001, 0.05
    OMEGA = "vertical motion", "Pa/s", -500, 500
    UPWARD_WIND = "upward wind", "m/s", -100, 100
    X_WIND = "u wind", "m/s", -200, 200
    Y_WIND = "v wind", "m/s", -200, 200
    CLOUD_WATER = "cloud water", "kg/kg", -0.0001, 0.03
    CLOUD_ICE = "cloud ice", "kg/kg", -0.0001, 0.03
    RAIN = "rain", "kg/kg", -0.0001, 0.03
    SNOW = "snow", "kg/kg", -0.0001, 0.03
    GRAUPEL = "graupel", "kg/kg", -0.0001, 0.03
    TERRAIN = "terrain height", "m", -1000, 9000
    SKIN_TEMPERATURE = "skin temperature", "K", 150, 360
    AIR_TEMPERATURE = "2 m temperature", "K", 150, 360
    AIR_HUMIDITY = "2 m humidity", "%", 0, 200
    AIR_DEWPOINT = "2 m dewpoint", "K", 150, 360
    SNOW_WATER = "snow water", "kg m-2", -1, 1e7
    SNOW_DEPTH = "snow depth", "m", -0.01, 1e4
    SEA_ICE = "sea ice", "1", -0.01, 1.01
    PRECIPITATION = "precipitation", "mm/h", -0.1, 2000
    CONVECTIVE_PRECIPITATION = "convective precipitation", "mm/h", -0.1, 2000
    CAPE = "CAPE", "J/kg", -10, 30_000
    CIN = "convective inhibition", "J/kg", -10_000, 10_000

    def __init__(self, words: str, unit: str, minimum: float, maximum: float) -> None:
        self.words, self.unit, self.minimum, self.maximum = words, unit, minimum, maximum


@dataclass(frozen=True, eq=False)
class Field:
    """One 2-D field of a file, which is decoded only if it is wanted."""

    path: Path
    model: str
    grid: Grid
    valid_time: datetime
    run_time: datetime
    quantity: Quantity
    pressure_hpa: float | None  # None at the surface
    load: Callable[[], Floats]  # in the quantity's unit
    # Of several forms of one quantity, that whose name sorts first is taken.
    form: str
    member: int | None = None  # of an ensemble, whose control is 0
    is_along_grid: bool = False  # of a wind


def _scales(*spellings: tuple[str, float]) -> dict[str, float]:
    return {spelling: factor for names, factor in spellings for spelling in names.split()}


_LENGTHS = (
    ("m gpm meter metre geopotentialmeter", 1),
    ("km", 1000),
    ("dam gpdm", 10),
    ("cm", 0.01),
    ("mm", 0.001),
)
_RATIO = "1 fraction (0-1) 0-1 proportion dimensionless"
# By the unit that is wanted: the factor for each spelling, as `_plain` leaves it.
_FACTORS = {
    "K": _scales(("k kelvin c celsius centigrade", 1), ("f fahrenheit", 5 / 9)),
    "m": _scales(*_LENGTHS, ("ft feet foot", METRES_PER_FOOT), ("m2s-2 jkg-1", 1 / GRAVITY_M_S2)),
    "%": _scales(("% percent 0.01", 1), (_RATIO, 100)),
    "1": _scales(("% percent 0.01", 0.01), (_RATIO, 1)),
    "kg/kg": _scales((f"kgkg-1 gg-1 {_RATIO}", 1), ("gkg-1 1e-3 0.001", 0.001), ("mgkg-1 1e-6", 1e-6)),
    "Pa/s": _scales(("pas-1", 1), ("hpas-1 mbs-1", 100), ("hpah-1", 1 / 36), ("hpaday-1", 1 / 864)),
    "m/s": _scales(("ms-1", 1), ("cms-1", 0.01), ("kmh-1", 1 / 3.6), ("kt knot", 1852 / 3600)),
    "kg m-2": _scales(("kgm-2 mm", 1), ("cm", 10), ("m mofwaterequivalent", 1000)),
    "mm/h": _scales(("mmh-1 mmhr-1", 1), ("kgm-2s-1 mms-1", 3600), ("ms-1", 3.6e6), ("mmday-1", 1 / 24)),
    "J/kg": _scales(("jkg-1 m2s-2", 1)),
    "hPa": _scales(("hpa hectopascal millibar mbar mb", 1), ("pa pascal", 0.01), ("kpa", 10), ("bar", 1000)),
    "s": _scales(
        ("nanosecond", 1e-9), ("s second", 1), ("min minute", 60), ("h hr hour", 3600), ("d day", 86_400)
    ),
}
_ZEROS_K = dict.fromkeys(("c", "celsius", "centigrade"), ZERO_CELSIUS_K) | dict.fromkeys(
    ("f", "fahrenheit"), ZERO_CELSIUS_K - 32 * 5 / 9
)


def conversion(units: str, wanted: str) -> tuple[float, float] | None:
    """The factor and then the offset from `units` to the wanted unit, if they are of its kind."""
    plain = _plain(units)
    if (factor := _FACTORS[wanted].get(plain)) is None:
        return None
    return factor, _ZEROS_K.get(plain, 0.0)


def _plain(units: str) -> str:
    """Spellings: "m**2 s**-2", "m^2/s^2" and "m2.s-2" are all "m2s-2"; "degrees_C" is "c"."""
    plain = re.sub(r"[\s_*^]|\.(?!\d)", "", units.lower())
    plain = re.sub(r"/([a-z]+)(\d?)", lambda found: f"{found[1]}-{found[2] or 1}", plain)
    plain = re.sub(r"^(degrees?|deg|°)", "", plain)
    return re.sub(r"(meter|metre|kelvin|knot|kt|bar|pascal|second|minute|hour|day)s$", r"\1", plain)
