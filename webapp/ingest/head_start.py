"""Reading an image while a command is still loading its libraries. Each takes seconds, on one core."""

import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from processing.core.imagery import Imagery
from processing.core.region import Region
from processing.readers import imagery

# The reader gives up the interpreter for each strip, and would wait 5 ms to get it back.
SWITCH_INTERVAL_S = 0.0002


@contextmanager
def reading(
    paths: Sequence[Path], reader: str | None, region: Region | None = None
) -> Iterator[Callable[[], Imagery]]:
    """Reads during the block, where that is safe. The function given returns the image or raises."""
    read = partial(imagery.read_scene, paths, reader=reader, region=region)
    # satpy imports as it goes, and two threads that import can meet each other's half-made modules.
    if not imagery.is_read_directly(paths, reader):
        yield read
        return
    usual_s = sys.getswitchinterval()
    sys.setswitchinterval(SWITCH_INTERVAL_S)
    try:
        with ThreadPoolExecutor(1) as pool:
            yield pool.submit(read).result
    finally:
        sys.setswitchinterval(usual_s)
