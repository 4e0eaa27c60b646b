"""Fuzz the parsers of text with atheris. docs/testing.md says how to run it.

A finding is any exception but InputError, a warning, a slow input, or a reading that cannot be true.
"""

import argparse
import ast
import gc
import hashlib
import inspect
import json
import logging
import random
import re
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import date
from functools import cache
from pathlib import Path
from types import FunctionType, ModuleType

import atheris
import numpy as np

from processing.errors import InputError
from processing.navigation.gazetteer import shipped_gazetteer
from processing.navigation.place_tables import is_faa_table, parse_faa_table
from processing.navigation.route_tables import is_route_table, parse_route_table
from processing.nwp.soundings import is_text_sounding, read_text_sounding
from processing.observations.clock import Dating
from processing.observations.metars.files import read_metars
from processing.observations.metars.forms import holds_metars
from processing.observations.metars.observations import StationSite
from processing.observations.reports.decoder import RawReport, decode
from processing.observations.reports.files import is_report_file, parse_reports
from processing.observations.reports.types import (
    ICE_TYPES,
    INTENSITIES,
    MAX_HEIGHT_FT,
    IcingLayer,
    Report,
    SkyLayer,
)
from processing.outlook.records import ANSWER_NAMES
from processing.outlook.track import answered_lines, read_track
from processing.readers.pixel_table import read_pixel_table
from processing.textfiles import decode_text, is_json, is_xml, parse_json, read_text
from tools import fuzz_flights

DATING = Dating(day=date(2024, 2, 29))
PARSERS = (
    "processing.observations.",
    "processing.textfiles.",
    "processing.navigation.place_tables",
    "processing.navigation.route_tables",
    "processing.readers.pixel_table",
    "processing.nwp.soundings",
    "processing.outlook.track",
)
SEEDS_PER_FILE = 40
LONG_INPUT_BYTES = 10_000
ODD_VALUES = (
    *("", "0", "-0", "1e38", "-1e308", "1e-320", "9" * 30, "-999", "-243.04", "nan", "inf", "1,5", "1.234,5"),
    *("90", "-90.1", "180", "360", "600", "601", "999", "2400", "0000", "24:00", "23:59:60", "13:00 PM"),
    *("0.9999999", "1900-01-01", "2199-12-31T23:59-12", "0001-01-01", "9999-12-31", "29/02/23", "45305.7"),
    *("null", "true", "[]", "{}", '""', "\\ud800", "\\u0000", "\\n", "&#10;", "<![CDATA[", "\n", "=\n"),
    *"\u00b2\u0663\uff11\u00df\u0130\u017f\ufdfa\u00a0\u2028\u2212\u00b0\x85\x1c\x01\x03\ufeff",
)
# Forms of which no public file is at hand.
REPORT = "DSM UA /OV DSM090010/TM 1800/FL080/TP C208/SK OVC020-TOP060/TA M05/IC LGT RIME 030-050"
MADE_UP_SEEDS = {
    "one_report": [REPORT],
    "reports": [
        f"date;time;lat;lon;report\n15.01.2024;18:00;41,5;-93,5;{REPORT}\n",
        f"2024-01-15 18:05 {REPORT}\n",
        json.dumps({"date": "2024-01-15", "reports": [REPORT]}),
    ],
    "measurements": [
        "time,lat,lon,altitude_ft,temperature_c,ice_flag\n2024-01-15T18:00Z,41.5,-93.5,8000,-5,I\n",
        "date,time,lat,lon,alt_m,icing_hazard\n1/15/24,6:00 PM,41N,81W,900,LGT\n1/15/24,1800,41,-81,990,NEG",
        "year,month,day,hour,minute,lat,lon,effective_diameter_um\n2024,1,15,18,0,41.5,266.5,20\n",
        "when\tlat\tlon\ticing\tice_type\n15 Jan 2024 18:00\t41.5\t-93.5\tMOD\tRIME\n",
    ],
    "metars": ["2024/02/28 18:00\nKDSM 281754Z 35007KT 2SM -FZDZ BKN005 OVC010 M01/M02 A3001 RMK AO2\n"],
    "tables": [
        "time,lat,lon,platform,bt_11,count_0_64,snow\n2000-03-01T18:00Z,41,-88,GOES-8,260,300,no\n",
        "FIX_ID,LAT_DECIMAL,LONG_DECIMAL,ELEV,MAG_VARN,MAG_VARN_HEMIS\nABCDE,41,-88,600,3,W\n",
        "EFF_DATE,AWY_ID,AWY_LOCATION,POINT_SEQ,FROM_POINT,AWY_SEG_GAP_FLAG\n"
        "2026/05/14,V6,C,10,SAC,N\n2026/05/14,V6,C,20,FMG,Y\n",
        "STAR_COMPUTER_CODE,ROUTE_PORTION_TYPE,ROUTE_NAME,POINT_SEQ,POINT,ARPT_RWY_ASSOC\n"
        "KAYOH.KAYOH8,BODY,A,10,KAYOH,SNA/20R\n",
        "time,latitude,longitude,PRES,HGHT,TEMP,DWPT\n2024-01-15,41,-88,1000,100,0,-2\n"
        + "".join(f",,,{1000 - 100 * n},{1200 * n},{-6 * n},{-8 * n}\n" for n in range(1, 9)),
    ],
    "track": [
        "time,lat,lon,altitude_ft,status\n2024-01-15T18:00Z,41.5,-93.5,8000,-5\n",
        "date;time;lat;lon;alt_ft;lwc\n15.01.2024;18:00;41,5N;93,5W;8000 ft;0,25\n",
    ],
    **fuzz_flights.MADE_UP_SEEDS,
}
_FIELD = re.compile(rb"[\w.:+-]+")
_DIGITS = re.compile(rb"\d+")
_XML_RECORD = re.compile(r"<(METAR|AircraftReport)>.*?</\1>", re.DOTALL)


