"""The product store: a folder or an S3 bucket, named by the STORE_URL setting.

An object appears whole or not at all. A missing key raises FileNotFoundError, and every other
failure raises StoreError.
"""

import os
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import datetime, timedelta
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote, urlsplit

import obstore
from django.conf import settings
from obstore.exceptions import BaseError
from obstore.store import LocalStore, ObjectStore, from_url

RETRY_TIMEOUT = timedelta(seconds=15)
MAX_RETRIES = 3
# Ranges nearer than this are fetched in one request.
RANGE_GAP_BYTES = 64 * 1024


class StoreError(OSError):
    """The store is full, refuses us or cannot be reached."""


class UnusableObjectError(OSError):
    """An object is damaged, or is not what its key says. The message may be shown to users.

    Unlike after a StoreError, another try will not help.
    """


class Entry(NamedTuple):
    key: str
    size_bytes: int
    modified: datetime


def is_local() -> bool:
    return _local_root(settings.STORE_URL) is not None


def put(key: str, content: bytes | Path) -> None:
    with _opened(key) as store:
        obstore.put(store, key, content)


def get(key: str) -> bytes:
    with _opened(key) as store:
        return bytes(obstore.get(store, key).bytes())


def get_ranges(key: str, starts: Sequence[int], ends: Sequence[int]) -> list[bytes]:
    """Parts of one object. Ends are excluded, and lie within the object."""
    if root := _local_root(settings.STORE_URL):
        return _read_local(f"{root}/{key}", starts, ends)
    with _opened(key) as store:
        parts = obstore.get_ranges(store, key, starts=starts, ends=ends, coalesce=RANGE_GAP_BYTES)
    return [bytes(part) for part in parts]


def get_head(key: str, max_bytes: int) -> bytes:
    """The start of an object, or all of it if it is shorter."""
    if is_local():
        return get_ranges(key, [0], [max_bytes])[0]
    with _opened(key) as store:
        return bytes(obstore.get_range(store, key, start=0, end=max_bytes))


def download(key: str, path: Path) -> None:
    with _opened(key) as store:
        chunks = obstore.get(store, key).stream()
        with path.open("wb") as file:
            file.writelines(chunks)


def size(key: str) -> int:
    with _opened(key) as store:
        return obstore.head(store, key)["size"]


def exists(key: str) -> bool:
    try:
        size(key)
    except FileNotFoundError:
        return False
    return True


def listing(prefix: str) -> Iterator[Entry]:
    """Every object below a folder of the store, in no particular order."""
    with _opened(prefix) as store:
        for batch in obstore.list(store, prefix, chunk_size=1000):
            for entry in batch:
                yield Entry(entry["path"], entry["size"], entry["last_modified"])


def delete(key: str) -> None:
    with suppress(FileNotFoundError), _opened(key) as store:
        obstore.delete(store, key)


def delete_prefix(prefix: str) -> None:
    for entry in list(listing(prefix)):
        delete(entry.key)
    if root := _local_root(settings.STORE_URL):
        # A killed writer leaves a partial file that listings hide.
        shutil.rmtree(root / prefix, ignore_errors=True)
        with suppress(OSError):
            (root / prefix).parent.rmdir()


def _read_local(path: str, starts: Sequence[int], ends: Sequence[int]) -> list[bytes]:
    """With bare system calls, because a point query makes a hundred such reads."""
    try:
        file = os.open(path, os.O_RDONLY)
        try:
            return [os.pread(file, end - start, start) for start, end in zip(starts, ends, strict=True)]
        finally:
            os.close(file)
    except FileNotFoundError:
        raise
    except OSError as error:
        raise StoreError(str(error)) from error


@contextmanager
def _opened(key: str) -> Iterator[ObjectStore]:
    try:
        yield _connect(settings.STORE_URL, os.getpid())
    except FileNotFoundError:
        raise
    except (BaseError, OSError) as error:
        raise StoreError(f"{key}: {str(error).splitlines()[0]}") from error


@lru_cache(maxsize=4)
def _connect(url: str, process_id: int) -> ObjectStore:
    """One client for each process, because connections do not survive a fork."""
    if root := _local_root(url):
        return LocalStore(root, mkdir=True)
    return from_url(url, retry_config={"max_retries": MAX_RETRIES, "retry_timeout": RETRY_TIMEOUT})


@lru_cache(maxsize=4)
def _local_root(url: str) -> Path | None:
    parts = urlsplit(url)
    if not parts.scheme:
        return Path(url)
    return Path(unquote(parts.path)) if parts.scheme == "file" else None
