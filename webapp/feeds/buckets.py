"""Anonymous reading of NOAA's buckets. An address here is ``bucket/key``."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import datetime, timedelta
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import obstore
from django.conf import settings
from obstore.exceptions import BaseError
from obstore.store import S3Store

from webapp.feeds.errors import UnavailableError
from webapp.feeds.web import CONNECT_TIMEOUT_S, user_agent
from webapp.ingest.jobs import TemporaryError

# The largest file, a full disk of band 2, is near 450 MB.
TRANSFER_TIMEOUT = timedelta(minutes=10)
SILENCE_TIMEOUT = timedelta(seconds=30)
# Quick tries get over a hiccup. Longer pauses are the caller's, and hold no worker.
QUICK_RETRIES = 2


class Listed(NamedTuple):
    address: str
    modified: datetime
    size_bytes: int


def in_force(by_first_day: Mapping[str, str], time: datetime) -> str:
    """The bucket or key pattern that held at a time."""
    begun = [day for day in by_first_day if day <= time.date().isoformat()]
    return by_first_day[max(begun, default=min(by_first_day))]


def listing(folder: str, after: str = "") -> list[Listed]:
    """With `after`, only the files whose names sort after it."""
    with _opened(folder) as (store, key):
        bucket = folder.partition("/")[0]
        entries = obstore.list(store, key, offset=key + after if after else None).collect()
        return [
            Listed(f"{bucket}/{entry['path']}", entry["last_modified"], entry["size"]) for entry in entries
        ]


def size(address: str) -> int:
    with _opened(address) as (store, key):
        return obstore.head(store, key)["size"]


def read(address: str, start: int = 0, stop: int | None = None) -> bytes:
    """The bytes from start up to stop, or to the end. FileNotFoundError if there is no such file."""
    with _opened(address) as (store, key):
        if stop is not None:
            return bytes(obstore.get_range(store, key, start=start, end=stop))
        return bytes(obstore.get(store, key, options={"range": {"offset": start}} if start else None).bytes())


def read_spans(address: str, spans: Sequence[tuple[int, int]]) -> list[memoryview]:
    """The bytes from each start up to its stop, asked for at once."""
    starts, stops = zip(*spans, strict=True)
    with _opened(address) as (store, key):
        contents = obstore.get_ranges(store, key, starts=starts, ends=stops, coalesce=0)
    for (start, stop), content in zip(spans, contents, strict=True):
        if len(content) != stop - start:
            raise UnavailableError(f"{address}: a part ended at {len(content)} of {stop - start} bytes")
    return [memoryview(content) for content in contents]


def fetch_input(address: str, folder: Path) -> Path:
    """Download one input of a job in the job table."""
    path = folder / address.rpartition("/")[2]
    try:
        with _opened(address) as (store, key), path.open("wb") as file:
            answer = obstore.get(store, key)
            size = answer.meta["size"]
            for chunk in answer.stream():
                file.write(chunk)
            if file.tell() != size:
                raise UnavailableError(f"{address}: the download ended at {file.tell()} of {size} bytes")
    except UnavailableError as error:
        raise TemporaryError(str(error)) from error
    return path


@contextmanager
def _opened(address: str) -> Iterator[tuple[S3Store, str]]:
    if not settings.NOAA_URL:
        raise UnavailableError(f"{address}: RIMECAST_NOAA_URL is off")
    bucket, _, key = address.partition("/")
    try:
        yield _connect(settings.NOAA_URL, bucket, os.getpid()), key
    except BaseError as error:
        raise UnavailableError(f"{address}: {str(error).splitlines()[0]}") from error


@lru_cache(maxsize=16)
def _connect(endpoint: str, bucket: str, process_id: int) -> S3Store:
    """One client for each process, because connections do not survive a fork."""
    # AWS_ENDPOINT_URL_S3, if it is set for the product store, outranks the plain endpoint.
    endpoints: dict[str, Any] = {"endpoint": endpoint, "aws_endpoint_url_s3": endpoint}
    return S3Store(
        bucket,
        **endpoints,
        region="us-east-1",
        skip_signature=True,
        virtual_hosted_style_request=False,
        client_options={
            "allow_http": True,
            "connect_timeout": timedelta(seconds=CONNECT_TIMEOUT_S),
            "read_timeout": SILENCE_TIMEOUT,
            "timeout": TRANSFER_TIMEOUT,
            "user_agent": user_agent(),
        },
        retry_config={"max_retries": QUICK_RETRIES, "backoff": {"init_backoff": timedelta(seconds=0.25)}},
    )
