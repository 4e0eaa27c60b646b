"""Recognising the files that satpy reads, without importing it: it is optional, and slow to load."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import netCDF4

from processing.core.netcdf_files import open_netcdf
from processing.errors import InputError
from processing.readers.platforms import platform_name

CF_READER = "satpy_cf_nc"
# Archives deliver these beside an image, under its name.
_COMPANION_SUFFIXES = (".md5", ".sha1", ".sha256", ".xml", ".met", ".json", ".txt", ".jpg", ".png")


@dataclass(frozen=True)
class Format:
    """How a satpy reader's files are named, and what it leaves unsaid about their values."""

    name_pattern: str  # its group `satellite` tells apart images of the same time
    divided_by_solar_cosine: bool = False
    distance_corrected: bool | None = None  # None: as for the instrument
    row_times: str | None = None  # a dataset, for readers that attach no `acq_time`
    kelvin_labelled_counts: tuple[str, ...] = ()
    # If so, a band that is offered but cannot be loaded is damaged. Other readers offer bands that they lack.
    file_for_each_band: bool = False
    options: Mapping[str, object] | None = None

    def satellite(self, file_name: str) -> str:
        name = re.match(self.name_pattern, file_name)
        return (name and name.groupdict().get("satellite")) or ""


FORMATS = {
    "seviri_l1b_hrit": Format(r"[HL]-000-(?P<satellite>MSG\d)", file_for_each_band=True),
    "seviri_l1b_native": Format(r"(?P<satellite>MSG\d)-SEVI-MSG15-.*\.nat"),
    "seviri_l1b_nc": Format(r"W_XX-EUMETSAT-Darmstadt,VIS\+IR.*(?P<satellite>MSG\d)\+SEVIRI"),
    # Bright cloud saturates the 0.86 um band, and satpy would otherwise leave holes there.
    "modis_l1b": Format(
        r"(thin_)?(?P<satellite>M[OY]D|[at]1)(0(2(1KM|1km|HKM|Hkm|QKM|Qkm)|3)[._].*|\.\d{5}\.\d{4}\.\w+\.)hdf",
        options={"mask_saturated": False},
    ),
    "viirs_sdr": Format(
        r"(SVM\d\d|GM[TO][CD]O|G[A-Z]{4}-SV)[A-Z0-9-]*_(?P<satellite>\w+)_d\d{8}_t\d{7}.*\.h5"
    ),
    "viirs_l1b": Format(r"(?P<satellite>V(NP|J[1-4]))0[23]MOD[._].*\.nc|V(L1B|GEO)M_.*\.nc"),
    "viirs_vgac_l1c_nc": Format(
        r"VGAC_(?P<satellite>[^_]+).*\.nc",
        divided_by_solar_cosine=True,
        row_times="scanline_timestamps",
        kelvin_labelled_counts=("M16",),
    ),
    "avhrr_l1c_eum_gac_fdr_nc": Format(
        r"AVHRR-GAC_FDR_1C_(?P<satellite>[^_]+).*\.nc", distance_corrected=True
    ),
    "avhrr_l1b_aapp": Format(r"hrpt_(?P<satellite>\w+)_\d{8}_\d{4}_\d+\.l1b"),
    "avhrr_l1b_eps": Format(r"AVHR_xxx_1B_(?P<satellite>[^_]+)"),
    "goes-imager_nc": Format(
        r"(?P<satellite>goes\d\d)\.\d{4}\.\d{3}\.\d{6}(\.BAND_\d\d|_\w+)\.nc", file_for_each_band=True
    ),
    "ahi_hsd": Format(r"HS_(?P<satellite>H\d\d)_\d{8}_\d{4}_B\d\d_", file_for_each_band=True),
    "ahi_hrit": Format(r"IMG_DK\d\d\w{3}_\d{12}", file_for_each_band=True),
}
UNLISTED_FORMAT = Format("")


def reader_by_name(path: Path) -> str | None:
    if path.suffix.lower() in _COMPANION_SUFFIXES:
        return None
    return next((name for name, form in FORMATS.items() if re.match(form.name_pattern, path.name)), None)


def describe_netcdf(path: Path) -> tuple[str, str] | None:
    """The reader of a file that says what it is, and a name under which that reader takes it.

    satpy knows files, and takes their times, by name alone, and people rename them.
    """
    with open_netcdf(path) as dataset:
        try:
            return _reader_and_name(dataset)
        except (KeyError, ValueError) as error:
            raise InputError(f"{path}: its satellite or its time is missing or wrong ({error})") from error


def _reader_and_name(dataset: netCDF4.Dataset) -> tuple[str, str] | None:
    header = {name: str(value) for name, value in dataset.__dict__.items()}
    if header.get("short_name") == "VGAC":
        start = datetime.fromisoformat(header["StartTime"])
        return "viirs_vgac_l1c_nc", f"VGAC_{platform_name(header['platform'])}_A{start:%Y%j_%H%M}_n0_K005.nc"
    if header.get("title") == "AVHRR GAC L1C FDR":
        times = (
            f"{datetime.fromisoformat(header[key]):%Y%m%dT%H%M%SZ}" for key in ("start_time", "end_time")
        )
        name = f"AVHRR-GAC_FDR_1C_{platform_name(header['platform'])}_{'_'.join(times)}_R_O_0_0100.nc"
        return "avhrr_l1c_eum_gac_fdr_nc", name
    if band := first_cf_band(dataset):
        start, end = (
            datetime.fromisoformat(band.get(key, band["start_time"])) for key in ("start_time", "end_time")
        )
        return CF_READER, f"any-imager-{start:%Y%m%d%H%M%S}-{end:%Y%m%d%H%M%S}.nc"
    return None


def first_cf_band(dataset: netCDF4.Dataset) -> dict[str, str] | None:
    """The attributes of the first band that is as satpy's CF writer saves it."""
    for variable in dataset.variables.values():
        if {"sensor", "wavelength", "start_time"} <= set(variable.ncattrs()):
            return {name: str(value) for name, value in variable.__dict__.items()}
    return None
