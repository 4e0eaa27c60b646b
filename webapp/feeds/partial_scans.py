"""Download only the part of a GOES scan that a region needs."""

import re
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from processing.core.region import Region
from processing.readers import abi
from processing.readers.abi_files import headers_unchanged
from webapp.feeds.errors import UnavailableError
from webapp.feeds.partial_files import PartialFile
from webapp.ingest.jobs import TemporaryError

# A file's part is small, so the time goes in waiting for answers.
THREADS = 12
_WINDOW_BAND = re.compile(r"-M\dC1[34]_")


def fetch(addresses: Sequence[str], folder: Path, region: Region) -> list[Path]:
    """A scan that misses the region is an OutsideRegionError, and costs the header of one file."""
    with_header = partial(PartialFile, folder=folder)
    *others, window_band = sorted(addresses, key=lambda address: bool(_WINDOW_BAND.search(address)))
    try:
        probe = with_header(window_band)
        abi.require_in_region([probe.path], region)
        with ThreadPoolExecutor(THREADS) as pool:
            files = [*pool.map(with_header, others), probe]
            paths = [file.path for file in files]
            parts = abi.parts_to_read(paths, region)
            with headers_unchanged(paths):
                list(pool.map(lambda file: file.fetch_windows(parts.get(file.path, {})), files))
    except UnavailableError as error:
        raise TemporaryError(str(error)) from error
    return paths
