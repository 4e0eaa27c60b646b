"""Simulated scenes in the agencies' own formats, for satpy's real readers.

Each writer returns the images that it stored, by role.
"""

from datetime import UTC, datetime, timedelta

import netCDF4
import numpy as np
from pyhdf.SD import SD, SDC
from satpy.readers import ahi_hsd, seviri_l1b_native_hdr
from satpy.readers.core import seviri
from satpy.readers.goes_imager_nc import CALIB_COEFS
from scipy import constants

from processing.core.geodesy import EARTH_RADIUS_KM, bearing_deg, destination
from processing.core.geometry import GeostationaryProjection, sun_angles, sun_distance_au, view_angles
from processing.readers.instruments import AHI, GOES_IMAGER, MODIS, SEVIRI
from tests.readers.simulation import simulate

ROWS = 40


def planck_per_um(wavelength_um, temperature_k):
    """W m-2 sr-1 um-1."""
    metres = wavelength_um * 1e-6
    exponent = constants.h * constants.c / (constants.k * metres * temperature_k)
    return 2e-6 * constants.h * constants.c**2 / metres**5 / np.expm1(exponent)


def write_modis(folder, hour=14, with_geolocation=True):
    """A 1 km Terra granule over the North Atlantic, at its full width."""
    time = datetime(2021, 3, 10, hour, 5, tzinfo=UTC)
    scan = np.radians(np.linspace(-55, 55, 1354))
    view = np.arcsin((1 + 705 / EARTH_RADIUS_KM) * np.sin(scan))
    track = destination(46.0, -33.0, 192, np.arange(ROWS)[:, None])
    lat, lon = destination(*track, 102, (view - scan) * EARTH_RADIUS_KM)
    zenith, azimuth = np.degrees(np.abs(view)) + 0 * lat, bearing_deg(lat, lon, *track)
    images = simulate(MODIS.channels, lat[20], lon[20], zenith[20], azimuth[20], time, ROWS)
    sun = sun_angles(lat, lon, time.timestamp())
    angles = {"SensorZenith": zenith, "SensorAzimuth": azimuth, "SolarZenith": sun[0], "SolarAzimuth": sun[1]}

    def create(product, tie_points):
        file = SD(str(folder / f"{product}.A{time:%Y%j.%H%M}.061.2021070010203.hdf"), SDC.WRITE | SDC.CREATE)
        lines = ["GROUP = INVENTORYMETADATA", "GROUP = COLLECTIONDESCRIPTIONCLASS", "OBJECT = SHORTNAME"]
        lines += [f'VALUE = "{product}"', "END_OBJECT = SHORTNAME", "END_GROUP = COLLECTIONDESCRIPTIONCLASS"]
        setattr(file, "CoreMetadata.0", "\n".join([*lines, "END_GROUP = INVENTORYMETADATA", "END"]))
        for name, values in (("Latitude", lat), ("Longitude", lon)):
            _add_hdf(file, name, SDC.FLOAT32, np.float32(values[tie_points]))
        for name, values in angles.items():
            stored = np.rint(((values[tie_points] + 180) % 360 - 180) * 100).astype(np.int16)
            _add_hdf(file, name, SDC.INT16, stored, scale_factor=0.01)
        return file

    if with_geolocation:
        create("MOD03", np.s_[:, :]).end()
    file = create("MOD021KM", np.s_[2::5, 2::5])
    bands = {band.names[0]: band for band in MODIS.bands}
    groups = {"EV_250_Aggr1km_RefSB": "1,2", "EV_500_Aggr1km_RefSB": "3,6,7", "EV_1KM_RefSB": "26"}
    for name, numbers in (groups | {"EV_1KM_Emissive": "20,29,31,32,33,34,35,36"}).items():
        members = [bands[number] for number in numbers.split(",")]
        kind = "reflectance" if name in groups else "radiance"
        values = np.array(
            [
                images[band.role]
                if name in groups
                else planck_per_um(band.channel.wavelength_um, images[band.role])
                for band in members
            ]
        )
        scales = np.maximum(values.max(axis=(1, 2)), 0.1) / 30000
        counts = np.rint(values / scales[:, None, None] + 300).astype(np.uint16)
        notes = {f"{kind}_scales": [*scales.tolist(), 0.0], f"{kind}_offsets": [300.0] * (len(members) + 1)}
        _add_hdf(file, name, SDC.UINT16, counts, band_names=numbers, valid_range=[0, 32767], **notes)
        _add_hdf(file, f"{name}_Uncert_Indexes", SDC.UINT8, np.zeros(counts.shape, np.uint8))
    file.end()
    return images


