"""One GRIB message's grid, times and values, whatever field it holds."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import BinaryIO

import eccodes
import numpy as np
from pyproj import Proj
from pyproj.exceptions import ProjError

from processing.core.arrays import Floats
from processing.core.grid import Grid
from processing.errors import InputError
from processing.nwp.fields import LAT_LON_CRS
from processing.nwp.grib_parts import Sections, as_message
from processing.nwp.grids import check_size, regular_grid

_MISSING = 1e30

Handle = int


@contextmanager
def next_message(file: BinaryIO, path: Path, sections: Sections | None = None) -> Iterator[Handle | None]:
    """Or, given its sections, a later field of a message that holds several."""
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


def message_time(message: Handle, prefix: str) -> datetime:
    day, clock = (eccodes.codes_get_long(message, prefix + part) for part in ("Date", "Time"))
    return datetime(day // 10000, day // 100 % 100, day % 100, clock // 100, clock % 100, tzinfo=UTC)


def message_grid(message: Handle, path: Path) -> Grid:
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


def read_values(path: Path, offset: int, sections: Sections | None = None) -> Floats:
    """[row, column] of the message at an offset, NaN where it has no value."""
    # Unbuffered, because ecCodes reads through the descriptor and would miss Python's own seek.
    with path.open("rb", buffering=0) as file:
        file.seek(offset)
        with next_message(file, path, sections) as message:
            if message is None:
                raise InputError(f"{path}: the file changed while it was being read")
            eccodes.codes_set(message, "missingValue", _MISSING)
            shape = eccodes.codes_get_long(message, "Nj"), eccodes.codes_get_long(message, "Ni")
            by_column = eccodes.codes_get_long(message, "jPointsAreConsecutive")
            values: Floats = eccodes.codes_get_values(message).reshape(shape, order="F" if by_column else "C")
    values[values == _MISSING] = np.nan
    return values
