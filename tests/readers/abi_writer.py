"""Small made-up files in the layouts of NOAA's ABI products."""

import netCDF4
import numpy as np

STEP_2KM_RAD = 56e-6
# The Atlantic off New England, in the middle of a January day.
WEST_RAD, NORTH_RAD = 0.0168, 0.1092
START = "2024-01-15T17:01:17.3Z"
FILL = -1
PLANCK_11_UM = {"planck_fk1": 8510.22, "planck_fk2": 1286.27, "planck_bc1": 0.22516, "planck_bc2": 0.9992}


def write_abi(path, images, *, km=2, start=START, platform="G16", west=WEST_RAD, scalars=None, **attributes):
    """`images` maps names to (stored integers, attributes). All are unsigned in signed types, as NOAA's."""
    shape = np.shape(next(iter(images.values()))[0])
    step = STEP_2KM_RAD * km / 2
    with netCDF4.Dataset(path, "w") as file:
        header = {"platform_ID": platform, "scene_id": "CONUS"}
        file.setncatts(header | {"time_coverage_start": start, "time_coverage_end": start} | attributes)
        for name, size, scale, edge in (("y", shape[0], -step, NORTH_RAD), ("x", shape[1], step, west)):
            file.createDimension(name, size)
            axis = file.createVariable(name, "i2", (name,))
            axis[:] = np.arange(size)
            axis.setncatts({"scale_factor": np.float32(scale), "add_offset": np.float32(edge + scale / 2)})
        file.createVariable("goes_imager_projection", "i4").setncatts(
            {
                "perspective_point_height": 35786023.0,
                "semi_major_axis": 6378137.0,
                "semi_minor_axis": 6356752.31414,
                "longitude_of_projection_origin": -75.0,
                "sweep_angle_axis": "x",
            }
        )
        for name, value in (scalars or {}).items():
            file.createVariable(name, "f4")[...] = value
        for name, (stored, notes) in images.items():
            kind = "i1" if name.startswith("DQF") else "i2"
            variable = file.createVariable(name, kind, ("y", "x"), fill_value=FILL, zlib=True)
            variable[:] = np.asarray(stored).astype(np.int64).astype(kind)
            variable.setncatts({"_Unsigned": "true", **notes})
    return path


def write_cmip(folder, band, values, quality=0, **more):
    scale = 0.01 if band >= 7 else 0.0001
    images = {
        "CMI": (np.rint(np.asarray(values) / scale), {"scale_factor": np.float32(scale)}),
        "DQF": (np.broadcast_to(quality, np.shape(values)), {}),
    }
    return write_abi(folder / f"band{band}.nc", images, scalars={"band_id": band}, **more)


def flags(meanings, masks=None, values=None):
    notes = {"flag_meanings": " ".join(meanings), "flag_values": np.int8(values or range(len(meanings)))}
    return notes | ({"flag_masks": np.int8(masks)} if masks else {})
