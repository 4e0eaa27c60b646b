"""Real files, cut small and given another date, under the keys that NOAA would give them."""

import tempfile
from datetime import UTC, datetime, timedelta
from pathlib import Path

import eccodes
import netCDF4

J2000 = datetime(2000, 1, 1, 12, tzinfo=UTC)
SCAN_DURATION = timedelta(seconds=7)
# The middle tenth of the sector each way: 50 pixels of 2 km.
CUT = (0.45, 0.55)

INDEX_NAMES = {
    "t": "TMP", "2t": "TMP", "r": "RH", "2r": "RH", "gh": "HGT", "orog": "HGT", "sp": "PRES", "sdwe": "WEASD",
    "w": "VVEL", "u": "UGRD", "clwmr": "CLWMR",
}  # fmt: skip
INDEX_LEVELS = {"isobaricInhPa": "{} mb", "surface": "surface", "heightAboveGround": "{} m above ground"}


def abi_address(time, band, satellite=18, sector="C", product="L1b-Rad", created="0", mode=6):
    start = f"{time:%Y%j%H%M%S}"
    channel = f"C{band:02}" if band else ""
    name = f"OR_ABI-{product}{sector}-M{mode}{channel}_G{satellite}_s{start}0_e{start}9_c{start}{created}.nc"
    return f"noaa-goes{satellite}/ABI-{product}{sector[0]}/{time:%Y/%j/%H}/{name}"


def abi_scan(shared, time, bands=range(1, 17), satellite=18):
    """The California night scene as a CONUS scan: file contents by address."""
    folder = shared / "abi/california-night"
    return {
        abi_address(time, band, satellite): _recut(next(folder.glob(f"*C{band:02}_*")), time, satellite)
        for band in bands
    }


def _recut(path, time, satellite):
    with tempfile.TemporaryDirectory() as folder:
        copy_path = Path(folder) / "copy.nc"
        with netCDF4.Dataset(path) as source, netCDF4.Dataset(copy_path, "w") as copy:
            _copy_middle(source, copy)
            copy.scene_id, copy.platform_ID = "CONUS", f"G{satellite}"
            copy.time_coverage_start = f"{time:%Y-%m-%dT%H:%M:%S}.0Z"
            copy.time_coverage_end = f"{time + SCAN_DURATION:%Y-%m-%dT%H:%M:%S}.0Z"
            start_s = (time - J2000).total_seconds()
            copy["time_bounds"][:] = start_s, start_s + SCAN_DURATION.seconds
            copy["t"][...] = start_s + SCAN_DURATION.seconds / 2
        return copy_path.read_bytes()


def _copy_middle(source, copy):
    source.set_auto_maskandscale(False)
    copy.setncatts(source.__dict__)
    parts = {}
    for name, dimension in source.dimensions.items():
        start, stop = (round(share * dimension.size) for share in (CUT if name in "xy" else (0, 1)))
        parts[name] = slice(start, stop)
        copy.createDimension(name, stop - start)
    for name, variable in source.variables.items():
        attributes = dict(variable.__dict__)
        fill = attributes.pop("_FillValue", None)
        new = copy.createVariable(name, variable.dtype, variable.dimensions, fill_value=fill)
        new.setncatts(attributes)
        new.set_auto_maskandscale(False)
        new[...] = variable[tuple(parts[dimension] for dimension in variable.dimensions) or ...]


def rap_run(shared, cycle, step_h):
    """NAM, which shares RAP's projection, stands in for it."""
    address = f"noaa-rap-pds/rap.{cycle:%Y%m%d}/rap.t{cycle:%H}z.awp130pgrbf{step_h:02}.grib2"
    return _indexed(shared / "nwp/nam.t00z.awp21100.tm00.grib2", address, cycle, step_h)


def small_rap_run(shared, cycle, step_h):
    """Thirty small messages, for tests that need whole cycles."""
    address = f"noaa-rap-pds/rap.{cycle:%Y%m%d}/rap.t{cycle:%H}z.awp130pgrbf{step_h:02}.grib2"
    return _indexed(shared / "faults/models/base.grib2", address, cycle, step_h)


def gfs_run(shared, cycle, step_h, folder="atmos/"):
    address = f"noaa-gfs-bdp-pds/gfs.{cycle:%Y%m%d/%H}/{folder}gfs.t{cycle:%H}z.pgrb2.0p25.f{step_h:03}"
    return _indexed(shared / "nwp/gfs.t12z.pgrbf120.2p5deg.grib2", address, cycle, step_h)


def _indexed(path, address, cycle, step_h):
    content, lines = bytearray(), []
    step_name = f"{step_h} hour fcst" if step_h else "anl"
    with path.open("rb") as file:
        while message := eccodes.codes_grib_new_from_file(file):
            name, kind, level, step_type = (
                eccodes.codes_get(message, key) for key in ("shortName", "typeOfLevel", "level", "stepType")
            )
            if step_type == "instant":
                for key, value in (
                    ("dataDate", f"{cycle:%Y%m%d}"),
                    ("hour", cycle.hour),
                    ("forecastTime", step_h),
                ):
                    eccodes.codes_set(message, key, int(value))
                what = f"{INDEX_NAMES.get(name, name)}:{INDEX_LEVELS.get(kind, kind).format(level)}"
                lines.append(f"{len(lines) + 1}:{len(content)}:d={cycle:%Y%m%d%H}:{what}:{step_name}:\n")
                content += eccodes.codes_get_message(message)
            eccodes.codes_release(message)
    return {address: bytes(content), f"{address}.idx": "".join(lines).encode()}
