"""Opening netCDF files safely: one thread at a time, and damage reported as bad input."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import netCDF4

from processing.core.netcdf_lock import NETCDF_LOCK
from processing.errors import InputError

_SIGNATURES = (b"\x89HDF\r\n\x1a\n", b"CDF\x01", b"CDF\x02", b"CDF\x05")


def is_netcdf(path: Path) -> bool:
    """Whether the file starts as netCDF does. It may still be cut short."""
    try:
        with path.open("rb") as file:
            return file.read(8).startswith(_SIGNATURES)
    except OSError:
        return False


@contextmanager
def open_netcdf(path: Path) -> Iterator[netCDF4.Dataset]:
    """Open a file for reading, holding the lock. Damage met inside the block is an InputError too."""
    if not path.is_file():
        raise InputError(f"{path}: no such file")
    if not is_netcdf(path):
        raise InputError(f"{path}: not a netCDF file")
    with NETCDF_LOCK:
        try:
            # An absolute path is never taken for a remote address.
            with netCDF4.Dataset(path.resolve()) as dataset:
                yield dataset
        except (OSError, RuntimeError) as error:
            cause = getattr(error, "strerror", None) or error
            raise InputError(f"{path}: the netCDF file is truncated or damaged ({cause})") from error