def check_place(lat: float | None, lon: float | None) -> None:
    assert (lat is None and lon is None) or (lat is not None and lon is not None)
    assert abs(lat or 0) <= 90
    assert abs(lon or 0) <= 180


def check_report(report: Report) -> None:
    # What a database and a JSON answer can hold.
    json.dumps(report.as_json(), allow_nan=False, ensure_ascii=False).encode()
    assert report.text_key
    assert b"\x00" not in "".join([report.raw, report.aircraft or "", *report.warnings]).encode()
    check_place(report.lat, report.lon)
    assert report.warnings or (report.lat is not None and report.time is not None)
    assert report.time is None or 1899 <= report.time.year <= 2200
    assert abs(report.altitude_ft or 0) <= MAX_HEIGHT_FT
    assert -90 <= (report.temperature_c or 0) <= 55
    assert 0 <= (report.effective_diameter_um or 0) <= 5000
    layers: list[IcingLayer | SkyLayer] = [*report.icing, *report.sky]
    for layer in layers:
        heights = [height for height in (layer.base_ft, layer.top_ft) if height is not None]
        assert heights == sorted(heights)
        assert all(abs(height) <= MAX_HEIGHT_FT for height in heights)
    for ice in report.icing:
        assert ice.intensity in (*INTENSITIES, None)
        assert ice.type in ((None,) if ice.intensity == "NEG" else (*ICE_TYPES, None))


def one_report(data: bytes) -> None:
    report = decode(RawReport(data.decode(errors="surrogateescape"), DATING))
    check_report(report)
    # Copies are stored once, so they must read alike.
    if report.raw.isascii():
        copy = decode(RawReport(report.raw.lower(), DATING))
        assert (copy.text_key, replace(copy, raw=report.raw)) == (report.text_key, report)


def reports(data: bytes) -> None:
    text = decode_text(data, "file")
    is_report_file(text)
    found = parse_reports(text, "file", DATING)
    try:
        for report in found:
            assert report.raw
            check_report(report)
    except InputError as error:
        raise AssertionError("a file was refused after some of it was given out") from error


def metars(data: bytes) -> None:
    text = decode_text(data, "file")
    holds_metars(text)
    for seen in read_metars(text, "file", lambda station: StationSite(41, -88, 200), DATING.day).observations:
        check_place(seen.site.lat, seen.site.lon)
        assert -500 < seen.site.elevation_m <= 6000
        assert seen.raw.isascii()
        assert seen.raw.isprintable()
        assert f"{seen.time:%d%H%M}" in seen.raw
        assert 0 <= (seen.ceiling_agl_ft or 0) <= MAX_HEIGHT_FT
        assert not seen.freezing_precipitation or re.search("FZ(DZ|RA)", seen.raw.partition(" RMK ")[0])


