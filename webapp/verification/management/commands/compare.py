"""`rimecast compare`: score one result against another on the same grid."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import CommandParser

from processing.errors import InputError
from webapp.commands import RimecastCommand

_SOURCE = "a result in netCDF, NOAA's cloud products (a file or a folder), or imagery to retrieve first"


class Command(RimecastCommand):
    help = "Score one result against another on the same grid, layer by layer."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("result", type=Path, help=_SOURCE)
        parser.add_argument("reference", type=Path, help="what to score it against, of the same kinds")
        parser.add_argument("--json", action="store_true", help="print one JSON object instead of text")

    def handle(self, *args: Any, **options: Any) -> None:
        # Imported late, so that --help does not wait for Numba and xarray.
        from processing.retrieval.api import open_result
        from processing.retrieval.compare import compare

        paths = options["result"], options["reference"]
        results = []
        for path in paths:
            self.progress(f"Reading {path}")
            results.append(open_result(path, settings.RETRIEVAL_OPTIONS))
        try:
            scores = compare(*results)
        except InputError as error:
            raise InputError(f"{paths[0]} and {paths[1]}: {error}") from error
        first, second = (result.attrs.get("time_coverage_start", "") for result in results)
        if first and second and first[:16] != second[:16]:
            self.progress(f"The two are of different times: {first} and {second}")
        self.stdout.write(json.dumps(scores, indent=1) if options["json"] else "\n".join(_report(scores)))


def _report(scores: dict[str, dict[str, Any]]) -> Iterator[str]:
    for layer, figures in scores.items():
        yield layer
        for name, value in figures.items():
            if name != "counts":
                yield f"  {name.replace('_', ' '):<28}{_number(value):>10}"
        if counts := figures.get("counts"):
            yield f"  {'reference down, result across':<28}" + "".join(f"{code:>10}" for code in counts)
            for code, row in counts.items():
                yield f"  {code:>29}" + "".join(f"{count:>10}" for count in row.values())


def _number(value: float | None) -> str:
    if value is None:
        return "-"
    return str(value) if isinstance(value, int) else f"{value:.3f}"
