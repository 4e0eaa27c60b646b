"""Lets a client that is still sending its body hear why it was refused.

Many clients read the answer only when they have sent everything. If the server hangs up first, they
report a broken pipe.
"""

import time
from contextlib import suppress
from typing import Any

from django.http import JsonResponse

LINGER_S = 5.0
_CHUNK_BYTES = 1024


class LingeringResponse(JsonResponse):
    """Once it is sent, what is left of the request's body is read and thrown away, for a short while."""

    def __init__(self, detail: str, status: int, environ: dict[str, Any]) -> None:
        super().__init__({"detail": detail}, status=status)
        self._environ = environ

    def close(self) -> None:
        super().close()
        # Without the socket there is no time limit to set, and a silent client would hold the thread.
        if (socket := self._environ.get("gunicorn.socket")) is None:
            return
        deadline, usual_timeout = time.monotonic() + LINGER_S, socket.gettimeout()
        with suppress(OSError):
            while (left_s := deadline - time.monotonic()) > 0:
                socket.settimeout(left_s)
                if not self._environ["wsgi.input"].read(_CHUNK_BYTES):
                    break
        socket.settimeout(usual_timeout)