def tables(data: bytes) -> None:
    text = decode_text(data, "file")
    if is_faa_table(text):
        for place in parse_faa_table(text, "file").places:
            check_place(place.lat, place.lon)
            assert abs(place.variation_deg or 0) <= 180
            assert abs(place.elevation_ft or 0) <= 30_000
        return
    if is_route_table(text):
        json.dumps(parse_route_table(text, "file").strands, ensure_ascii=False).encode()
        return
    path = _saved(data)
    if is_text_sounding(text):
        column = read_text_sounding(path)
        levels_hpa = column.pressure_hpa
        assert 0 < levels_hpa.min() <= levels_hpa.max() <= 1100
        assert (np.diff(levels_hpa) < 0).all()
        assert (np.diff(column.height_m.ravel()) > 0).all()
        assert not np.isinf(column.humidity_percent).any()
        return
    for _, pixels in read_pixel_table(path).groups:
        check_place(float(np.abs(pixels.lat).max()), float(np.abs(pixels.lon).max()))
        assert np.isfinite(pixels.solar_zenith + pixels.view_zenith + pixels.time_s).all()
        assert not any(np.isinf(values).any() for values in pixels.measured.values())


def track(data: bytes) -> None:
    read = read_track(_saved(data))
    assert not (np.abs(read.lat) > 90).any()
    assert not np.isinf(read.time_s + read.lon + read.altitude_ft).any()
    answer = dict.fromkeys(ANSWER_NAMES, "")
    "".join(answered_lines(read, [answer] * len(read.lat))).encode()


# With the most bytes of an input. Longer ones are slower and reach no more code.
TARGETS: dict[str, tuple[Callable[[bytes], None], int]] = {
    "one_report": (one_report, 200),
    "reports": (reports, 1400),
    "measurements": (reports, 250),
    "metars": (metars, 1000),
    "tables": (tables, 1800),
    "track": (track, 250),
    **fuzz_flights.TARGETS,
}


@cache
def _scratch() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory()


def _saved(data: bytes) -> Path:
    path = Path(_scratch().name, "file")
    path.write_bytes(data)
    return path


def seeds_in(path: Path, target: str) -> Iterator[str]:
    """A real file cut into small files of the same form."""
    text = read_text(path)
    lines = text.splitlines(keepends=True)
    if target in fuzz_flights.TARGETS:
        yield from fuzz_flights.seeds_in(text, target)
    elif target == "one_report":
        found = list(parse_reports(text, str(path), DATING))
        yield from (report.raw for report in [each for each in found if each.icing] or found)
    elif is_json(text):
        document = parse_json(text, str(path))
        yield from (json.dumps([item]) for item in (document if isinstance(document, list) else [document]))
    elif is_xml(text):
        yield from (f"<response><data>{found[0]}</data></response>" for found in _XML_RECORD.finditer(text))
    elif is_text_sounding(text):
        yield from ("".join(lines[:4] + lines[start::8]) for start in range(4, 12))
    elif path.suffix == ".csv":
        header = next(index for index, line in enumerate(lines) if "," in line)
        yield from (lines[header] + line for line in lines[header + 1 :])
    else:
        yield from ("".join(lines[start : start + 6]) for start in range(0, len(lines), 6))


def write_seeds(target: str, sources: list[Path], corpus: Path) -> None:
    seeds = list(MADE_UP_SEEDS[target])
    for source in sources:
        for path in sorted(source.rglob("*")) if source.is_dir() else [source]:
            with suppress(InputError):
                found = list(seeds_in(path, target))
                seeds += random.Random(0).sample(found, min(len(found), SEEDS_PER_FILE))
    corpus.mkdir(parents=True, exist_ok=True)
    for seed in map(str.encode, seeds):
        (corpus / hashlib.sha1(seed).hexdigest()).write_bytes(seed)


