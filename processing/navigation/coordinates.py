"""Latitude and longitude as pilots write them: degrees and minutes run together."""

import re

from processing.navigation.gazetteer import Point

_LAT = r"\d{1,2}\.\d{1,6}|\d{6}|\d{4}(?:\.\d{1,2})?|\d{1,2}"
_LON = r"\d{1,3}\.\d{1,6}|\d{4,5}\.\d{1,2}|\d{2,7}"
_LETTERS_LAST = re.compile(rf"(?P<lat>{_LAT}) ?(?P<ns>[NS])[ /,]{{0,3}}(?P<lon>{_LON}) ?(?P<ew>[EW])")
_LETTERS_FIRST = re.compile(rf"(?P<ns>[NS]) ?(?P<lat>{_LAT})[ /,]{{0,3}}(?P<ew>[EW]) ?(?P<lon>{_LON})")
_SIGNED = re.compile(r"(?P<lat>-?\d{1,2}\.\d{1,8})[ /,]{1,3}(?P<lon>-?\d{1,3}\.\d{1,8})", re.ASCII)
_BETWEEN_DEGREES_AND_MINUTES = re.compile(r"(?<=\d)(?:° ?| )(?=\d\d(?:\.\d{1,2})?['\u2032]? ?[NSEW])")
_UNIT_MARKS = re.compile("[°'\u2032]")


def parse_coordinates(text: str) -> Point | None:
    """4130N09345W, 52N040W, N4130 W09345, 413000N0934500W, 41°30'N 93°45'W, 41.5N 93.75W or 41.5,-93.75."""
    if signed := _SIGNED.fullmatch(text):
        north, east = float(signed["lat"]), float(signed["lon"])
        # With no sign, a North American's longitude could be meant as west.
        return (north, east) if abs(north) <= 90 and -180 <= east < 0 else None
    text = _UNIT_MARKS.sub("", _BETWEEN_DEGREES_AND_MINUTES.sub("", text))
    parts = _LETTERS_LAST.fullmatch(text) or _LETTERS_FIRST.fullmatch(text)
    if parts is None:
        return None
    lat, lon = _degrees(parts["lat"]), _degrees(parts["lon"])
    if lat is None or lon is None or lat > 90 or lon > 180:
        return None
    return (lat if parts["ns"] == "N" else -lat), (lon if parts["ew"] == "E" else -lon)


def _degrees(digits: str) -> float | None:
    whole = len(digits.partition(".")[0])
    if whole <= 3:
        return float(digits)
    if whole <= 5:
        degrees, minutes, seconds = int(digits[: whole - 2]), float(digits[whole - 2 :]), 0
    else:
        degrees, minutes, seconds = int(digits[:-4]), float(digits[-4:-2]), int(digits[-2:])
    return degrees + minutes / 60 + seconds / 3600 if minutes < 60 and seconds < 60 else None
