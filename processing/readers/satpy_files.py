"""Opening files with satpy: quietly, in one thread, and with its failures told as bad input."""

import logging
import tempfile
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import Any

import dask
import satpy
from satpy.readers.core.config import configs_for_reader
from satpy.readers.core.grouping import group_files as group_by_name
from satpy.readers.core.loading import load_reader

from processing.errors import InputError
from processing.readers.netcdf_files import NETCDF_LOCK, open_netcdf
from processing.readers.satpy_formats import CF_READER, FORMATS, UNLISTED_FORMAT


def group_files(paths: Sequence[Path], reader: str) -> list[list[Path]]:
    """The files of each image together; for each satellite, oldest first."""
    if reader == CF_READER:
        by_image: dict[tuple[str, ...], list[Path]] = {}
        for path in paths:
            band = _cf_band(path)
            image = tuple(band.get(key, "")[:19] for key in ("start_time", "platform_name", "grid_mapping"))
            by_image.setdefault(image, []).append(path)
        return [by_image[image] for image in sorted(by_image)]
    with _guarded(paths, reader):
        _require_known_names(paths, reader)
        by_satellite: dict[str, list[str]] = {}
        for path in paths:
            by_satellite.setdefault(FORMATS.get(reader, UNLISTED_FORMAT).satellite(path), []).append(
                str(path)
            )
        groups = (group for names in by_satellite.values() for group in group_by_name(names, reader))
        return [sorted(map(Path, group[reader])) for group in groups]


@contextmanager
def open_files(paths: Sequence[Path], reader: str) -> Iterator[Any]:
    """A `satpy.Scene` of one image. Whatever is wanted of it must be computed inside the block."""
    for path in paths:
        if path.suffix == ".nc":
            with open_netcdf(path):  # names the damaged file, which satpy does not
                pass
    first, *others = group_files(paths, reader)
    if others:
        raise InputError(f"the files are of different times or scans: {first[0]} and {others[0][0]}")
    with _guarded(paths, reader), tempfile.TemporaryDirectory() as folder:
        names = [path.absolute() for path in paths]
        if reader == CF_READER:
            links = [Path(folder, _cf_name(path, index)) for index, path in enumerate(paths)]
            for link, path in zip(links, names, strict=True):
                link.symlink_to(path)
            names = links
        options = FORMATS.get(reader, UNLISTED_FORMAT).options
        yield satpy.Scene([str(name) for name in names], reader=reader, reader_kwargs=dict(options or {}))


@contextmanager
def _guarded(paths: Sequence[Path], reader: str) -> Iterator[None]:
    log = logging.getLogger("satpy")
    with (
        NETCDF_LOCK,
        warnings.catch_warnings(action="ignore"),
        dask.config.set(scheduler="synchronous"),
        satpy.config.set(download_aux=False),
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


def _require_known_names(paths: Sequence[Path], reader: str) -> None:
    try:
        (config,) = configs_for_reader(reader)
    except ValueError:
        known = ", ".join(["abi", "abi_l2", CF_READER, *FORMATS])
        raise InputError(f"there is no reader named {reader!r}; the readers are {known}") from None
    try:
        handler = load_reader(config)
    except Exception as error:  # a YAML error wraps the failed import
        cause = " ".join(str(error).split())[:200]
        raise InputError(f"{paths[0]}: satpy's {reader} reader needs another package ({cause})") from error
    matched = set(handler.filter_selected_filenames([str(path) for path in paths]))
    for path in paths:
        if str(path) not in matched:
            raise InputError(f"{path}: satpy's {reader} reader takes files only under their original names")


def _cf_name(path: Path, index: int) -> str:
    """satpy knows a CF file, and takes its times, by its name. This gives a renamed file a true one."""
    band = _cf_band(path)
    start, end = (
        datetime.fromisoformat(band.get(key, band["start_time"])) for key in ("start_time", "end_time")
    )
    return f"file{index}-imager-{start:%Y%m%d%H%M%S}-{end:%Y%m%d%H%M%S}.nc"


def _cf_band(path: Path) -> dict[str, str]:
    """The attributes of the file's first band."""
    with open_netcdf(path) as dataset:
        for variable in dataset.variables.values():
            if {"wavelength", "start_time"} <= set(variable.ncattrs()):
                return {name: str(value) for name, value in variable.__dict__.items()}
    raise InputError(f"{path}: holds no bands as satpy's CF writer saves them")
