"""`rimecast export`: the outlook, or layers, on a regular grid."""

import argparse
import os
import re
import threading
import time
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import fields
from datetime import timedelta
from functools import partial
from pathlib import Path
from typing import Any

from processing.core.region import parse_bbox
from processing.errors import InputError
from processing.outlook.answers import SOURCE_NAMES
from processing.outlook.records import ANSWER_NAMES
from processing.raster.extent import Box
from webapp.api.fields import parse_time
from webapp.commands import DATE_ALONE, RimecastCommand
from webapp.downloads.export import request as asking
from webapp.downloads.export.request import ExportRequest, Piece
from webapp.downloads.export.values import Values, require_layers
from webapp.outlook.management.commands.sample import source_list
from webapp.rasters.heap import share_one_heap

SECONDS_BETWEEN_LINES = 2
USUAL_THREADS, MAX_THREADS = 4, 64


def _argument(parse: Callable[[str], Any]) -> Callable[[str], Any]:
    def read(text: str) -> Any:
        try:
            return parse(text)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return read


def _box(text: str) -> Box:
    west, south, east, north = parse_bbox(text)
    if abs(east - west) > 360:
        raise InputError(f"the box {text!r} goes more than once around the Earth")
    west, east = (round(lon - 360, 9) if lon > 180 else lon for lon in (west, east))
    return Box(west, south, east, north) if west != east else Box(-180.0, south, 180.0, north)


class Command(RimecastCommand):
    help = (
        "Write the outlook, or chosen layers, on a regular grid as CF netCDF or Zarr. "
        "If it is stopped, the same command goes on from there."
    )
    needs_database = True

    def add_arguments(self, parser: argparse.ArgumentParser) -> None:
        # argparse would take a box that starts with a minus sign for another option.
        parser._negative_number_matcher = re.compile(r"-\.?\d")
        add, moment = parser.add_argument, _argument(parse_time)
        add("--start", type=moment, required=True, help="the first time")
        add("--end", type=moment, required=True, help=f"the latest time, included. {DATE_ALONE}")
        add(
            "--bbox",
            dest="box",
            type=_argument(_box),
            required=True,
            metavar="W,S,E,N",
            help="W > E crosses 180",
        )
        add("--out", type=Path, required=True, help="FILE.zarr or FILE.nc")
        add("--step-minutes", type=int, default=asking.STEP_MINUTES, help="default %(default)s")
        add("--resolution-deg", type=float, default=asking.RESOLUTION_DEG, help="default %(default)s")
        add(
            "--altitudes-ft",
            type=_argument(asking.parse_altitudes),
            default=(),
            help="as 3000,9000 or LOWEST:HIGHEST:STEP; for the outlook, 1000:30000:1000 by default",
        )
        add(
            "--layers",
            type=asking.parse_names,
            default=ANSWER_NAMES,
            help="some of the answer's names or of the images' layers, with commas; by default the answer",
        )
        add("--sources", type=source_list, default=(), help=f"some of {','.join(SOURCE_NAMES)}")
        add("--known-at", type=moment, help="use only what was known by then")
        add("--lead-minutes", type=int, help="for each time, use only what was known so long before it")
        where = parser.add_mutually_exclusive_group()
        where.add_argument("--threads", type=int, help=f"by default one a core, up to {USUAL_THREADS}")
        where.add_argument("--scheduler", metavar="ADDRESS", help="a dask cluster's, as tcp://host:8786")

    def handle(self, *args: Any, **options: Any) -> None:
        out, threads = options["out"], options["threads"]
        if out.suffix.lower() not in (".zarr", ".nc"):
            raise InputError(f"{out}: give --out a name that ends in .zarr or .nc")
        if threads is not None and not 1 <= threads <= MAX_THREADS:
            raise InputError(f"--threads is from 1 to {MAX_THREADS}.")
        request = ExportRequest(**{field.name: options[field.name] for field in fields(ExportRequest)})
        share_one_heap()
        # Imported late, so that --help and refusals do not wait for xarray and dask.
        from webapp.downloads.export.draft import Draft, is_finished
        from webapp.downloads.export.running import Runner, cluster_runner, run_here

        if is_finished(out, request):
            self.stdout.write(f"{out}: already finished. Delete it to make it again from today's data.")
            return
        require_layers(request)
        with ExitStack() as stack:
            run: Runner = partial(run_here, threads=threads or min(os.cpu_count() or 1, USUAL_THREADS))
            if options["scheduler"] is not None:
                run = stack.enter_context(cluster_runner(options["scheduler"], self.progress))
            draft = stack.enter_context(Draft.opened(out, request))
            self.progress(f"{out}: {_size(request)}, in {request.piece_count:,} pieces")
            if done := draft.done_count:
                self.progress(f"Resuming: {done:,} pieces stay as an earlier run made them")
            count = self._counter("Worked out", done, request.piece_count)

            def keep(piece: Piece, values: Values) -> None:
                draft.keep(piece, values)
                count()

            run(request, draft.owed(), keep)
            if not draft.has_data:
                self.progress("Warning: nothing stored covers this box and period. Every value is no data.")
            draft.finish(self._counter("Copied to netCDF", 0, request.piece_count))
        self.stdout.write(f"{out}: {_size(request)}")

    def _counter(self, what: str, first: int, total: int) -> Callable[[], None]:
        """To call after each piece, from any thread."""
        started, told, done, lock = time.monotonic(), 0.0, first, threading.Lock()

        def count() -> None:
            nonlocal told, done
            with lock:
                done, now = done + 1, time.monotonic()
                if now - told >= SECONDS_BETWEEN_LINES or done == total:
                    told, left = (
                        now,
                        timedelta(seconds=round((now - started) / (done - first) * (total - done))),
                    )
                    self.progress(
                        f"{what}: {done:,} of {total:,} pieces ({100 * done // total}%), {left} left"
                    )

        return count


def _size(request: ExportRequest) -> str:
    times, rows, columns = request.shape
    altitudes = f"{len(request.altitudes_ft)} altitudes, " * bool(request.altitudes_ft)
    return f"{times:,} times, {altitudes}{rows:,} x {columns:,} cells"
