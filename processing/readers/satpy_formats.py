"""Recognising the files that satpy reads, without importing it: it is optional, and slow to load."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import netCDF4

CF_READER = "satpy_cf_nc"


@dataclass(frozen=True)
class Format:
    """How a satpy reader's files are named, and what it leaves unsaid about their values."""

    name_pattern: str
    divided_by_solar_cosine: bool = False
    distance_corrected: bool | None = None  # None: as for the instrument
    row_times: str | None = None  # a dataset, for readers that attach no `acq_time`
    kelvin_labelled_counts: tuple[str, ...] = ()
    group_keys: tuple[str, ...] | None = None  # fields of the name that tell scenes apart
    options: Mapping[str, object] | None = None


FORMATS = {
    "seviri_l1b_hrit": Format(r"[HL]-000-MSG\d"),
    "seviri_l1b_native": Format(r"MSG\d-SEVI-MSG15-.*\.nat"),
    "seviri_l1b_nc": Format(r"W_XX-EUMETSAT-Darmstadt,VIS\+IR.*MSG\d\+SEVIRI"),
    # Bright cloud saturates the 0.86 um band, and satpy would otherwise leave holes there.
    "modis_l1b": Format(
        r"(thin_)?M[OY]D0(2(1KM|1km|HKM|Hkm|QKM|Qkm)|3)[._].*hdf|[at]1\.\d{5}\.\d{4}\.(1000m|500m|250m|geo)\.hdf",
        group_keys=("start_time", "platform_indicator"),
        options={"mask_saturated": False},
    ),
    "viirs_sdr": Format(r"(SVM\d\d|GM[TO][CD]O|G[A-Z]{4}-SV)[A-Z0-9-]*_\w+_d\d{8}_t\d{7}.*\.h5"),
    "viirs_l1b": Format(r"V(NP|J[1-4])0[23]MOD[._].*\.nc|V(L1B|GEO)M_.*\.nc"),
    "viirs_vgac_l1c_nc": Format(
        r"VGAC_.*\.nc",
        divided_by_solar_cosine=True,
        row_times="scanline_timestamps",
        kelvin_labelled_counts=("M16",),
        group_keys=("start_time", "satid"),
    ),
    "avhrr_l1c_eum_gac_fdr_nc": Format(
        r"AVHRR-GAC_FDR_1C_.*\.nc", distance_corrected=True, group_keys=("start_time", "platform")
    ),
    "avhrr_l1b_gaclac": Format(
        r"(\d+\.)?[A-Z]{3}\.(GHRR|LHRR|HRPT|FRAC)\.\w\w\.D\d{5}", distance_corrected=True
    ),
    "avhrr_l1b_aapp": Format(r"hrpt_\w+_\d{8}_\d{4}_\d+\.l1b"),
    "avhrr_l1b_eps": Format(r"AVHR_xxx_1B_"),
    "goes-imager_nc": Format(
        r"goes\d\d\.\d{4}\.\d{3}\.\d{6}(\.BAND_\d\d|_\w+)\.nc", group_keys=("start_time", "platform")
    ),
    "ahi_hsd": Format(r"HS_H\d\d_\d{8}_\d{4}_B\d\d_"),
    "ahi_hrit": Format(r"IMG_DK\d\d\w{3}_\d{12}"),
}
UNLISTED_FORMAT = Format("")


def reader_by_name(path: Path) -> str | None:
    return next((name for name, form in FORMATS.items() if re.match(form.name_pattern, path.name)), None)


def is_satpy_cf(dataset: netCDF4.Dataset) -> bool:
    """Whether the file holds bands as satpy's CF writer saves them."""
    marks = {"sensor", "wavelength", "start_time"}
    return any(marks <= set(variable.ncattrs()) for variable in dataset.variables.values())