def _add_hdf(file, name, kind, values, **attributes):
    variable = file.create(name, kind, values.shape)
    variable[:] = values
    for key, value in attributes.items():
        setattr(variable, key, value)
    variable.endaccess()


def write_ahi(folder, hour=2):
    """Himawari Standard Data for a target area east of Japan, each band at its own resolution."""
    time = datetime(2021, 1, 10, hour, 0, tzinfo=UTC)
    projection = GeostationaryProjection(140.7, 35785863.0, 6378137.0, 6356752.3, "y")
    west, north, per_degree = 500, 1950, 20466275  # 2 km pixels from nadir; CGMS's scaling factor
    pixel_m = np.radians(2**16 / per_degree) * projection.height_m
    lat, lon = projection.locate(
        (west + 0.5 + np.arange(ROWS)) * pixel_m, np.array([north - ROWS / 2]) * pixel_m
    )
    images = simulate(AHI.channels, lat[0], lon[0], *view_angles(lat[0], lon[0], 140.7), time, ROWS)
    day = (time - datetime(1858, 11, 17, tzinfo=UTC)).total_seconds() / 86400
    for band in (band for band in AHI.bands if not band.channel.substitute):
        name, wavelength_um = band.names[0], band.channel.wavelength_um
        zoom = {"B01": 2, "B03": 4, "B04": 2}.get(name, 1)
        if band.role.is_reflectance:
            radiance = images[band.role] / sun_distance_au(time.timestamp()) ** 2 / 0.002
            tail = _record(ahi_hsd._VISCAL_INFO_TYPE, coeff_rad2albedo_conversion=0.002)
        else:
            radiance = planck_per_um(wavelength_um, images[band.role])
            physics = {
                "speed_of_light": constants.c,
                "planck_constant": constants.h,
                "boltzmann_constant": constants.k,
            }
            tail = _record(ahi_hsd._IRCAL_INFO_TYPE, c1_rad2tb_conversion=1, **physics)
        gain = max(radiance.max(), 0.1) / 4000
        blocks = [
            _block(
                ahi_hsd._BASIC_INFO_TYPE,
                satellite="Himawari-8",
                observation_area="R301",
                observation_timeline=hour * 100,
                observation_start_time=day,
                observation_end_time=day,
            ),
            _block(ahi_hsd._DATA_INFO_TYPE, number_of_columns=ROWS * zoom, number_of_lines=ROWS * zoom),
            _block(
                ahi_hsd._PROJ_INFO_TYPE,
                sub_lon=140.7,
                CFAC=per_degree * zoom,
                LFAC=per_degree * zoom,
                COFF=0.5 - west * zoom,
                LOFF=0.5 + north * zoom,
                distance_from_earth_center=42164,
                earth_equatorial_radius=6378.137,
                earth_polar_radius=6356.7523,
            ),
            _block(ahi_hsd._NAV_INFO_TYPE, SSP_longitude=140.7, distance_earth_center_to_satellite=42164),
            _block(
                ahi_hsd._CAL_INFO_TYPE,
                tail,
                band_number=int(name[1:]),
                central_wave_length=wavelength_um,
                count_value_error_pixels=65535,
                count_value_outside_scan_pixels=65534,
                gain_count2rad_conversion=gain,
            ),
            _block(ahi_hsd._INTER_CALIBRATION_INFO_TYPE),
            _block(ahi_hsd._SEGMENT_INFO_TYPE),
            _block(ahi_hsd._NAVIGATION_CORRECTION_INFO_TYPE, bytes(40)),
            _block(ahi_hsd._OBSERVATION_TIME_INFO_TYPE, bytes(40)),
            _block(ahi_hsd._ERROR_INFO_TYPE, bytes(40)),
            _block(ahi_hsd._SPARE_TYPE),
        ]
        counts = np.kron(np.rint(radiance / gain), np.ones((zoom, zoom))).astype("<u2")
        path = folder / f"HS_H08_{time:%Y%m%d_%H%M}_{name}_R301_R{20 // zoom:02}_S0101.DAT"
        path.write_bytes(b"".join(blocks) + counts.tobytes())
    return images


