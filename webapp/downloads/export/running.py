"""Working pieces out with dask. Only a few are in its graph at once, so memory does not follow the period."""

import secrets
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING

from dask.base import compute
from dask.delayed import delayed

from processing.errors import InputError
from processing.raster.cache import make_room
from webapp.downloads.export import installation
from webapp.downloads.export.request import ExportRequest, Piece
from webapp.downloads.export.values import Values, piece_values
from webapp.downloads.export.worker import values_on_worker
from webapp.outlook.finding import forget_outlooks
from webapp.rasters.heap import release_free_memory

if TYPE_CHECKING:
    from distributed import Client

Keep = Callable[[Piece, Values], None]
Runner = Callable[[ExportRequest, Iterator[Piece], Keep], None]

PIECES_PER_THREAD = 4
# An export moves on through time, so a cache that filled would hold only what it has done with.
CACHED_BYTES = 32 * 2**20
CONNECT_TIMEOUT_S, WORKER_TIMEOUT_S = 10, 120


def run_here(request: ExportRequest, pieces: Iterator[Piece], keep: Keep, threads: int) -> None:
    def make(piece: Piece) -> None:
        keep(piece, piece_values(request, piece))

    while batch := list(islice(pieces, threads * PIECES_PER_THREAD)):
        tasks = [delayed(partial(make, piece))() for piece in batch]
        compute(*tasks, scheduler="threads" if threads > 1 else "synchronous", num_workers=threads)
        forget_outlooks()
        make_room(CACHED_BYTES)
        release_free_memory()


@contextmanager
def cluster_runner(address: str, tell: Callable[[str], None]) -> Iterator[Runner]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError('--scheduler needs dask\'s client: pip install "rimecast[cluster]"') from None
    try:
        client = Client(address, timeout=CONNECT_TIMEOUT_S)
    except (OSError, ValueError) as error:
        raise InputError(f"--scheduler: no dask scheduler answers at {address}: {error}") from None
    with client:
        yield partial(_run_on_cluster, client, tell)


def _run_on_cluster(
    client: "Client", tell: Callable[[str], None], request: ExportRequest, pieces: Iterator[Piece], keep: Keep
) -> None:
    """The values come back to this process, so the workers need not see the destination."""
    from distributed import Future, KilledWorker, wait

    check = (
        secrets.token_hex(8),
        installation.place_settings(),
        installation.marks(),
        installation.stored_key(),
    )
    # Bound like this, dask does not look into the arguments.
    task = partial(values_on_worker, check, request)
    running: dict[Future[Values], Piece] = {}
    while True:
        wanted = 2 * max(sum(client.nthreads().values()), 1)
        for piece in islice(pieces, max(wanted - len(running), 0)):
            running[client.submit(partial(task, piece), key=f"rimecast-{check[0]}-{piece.number}")] = piece
        if not running:
            return
        try:
            for future in wait(list(running), WORKER_TIMEOUT_S, "FIRST_COMPLETED").done:
                keep(running.pop(future), future.result())
        except TimeoutError:
            tell(f"Waiting for the cluster, which has {len(client.nthreads())} workers")
        except (ImportError, RuntimeError) as error:
            # The second is how a scheduler says that it cannot import a task.
            if isinstance(error, RuntimeError) and "deserialization" not in str(error):
                raise
            raise InputError(
                "--scheduler: the cluster cannot load the work. Install this version of Rimecast on its "
                "scheduler and workers."
            ) from None
        except (KilledWorker, CancelledError) as error:
            raise OSError(f"The cluster failed. Repeat the command to go on. {error}") from None
