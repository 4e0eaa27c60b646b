"""TiTiler serving one COG on a listening socket: `python -m benchmarks.titiler_peer FILE DESCRIPTOR`."""

import socket
import sys

import uvicorn
from fastapi import FastAPI
from titiler.core.factory import TilerFactory


def main(path: str, descriptor: str) -> None:
    app = FastAPI()
    app.include_router(TilerFactory(path_dependency=lambda: path).router)
    # Unlike uvicorn's own `fd` option, this keeps the socket's type, and so its TCP_NODELAY.
    listener = socket.socket(fileno=int(descriptor))
    uvicorn.Server(uvicorn.Config(app, log_level="warning")).run([listener])


if __name__ == "__main__":
    main(*sys.argv[1:])
