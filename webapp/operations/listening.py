"""The address on which the web server listens."""

import argparse
import socket
import sys

from django.core.management.base import CommandParser

from processing.errors import InputError

HIGHEST_PORT = 65535
# A client that takes nothing for this long is dropped.
CLIENT_STALL_LIMIT_S = 600
# The kernel would otherwise take megabytes for each slow client, and we would read them all at once.
UNSENT_BYTES = 2**18


def add_address_arguments(parser: CommandParser) -> None:
    parser.add_argument("--port", type=_port, default=8000, help="default 8000; 0 takes any free port")
    parser.add_argument(
        "--host",
        default="127.0.0.1",
        help="the address to listen on; for other machines, also set RIMECAST_ALLOWED_HOSTS",
    )


def listen(host: str, port: int) -> socket.socket:
    """A socket to hand to gunicorn, opened here so that a taken port gives one clear message."""
    try:
        listener = socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        )
    except OSError as error:
        cause = str(error.strerror).partition(" (while")[0]
        raise InputError(f"Cannot listen on port {port} of {host}: {cause}. Try another --port.") from None
    # A connection made before gunicorn sets this would wait 40 ms for each answer.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    listener.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
    if sys.platform == "linux":
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_USER_TIMEOUT, 1000 * CLIENT_STALL_LIMIT_S)
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NOTSENT_LOWAT, UNSENT_BYTES)
    listener.set_inheritable(True)
    return listener


def local_url(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"


def _port(text: str) -> int:
    if not (text.isdecimal() and int(text) <= HIGHEST_PORT):
        raise argparse.ArgumentTypeError(f"{text!r} is not a port from 0 to {HIGHEST_PORT}")
    return int(text)
