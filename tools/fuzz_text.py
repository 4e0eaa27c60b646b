"""Fuzz the readers of text files with atheris. Anything but an InputError, or a slow input, is a finding.

pip install atheris
python tools/fuzz_text.py TARGET CORPUS_FOLDER -max_total_time=180

Put a few small real files in the folder first. Other options go to libFuzzer.
"""

import json
import logging
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from datetime import date
from pathlib import Path

import atheris

_PACKAGES = ("reports", "textfiles", "metar", "readers.pixel_table", "readers.soundings")

with atheris.instrument_imports(include=[f"processing.{name}" for name in _PACKAGES]):
    from processing.errors import InputError
    from processing.metar.files import read_metars
    from processing.metar.forms import holds_metars
    from processing.metar.observations import Site
    from processing.readers.pixel_table import read_pixel_table
    from processing.readers.soundings import is_text_sounding, read_text_sounding
    from processing.reports.clock import Dating
    from processing.reports.decoder import Entry, decode
    from processing.reports.files import is_report_file, parse_reports
    from processing.reports.gazetteer import shipped_gazetteer
    from processing.reports.place_tables import parse_faa_table
    from processing.reports.types import Report
    from processing.textfiles import read_text

DAY = date(2024, 2, 29)


def check(report: Report) -> None:
    json.dumps(report.as_json(), allow_nan=False, ensure_ascii=False).encode()
    assert report.text_key
    assert report.lat is None or (abs(report.lat) <= 90 and abs(report.lon or 0) <= 180)
    assert all(layer.top_ft is None or (layer.base_ft or 0) <= layer.top_ft for layer in report.icing)


def one_report(path: Path) -> None:
    check(decode(Entry(path.read_bytes().decode(errors="surrogateescape"), Dating(day=DAY))))


def reports(path: Path) -> None:
    text = read_text(path)
    is_report_file(text)
    for report in parse_reports(text, path.name, Dating(day=DAY)):
        check(report)


def metars(path: Path) -> None:
    text = read_text(path)
    holds_metars(text)
    read_metars(text, path.name, lambda station: Site(41, -88, 200), DAY)


def tables(path: Path) -> None:
    text = read_text(path)
    if is_text_sounding(text):
        read_text_sounding(path)
    with suppress(InputError):
        parse_faa_table(text, path.name)
    read_pixel_table(path)


TARGETS: dict[str, Callable[[Path], None]] = {
    target.__name__: target for target in (one_report, reports, metars, tables)
}


def main() -> None:
    if len(sys.argv) < 3 or sys.argv[1] not in TARGETS:
        sys.exit(f"{__doc__}\nTargets: {', '.join(TARGETS)}")
    target = TARGETS[sys.argv[1]]
    logging.disable(logging.WARNING)
    shipped_gazetteer()  # or its loading would count as a slow input
    with tempfile.NamedTemporaryFile() as file:

        def run(data: bytes) -> None:
            Path(file.name).write_bytes(data)
            with suppress(InputError):
                target(Path(file.name))

        atheris.Setup([sys.argv[0], "-timeout=20", *sys.argv[2:]], run)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
