"""Celery's filesystem broker, with messages that appear whole.

Kombu writes a message in place. A worker that takes it half written, or empty from a full disk,
stops with an error. Kombu also reads by way of a copy in the temporary folder, which may be full too.
"""

import time
import uuid
from contextlib import suppress
from pathlib import Path
from queue import Empty
from typing import Any

from kombu.exceptions import ChannelError
from kombu.transport import filesystem, virtual
from kombu.utils.json import dumps, loads


class Channel(filesystem.Channel):
    # Bindings stay in memory. Only broadcasts need them on disk, where starting workers race for the file.
    supports_fanout = False
    get_table = virtual.Channel.get_table  # type: ignore[assignment]

    # Kombu's two base classes name the second argument differently.
    def _put(self, queue: str, payload: dict[str, Any], **kwargs: Any) -> None:  # type: ignore[override]
        # Workers take files in the order of their names, and ignore other endings.
        path = Path(self.data_folder_out) / f"{time.time_ns()}_{uuid.uuid4()}.{queue}.msg"
        draft = path.with_suffix(".draft")
        try:
            draft.write_text(dumps(payload))
            draft.rename(path)
        except OSError as error:
            draft.unlink(missing_ok=True)
            raise ChannelError(f"Cannot queue a task in {path.parent}: {error.strerror}") from error

    def _get(self, queue: str, timeout: float | None = None) -> Any:
        for path in sorted(Path(self.data_folder_in).glob(f"*.{queue}.msg")):
            # Another worker was quicker, or a power cut emptied the file.
            with suppress(FileNotFoundError, ValueError):
                content = path.read_bytes()
                path.unlink()
                return loads(content)
        raise Empty


class Transport(filesystem.Transport):
    Channel = Channel
