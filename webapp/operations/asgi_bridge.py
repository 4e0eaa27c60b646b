"""A WSGI application behind an ASGI server, so that no thread ever waits for a client.

The server's event loop takes the request's body and sends the answer, at the client's pace. Threads
only make answers. Django's own ASGI handler starts a thread and a database connection for every
request, and the adapters of asgiref and a2wsgi hold a thread until the client has read everything.
"""

import asyncio
import io
import sys
from collections.abc import Awaitable, Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from tempfile import SpooledTemporaryFile
from typing import IO, Any
from urllib.parse import unquote_to_bytes
from wsgiref.util import FileWrapper

Message = dict[str, Any]
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]

# Many clients read an answer only when they have sent everything, so a refused body is taken for a while.
LINGER_S = 5.0
BODY_IN_MEMORY_BYTES = 2**16
FILE_CHUNK_BYTES = 2**18


class AsgiBridge:
    """A streamed answer is read on other threads than the one that made it, so it must not query."""

    def __init__(self, application: Callable[..., Any], threads: int, max_body_bytes: int) -> None:
        self._application, self._max_body_bytes = application, max_body_bytes
        self._answering = ThreadPoolExecutor(threads, "answer")
        # Apart, so that a slow store's downloads take no thread from the map.
        self._reading = ThreadPoolExecutor(threads, "read")

    async def __call__(self, scope: Message, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return
        environ = _environ(scope)
        if not (environ.get("CONTENT_LENGTH") or "HTTP_TRANSFER_ENCODING" in environ):
            await self._respond(environ, receive, send)
            return
        with SpooledTemporaryFile(BODY_IN_MEMORY_BYTES) as body, suppress(ConnectionAbortedError):
            # The routes refuse a body that is too long: by its declared length, or else by its start.
            is_whole = int(environ.get("CONTENT_LENGTH", 0)) <= self._max_body_bytes
            is_whole = is_whole and await self._take_body(receive, body)
            environ.setdefault("CONTENT_LENGTH", str(body.tell()))
            body.seek(0)
            await self._respond(environ | {"wsgi.input": body}, receive, send, has_body_left=not is_whole)

    async def _take_body(self, receive: Receive, body: IO[bytes]) -> bool:
        while body.tell() <= self._max_body_bytes:
            message = await receive()
            if message["type"] == "http.disconnect":
                raise ConnectionAbortedError
            body.write(message.get("body", b""))
            if not message.get("more_body"):
                return True
        return False

    async def _respond(
        self, environ: Message, receive: Receive, send: Send, has_body_left: bool = False
    ) -> None:
        loop = asyncio.get_running_loop()
        start, content = await loop.run_in_executor(self._answering, self._answer, environ)
        await send(start)
        if not isinstance(content, bytes):
            await self._stream(content, receive, send)
        elif has_body_left:
            await send({"type": "http.response.body", "body": content, "more_body": True})
            with suppress(TimeoutError):
                async with asyncio.timeout(LINGER_S):
                    while (await receive()).get("more_body"):
                        pass
            await send({"type": "http.response.body"})
        else:
            await send({"type": "http.response.body", "body": content})

    def _answer(self, environ: Message) -> tuple[Message, bytes | Iterable[bytes]]:
        start: Message = {"type": "http.response.start"}

        def start_response(status: str, headers: list[tuple[str, str]]) -> None:
            start["status"] = int(status[:3])
            start["headers"] = [(name.encode(), text.strip().encode("latin-1")) for name, text in headers]

        response = self._application(environ, start_response)
        is_head = environ["REQUEST_METHOD"] == "HEAD"
        if getattr(response, "streaming", True) and not is_head:
            return start, response
        try:
            return start, b"" if is_head else b"".join(response)
        finally:
            response.close()

    async def _stream(self, response: Any, receive: Receive, send: Send) -> None:
        chunks, gone = iter(response), asyncio.create_task(_disconnection(receive))
        reading = self._reading.submit(next, chunks, None)
        try:
            while (chunk := await asyncio.wrap_future(reading)) is not None and not gone.done():
                await send({"type": "http.response.body", "body": chunk, "more_body": True})
                reading = self._reading.submit(next, chunks, None)
            await send({"type": "http.response.body"})
        finally:
            gone.cancel()
            reading.add_done_callback(lambda _: self._reading.submit(response.close))


async def _disconnection(receive: Receive) -> None:
    while (await receive())["type"] != "http.disconnect":
        pass


def _environ(scope: Message) -> Message:
    """The request as PEP 3333 has it."""
    host, port = scope.get("server") or ("localhost", 80)
    prefix = scope.get("root_path", "")
    environ: Message = {
        "REQUEST_METHOD": scope["method"],
        "SCRIPT_NAME": prefix,
        "PATH_INFO": unquote_to_bytes(scope["raw_path"]).decode("latin-1").removeprefix(prefix),
        "QUERY_STRING": scope["query_string"].decode("latin-1"),
        "SERVER_NAME": host,
        "SERVER_PORT": str(port),
        "SERVER_PROTOCOL": f"HTTP/{scope['http_version']}",
        "REMOTE_ADDR": (scope.get("client") or ("",))[0],
        "wsgi.url_scheme": scope["scheme"],
        "wsgi.input": io.BytesIO(),
        "wsgi.errors": sys.stderr,
        "wsgi.file_wrapper": lambda file, _: FileWrapper(file, FILE_CHUNK_BYTES),
    }
    for name, value in scope["headers"]:
        # With an underscore, a client's header could pass for one that a proxy set.
        if b"_" not in name:
            key, text = name.decode("latin-1").upper().replace("-", "_"), value.decode("latin-1")
            key = key if key in ("CONTENT_LENGTH", "CONTENT_TYPE") else f"HTTP_{key}"
            environ[key] = f"{environ[key]},{text}" if key in environ else text
    return environ
