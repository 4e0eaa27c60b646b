"""Fuzz the readers of reports and tables with atheris. Anything but an InputError is a finding.

python tools/fuzz_reports.py reports CORPUS_FOLDER -max_total_time=180
python tools/fuzz_reports.py tables CORPUS_FOLDER -max_total_time=180

Put a few small real files in the folder first.
"""

import json
import sys
from contextlib import suppress
from datetime import date

import atheris

with atheris.instrument_imports(include=["processing.reports", "processing.textfiles"]):
    from processing.errors import InputError
    from processing.reports.clock import Dating
    from processing.reports.files import is_report_file, parse_reports
    from processing.reports.place_tables import parse_faa_table
    from processing.textfiles import decode_text, parse_table


def read_reports(data: bytes) -> None:
    with suppress(InputError):
        text = decode_text(data, "input")
        is_report_file(text)
        for report in parse_reports(text, "input", Dating(day=date(2024, 2, 29))):
            json.dumps(report.as_json(), allow_nan=False, ensure_ascii=False).encode()


def read_tables(data: bytes) -> None:
    with suppress(InputError):
        text = decode_text(data, "input")
        with suppress(InputError):
            parse_faa_table(text, "input")
        table = parse_table(text, "input", ["time"])
        for name in table.header[:8]:
            for read_column in (table.numbers, table.times):
                with suppress(InputError):
                    read_column(name)


if __name__ == "__main__":
    atheris.Setup(sys.argv[:1] + sys.argv[2:], {"reports": read_reports, "tables": read_tables}[sys.argv[1]])
    atheris.Fuzz()
