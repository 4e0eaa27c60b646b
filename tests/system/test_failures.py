"""Whatever fails, every scene ends up published exactly once, and no reader sees half of one.

Each test puts one running system through several mishaps, because starting it is the slow part.
"""

import errno
import os
import subprocess
from itertools import cycle
from pathlib import Path

import pytest

from tests.feeds.providers import CUT, Fault
from tests.system.conftest import expect_each_once, watchful_reader

pytestmark = pytest.mark.system

STAGES = ("fetching", "reading", "retrieving", "writing", "half-written", "published")


def kill_a_worker_in_each_stage(stack, satellite, victims):
    for stage, victim in zip(STAGES, cycle(victims)):
        trap = stack.traps / f"{stage}.{victim}"
        trap.touch()
        satellite.scan()
        stack.wait_until(lambda trap=trap: not trap.exists(), f"a worker to be killed at {stage}")
        expect_each_once(stack, satellite)


def deliver_tasks_twice(stack, satellite):
    """Copies of the polls and of the scene's task arrive before, while and after it is processed."""
    satellite.scan()
    stack.shell(
        "import time; from webapp.feeds import goes; from webapp.ingest import tasks\n"
        "for _ in range(20): goes.poll('west'); tasks.process_scene.delay(); time.sleep(0.2)"
    )
    expect_each_once(stack, satellite)
    assert stack.log.count(f"{satellite.time:%Y%m%dT%H%M%SZ}: retrieving") == 1


def test_killed_workers_and_repeated_tasks_on_the_embedded_stack(embedded, satellite):
    embedded.start("--live")
    with watchful_reader(embedded):
        kill_a_worker_in_each_stage(embedded, satellite, ["process", "machine"])
        deliver_tasks_twice(embedded, satellite)
    assert embedded.log.count("scenes ended with status -9") == len(STAGES) // 2


@pytest.mark.services
def test_killed_workers_repeated_tasks_and_a_redis_restart_on_many_machines(distributed, buckets, satellite):
    distributed.start(buckets)
    with watchful_reader(distributed):
        kill_a_worker_in_each_stage(distributed, satellite, ["machine", "process"])
        deliver_tasks_twice(distributed, satellite)

        # One scan is entered while Redis is away, so its message is lost; another comes afterwards.
        distributed.redis.kill()
        satellite.scan()
        owed = distributed.shell(
            "from webapp.feeds import goes; goes.poll('west'); print(goes.jobs.Job.objects.count())"
        )
        assert int(owed) == len(satellite.times)
        distributed.redis.start()
        satellite.scan()
        expect_each_once(distributed, satellite)


def test_a_cut_download_a_429_a_503_and_late_bands(embedded, buckets, satellite):
    embedded.environment["RIMECAST_BAND_WAIT_SECONDS"] = "20"
    embedded.start("--live")
    with watchful_reader(embedded):
        for answer in (CUT, 429, 503):
            # More than the client's own quick retries absorb, on the listing and on a file.
            faults = [Fault("list-type", answer, times=4), Fault("C13_G18", answer, times=7)]
            buckets.faults += faults
            satellite.scan()
            expect_each_once(embedded, satellite)
            assert not any(fault.times for fault in faults)
        assert embedded.metric('rimecast_feed_failures_total{feed="goes-west"}') >= 3

        def scan_without(band):
            files = satellite.prepare()
            late = {address: files.pop(address) for address in list(files) if f"C{band:02}_" in address}
            buckets.put_all(files)
            return late

        def let_the_feed_look():
            seen = len(buckets.asked_for("list-type"))
            embedded.wait_until(lambda: len(buckets.asked_for("list-type")) >= seen + 4, "two polls")

        in_time = scan_without(7)
        let_the_feed_look()
        buckets.put_all(in_time)
        expect_each_once(embedded, satellite)

        too_late = scan_without(15)
        expect_each_once(embedded, satellite)
        assert "starting without C15" in embedded.log
        buckets.put_all(too_late)
        let_the_feed_look()
        expect_each_once(embedded, satellite)


@pytest.fixture
def small_disk(tmp_path):
    disk = tmp_path / "disk"
    disk.mkdir()
    if subprocess.run(["mount", "-t", "tmpfs", "-o", "size=64m", "tmpfs", disk]).returncode:
        pytest.skip("needs the right to mount a small file system")
    yield disk
    subprocess.run(["umount", "--lazy", disk], check=True)


def fill(disk, spare_bytes):
    filler = disk / "filler"
    with filler.open("wb", buffering=0) as file, pytest.raises(OSError, match=os.strerror(errno.ENOSPC)):  # noqa: PT012
        while True:
            file.write(bytes(2**20))
    os.truncate(filler, filler.stat().st_size - spare_bytes)
    return filler


@pytest.mark.parametrize(
    ("setting", "spare_bytes", "attempts"), [("RIMECAST_STORE_URL", 20_000, 1), ("RIMECAST_HOME", 0, 3)]
)
def test_a_full_disk(small_disk, embedded, satellite, setting, spare_bytes, attempts):
    """A store fills in mid-scene, which costs no attempt. A full home also stops the database and broker."""
    embedded.environment |= {setting: str(small_disk), "RIMECAST_JOB_MAX_ATTEMPTS": str(attempts)}
    embedded.start("--live")
    with watchful_reader(embedded):
        satellite.scan()
        expect_each_once(embedded, satellite)
        scratch = Path(embedded.environment["RIMECAST_HOME"]) / "scratch"
        embedded.wait_until(lambda: not any(scratch.iterdir()), "the worker to tidy up")
        filler = fill(small_disk, spare_bytes)
        satellite.scan()
        embedded.wait_until(lambda: embedded.log.count("No space left") >= 2, "the full disk to be met twice")
        assert len(embedded.scenes()) == 1
        filler.unlink()
        expect_each_once(embedded, satellite)
