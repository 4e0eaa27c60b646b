"""Opening files with satpy: quietly, in one thread, and with its failures told as bad input."""

import logging
import math
import tempfile
import warnings
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import dask
import satpy
from satpy.readers.core.config import configs_for_reader
from satpy.readers.core.grouping import group_files as group_by_name
from satpy.readers.core.loading import load_reader
from satpy.scene import Scene

from processing.core.netcdf_files import is_netcdf, open_netcdf
from processing.core.netcdf_lock import NETCDF_LOCK
from processing.errors import InputError
from processing.readers.satpy_formats import (
    CF_READER,
    FORMATS,
    UNLISTED_FORMAT,
    describe_netcdf,
    first_cf_band,
)

# Of the 11 um band: twice a full disk at 2 km.
MAX_PIXELS = 60_000_000
# A visible band can be four times as fine.
MAX_BAND_PIXELS = 16 * MAX_PIXELS


def group_files(paths: Sequence[Path], reader: str) -> list[list[Path]]:
    """The files of each image together; for each satellite, oldest first."""
    if reader == CF_READER:
        by_image = defaultdict(list)
        for path in paths:
            by_image[_cf_image(path)].append(path)
        return [cut for image in sorted(by_image) for cut in _cf_cuts(by_image[image])]
    # Of two copies of a file, one is enough.
    by_name = {_name_for_satpy(path, reader): path for path in paths}
    by_satellite = defaultdict(list)
    for name in by_name:
        by_satellite[FORMATS.get(reader, UNLISTED_FORMAT).satellite(name)].append(name)
    with _guarded(paths, reader):
        _require_known_names(by_name, reader)
        groups = [group for names in by_satellite.values() for group in group_by_name(names, reader)]
    return [sorted(by_name[name] for name in group[reader]) for group in groups]


@contextmanager
def open_files(paths: Sequence[Path], reader: str) -> Iterator[Any]:
    """A `satpy.Scene` of one image. Whatever is wanted of it must be computed inside the block."""
    first, *others = group_files(paths, reader)
    if others:
        raise InputError(
            f"the files are of different times or scans, or cuts of one: {first[0]} and {others[0][0]}"
        )
    with _guarded(paths, reader), tempfile.TemporaryDirectory() as scratch:
        names = []
        for index, path in enumerate(first):
            _require_declared_sizes(path)
            link = path.absolute()
            if (name := _name_for_satpy(path, reader)) != path.name:
                link = Path(scratch, str(index), name)
                link.parent.mkdir()
                link.symlink_to(path.absolute())
            names.append(str(link))
        options = FORMATS.get(reader, UNLISTED_FORMAT).options
        yield Scene(names, reader=reader, reader_kwargs=dict(options or {}))


def require_band_size(shape: Sequence[int], name: str, path: Path) -> None:
    if math.prod(shape[-2:]) > MAX_BAND_PIXELS:
        raise InputError(
            f"{path}: {name} is {' x '.join(map(str, shape[-2:]))} pixels. The limit is {MAX_PIXELS:,} "
            f"pixels at 11 um, and {MAX_BAND_PIXELS:,} in a finer band"
        )


def _require_declared_sizes(path: Path) -> None:
    """Some readers go through every position before they give a band's size."""
    if is_netcdf(path):
        with open_netcdf(path) as dataset:
            for name, variable in dataset.variables.items():
                require_band_size(variable.shape, name, path)


@contextmanager
def _guarded(paths: Sequence[Path], reader: str) -> Iterator[None]:
    log = logging.getLogger("satpy")
    with (
        NETCDF_LOCK,
        warnings.catch_warnings(action="ignore"),
        dask.config.set(scheduler="synchronous"),
        satpy.config.set(download_aux=False),  # type: ignore[attr-defined]
    ):
        level = log.level
        log.setLevel(logging.CRITICAL)  # it logs a traceback for each band that a file lacks
        try:
            yield
        except (InputError, MemoryError):
            raise
        except ImportError as error:
            raise InputError(
                f"{paths[0]}: satpy's {reader} reader needs another package ({error})"
            ) from error
        except Exception as error:  # each of its readers fails in a way of its own
            cause = f"{type(error).__name__}: {str(error)[:200]}"
            raise InputError(
                f"{paths[0]}: satpy's {reader} reader failed; a file may be truncated or damaged ({cause})"
            ) from error
        finally:
            log.setLevel(level)


def _require_known_names(by_name: Mapping[str, Path], reader: str) -> None:
    try:
        (config,) = configs_for_reader(reader)
    except ValueError:
        known = ", ".join(["abi", "abi_l2", CF_READER, *FORMATS])
        raise InputError(f"there is no reader named {reader!r}; the readers are {known}") from None
    try:
        handler = load_reader(config)
    except Exception as error:  # a YAML error wraps the failed import
        cause = " ".join(str(error).split())[:200]
        raise ImportError(cause) from error
    matched = set(handler.filter_selected_filenames(list(by_name)))
    for name, path in by_name.items():
        if name not in matched:
            raise InputError(f"{path}: satpy's {reader} reader takes files only under their original names")


def _name_for_satpy(path: Path, reader: str) -> str:
    """Opening a netCDF file here also names a damaged one, which satpy does not."""
    described = describe_netcdf(path) if is_netcdf(path) or path.suffix == ".nc" else None
    return described[1] if described and described[0] == reader else path.name


def _cf_cuts(paths: list[Path]) -> list[list[Path]]:
    """The files of one image by the ground that they cover, if a band comes in more than one cut."""
    if len(paths) == 1:
        return [paths]
    cuts, places = defaultdict(list), defaultdict(set)
    for path in paths:
        with open_netcdf(path) as dataset:
            held = dataset.variables
            axes = [held[name] for name in ("x", "y", "latitude", "longitude") if name in held]
            place = str([(axis.shape, axis[(0,) * axis.ndim]) for axis in axes])
            for name in (name for name in held if "wavelength" in held[name].ncattrs()):
                places[name].add(place)
        cuts[place].append(path)
    return list(cuts.values()) if any(len(found) > 1 for found in places.values()) else [paths]


def _cf_image(path: Path) -> tuple[str, ...]:
    with open_netcdf(path) as dataset:
        band = first_cf_band(dataset)
    if band is None:
        raise InputError(f"{path}: holds no bands as satpy's CF writer saves them")
    return band["start_time"][:19], band.get("platform_name", ""), band.get("grid_mapping", "")
