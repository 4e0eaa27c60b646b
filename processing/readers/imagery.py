"""The way in for satellite files of every kind: recognise them, sort them into scenes, and read one."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from importlib.util import find_spec
from os import PathLike
from pathlib import Path

from processing.core.imagery import Imagery, SceneIdentity
from processing.core.netcdf_files import is_netcdf
from processing.core.region import Bbox, Region
from processing.errors import InputError
from processing.readers.abi import IMAGERY_READER, LEVEL2_READER, identify_abi, read_abi
from processing.readers.abi_files import group_scans, header_if_abi, read_header
from processing.readers.satpy_formats import describe_netcdf, reader_by_name

AnyPath = str | PathLike[str]

# satpy's names for ABI imagery lead to the direct reader too.
_ABI_READERS = {
    IMAGERY_READER: IMAGERY_READER,
    "abi_l1b": IMAGERY_READER,
    LEVEL2_READER: LEVEL2_READER,
    "abi_l2_nc": None,
}
_PACKED_SUFFIXES = (".gz", ".tgz", ".bz2", ".xz", ".zip", ".tar")


def is_imagery(path: Path) -> bool:
    """Whether the file is for `read_scene`. A damaged one counts, so that reading it names the damage."""
    try:
        return _recognise(path) is not None
    except InputError:
        return True


def group_scenes(paths: Iterable[AnyPath], reader: str | None = None) -> list[list[Path]]:
    """The files of each image together; for each satellite, oldest first."""
    by_reader: dict[str, list[Path]] = defaultdict(list)
    for path in _expand(paths, reader):
        by_reader[reader or _require_reader(path)].append(path)
    scenes: list[list[Path]] = []
    for name, files in by_reader.items():
        if name in _ABI_READERS:
            scenes += ([file.path for file in scan] for scan in group_scans(map(read_header, files)))
        else:
            _require_satpy(files[0])
            from processing.readers.satpy_files import group_files

            scenes += group_files(files, name)
    return scenes


def identify(paths: Iterable[AnyPath], reader: str | None = None) -> SceneIdentity:
    """Which image the files make up, without decoding it."""
    files = _expand(paths, reader)
    name = reader or _one_reader(files)
    if name in _ABI_READERS:
        return identify_abi(files, _ABI_READERS.get(reader or ""))
    _require_satpy(files[0])
    from processing.readers.satpy_scene import identify_with_satpy

    return identify_with_satpy(files, name)


def read_scene(
    paths: Iterable[AnyPath],
    reader: str | None = None,
    bbox: Bbox | None = None,
    region: Region | None = None,
) -> Imagery:
    """One image from its files or their folder, cut to the rows and columns that cover `bbox`.

    A `region` takes the place of the box, and has a margin. An image that misses it is an OutsideRegionError.
    """
    files = _expand(paths, reader)
    name = reader or _one_reader(files)
    if name in _ABI_READERS:
        return read_abi(files, _ABI_READERS.get(reader or ""), bbox, region)
    _require_satpy(files[0])
    from processing.readers.satpy_scene import read_with_satpy

    return read_with_satpy(files, name, bbox, region)


def is_read_directly(paths: Iterable[AnyPath], reader: str | None = None) -> bool:
    """Whether `read_scene` does without satpy, and so imports nothing."""
    return (reader or _one_reader(_expand(paths, reader))) in _ABI_READERS


def is_lone_band(paths: Iterable[AnyPath], reader: str | None = None) -> bool:
    """Whether the files hold one ABI band and nothing else."""
    files = _expand(paths, reader)
    if not is_read_directly(files, reader):
        return False
    return [len(header.bands) for header in map(read_header, files)] == [1]


def _expand(paths: Iterable[AnyPath], reader: str | None) -> list[Path]:
    """A file that is named must be imagery. Of a folder, only the imagery is taken."""
    files: list[Path] = []
    for path in map(Path, paths):
        if path.is_dir():
            visible = [file for file in sorted(path.iterdir()) if file.is_file() and file.name[0] != "."]
            # A named reader may know files that are not recognised here.
            found = [file for file in visible if is_imagery(file)] or (visible if reader else [])
            if not found:
                raise InputError(f"{path}: the folder holds no satellite imagery")
            files += found
        elif path.is_file():
            files.append(path)
        else:
            raise InputError(f"{path}: no such file or folder")
    if not files:
        raise InputError("no satellite files were given")
    return list({file.resolve(): file for file in files}.values())


def _recognise(path: Path) -> str | None:
    if reader := reader_by_name(path):
        return reader
    # A failed download keeps its name, and must be reported rather than passed over.
    is_named_as_abi = "_ABI-L" in path.name and path.suffix == ".nc" and path.is_file()
    if not is_netcdf(path) and not is_named_as_abi:
        return None
    if header_if_abi(path):
        return IMAGERY_READER
    described = describe_netcdf(path)
    return described[0] if described else None


def _require_reader(path: Path) -> str:
    if reader := _recognise(path):
        return reader
    if is_netcdf(path):
        raise InputError(f"{path}: a netCDF file, but not satellite imagery of a known kind or name")
    if path.suffix.lower() in _PACKED_SUFFIXES:
        raise InputError(f"{path}: not a netCDF file, but a compressed one or an archive; unpack it first")
    raise InputError(f"{path}: not a netCDF file, nor named as satellite files of another format are")


def _one_reader(files: Sequence[Path]) -> str:
    (reader, first), *others = {_require_reader(file): file for file in reversed(files)}.items()
    if others:
        raise InputError(f"{first} and {others[0][1]} are from different instruments or formats")
    return reader


def _require_satpy(path: Path) -> None:
    if find_spec("satpy") is None:
        raise InputError(f"{path}: reading this imager needs satpy: pip install 'rimecast[satpy]'")
