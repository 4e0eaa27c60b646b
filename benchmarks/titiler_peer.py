"""TiTiler serving one COG on loopback: `python -m benchmarks.titiler_peer FILE PORT`."""

import sys

import uvicorn
from fastapi import FastAPI
from titiler.core.factory import TilerFactory


def main(path: str, port: str) -> None:
    app = FastAPI()
    app.include_router(TilerFactory(path_dependency=lambda: path).router)
    uvicorn.run(app, host="127.0.0.1", port=int(port), log_level="warning")


if __name__ == "__main__":
    main(*sys.argv[1:])
