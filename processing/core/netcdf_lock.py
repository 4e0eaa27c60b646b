"""HDF5 is not thread-safe, even across different files: hold this while any netCDF file is open."""

import threading

NETCDF_LOCK = threading.RLock()
