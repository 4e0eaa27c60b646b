"""Model fields in GRIB 1 and 2: GFS, RAP, HRRR, NAM, ERA5, and others on pressure levels."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from typing import BinaryIO, NamedTuple

import eccodes
import numpy as np
from pyproj import Proj
from pyproj.exceptions import ProjError

from processing.core.arrays import Floats
from processing.core.grid import Grid
from processing.errors import InputError
from processing.nwp.fields import LAT_LON_CRS
from processing.nwp.grib_parts import Sections, as_message, later_fields
from processing.nwp.grids import check_size, regular_grid
from processing.nwp.quantities import ENSEMBLE_MEAN, GRAVITY_M_S2, Field, Quantity

# ecCodes' short names, with the factor that gives the quantity's unit.
_ON_LEVELS = {
    "t": (Quantity.TEMPERATURE, 1.0),
    "gh": (Quantity.HEIGHT, 1.0),
    "z": (Quantity.HEIGHT, 1 / GRAVITY_M_S2),
    "r": (Quantity.RELATIVE_HUMIDITY, 1.0),
    "q": (Quantity.SPECIFIC_HUMIDITY, 1.0),
    "w": (Quantity.OMEGA, 1.0),
    "wz": (Quantity.UPWARD_WIND, 1.0),
    "u": (Quantity.X_WIND, 1.0),
    "v": (Quantity.Y_WIND, 1.0),
    **dict.fromkeys(("clwmr", "clwc"), (Quantity.CLOUD_WATER, 1.0)),
    **dict.fromkeys(("icmr", "ciwc", "cice", "0.1.82"), (Quantity.CLOUD_ICE, 1.0)),
    **dict.fromkeys(("rwmr", "crwc"), (Quantity.RAIN, 1.0)),
    **dict.fromkeys(("snmr", "cswc"), (Quantity.SNOW, 1.0)),
    "grle": (Quantity.GRAUPEL, 1.0),
}
# In kg m-2 s-1, at an instant or as a mean; and in kg m-2 over a period.
_RATES = {
    **dict.fromkeys(("prate", "tprate", "avg_prate", "avg_tprate"), Quantity.PRECIPITATION),
    **dict.fromkeys(("cprat", "cpr", "avg_cpr"), Quantity.CONVECTIVE_PRECIPITATION),
}
_AMOUNTS = {"tp": Quantity.PRECIPITATION, "acpcp": Quantity.CONVECTIVE_PRECIPITATION}
_AT_SURFACE = {
    "orog": (Quantity.TERRAIN, 1.0),
    "z": (Quantity.TERRAIN, 1 / GRAVITY_M_S2),
    "t": (Quantity.SKIN_TEMPERATURE, 1.0),
    "skt": (Quantity.SKIN_TEMPERATURE, 1.0),
    "sdwe": (Quantity.SNOW_WATER, 1.0),
    "sd": (Quantity.SNOW_WATER, 1000.0),
    "sde": (Quantity.SNOW_DEPTH, 1.0),
    "ci": (Quantity.SEA_ICE, 1.0),
    "siconc": (Quantity.SEA_ICE, 1.0),
    "cape": (Quantity.CAPE, 1.0),
    "cin": (Quantity.CIN, 1.0),
}
_AT_TWO_METRES = {
    "2t": (Quantity.AIR_TEMPERATURE, 1.0),
    "2r": (Quantity.AIR_HUMIDITY, 1.0),
    "2d": (Quantity.AIR_DEWPOINT, 1.0),
}
_NCEP_MODELS = {81: "GFS", 82: "GFS", 96: "GFS", 83: "HRRR", 84: "NAM", 105: "RAP"}
_MISSING = 1e30
# GRIB 2's product templates, at an instant and over a period. The others are probabilities, errors and so on.
_PLAIN, _OF_A_MEMBER, _OF_AN_ENSEMBLE = (0, 8), (1, 11), (2, 12)
_MEANS = (0, 1)

Handle = int


class _Meaning(NamedTuple):
    quantity: Quantity
    factor: float
    pressure_hpa: float | None
    form: str


def grib_fields(path: Path) -> list[Field]:
    """Every field of use, with none decoded yet."""
    fields: list[Field | None] = []
    grids: dict[str, Grid] = {}
    with path.open("rb") as file:
        while True:
            with _next_message(file, path) as message:
                if message is None:
                    return [field for field in fields if field]
                offset, length, edition = (
                    eccodes.codes_get_long(message, key) for key in ("offset", "totalLength", "edition")
                )
                fields.append(_field(message, path, grids, offset, None))
                for sections in later_fields(file, offset, length) if edition == 2 else ():
                    with _next_message(file, path, sections) as part:
                        fields.append(_field(part, path, grids, offset, sections) if part else None)


def _field(
    message: Handle, path: Path, grids: dict[str, Grid], offset: int, sections: Sections | None
) -> Field | None:
    if not (meaning := _meaning(message)) or not _is_weather(message):
        return None
    section = eccodes.codes_get(message, "md5GridSection")
    if section not in grids:
        grids[section] = _grid(message, path)
    return Field(
        path,
        _model(message),
        grids[section],
        _time(message, "validity"),
        _time(message, "data"),
        meaning.quantity,
        meaning.pressure_hpa,
        partial(_decode, path, offset, sections, meaning.factor),
        meaning.form,
        _member(message),
        meaning.quantity is Quantity.X_WIND and bool(_key(message, "uvRelativeToGrid")),
    )


@contextmanager
def _next_message(file: BinaryIO, path: Path, sections: Sections | None = None) -> Iterator[Handle | None]:
    """Or, given its sections, a later field of a message."""
    message = None
    try:
        if sections:
            message = eccodes.codes_new_from_message(as_message(file, sections))
        else:
            message = eccodes.codes_grib_new_from_file(file)
        yield message
    except InputError:
        raise
    except (eccodes.CodesInternalError, ProjError, ValueError) as error:
        raise InputError(f"{path}: the GRIB file is truncated or damaged ({error})") from error
    finally:
        if message is not None:
            eccodes.codes_release(message)


def _meaning(message: Handle) -> _Meaning | None:
    name, level_type, step_type = (
        eccodes.codes_get(message, key) for key in ("shortName", "typeOfLevel", "stepType")
    )
    if name == "unknown":
        name = ".".join(
            str(_key(message, key)) for key in ("discipline", "parameterCategory", "parameterNumber")
        )
    if level_type == "surface" and name in _RATES | _AMOUNTS:
        return _precipitation(message, name, step_type)
    if step_type != "instant":
        return None
    if level_type == "isobaricInhPa" and name in _ON_LEVELS:
        return _Meaning(*_ON_LEVELS[name], eccodes.codes_get_double(message, "level"), name)
    if level_type == "surface" and name in _AT_SURFACE:
        quantity, factor = _AT_SURFACE[name]
        # "sd" is metres of water in ECMWF's own tables, and kilograms in those of GRIB 2.
        return _Meaning(
            quantity, 1.0 if eccodes.codes_get(message, "units").startswith("kg") else factor, None, name
        )
    return _Meaning(*_AT_TWO_METRES[name], None, name) if name in _AT_TWO_METRES else None


def _precipitation(message: Handle, name: str, step_type: str) -> _Meaning | None:
    """The shortest period is preferred."""
    eccodes.codes_set(message, "stepUnits", "m")
    minutes = eccodes.codes_get_long(message, "endStep") - eccodes.codes_get_long(message, "startStep")
    form = f"{minutes:06} {name} {step_type}"
    if name in _RATES:
        return _Meaning(_RATES[name], 3600.0, None, form) if step_type in ("instant", "avg") else None
    if step_type != "accum" or minutes <= 0:
        return None
    mm_per_unit = 1000 if eccodes.codes_get(message, "units") == "m" else 1
    return _Meaning(_AMOUNTS[name], mm_per_unit * 60 / minutes, None, form)


def _is_weather(message: Handle) -> bool:
    """Not an ensemble's spread, a probability or an error."""
    template = _key(message, "productDefinitionTemplateNumber")
    if template is None:
        return _mars_type(message) != "es"
    return template in (*_PLAIN, *_OF_A_MEMBER) or _key(message, "derivedForecast") in _MEANS


