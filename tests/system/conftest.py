import io
import shutil
import threading
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta

import pytest
from PIL import Image
from rasterio.io import MemoryFile

from tests import servers
from tests.feeds.providers import noaa_buckets
from tests.feeds.redating import abi_scan
from tests.system.stacks import ROOT, Distributed, Embedded


class Satellite:
    """Puts scans into the mock bucket, each a second newer than the last."""

    def __init__(self, shared, buckets):
        self.shared, self.buckets, self.times = shared, buckets, []
        self.time = datetime.now(UTC).replace(microsecond=0) - timedelta(minutes=5)

    def prepare(self):
        self.time += timedelta(seconds=1)
        self.times.append(f"{self.time:%Y-%m-%dT%H:%M:%SZ}")
        return abi_scan(self.shared, self.time)

    def scan(self):
        self.buckets.put_all(self.prepare())


@pytest.fixture
def buckets():
    with noaa_buckets() as buckets:
        yield buckets


@pytest.fixture
def satellite(shared, buckets):
    return Satellite(shared, buckets)


@pytest.fixture
def imagery_only(buckets):
    return {
        "DJANGO_SETTINGS_MODULE": "tests.system.traps",
        "PYTHONPATH": str(ROOT),
        "RIMECAST_NOAA_URL": buckets.url,
        "RIMECAST_SATELLITES": "west",
        "RIMECAST_WEATHER_MODELS": "none",
    }


@pytest.fixture
def embedded(tmp_path, imagery_only):
    with Embedded(tmp_path, **imagery_only) as stack:
        yield stack


@pytest.fixture
def distributed(tmp_path, imagery_only):
    if not (servers.postgres_folder() and shutil.which("redis-server")):
        pytest.skip("needs PostGIS and Redis")
    with Distributed(tmp_path, **imagery_only) as stack:
        yield stack


def expect_each_once(stack, satellite):
    """Wait until the catalogue holds every scan so far, each as its first revision and nothing else."""
    stack.wait_until(lambda: len(stack.scenes()) >= len(satellite.times), "the scans to be published")
    stack.wait_until(lambda: stack.metric("rimecast_jobs_running") == 0, "the workers to finish")
    assert [(scene["time"], scene["revision"]) for scene in reversed(stack.scenes())] == [
        (time, 1) for time in satellite.times
    ]
    assert stack.metric("rimecast_queue_depth") == stack.metric("rimecast_jobs_failed") == 0


@contextmanager
def watchful_reader(stack):
    """Opens every layer of each scene the moment that it is listed, and fails if one is not whole."""
    stop, read, faults = threading.Event(), set(), []

    def watch():
        try:
            while not stop.wait(0.1):
                _read_new_scenes(stack, read)
            _read_new_scenes(stack, read)
        except Exception as error:
            faults.append(error)

    thread = threading.Thread(target=watch)
    thread.start()
    try:
        yield
    finally:
        stop.set()
        thread.join()
    assert not faults
    assert read


def _read_new_scenes(stack, read):
    for scene in stack.scenes():
        if scene["id"] not in read:
            for layer in scene["layers"]:
                answer = stack.web.get(f"/api/v1/scenes/{scene['id']}/{layer}.tif").raise_for_status()
                with MemoryFile(answer.content) as file, file.open() as raster:
                    assert raster.read().shape[1:] == (50, 50)
            read.add(scene["id"])


def is_painted(stack, tile):
    answer = stack.web.get(f"/tiles/latest/rgb/{tile}.png").raise_for_status()
    return Image.open(io.BytesIO(answer.content)).convert("RGBA").getbbox() is not None
