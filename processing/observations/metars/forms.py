"""The forms that METARs come in: CSV, XML and JSON from aviationweather.gov, and plain text.

The weather is always read from a report's own text, so that every form gives the same answer. Only
the time and the place are taken from the fields around it.
"""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from math import nan

from processing.errors import InputError
from processing.observations.metars.decode import decode_metar
from processing.textfiles import (
    column_key,
    has_columns,
    is_json,
    is_xml,
    parse_json,
    parse_table,
    parse_time,
)
from processing.textfiles.feeds import parse_xml_records
from processing.textfiles.numbers import LATITUDE, LONGITUDE, METRES, parse_number

_RAW = ("raw_text", "rawOb", "metar")
_TIME = ("observation_time", "obsTime", "valid")
_LAT = ("latitude", "lat")
_LON = ("longitude", "lon")
_ELEVATION = ("elevation_m", "elev", "elevation")

_REPORT_START = (
    r"(?:(?:METAR|SPECI|COR|CC[A-Z])\s+){0,2}[A-Z][A-Z0-9]{2,3}\s+(?:(?:COR|CC[A-Z])\s+)?[0-9]{6}Z"
)
_STARTS_REPORT = re.compile(_REPORT_START, re.IGNORECASE)
# Forecasts and pilot reports can open with a station and a time too, but not with a wind straight after.
_REPORT_WITH_WIND = re.compile(
    _REPORT_START
    + r"\s+(?:(?:AUTO|COR|RTD|CC[A-Z])\s+){0,2}(?:[0-9/]{3}|VRB)[0-9/]{2,3}(?:G[0-9]{2,3})?(?:KT|MPS)",
    re.IGNORECASE,
)
_FORECAST = re.compile(r"[0-9]{6}Z [0-9]{4}/[0-9]{4} ")
_PILOT_REPORT = re.compile(r"/\s?OV\b", re.IGNORECASE)
# In a saved briefing or a FIS-B capture, these follow a METAR with no end mark between.
_OTHER_PRODUCT = re.compile(
    r"(?:TAF|PIREP|AR[PS]|WINDS|NOTAM|AIRMET|SIGMET)\b|.{0,40}/\s?OV\b", re.IGNORECASE
)
_DATE_LINE = re.compile(r"[0-9]{4}[/-][0-9]{2}[/-][0-9]{2} [0-9]{2}:[0-9]{2}")
_SINGLE_SPACED = re.compile(r"[^\n]\n[^\n]")
_BULLETIN_FRAME = re.compile(r"[\x01\x03\x1e]")


@dataclass(frozen=True)
class Record:
    """A report's text, with whatever its file says of its time and place."""

    raw: str
    time: datetime | None = None
    lat: float = nan
    lon: float = nan
    elevation_m: float = nan


def holds_metars(head: str) -> bool:
    """Whether the start of a file's text is METARs, in any form."""
    if is_xml(head) and re.search(r"<(\w+:)?METAR\b|data_source name=.metar", head):
        return True
    if has_columns(head, [_RAW, "station_id", "metar_type"]):
        return True
    return len(_REPORT_WITH_WIND.findall(head)) > len(_PILOT_REPORT.findall(head))


def records_in(text: str, name: str, skipped: list[str]) -> list[Record]:
    """The cause for each record that is too damaged to be one is added to `skipped`."""
    if is_xml(text):
        return [
            _from_fields({field.tag: field.text for field in report})
            for report in parse_xml_records(text, name, "METAR", skipped).iter("METAR")
        ]
    if is_json(text):
        return [_from_fields(fields) for fields in _json_reports(parse_json(text, name), name)]
    if has_columns(text, [_RAW, _TIME]):
        return _table_records(text, name, skipped)
    if has_columns(text, [_RAW[:2]]) and has_columns(text, [_LAT]):
        raise InputError(f"{name}: no column named {_TIME[0]}")
    records = list(_text_records(text))
    if text.strip() and not records:
        raise InputError(f"{name}: no line starts with a METAR, and the file is not plain CSV, XML or JSON")
    return records


def _from_fields(fields: Mapping[str, object]) -> Record:
    known = {column_key(key): str(value).strip() for key, value in fields.items() if value is not None}

    def text_of(names: tuple[str, ...]) -> str:
        return next((known[column_key(name)] for name in names if column_key(name) in known), "")

    def number_of(names: tuple[str, ...]) -> float:
        with suppress(ValueError):
            return parse_number(text_of(names), ".")
        return nan

    time = _time_or_none(text_of(_TIME))
    return Record(text_of(_RAW), time, number_of(_LAT), number_of(_LON), number_of(_ELEVATION))


def _time_or_none(text: str) -> datetime | None:
    with suppress(ValueError):
        return parse_time(text)
    return None


def _json_reports(document: object, name: str) -> list[dict[str, object]]:
    if isinstance(document, dict):
        # One report, or the list of them saved inside an object.
        is_report = column_key(_RAW[1]) in map(column_key, document)
        lists = [value for value in document.values() if isinstance(value, list)]
        document = [document] if is_report or not lists else max(lists, key=len)
    if not isinstance(document, list) or (document and not any(isinstance(item, dict) for item in document)):
        raise InputError(f"{name}: the JSON is not a list of METARs")
    return [item if isinstance(item, dict) else {} for item in document]


def _table_records(text: str, name: str, skipped: list[str]) -> list[Record]:
    table = parse_table(text, name, [_RAW, _TIME], is_feed=True, skipped=skipped)
    columns = zip(
        table.texts(*_RAW),
        table.times(*_TIME),
        table.numbers(*_LAT, units=LATITUDE).tolist(),
        table.numbers(*_LON, units=LONGITUDE).tolist(),
        table.numbers(*_ELEVATION, units=METRES).tolist(),
        strict=True,
    )
    return [Record(*row) for row in columns]


def _text_records(text: str) -> Iterator[Record]:
    """Reports one to a line, or wrapped and closed by `=` as in WMO bulletins."""
    time = None
    for chunk in _chunks(text):
        if _DATE_LINE.fullmatch(chunk):
            # The National Weather Service's cycle files put the date on a line above each report.
            time = _time_or_none(chunk)
        elif _STARTS_REPORT.match(chunk) and decode_metar(chunk) and not _FORECAST.search(chunk):
            yield Record(chunk, time)
            time = None


def _chunks(text: str) -> Iterator[str]:
    if "=" in text and not _SINGLE_SPACED.search(text):
        # An editor has taken a bulletin's CR CR LF for two line ends, which would cut its reports short.
        text = text.replace("\n\n ", "\n ")
    words: list[str] = []
    for line in _BULLETIN_FRAME.sub("\n\n", text).replace("=", "\n\n").split("\n"):
        line = " ".join(line.split()).strip('"')
        if not line or _STARTS_REPORT.match(line) or _OTHER_PRODUCT.match(line) or _DATE_LINE.fullmatch(line):
            yield " ".join(words)
            words = []
        words.extend(line.split())
    yield " ".join(words)