def _member(message: Handle) -> int | None:
    template = _key(message, "productDefinitionTemplateNumber")
    if template in _OF_AN_ENSEMBLE or _mars_type(message) == "em":
        return ENSEMBLE_MEAN
    return None if template in _PLAIN else _key(message, "perturbationNumber")


def _mars_type(message: Handle) -> str | None:
    return eccodes.codes_get_string(message, "marsType") if _key(message, "marsType") is not None else None


def _key(message: Handle, key: str) -> int | None:
    return eccodes.codes_get_long(message, key) if eccodes.codes_is_defined(message, key) else None


def _model(message: Handle) -> str:
    centre = eccodes.codes_get_string(message, "centre")
    if centre == "kwbc":
        return _NCEP_MODELS.get(eccodes.codes_get_long(message, "generatingProcessIdentifier"), "NCEP")
    if centre == "ecmf":
        has_class = eccodes.codes_is_defined(message, "marsClass")
        return "ERA5" if has_class and eccodes.codes_get(message, "marsClass") == "ea" else "ECMWF"
    return "GRIB"


def _time(message: Handle, prefix: str) -> datetime:
    day, clock = (eccodes.codes_get_long(message, prefix + part) for part in ("Date", "Time"))
    return datetime(day // 10000, day // 100 % 100, day % 100, clock // 100, clock % 100, tzinfo=UTC)


def _grid(message: Handle, path: Path) -> Grid:
    def number(key: str) -> float:
        return float(eccodes.codes_get_double(message, key))

    kind = eccodes.codes_get(message, "gridType")
    if kind not in ("regular_ll", "regular_gg", "lambert", "polar_stereographic"):
        raise InputError(
            f"{path}: its grid is {kind}; it must be latitude-longitude, Lambert or polar stereographic"
        )
    if number("alternativeRowScanning"):
        raise InputError(f"{path}: rows that alternate in direction are not read")
    rows, columns = int(number("Nj")), int(number("Ni"))
    check_size(path, rows, columns)
    lat, lon = number("latitudeOfFirstGridPointInDegrees"), number("longitudeOfFirstGridPointInDegrees")
    eastwards = -1 if number("iScansNegatively") else 1
    if kind.startswith("regular"):
        span = (number("longitudeOfLastGridPointInDegrees") - lon) * eastwards % 360 or 360
        lats = np.linspace(lat, number("latitudeOfLastGridPointInDegrees"), rows)
        return regular_grid(path, LAT_LON_CRS, np.linspace(lon, lon + span * eastwards, columns), lats)
    crs = eccodes.codes_get(message, "projString")
    x, y = Proj(crs)(lon, lat)
    x_step, y_step = (
        number("DxInMetres") * eastwards,
        number("DyInMetres") * (2 * number("jScansPositively") - 1),
    )
    return regular_grid(path, crs, x + x_step * np.arange(columns), y + y_step * np.arange(rows))


def _decode(path: Path, offset: int, sections: Sections | None, factor: float) -> Floats:
    # Unbuffered, because ecCodes reads through the descriptor and would miss Python's own seek.
    with path.open("rb", buffering=0) as file:
        file.seek(offset)
        with _next_message(file, path, sections) as message:
            if message is None:
                raise InputError(f"{path}: the file changed while it was being read")
            eccodes.codes_set(message, "missingValue", _MISSING)
            shape = eccodes.codes_get_long(message, "Nj"), eccodes.codes_get_long(message, "Ni")
            by_column = eccodes.codes_get_long(message, "jPointsAreConsecutive")
            values = eccodes.codes_get_values(message).reshape(shape, order="F" if by_column else "C")
    return np.where(values == _MISSING, np.nan, values * factor)
