"""Celery's filesystem broker, with messages that appear whole.

Kombu writes a message in place. A worker that takes it half written, or empty from a full disk,
stops with an error.
"""

import time
import uuid
from pathlib import Path
from typing import Any

from kombu.exceptions import ChannelError
from kombu.transport import filesystem
from kombu.utils.json import dumps


class Channel(filesystem.Channel):  # type: ignore[misc]
    def _put(self, queue: str, payload: Any, **kwargs: Any) -> None:
        # Workers take files in the order of their names, and ignore other endings.
        message = Path(self.data_folder_out) / f"{time.time_ns()}_{uuid.uuid4()}.{queue}.msg"
        draft = message.with_suffix(".draft")
        try:
            draft.write_text(dumps(payload))
            draft.rename(message)
        except OSError as error:
            draft.unlink(missing_ok=True)
            raise ChannelError(f"Cannot queue a task in {message.parent}: {error.strerror}") from error


class Transport(filesystem.Transport):  # type: ignore[misc]
    Channel = Channel