def _record(layout, **fields):
    record = np.zeros(1, layout)
    for name, value in fields.items():
        record[name] = value
    return record.tobytes()


def _block(layout, tail=b"", **fields):
    return _record(layout, blocklength=layout.itemsize + len(tail), **fields) + tail


def write_goes_imager(folder, number=12, year=2005, hour=16):
    """NOAA CLASS netCDF over the North Atlantic: 10-bit counts, and a 1 km band on a grid of its own."""
    time, platform = datetime(year, 3, 10, hour, 15, tzinfo=UTC), f"GOES-{number}"
    projection = GeostationaryProjection(-75.0)

    def positions(km, size):
        steps = (np.arange(size) + 0.5) * km * 1000
        return projection.locate(1.8e6 + steps, 4.1e6 - steps)

    lat, lon = (values[ROWS // 2] for values in positions(4, ROWS))
    bands = [band for band in GOES_IMAGER.bands if band.names[0] in CALIB_COEFS[platform]]
    images = simulate(
        {band.role: band.channel for band in bands}, lat, lon, *view_angles(lat, lon, -75), time, ROWS
    )
    for band in bands:
        terms, values, km = CALIB_COEFS[platform][band.names[0]], images[band.role], 4
        if band.role.is_reflectance:
            at_1_au, km = values / sun_distance_au(time.timestamp()) ** 2, 1
            if year == 1996:  # the wave-cloud paper's calibration
                counts = (at_1_au * 526.9 + 19.2) / 0.674
            else:
                counts = (at_1_au / terms["k"] - np.mean(terms["offset"])) / np.mean(terms["slope"])
            counts = np.pad(np.kron(counts, np.ones((4, 4))), (0, 7), mode="edge")
        else:
            wavenumber, effective_k = (
                np.mean(terms["n"]),
                (values - np.mean(terms["a"])) / np.mean(terms["b"]),
            )
            radiance = planck_per_um(1e4 / wavenumber, effective_k) * 1e7 / wavenumber**2
            counts = radiance * terms["scale"] + terms["offset"]
        channel = {"00_7": 1, "03_9": 2, "10_7": 4, "12_0": 5, "13_3": 6}[band.names[0]]
        with netCDF4.Dataset(
            folder / f"goes{number:02}.{time:%Y.%j.%H%M%S}.BAND_{channel:02}.nc", "w"
        ) as file:
            file.setncattr("Satellite Sensor", f"G-{number} IMG")
            for name, size in (("time", 1), ("yc", len(counts)), ("xc", len(counts))):
                file.createDimension(name, size)
            file.createVariable("data", "i2", ("time", "yc", "xc"))[:] = np.rint(counts) * 32
            for name, degrees in zip(("lat", "lon"), positions(km, len(counts)), strict=True):
                file.createVariable(name, "f4", ("yc", "xc"))[:] = degrees
            for name, value in (("bands", channel), ("lineRes", km)):
                file.createVariable(name, "i4")[...] = value
            file.createVariable("time", "f8", ("time",))[:] = time.timestamp()
            file["time"].units = "seconds since 1970-01-01"
    return images


def write_seviri(folder, hour=15):
    """EUMETSAT's native format west of Ireland. Lines run northwards, and columns westwards."""
    time = datetime(2021, 3, 10, hour, 0, tzinfo=UTC)
    step_km, south, east, centre = 3.0004032, 3350, 2300, 1856
    projection = GeostationaryProjection(0.0, 35785831.0, 6378169.0, 6356583.8, "y")
    x_m, y_m = (centre - east - np.arange(ROWS)), np.array([south + ROWS / 2 - centre])
    lat, lon = (values[0] for values in projection.locate(x_m * step_km * 1000, y_m * step_km * 1000))
    seen = time + timedelta(minutes=11)
    images = simulate(SEVIRI.channels, lat, lon, *view_angles(lat, lon, 0.0), seen, ROWS)

    header = np.zeros(1, seviri_l1b_native_hdr.get_native_header(True))
    header["15_MAIN_PRODUCT_HEADER"]["FormatName"] = (b"FormatName                  : ", b"NATIVE")
    names = [name for _, name in sorted(seviri.CHANNEL_NAMES.items())][:11]
    selection = {
        "SelectedBandIDs": "X" * len(names) + "-",
        "SouthLineSelectedRectangle": south,
        "NorthLineSelectedRectangle": south + ROWS - 1,
        "EastColumnSelectedRectangle": east,
        "WestColumnSelectedRectangle": east + ROWS - 1,
        **dict.fromkeys(
            ("NumberLinesVISIR", "NumberColumnsVISIR", "NumberLinesHRV", "NumberColumnsHRV"), ROWS
        ),
    }
    for name, value in selection.items():
        header["15_SECONDARY_PRODUCT_HEADER"][name] = (name.encode(), str(value).encode())
    data, meteosat_11 = header["15_DATA_HEADER"], 324
    data["SatelliteStatus"]["SatelliteDefinition"]["SatelliteId"] = meteosat_11
    data["GeometricProcessing"]["EarthModel"] = (2, 6378.169, 6356.5838, 6356.5838)
    data["ImageDescription"]["ReferenceGridVIS_IR"] = (3712, 3712, step_km, step_km, 2)
    data["ImageDescription"]["Level15ImageProduction"]["PlannedChanProcessing"] = 2  # effective radiance
    plan = data["ImageAcquisition"]["PlannedAcquisitionTime"]
    plan["TrueRepeatCycleStart"] = (*_days_and_milliseconds(time), 0, 0)
    plan["PlannedRepeatCycleEnd"] = (*_days_and_milliseconds(time + timedelta(minutes=15)), 0, 0)

    line = [("head", "u1", 56), ("time", [("days", ">u2"), ("ms", ">u4")]), ("flags", "u1", 3)]
    lines = np.zeros((ROWS, len(names)), [*line, ("counts", "u1", ROWS * 10 // 8)])
    lines["time"], lines["flags"] = _days_and_milliseconds(seen), 1
    for band in SEVIRI.bands:
        index, terms = names.index(band.names[0]), seviri.CALIB[meteosat_11][band.names[0]]
        if band.role.is_reflectance:
            radiance = images[band.role] * terms["F"] / np.pi / sun_distance_au(time.timestamp()) ** 2
        else:
            effective_k = images[band.role] * terms["ALPHA"] + terms["BETA"]
            radiance = planck_per_um(1e4 / terms["VC"], effective_k) * 1e7 / terms["VC"] ** 2
        gain = max(radiance.max(), 0.1) / 950
        data["RadiometricProcessing"]["Level15ImageCalibration"][0, index] = (gain, -51 * gain)
        counts = np.rint(radiance / gain + 51).astype(int)
        bits = counts[..., None] >> np.arange(9, -1, -1) & 1
        lines["counts"][:, index] = np.packbits(bits.reshape(ROWS, -1), axis=1)
    trailer = np.zeros(1, seviri_l1b_native_hdr.native_trailer)
    scan = trailer["15TRAILER"]["ImageProductionStats"]["ActualScanningSummary"]
    scan["ForwardScanStart"] = _days_and_milliseconds(time)
    scan["ForwardScanEnd"] = _days_and_milliseconds(time + timedelta(minutes=12))
    path = folder / f"MSG4-SEVI-MSG15-0100-NA-{time:%Y%m%d%H}1243.000000000Z-NA.nat"
    path.write_bytes(header.tobytes() + lines.tobytes() + trailer.tobytes())
    return images


def _days_and_milliseconds(time):
    since = time - datetime(1958, 1, 1, tzinfo=UTC)
    return since.days, since.seconds * 1000
