"""CONUS scans in a stand-in for NOAA's bucket, which costs far less than moto and counts its bytes."""

import re
import shutil
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from email.utils import formatdate
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, urlsplit

import netCDF4

from benchmarks.inputs import conus_day
from tests.feeds.redating import abi_address

SCAN_DURATION = timedelta(seconds=157)
# The west edge of GOES-East's CONUS sector, less that of the made scene, in radians.
EAST_SECTOR_SHIFT_RAD = -0.10136 + 0.07
# The made scene lacks these. Bands 10 and 14 stand in, so that a scan is complete.
STAND_INS = {9: 10, 13: 14}


def write_scan(folder: Path, time: datetime, satellite_lon: float) -> dict[str, Path]:
    """The made day scene on GOES-East's grid, at another time and longitude: its files by address."""
    bands = {int(path.name.split("_G")[0][-2:]): path for path in conus_day().glob("*.nc")}
    files = {}
    for band, source in (bands | {band: bands[other] for band, other in STAND_INS.items()}).items():
        address = abi_address(time, band, 19)
        files[address] = path = folder / address.rpartition("/")[2]
        shutil.copyfile(source, path)
        with netCDF4.Dataset(path, "r+") as dataset:
            dataset.platform_ID = "G19"
            dataset.time_coverage_start = f"{time:%Y-%m-%dT%H:%M:%S}.0Z"
            dataset.time_coverage_end = f"{time + SCAN_DURATION:%Y-%m-%dT%H:%M:%S}.0Z"
            dataset["band_id"][...] = band
            dataset["goes_imager_projection"].longitude_of_projection_origin = satellite_lon
            dataset["nominal_satellite_subpoint_lon"][...] = satellite_lon
            dataset["x"].add_offset = round(float(dataset["x"].add_offset) + EAST_SECTOR_SHIFT_RAD, 6)
    return files


class ScanBucket(ThreadingHTTPServer):
    request_queue_size = 128

    def __init__(self) -> None:
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.files: dict[str, tuple[Path, datetime]] = {}
        self.answers_bytes: list[int] = []

    def publish(self, files: dict[str, Path]) -> None:
        self.files = self.files | {address: (path, datetime.now(UTC)) for address, path in files.items()}


class _Handler(BaseHTTPRequestHandler):
    server: ScanBucket
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_GET(self) -> None:
        url = urlsplit(self.path)
        if url.query:
            self._list(url.path.strip("/"), dict(parse_qsl(url.query)))
            return
        path = self.server.files[url.path[1:]][0]
        size = path.stat().st_size
        if span := re.fullmatch(r"bytes=(\d+)-(\d+)", self.headers.get("Range", "")):
            start, count = int(span[1]), int(span[2]) + 1 - int(span[1])
            self._head(206, count, {"Content-Range": f"bytes {span[1]}-{span[2]}/{size}"})
        else:
            start, count = 0, size
            self._head(200, size, {})
        with path.open("rb") as file:
            self.connection.sendfile(file, start, count)

    def do_HEAD(self) -> None:
        self._head(200, self.server.files[self.path[1:]][0].stat().st_size, {})

    def _list(self, bucket: str, query: dict[str, str]) -> None:
        entries = "".join(
            f"<Contents><Key>{key}</Key><Size>{path.stat().st_size}</Size>"
            f"<LastModified>{modified:%Y-%m-%dT%H:%M:%S}Z</LastModified></Contents>"
            for address, (path, modified) in sorted(self.server.files.items())
            if address.startswith(f"{bucket}/{query['prefix']}")
            and (key := address.partition("/")[2]) > query.get("start-after", "")
        )
        body = f"<ListBucketResult>{entries}</ListBucketResult>".encode()
        self._head(200, len(body), {})
        self.wfile.write(body)

    def _head(self, status: int, length: int, headers: dict[str, str]) -> None:
        self.server.answers_bytes.append(length if self.command == "GET" else 0)
        self.send_response(status)
        common = {"Content-Length": str(length), "ETag": '"1"', "Last-Modified": formatdate(usegmt=True)}
        for name, value in (common | headers).items():
            self.send_header(name, value)
        self.end_headers()

    def log_message(self, *_: Any) -> None:
        pass


@contextmanager
def scan_bucket() -> Iterator[ScanBucket]:
    with ScanBucket() as bucket:
        threading.Thread(target=bucket.serve_forever, daemon=True).start()
        try:
            yield bucket
        finally:
            bucket.shutdown()