def dictionary(modules: list[ModuleType]) -> list[bytes]:
    """The words in the parsers' own strings: coverage gives no hint of what a pattern or a table wants."""
    words = set()
    for module in modules:
        for node in ast.walk(ast.parse(inspect.getsource(module))):
            if isinstance(node, ast.Constant) and isinstance(node.value, str):
                words.update(re.findall(r"\b[A-Z]{2,}\b|^[\w/ #<>]{1,24}$", node.value))
    return sorted(word.encode() for word in words)


def instrument(modules: list[ModuleType]) -> None:
    """By function, since atheris's import hook takes only whole top-level packages."""
    files = {module.__file__ for module in modules}
    for function in gc.get_objects():
        if type(function) is FunctionType and function.__code__.co_filename in files:
            atheris.instrument_func(function)


def mutator(words: list[bytes]) -> Callable[[bytes, int, int], bytes]:
    """Most changes are to one field or number, which leaves the file's form intact."""
    odd_values = [value.encode() for value in ODD_VALUES]

    def mutate(data: bytes, max_bytes: int, seed: int) -> bytes:
        chance = random.Random(seed)
        start = chance.randrange(len(data) + 1)
        # A long run of one piece shows what takes quadratic time, given a large -max_len.
        if chance.random() < (0.5 if max_bytes > LONG_INPUT_BYTES else 0.01):
            piece = data[start : start + chance.choice((1, 1, 2, 3, 8, 30))] or b" "
            return data[:start] + piece * ((max_bytes - len(data)) // len(piece)) + data[start:]
        pattern = chance.choice((_FIELD, _DIGITS))
        fields = list(pattern.finditer(data))
        if not fields or chance.random() < 0.3:
            return bytes(atheris.Mutate(data, max_bytes))
        field = chance.choice(fields)
        if pattern is _DIGITS and chance.random() < 0.5:
            word = bytes(chance.choices(b"000123456789999", k=len(field[0])))
        else:
            word = chance.choice(chance.choice((words, odd_values)))
            word = chance.choice((word, word, field[0] + b" " + word, field[0] + word))
        return (data[: field.start()] + word + data[field.end() :])[:max_bytes]

    return mutate


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other options go to libFuzzer.")
    parser.add_argument("target", choices=TARGETS)
    parser.add_argument("corpus", type=Path, help="the folder that keeps inputs between runs")
    parser.add_argument("--seeds", type=Path, nargs="+", default=[], help="real files, or folders of them")
    arguments, options = parser.parse_known_args()
    write_seeds(arguments.target, arguments.seeds, arguments.corpus)
    logging.disable(logging.WARNING)
    if arguments.target in fuzz_flights.TARGETS:
        # libFuzzer ends the process with no clean-up, so the home lies beside the corpus.
        fuzz_flights.install(Path(f"{arguments.corpus}-home"), arguments.seeds)
        fuzz(arguments.target, arguments.corpus, fuzz_flights.PARSERS, options)
    else:
        shipped_gazetteer()  # or its loading would count as a slow input
        fuzz(arguments.target, arguments.corpus, PARSERS, options)


def fuzz(target_name: str, corpus: Path, prefixes: tuple[str, ...], options: list[str]) -> None:
    target, max_bytes = TARGETS[target_name]
    modules = [module for name, module in sys.modules.items() if name.startswith(prefixes)]
    instrument(modules)
    gc.freeze()  # or each full collection walks the gazetteer
    warnings.simplefilter("error")
    findings = set()

    def run(data: bytes) -> None:
        try:
            target(data)
        except InputError:
            pass
        except Exception as error:
            # One input is kept for each place that fails, and the run goes on.
            frames = inspect.trace(0)
            place = "-".join(f"{frame.function}{frame.lineno}" for frame in frames[-2:])
            if place not in findings:
                findings.add(place)
                Path(f"{corpus}-finding-{place}").write_bytes(data)
                logging.error("FINDING %s: %r", place, data, exc_info=error)

    defaults = ["-timeout=5", f"-max_len={max_bytes}", f"-artifact_prefix={corpus}-"]
    command = [sys.argv[0], *defaults, "-print_final_stats=1", *options, str(corpus)]
    atheris.Setup(command, run, custom_mutator=mutator(dictionary(modules)))
    atheris.Fuzz()


if __name__ == "__main__":
    main()
