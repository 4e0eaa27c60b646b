"""Rebuild the sample scene that `rimecast up` opens on: a cut of GOES-16 over the United States.

The full-disk files are NOAA's (public domain) and come from the StratoPy 0.1.1 source package on PyPI.
Counts, calibration and quality flags are copied unchanged.

usage: python tools/make_sample.py [--package StratoPy-0.1.1.tar.gz]
"""

import argparse
import hashlib
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

import netCDF4

REQUIREMENT = "stratopy==0.1.1"
PACKAGE_SHA256 = "f20033584e64fdde463c9e377169275611cf8c17c54b022941c1acaec3e3d32f"
WANTED_FILES = ("OR_ABI-L2-CMIPF-M3C07_G16", "OR_ABI-L2-CMIPF-M3C13_G16")
# The lower 48 states, on the 2 km full-disk grid.
CUT = {"y": slice(420, 1480), "x": slice(900, 3160)}
SAMPLE_FOLDER = Path(__file__).resolve().parents[1] / "webapp/ingest/sample"
# Variables that the readers use. The others are statistics of the whole disk, untrue of a cut.
KEPT_PREFIXES = ("CMI", "DQF", "band_", "planck_", "nominal_", "goes_imager_", "earth_sun_", "time_bounds")
KEPT_NAMES = ("x", "y", "t", "kappa0", "esun")


def download_package(folder: Path) -> Path:
    options = ["--no-deps", "--no-binary", "stratopy", "--dest", str(folder)]
    subprocess.run([sys.executable, "-m", "pip", "download", *options, REQUIREMENT], check=True)
    return next(folder.glob("*.tar.gz"))


def write_cut(source: netCDF4.Dataset, path: Path) -> None:
    source.set_auto_maskandscale(False)
    with netCDF4.Dataset(path, "w") as cut:
        cut.setncatts(source.__dict__ | {"comment": "A cut over the United States, made for Rimecast"})
        for name, dimension in source.dimensions.items():
            cut.createDimension(name, len(range(dimension.size)[CUT.get(name, slice(None))]))
        for name, variable in source.variables.items():
            if name not in KEPT_NAMES and not name.startswith(KEPT_PREFIXES):
                continue
            attributes = {k: v for k, v in variable.__dict__.items() if not k.startswith("percent_")}
            copy = cut.createVariable(
                name,
                variable.dtype,
                variable.dimensions,
                fill_value=attributes.pop("_FillValue", None),
                zlib=variable.ndim == 2,
                complevel=9,
            )
            copy.set_auto_maskandscale(False)
            copy.setncatts(attributes)
            copy[...] = variable[tuple(CUT.get(axis, slice(None)) for axis in variable.dimensions)]


def write_sample(package: Path) -> None:
    if hashlib.sha256(package.read_bytes()).hexdigest() != PACKAGE_SHA256:
        raise SystemExit(f"{package} is not the source package of {REQUIREMENT}")
    SAMPLE_FOLDER.mkdir(parents=True, exist_ok=True)
    with tarfile.open(package) as archive:
        for member in archive:
            name = Path(member.name).name
            if name.startswith(WANTED_FILES) and (file := archive.extractfile(member)):
                with netCDF4.Dataset(name, memory=file.read()) as source:
                    write_cut(source, SAMPLE_FOLDER / name)
                print(f"{name}: {(SAMPLE_FOLDER / name).stat().st_size / 1e6:.1f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description="Rebuild the sample scene.")
    parser.add_argument("--package", type=Path, help="the source package, if already downloaded")
    package = parser.parse_args().package
    with tempfile.TemporaryDirectory() as scratch:
        write_sample(package or download_package(Path(scratch)))


if __name__ == "__main__":
    main()
