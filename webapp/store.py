"""The product store: a folder or an S3 bucket, named by the STORE_URL setting.

An object appears whole or not at all. A missing key raises FileNotFoundError, and every other
failure raises StoreError.
"""

import math
import os
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import datetime, timedelta
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import unquote, urlsplit

import obstore
from django.conf import settings
from obstore.exceptions import BaseError
from obstore.store import LocalStore, ObjectStore, from_url

RETRY_TIMEOUT = timedelta(seconds=15)
MAX_RETRIES = 3
# A transfer fails when the bucket falls silent, and not for being long.
STALL_LIMIT_S = 30
TRANSFER_LIMIT = timedelta(days=1)
PART_BYTES = 5 * 2**20  # the least that S3 takes
PARTS_AT_ONCE = 4
SLOWEST_UPLOAD_BYTES_S = 50_000
_CLIENT_OPTIONS = (
    "allow_http", "allow_invalid_certificates", "connect_timeout", "default_content_type", "http1_only",
    "http2_keep_alive_interval", "http2_keep_alive_timeout", "http2_keep_alive_while_idle", "http2_only",
    "pool_idle_timeout", "pool_max_idle_per_host", "proxy_ca_certificate", "proxy_excludes", "proxy_url",
    "randomize_addresses", "read_timeout", "timeout", "user_agent",
)  # fmt: skip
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
    size_bytes = len(content) if isinstance(content, bytes) else content.stat().st_size
    with _opened(key, _upload_limit_s(size_bytes)) as store:
        obstore.put(store, key, content, chunk_size=PART_BYTES, max_concurrency=PARTS_AT_ONCE)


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


def entry(key: str) -> Entry:
    with _opened(key) as store:
        found = obstore.head(store, key)
    return Entry(key, found["size"], found["last_modified"])


def size(key: str) -> int:
    return entry(key).size_bytes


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
            for found in batch:
                yield Entry(found["path"], found["size"], found["last_modified"])


def delete(key: str) -> None:
    with suppress(FileNotFoundError), _opened(key) as store:
        obstore.delete(store, key)


def delete_prefix(prefix: str) -> None:
    for found in list(listing(prefix)):
        delete(found.key)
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


def _upload_limit_s(size_bytes: int) -> int:
    """The bucket is silent while it is sent a part, so that time is allowed for."""
    sending_s = min(size_bytes, PARTS_AT_ONCE * PART_BYTES) / SLOWEST_UPLOAD_BYTES_S
    # In whole steps, since each limit needs a client of its own.
    return STALL_LIMIT_S * (1 + math.ceil(sending_s / STALL_LIMIT_S))


@contextmanager
def _opened(key: str, silence_s: int | None = None) -> Iterator[ObjectStore]:
    try:
        yield _connect(settings.STORE_URL, os.getpid(), silence_s or STALL_LIMIT_S)
    except FileNotFoundError:
        raise
    except (BaseError, OSError) as error:
        raise StoreError(f"{key}: {str(error).splitlines()[0]}") from error


@lru_cache(maxsize=32)
def _connect(url: str, process_id: int, silence_s: int) -> ObjectStore:
    """One client for each process, because connections do not survive a fork."""
    if root := _local_root(url):
        return LocalStore(root, mkdir=True)
    # A blank key, as an environment file leaves it, would be taken for a key and hide the machine's role.
    for name in [name for name, text in os.environ.items() if name.startswith("AWS_") and not text.strip()]:
        os.environ.pop(name, None)
    # Options that are given here replace all those of the environment.
    options: Any = {"timeout": TRANSFER_LIMIT, "read_timeout": timedelta(seconds=silence_s)}
    options |= {name: text for name in _CLIENT_OPTIONS if (text := os.environ.get(f"AWS_{name.upper()}"))}
    endpoint = os.environ.get("AWS_ENDPOINT") or os.environ.get("AWS_ENDPOINT_URL", "")
    if endpoint.startswith("http://") and "allow_http" not in options:
        raise StoreError("AWS_ENDPOINT starts with http://, which needs AWS_ALLOW_HTTP=true")
    retries: Any = {"max_retries": MAX_RETRIES, "retry_timeout": RETRY_TIMEOUT}
    return from_url(url, client_options=options, retry_config=retries)


@lru_cache(maxsize=4)
def _local_root(url: str) -> Path | None:
    parts = urlsplit(url)
    if not parts.scheme:
        return Path(url)
    return Path(unquote(parts.path)) if parts.scheme == "file" else None
