"""Reports in JSON, GeoJSON and XML: aviationweather.gov's forms, and this project's own.

Only the text, time and position are taken. The service's decoded fields give an unknown altitude as 0,
and infer "no icing" from a clear sky.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import time
from typing import Any

from processing.errors import InputError
from processing.navigation.gazetteer import Point
from processing.observations.clock import Dating
from processing.observations.reports.bulletins import split_reports
from processing.observations.reports.decoder import RawReport, tidy
from processing.textfiles import column_key, parse_json, parse_time
from processing.textfiles.feeds import parse_xml_records, skip
from processing.textfiles.numbers import LATITUDE, LONGITUDE, is_missing, parse_number

_BAD_LOCATION_BIT = 32
_SERVICE_TEXT_KEYS = ("rawob", "rawtext")
_TEXT_KEYS = (*_SERVICE_TEXT_KEYS, "raw")
_TIME_KEYS = ("obstime", "observationtime", "time")
_LIST_KEYS = ("features", "pirep", "pireps", "aircraftreports", "reports", "results", "data")


def json_entries(
    text: str, name: str, dating: Dating, skipped: list[str] | None = None
) -> Iterator[RawReport]:
    document = parse_json(text, name)
    if isinstance(document, dict) and (reports := _list_within(fields := _keyed(document))) is not None:
        document, dating = reports, with_date(dating, fields.get("date"), name)
    items = document if isinstance(document, list) else [document]
    # A service's user cannot mend its file. The author of any other can.
    is_feed = any(key in fields for fields in map(_json_fields, items) for key in _SERVICE_TEXT_KEYS)
    # One at a time, so that a limit on their number also bounds the memory.
    return _all_entries(map(_json_fields, items), name, dating, skipped if is_feed else None)


def xml_entries(
    text: str, name: str, dating: Dating, skipped: list[str] | None = None
) -> Iterator[RawReport]:
    root = parse_xml_records(text, name, "AircraftReport", skipped)
    records = list(root.iter("AircraftReport"))
    if not records and (root.tag != "response" or root.find("data/*") is not None):
        raise InputError(f"{name}: no AircraftReport elements")
    if not records and (error := root.findtext("errors/error")):
        raise InputError(f"{name}: the service answered with an error: {error[:200]}")
    for number, record in enumerate(records, start=1):
        # Each would be walked again for every one around it.
        if record.find(".//AircraftReport") is not None:
            raise InputError(f"{name}: report {number} has another AircraftReport inside it")
    fields = ({column_key(element.tag): element.text for element in record.iter()} for record in records)
    return _all_entries(fields, name, dating, skipped)


def _list_within(fields: Mapping[str, Any]) -> list[Any] | None:
    """The reports in an object: under a usual key, else the one list of objects with a text."""
    if usual := [fields[key] for key in _LIST_KEYS if isinstance(fields.get(key), list)]:
        return list(usual[0])
    lists = [
        value
        for value in fields.values()
        if isinstance(value, list)
        and any(isinstance(item, dict) and _has_text(_json_fields(item)) for item in value)
    ]
    return lists[0] if len(lists) == 1 and not _has_text(fields) else None


def _has_text(fields: Mapping[str, Any]) -> bool:
    return any(key in fields for key in _TEXT_KEYS)


def _all_entries(
    records: Iterable[Mapping[str, Any]], name: str, dating: Dating, skipped: list[str] | None
) -> Iterator[RawReport]:
    for number, fields in enumerate(records, start=1):
        try:
            yield from _entries(fields, f"{name}: report {number}", dating)
        except InputError as error:
            skip(error, skipped)


def with_date(dating: Dating, stated: object, name: str) -> Dating:
    """The dating under a `date`: a day, or the time at which the reports were sent."""
    if stated is None or stated == "":
        return dating
    try:
        stamp = parse_time(str(stated))
    except ValueError as error:
        raise InputError(f"{name}: date: {error}") from error
    return Dating(day=stamp.date()) if stamp.time() == time() else Dating(issued=stamp)


def stated_position(lat: str, lon: str, decimal_mark: str, warnings: list[str]) -> Point | None:
    """A file's own position for a report. Longitude may run from 0 to 360."""
    if is_missing(lat) and is_missing(lon):
        return None
    try:
        north, east = parse_number(lat, decimal_mark, LATITUDE), parse_number(lon, decimal_mark, LONGITUDE)
    except ValueError:
        pass
    else:
        # Exports fill an unknown position with zeros.
        if abs(north) <= 90 and -180 <= east <= 360 and (north, east) != (0, 0):
            return north, east - 360 if east > 180 else east
    warnings.append(f"position: the file's {lat[:20]!r}, {lon[:20]!r} is not used")
    return None


def is_flagged(bad_location: object, quality_bits: object) -> bool:
    """Whether the service itself doubts the position that it gives."""
    try:
        has_bit = bool(int(float(str(quality_bits))) & _BAD_LOCATION_BIT)
    except (ValueError, OverflowError):
        has_bit = False
    return has_bit or str(bad_location).strip().lower() in ("true", "t", "1", "yes")


def _keyed(item: Mapping[str, Any]) -> dict[str, Any]:
    return {column_key(key): value for key, value in item.items()}


def _json_fields(item: object) -> dict[str, Any]:
    if not isinstance(item, dict):
        return {"raw": item}
    if not isinstance(properties := item.get("properties"), dict):
        return _keyed(item)
    fields = _keyed(properties)
    match item.get("geometry"):
        case {"type": "Point", "coordinates": [lon, lat, *_]}:
            fields |= {"lat": lat, "lon": lon}
    return fields


def _first(fields: Mapping[str, Any], *keys: str) -> str:
    return next((str(fields[key]) for key in keys if fields.get(key) is not None), "")


def _entries(fields: Mapping[str, Any], name: str, dating: Dating) -> Iterator[RawReport]:
    text = next((fields[key] for key in _TEXT_KEYS if key in fields), None)
    if not isinstance(text, str) or not tidy(text):
        raise InputError(f"{name} has no text; give it as `raw`")
    dating = with_date(dating, fields.get("date"), name)
    warnings: list[str] = []
    if not is_missing(stamp := _first(fields, *_TIME_KEYS)):
        try:
            dating = replace(dating, observed=parse_time(stamp))
        except ValueError as error:
            warnings.append(f"time: {error}")
    position = None
    if not is_flagged(fields.get("badlocation"), fields.get("qcfield")):
        position = stated_position(
            _first(fields, "lat", "latitude"), _first(fields, "lon", "longitude"), ".", warnings
        )
    if "\n" in text and position is None and dating.observed is None:
        yield from split_reports(text.replace("\r", ""), dating)
    else:
        yield RawReport(text, dating, position, warnings=tuple(warnings))
