"""`rimecast retrieve`: one scene to netCDF, or a pixel table to CSV."""

import re
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import CommandParser

from processing.core.netcdf_files import is_netcdf
from processing.core.region import parse_bbox
from processing.core.whole_files import require_writable, written_whole
from processing.errors import InputError
from processing.readers.imagery import is_imagery
from webapp.commands import RimecastCommand

_PROGRESS_STEPS = 10
_TABLE_SUFFIXES = (".csv", ".tsv")
_NETCDF_SUFFIXES = (".nc", ".nc4")


class Command(RimecastCommand):
    help = "Retrieve cloud and icing from one scene, to CF netCDF, or from a pixel table, to CSV."

    def add_arguments(self, parser: CommandParser) -> None:
        # argparse would take a box that starts with a minus sign for another option.
        parser._negative_number_matcher = re.compile(r"-\.?\d")
        parser.add_argument(
            "inputs",
            nargs="+",
            type=Path,
            metavar="INPUT",
            help="a scene's files or folder, or a pixel table",
        )
        parser.add_argument(
            "--out", required=True, type=Path, metavar="FILE", help="where to write the result"
        )
        parser.add_argument(
            "--nwp",
            action="append",
            type=Path,
            metavar="FILE",
            help="a weather model or a sounding; repeatable",
        )
        parser.add_argument("--reader", metavar="NAME", help="abi, abi_l2, or the name of a satpy reader")
        parser.add_argument("--bbox", metavar="W,S,E,N", help="keep the rows and columns that cover this box")
        parser.add_argument("--microwave", type=Path, metavar="FILE", help="microwave liquid water path")

    def handle(self, *args: Any, **options: Any) -> None:
        inputs, out = options["inputs"], options["out"]
        require_writable(out)
        sources = [*inputs, *(options["nwp"] or ()), *filter(None, [options["microwave"]])]
        if out.resolve() in {path.resolve() for path in sources} or (out.exists() and is_imagery(out)):
            raise InputError(f"{out}: the result would overwrite an input file")
        tables = [] if options["reader"] else [path for path in inputs if _is_table(path, out)]
        if tables and len(inputs) > 1:
            raise InputError(f"{tables[0]}: a pixel table must be the only input")
        if tables:
            self._retrieve_table(tables[0], out, options)
        else:
            self._retrieve_scene(inputs, out, options)
        self.progress(f"Wrote {out}")

    def _retrieve_scene(self, inputs: list[Path], out: Path, options: dict[str, Any]) -> None:
        if out.suffix.lower() in _TABLE_SUFFIXES:
            raise InputError(f"{out}: a scene is written as netCDF; give --out a name that ends in .nc")
        bbox = parse_bbox(options["bbox"]) if options["bbox"] else None
        # Imported late, so that --help and refusals do not wait for Numba and xarray.
        from processing.raster.netcdf import write_netcdf
        from processing.retrieval.api import retrieve_product

        self._steps_shown = -1
        product = retrieve_product(
            inputs,
            options["nwp"],
            options["reader"],
            bbox,
            options["microwave"],
            settings.RETRIEVAL_OPTIONS,
            self._show_fraction,
        )
        if not product.provenance.get("models"):
            self.progress("No weather model was given (--nwp): heights rest on a standard atmosphere.")
        write_netcdf(product, out)

    def _retrieve_table(self, table: Path, out: Path, options: dict[str, Any]) -> None:
        if options["bbox"]:
            raise InputError(f"{table}: --bbox cuts scenes; a pixel table keeps all its rows")
        if out.suffix.lower() in _NETCDF_SUFFIXES:
            raise InputError(f"{out}: a pixel table is written as CSV; give --out a name that ends in .csv")
        from processing.retrieval.api import retrieve_table

        lines = retrieve_table(table, options["nwp"], options["microwave"], settings.RETRIEVAL_OPTIONS)
        with written_whole(out) as draft, draft.open("w", encoding="utf-8", newline="") as file:
            file.writelines(lines)

    def _show_fraction(self, fraction: float) -> None:
        step = int(fraction * _PROGRESS_STEPS)
        if step > self._steps_shown:
            self._steps_shown = step
            self.progress(f"Retrieving: {fraction:.0%}")


def _is_table(path: Path, out: Path) -> bool:
    """A file of no known kind is taken for what the result's name asks for, so that its error fits."""
    if not path.is_file() or is_netcdf(path) or is_imagery(path):
        return False
    return path.suffix.lower() in _TABLE_SUFFIXES or out.suffix.lower() not in _NETCDF_SUFFIXES
