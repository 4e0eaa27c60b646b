"""How a worker gets a job's files. An input is written `scheme:rest`, and each scheme has a fetcher."""

from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path, PurePosixPath

from processing.core.region import Region
from processing.errors import InputError
from webapp import store

Fetcher = Callable[[str, Path], Path]
PartFetcher = Callable[[Sequence[str], Path, Region], list[Path]]

FETCH_THREADS = 4


def register_fetcher(scheme: str, fetcher: Fetcher) -> None:
    """`fetcher(rest, folder)` returns the path of the file, which it may write into the folder."""
    _FETCHERS[scheme] = fetcher


def register_part_fetcher(scheme: str, fetcher: PartFetcher) -> None:
    """It is given all of a job's inputs at once, and fetches only what a region needs of them."""
    _PART_FETCHERS[scheme] = fetcher


def fetch(inputs: Sequence[str], folder: Path, region: Region | None = None) -> list[Path]:
    for scheme, fetch_part in _PART_FETCHERS.items():
        if region and inputs and all(source.startswith(f"{scheme}:") for source in inputs):
            return fetch_part([source.partition(":")[2] for source in inputs], folder, region)

    def fetch_one(source: str) -> Path:
        scheme, _, rest = source.partition(":")
        return _FETCHERS[scheme](rest, folder)

    with ThreadPoolExecutor(FETCH_THREADS) as pool:
        return list(pool.map(fetch_one, inputs))


def in_place(paths: Sequence[Path]) -> list[str]:
    """Inputs that only this machine can read."""
    return [f"file:{path.resolve()}" for path in paths]


def keep(job_key: str, paths: Sequence[Path]) -> list[str]:
    """Copy files into the store, where any worker can read them."""
    if repeated := [name for name, count in Counter(path.name for path in paths).items() if count > 1]:
        raise InputError(f"{repeated[0]}: two files of one scan have this name; rename one to queue them")
    keys = [f"{kept_folder(job_key)}/{path.name}" for path in paths]
    for key, path in zip(keys, paths, strict=True):
        store.put(key, path)
    return [f"store:{key}" for key in keys]


def kept_folder(job_key: str) -> str:
    return f"inputs/{job_key}"


def file_names(inputs: Sequence[str]) -> set[str]:
    return {PurePosixPath(source.partition(":")[2]).name for source in inputs}


def _from_store(key: str, folder: Path) -> Path:
    path = folder / PurePosixPath(key).name
    try:
        store.download(key, path)
    except FileNotFoundError:
        raise InputError(f"{path.name} is no longer in the store") from None
    return path


def _from_disk(name: str, folder: Path) -> Path:
    if not Path(name).is_file():
        raise InputError(f"{name} is not on this machine; ingest it again")
    return Path(name)


_FETCHERS: dict[str, Fetcher] = {"store": _from_store, "file": _from_disk}
_PART_FETCHERS: dict[str, PartFetcher] = {}
