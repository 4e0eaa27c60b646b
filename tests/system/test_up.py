"""``rimecast up`` starts everything, mends what dies and leaves nothing behind."""

import signal
import socket

import pytest

from tests.system.stacks import Embedded, descendants, expect_no_process_left


@pytest.fixture
def stack(tmp_path):
    with Embedded(tmp_path) as stack:
        yield stack


def workers_are_up(stack):
    return all(stack.get("/healthz")["workers"].values())


def test_it_starts_every_part_uses_no_feed_and_stops_cleanly(stack, buckets):
    stack.environment["RIMECAST_NOAA_URL"] = buckets.url
    buckets.requests.clear()
    stack.start("--no-sample")
    assert stack.url.startswith("http://127.0.0.1:")
    stack.wait_until(lambda: workers_are_up(stack), "the workers")
    assert stack.get("/healthz")["status"] == "ok"
    assert stack.web.get("/").is_success
    assert not buckets.requests

    second = stack.run("up", "--port", "0")
    assert (second.returncode, "already running" in second.stderr) == (2, True)

    processes = descendants(stack.up)
    stack.up.send_signal(signal.SIGINT)
    assert stack.up.wait(60) == 0
    expect_no_process_left(processes)
    assert "Traceback" not in stack.log


@pytest.mark.system
def test_killing_it_outright_leaves_no_process(stack):
    stack.start("--no-sample")
    stack.wait_until(lambda: workers_are_up(stack), "the workers")
    assert stack.scenes() == []
    processes = descendants(stack.up)
    stack.up.kill()
    stack.up.wait()
    expect_no_process_left(processes)


def test_a_taken_port_is_named(stack):
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = str(other.getsockname()[1])
        done = stack.run("up", "--port", port)
    assert done.returncode == 2
    assert port in done.stderr
    assert "Traceback" not in done.stderr
