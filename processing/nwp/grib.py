"""Model fields in GRIB 1 and 2: GFS, RAP, HRRR, NAM, ERA5, and others on pressure levels."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from typing import BinaryIO

import eccodes
import numpy as np
from pyproj import Proj
from pyproj.exceptions import ProjError

from processing.core.arrays import Floats
from processing.core.grid import Grid
from processing.errors import InputError
from processing.nwp.assembly import GRAVITY_M_S2, Field, Quantity, check_size, regular_grid
from processing.nwp.fields import LAT_LON_CRS

# ecCodes' short names, with the factor that gives the quantity's unit.
_ON_LEVELS = {
    "t": (Quantity.TEMPERATURE, 1.0),
    "gh": (Quantity.HEIGHT, 1.0),
    "z": (Quantity.HEIGHT, 1 / GRAVITY_M_S2),
    "r": (Quantity.RELATIVE_HUMIDITY, 1.0),
    "q": (Quantity.SPECIFIC_HUMIDITY, 1.0),
}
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
}
_AT_TWO_METRES = {
    "2t": (Quantity.AIR_TEMPERATURE, 1.0),
    "2r": (Quantity.AIR_HUMIDITY, 1.0),
    "2d": (Quantity.AIR_DEWPOINT, 1.0),
}
_NCEP_MODELS = {81: "GFS", 82: "GFS", 96: "GFS", 83: "HRRR", 84: "NAM", 105: "RAP"}
_MISSING = 1e30

Handle = int


def grib_fields(path: Path) -> list[Field]:
    """Every field of use, with none decoded yet."""
    fields = []
    grids: dict[str, Grid] = {}
    with path.open("rb") as file:
        while True:
            with _next_message(file, path) as message:
                if message is None:
                    break
                if not (meaning := _meaning(message)):
                    continue
                quantity, factor, pressure_hpa = meaning
                section = eccodes.codes_get(message, "md5GridSection")
                if section not in grids:
                    grids[section] = _grid(message, path)
                times = _time(message, "validity"), _time(message, "data")
                load = partial(_decode, path, eccodes.codes_get_long(message, "offset"), factor)
                fields.append(
                    Field(path, _model(message), grids[section], *times, quantity, pressure_hpa, load)
                )
    return fields


@contextmanager
def _next_message(file: BinaryIO, path: Path) -> Iterator[Handle | None]:
    message = None
    try:
        message = eccodes.codes_grib_new_from_file(file)
        yield message
    except InputError:
        raise
    except (eccodes.CodesInternalError, ProjError, ValueError) as error:
        raise InputError(f"{path}: the GRIB file is truncated or damaged ({error})") from error
    finally:
        if message is not None:
            eccodes.codes_release(message)


def _meaning(message: Handle) -> tuple[Quantity, float, float | None] | None:
    name, level_type, step_type = (
        eccodes.codes_get(message, key) for key in ("shortName", "typeOfLevel", "stepType")
    )
    if step_type != "instant":
        return None
    if level_type == "isobaricInhPa" and name in _ON_LEVELS:
        return *_ON_LEVELS[name], eccodes.codes_get_double(message, "level")
    if level_type == "surface" and name in _AT_SURFACE:
        quantity, factor = _AT_SURFACE[name]
        # "sd" is metres of water in ECMWF's own tables, and kilograms in those of GRIB 2.
        return quantity, 1.0 if eccodes.codes_get(message, "units").startswith("kg") else factor, None
    return (*_AT_TWO_METRES[name], None) if name in _AT_TWO_METRES else None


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


def _decode(path: Path, offset: int, factor: float) -> Floats:
    # Unbuffered, because ecCodes reads through the descriptor and would miss Python's own seek.
    with path.open("rb", buffering=0) as file:
        file.seek(offset)
        with _next_message(file, path) as message:
            if message is None:
                raise InputError(f"{path}: the file changed while it was being read")
            eccodes.codes_set(message, "missingValue", _MISSING)
            shape = eccodes.codes_get_long(message, "Nj"), eccodes.codes_get_long(message, "Ni")
            by_column = eccodes.codes_get_long(message, "jPointsAreConsecutive")
            values = eccodes.codes_get_values(message).reshape(shape, order="F" if by_column else "C")
    return np.where(values == _MISSING, np.nan, values * factor)
