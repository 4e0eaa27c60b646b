"""Model fields in GRIB 1 and 2: GFS, RAP, HRRR, NAM, ERA5, and others on pressure levels."""

from functools import partial
from pathlib import Path
from typing import NamedTuple

import eccodes

from processing.core.arrays import Floats
from processing.core.grid import Grid
from processing.nwp.grib_messages import Handle, message_grid, message_time, next_message, read_values
from processing.nwp.grib_parts import Sections, later_fields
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
# GRIB 2's product templates, at an instant and over a period. The others are probabilities, errors and so on.
_PLAIN, _OF_A_MEMBER, _OF_AN_ENSEMBLE = (0, 8), (1, 11), (2, 12)
_MEANS = (0, 1)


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
            with next_message(file, path) as message:
                if message is None:
                    return [field for field in fields if field]
                offset, length, edition = (
                    eccodes.codes_get_long(message, key) for key in ("offset", "totalLength", "edition")
                )
                fields.append(_field(message, path, grids, offset, None))
                for sections in later_fields(file, offset, length) if edition == 2 else ():
                    with next_message(file, path, sections) as part:
                        fields.append(_field(part, path, grids, offset, sections) if part else None)


def _field(
    message: Handle, path: Path, grids: dict[str, Grid], offset: int, sections: Sections | None
) -> Field | None:
    if not (meaning := _meaning(message)) or not _is_weather(message):
        return None
    section = eccodes.codes_get(message, "md5GridSection")
    if section not in grids:
        grids[section] = message_grid(message, path)
    return Field(
        path,
        _model(message),
        grids[section],
        message_time(message, "validity"),
        message_time(message, "data"),
        meaning.quantity,
        meaning.pressure_hpa,
        partial(_decode, path, offset, sections, meaning.factor),
        meaning.form,
        _member(message),
        meaning.quantity is Quantity.X_WIND and bool(_key(message, "uvRelativeToGrid")),
    )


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


def _decode(path: Path, offset: int, sections: Sections | None, factor: float) -> Floats:
    return read_values(path, offset, sections) * factor
