"""The rows of each form of advisory file, under one set of names and still as text."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any
from xml.etree.ElementTree import Element

from processing.errors import InputError
from processing.observations.advisories.records import AdvisoryProduct
from processing.textfiles import is_json, parse_json, parse_xml

_JSON_MARKS = re.compile(r'"(airSigmetType|rawAirSigmet|forecastHour|fzlbase|latlonpairs)"\s*:')
_XML_MARKS = re.compile(r"""<(\w+:)?(GAIRMET|AIRSIGMET|G-AIRMET)[\s>]|name=["'](gairmets|airsigmets)["']""")
_BULLETIN = re.compile(r"<(?:\w+:)?G-AIRMET[\s>]")
_BULLETIN_END = re.compile(r"</(?:\w+:)?G-AIRMET\s*>")
_CACHES = {"gairmets": AdvisoryProduct.GAIRMET, "airsigmets": AdvisoryProduct.SIGMET}
_LINK = "{http://www.w3.org/1999/xlink}href"
_ID = "{http://www.opengis.net/gml/3.2}id"


@dataclass(frozen=True)
class AdvisoryRow:
    product: AdvisoryProduct
    hazard: str
    issued: str
    valid_from: str  # a G-AIRMET's snapshot
    positions: list[tuple[str, str]]  # longitude, latitude
    name: str = ""
    status: str = ""
    severity: str = ""
    valid_to: str = ""
    sigmet_type: str = ""  # SIGMET, AIRMET or OUTLOOK
    raw: str = ""
    # A SIGMET may give two of each.
    bases: tuple[str, ...] = ()
    tops: tuple[str, ...] = ()
    level: str = ""
    lowest_freezing_level: str = ""
    base_is_freezing_level: bool = False
    height_unit_ft: int = 1


def holds_advisories(head: str) -> bool:
    return bool((_JSON_MARKS if is_json(head) else _XML_MARKS).search(head))


def advisory_rows(text: str, name: str) -> tuple[list[AdvisoryRow], set[AdvisoryProduct]]:
    """The rows of every hazard, and the products that the file lists, even if it has none of them."""
    declared = set()
    if is_json(text):
        rows = [_json_row(item) for item in _json_items(parse_json(text, name))]
    elif starts := [found.start() for found in _BULLETIN.finditer(text)]:
        rows = []
        for start, stop in zip(starts, [*starts[1:], len(text)], strict=True):
            end = _BULLETIN_END.search(text, start, stop)
            rows += _bulletin_rows(parse_xml(text[start : end.end() if end else stop], name))
    else:
        root = parse_xml(text, name)
        if error := _text(root, "errors/error"):
            raise InputError(f"{name}: the provider reports an error ({error[:200]})")
        rows = [*map(_gairmet_row, root.iter("GAIRMET")), *map(_sigmet_row, root.iter("AIRSIGMET"))]
        declared = {_CACHES[source] for source in [_value(root, "data_source", "name")] if source in _CACHES}
    if not rows and not declared:
        raise InputError(f"{name}: holds no G-AIRMETs or SIGMETs")
    return rows, declared | {row.product for row in rows}


def _json_items(document: Any) -> Iterator[Mapping[str, Any]]:
    """The API's list, however it was wrapped in saving. GeoJSON features are flattened."""
    pending = [document]
    while pending:
        item = pending.pop()
        if isinstance(item, list):
            pending += reversed(item)
        elif isinstance(item, dict) and "hazard" in item:
            yield item
        elif isinstance(item, dict) and isinstance(item.get("properties"), dict):
            yield {"hazard": "", **item["properties"], "coords": _geojson_positions(item.get("geometry"))}
        elif isinstance(item, dict):
            pending += reversed(item.values())


def _geojson_positions(geometry: Any) -> list[dict[str, Any]]:
    try:
        points = geometry["coordinates"][0] if geometry["type"] == "Polygon" else geometry["coordinates"]
        return [{"lon": point[0], "lat": point[1]} for point in points]
    except (TypeError, LookupError):
        return []


def _json_row(item: Mapping[str, Any]) -> AdvisoryRow:
    def text(*keys: str) -> str:
        return next((str(item[key]).strip() for key in keys if item.get(key) is not None), "")

    points = item["coords"] if isinstance(item.get("coords"), list) else []
    positions = [(str(p.get("lon")), str(p.get("lat"))) if isinstance(p, dict) else ("", "") for p in points]
    if "validTimeFrom" in item:
        return AdvisoryRow(
            AdvisoryProduct.SIGMET,
            text("hazard"),
            text("creationTime", "validTimeFrom"),
            text("validTimeFrom"),
            positions,
            name=text("seriesId"),
            valid_to=text("validTimeTo"),
            sigmet_type=text("airSigmetType"),
            raw=text("rawAirSigmet"),
            bases=(text("altitudeLow1"), text("altitudeLow2")),
            tops=(text("altitudeHi1"), text("altitudeHi2")),
        )
    return AdvisoryRow(
        AdvisoryProduct.GAIRMET,
        text("hazard"),
        text("issueTime"),
        text("validTime"),
        positions,
        name=text("tag"),
        status=text("status"),
        severity=text("severity"),
        bases=(text("base"),),
        tops=(text("top"),),
        level=text("level"),
        lowest_freezing_level=text("fzlbase"),
        height_unit_ft=100,
    )


def _gairmet_row(row: Element) -> AdvisoryRow:
    return AdvisoryRow(
        AdvisoryProduct.GAIRMET,
        _value(row, "hazard", "type"),
        _text(row, "issue_time"),
        _text(row, "valid_time"),
        _cache_positions(row),
        name=_text(row, "tag"),
        status=_text(row, "status"),
        severity=_value(row, "hazard", "severity"),
        bases=(_value(row, "altitude", "min_ft_msl"),),
        tops=(_value(row, "altitude", "max_ft_msl"),),
        level=_value(row, "altitude", "level_ft_msl") or _text(row, "level"),
        lowest_freezing_level=_value(row, "fzl_altitude", "min_ft_msl"),
    )


def _sigmet_row(row: Element) -> AdvisoryRow:
    return AdvisoryRow(
        AdvisoryProduct.SIGMET,
        _value(row, "hazard", "type"),
        _text(row, "valid_time_from"),
        _text(row, "valid_time_from"),
        _cache_positions(row),
        valid_to=_text(row, "valid_time_to"),
        sigmet_type=_text(row, "airsigmet_type"),
        raw=_text(row, "raw_text"),
        bases=(_value(row, "altitude", "min_ft_msl"),),
        tops=(_value(row, "altitude", "max_ft_msl"),),
    )


def _cache_positions(row: Element) -> list[tuple[str, str]]:
    return [(_text(point, "longitude"), _text(point, "latitude")) for point in row.iter("point")]


def _bulletin_rows(root: Element) -> Iterator[AdvisoryRow]:
    """The National Weather Service's USWX schema."""
    issued = _text(root, ".//phenomenonTime//timePosition")
    for record in root.iter("US-AIRMETRecord"):
        numbers = _text(record, ".//posList").split()
        tag = re.search(r"-TAG-(\w+)-", record.get(_ID, ""))
        base, top = (_text(record, f".//{limit}Limit") for limit in ("lower", "upper"))
        reference = _text(record, ".//lowerLimitReference")
        freezing_level = _text(record, ".//freezingLevelLowerLimit")
        yield AdvisoryRow(
            AdvisoryProduct.GAIRMET,
            _value(record, "hazardType", _LINK).rpartition("/")[2],
            issued,
            _text(record, "recordValidTime//timePosition"),
            list(zip([*numbers[1::2], ""], numbers[::2], strict=False)),
            name=tag[1] if tag else "",
            status=_value(record, "airmetRecordStatus", _LINK).rpartition("/")[2],
            severity=_value(record, ".//icingRangeStart", _LINK.replace("href", "title")),
            bases=("SFC" if reference == "SFC" else base,),
            tops=(top,),
            level=base,
            lowest_freezing_level=freezing_level if freezing_level.isdigit() else base,
            base_is_freezing_level=reference == "FZL" or freezing_level not in ("", "false"),
        )


def _text(element: Element, path: str) -> str:
    return element.findtext(path, "").strip()


def _value(element: Element, path: str, name: str) -> str:
    """An attribute, or a child of that name: AWC has written both. An element may be repeated."""
    for found in element.iterfind(path):
        values = [found.get(name, ""), *(child.text or "" for child in found if child.tag == name)]
        if value := "".join(values).strip():
            return value
    return ""
