"""Splits a route as pilots write it into its names and positions."""

import re
import unicodedata
from dataclasses import dataclass, field

from processing.core.geodesy import KM_PER_NAUTICAL_MILE, METRES_PER_FOOT
from processing.errors import InputError
from processing.navigation.coordinates import parse_coordinates
from processing.navigation.waypoints import Waypoint

MAX_WAYPOINTS = 100
MAX_PATH_CHARACTERS = 3000
LONGEST_NAME_SHOWN = 40
# Some of these are also beacons, which nobody means.
LINKING_WORDS = frozenset(
    {"DCT", "DIRECT", "DIR", "D", "TO", "VIA", "FROM", "THEN", "IFR", "VFR", "SID", "STAR"}
)

# The speed of sound in the standard stratosphere.
_KNOTS_PER_MACH = 573.6
_DEGREES = r"(?:[0-9]+\.?[0-9]*|(?<![\w.])\.[0-9]+)"
_NUMBER = r"[0-9]+(?:[.°][0-9]+){0,2}['°]?"
_END = r"(?!\w|\.[0-9]+(?![0-9]*[A-Z]))"
_TOKEN = re.compile(
    # A hyphen straight after a name joins it to the next, and is no minus sign.
    rf"(?:(?P<label>\w+)@)?(?P<lat>(?:(?<![\w-])[-+])?{_DEGREES})\s*,\s*(?P<lon>[-+]?{_DEGREES}){_END}"
    rf"|(?P<lettered>[0-9]{{2}}(?:{_NUMBER}|[.°]{_NUMBER}|°)?[NS][ /]?{_NUMBER}[EW]"
    rf"|[NS]{_NUMBER}/?[EW]{_NUMBER}|[0-9]{{4}}/[0-9]{{4,5}})(?!\w)"
    r"|(?P<suffix>/\w+)"
    r"|(?P<name>[^\s,;./>=\-\u2190-\u21ff\u2794-\u27bf\u27f5-\u27ff\ufe0f]+)"
)
# ICAO Doc 4444, appendix 2, item 15.
_SPEED_AND_LEVEL = re.compile(r"(?P<speed>[NK][0-9]{4}|M[0-9]{3})(?P<level>[FA][0-9]{3}|[SM][0-9]{4}|VFR)")
_RUNWAY_OR_TIME = re.compile(r"(?:RWY?|R)?[0-9]{1,2}[LRC]?|[0-9]{4}")
_DASHES = str.maketrans({"\N{MINUS SIGN}": "-", "\N{EN DASH}": "-", "\N{EM DASH}": " ", "\u200b": " "})


@dataclass
class RouteText:
    items: list[str | Waypoint] = field(default_factory=list)
    speeds_kt: list[float] = field(default_factory=list)
    altitudes_ft: list[float] = field(default_factory=list)


def split_route(path: str) -> RouteText:
    if len(path) > MAX_PATH_CHARACTERS:
        raise InputError(f"A route has at most {MAX_PATH_CHARACTERS:,} characters.")
    text = RouteText()
    for token in _TOKEN.finditer(unicodedata.normalize("NFKC", path).upper().translate(_DASHES)):
        word = token[0].removeprefix("/")
        if token["lat"]:
            text.items.append(Waypoint.at(float(token["lat"]), float(token["lon"]), token["label"] or ""))
        elif token["lettered"]:
            text.items.append(_lettered(word))
        elif group := _SPEED_AND_LEVEL.fullmatch(word):
            _add_group(text, group["speed"], group["level"])
        elif word not in LINKING_WORDS and not (token["suffix"] and _RUNWAY_OR_TIME.fullmatch(word)):
            text.items.append(word[:LONGEST_NAME_SHOWN])
    if len(text.items) > MAX_WAYPOINTS:
        raise InputError(f"A route has at most {MAX_WAYPOINTS} waypoints.")
    return text


def _lettered(word: str) -> Waypoint:
    # The FAA's form has no letters, and is always north and west.
    point = parse_coordinates(word.replace("/", "N") + "W" if word.replace("/", "").isdigit() else word)
    if point is None:
        raise InputError(f"Waypoint {word[:LONGEST_NAME_SHOWN]} is not a position such as 3930N11945W.")
    return Waypoint.at(*point, word)


def _add_group(text: RouteText, speed: str, level: str) -> None:
    knots = {"N": 1.0, "K": 1 / KM_PER_NAUTICAL_MILE, "M": _KNOTS_PER_MACH / 100}[speed[0]]
    text.speeds_kt.append(round(int(speed[1:]) * knots))
    if level != "VFR":
        text.altitudes_ft.append(round(int(level[1:]) * (100 if level[0] in "FA" else 10 / METRES_PER_FOOT)))
