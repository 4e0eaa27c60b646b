import errno
from pathlib import Path

import pytest
from kombu import Connection
from kombu.exceptions import ChannelError

from webapp.operations.folder_broker import Transport


@pytest.fixture
def queue(tmp_path):
    folders = {"data_folder_in": str(tmp_path), "data_folder_out": str(tmp_path)}
    with Connection(transport=Transport, transport_options=folders) as connection:
        yield connection.SimpleQueue("chores", no_ack=True)


def test_a_message_cut_short_by_a_full_disk_never_reaches_a_worker(queue, monkeypatch, tmp_path):
    def write_half(path, text):
        path.write_bytes(text[:20].encode())
        assert queue.qsize() == 1
        raise OSError(errno.ENOSPC, "No space left on device")

    queue.put("first")
    with monkeypatch.context() as patch:
        patch.setattr(Path, "write_text", write_half)
        with pytest.raises(ChannelError, match="No space"):
            queue.put("lost")
    queue.put("last")
    assert [queue.get_nowait().payload for _ in range(2)] == ["first", "last"]
    assert not list(tmp_path.iterdir())


def test_a_message_emptied_by_a_power_cut_is_dropped(queue, tmp_path):
    queue.put("emptied")
    next(tmp_path.iterdir()).write_bytes(b"")
    queue.put("whole")
    assert queue.get_nowait().payload == "whole"
    assert not list(tmp_path.iterdir())
