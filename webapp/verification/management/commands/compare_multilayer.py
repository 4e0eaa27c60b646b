"""`rimecast compare_multilayer`: how two multilayer methods classify the same scene."""

from dataclasses import replace
from pathlib import Path
from typing import Any, get_args

from django.conf import settings
from django.core.management.base import CommandParser

from processing.errors import InputError
from processing.options import MultilayerMethod
from webapp.commands import RimecastCommand


class Command(RimecastCommand):
    help = "Print the table of one multilayer method's classes against another's, for one scene."

    def add_arguments(self, parser: CommandParser) -> None:
        methods = get_args(MultilayerMethod)
        parser.add_argument("reference", choices=methods, help="the method of the table's rows")
        parser.add_argument("other", choices=methods, help="the method of its columns")
        parser.add_argument("inputs", nargs="+", type=Path, metavar="INPUT", help="a scene's files or folder")
        parser.add_argument("--nwp", action="append", type=Path, metavar="FILE", help="a weather model")
        parser.add_argument("--reader", metavar="NAME", help="abi, or the name of a satpy reader")
        parser.add_argument("--microwave", type=Path, metavar="FILE", help="microwave liquid water path")

    def handle(self, *args: Any, **options: Any) -> None:
        methods = options["reference"], options["other"]
        if "mvi" in methods and not options["microwave"]:
            raise InputError("mvi needs microwave liquid water path: give --microwave FILE")
        # Imported late, so that --help and refusals do not wait for Numba.
        from processing.clouds.multilayer.comparison import compare_methods
        from processing.retrieval.api import retrieve_product

        classes = []
        for method in methods:
            self.progress(f"Retrieving with {method}")
            product = retrieve_product(
                options["inputs"],
                options["nwp"],
                options["reader"],
                None,
                options["microwave"],
                replace(settings.RETRIEVAL_OPTIONS, multilayer=method),
            )
            classes.append((method, product.values("multilayer")))
        self.stdout.write(str(compare_methods(product.values("cloud_phase"), *classes)))
