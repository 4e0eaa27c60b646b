"""Turns a report's /OV group into a position.

Radials and compass points are magnetic, and distances are nautical miles. A VOR's radials keep the
declination that it was last aligned to, often degrees from today's field, so its own value comes first.
"""

import re
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Literal

from processing.core.geodesy import KM_PER_NAUTICAL_MILE, bearing_deg, destination, distance_km
from processing.navigation.coordinates import parse_coordinates
from processing.navigation.gazetteer import HOME_COUNTRIES, Gazetteer, Place, Point
from processing.navigation.magnetic import declination_deg

FAR_FROM_STATION_KM = 1000.0
"""Reports are filed under a nearby station, so a place beyond this may be another with the same name."""

LONGEST_LEG_KM = 1000.0
"""The middle of a longer leg places nothing, and one of its ends is often a word or a slip."""

WORD_NEAR_STATION_KM = 400.0
"""An identifier that is also a word, such as UNK or 20N, names a place only this near the last one named."""

UNKNOWN_PLACE = "unknown place"
MAX_ROUTE_POINTS = 8
KM_PER_STATUTE_MILE = 1.609344

_UNDATED_YEAR = 2025
_EAST_OF_AMERICA_DEG = -50

_COMPASS = (
    *("N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE"),
    *("S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW"),
)
_COMPASS_WORDS = re.compile(r"(?<![A-Z])(NORTH|SOUTH|EAST|WEST)(?:[ -]?(EAST|WEST))?\b")
_IDENT = r"(?P<ident>[A-Z0-9]{2,5})"
_DISTANCE = r"(?P<distance>\d{1,3}(?:\.\d)?) ?(?P<unit>NM|SM|MILES?|MI)?"
_POINT = rf"(?P<point>{'|'.join(sorted(_COMPASS, key=len, reverse=True))})"
_OFFSET = rf"{_DISTANCE} ?{_POINT}"
# With no space after it, an identifier that held digits would run into the numbers.
_LEADING_IDENT = r"(?P<ident>[A-Z]{2,5}|[A-Z0-9]{3,5} ) ?"
_FORMS = tuple(
    re.compile(form)
    for form in (
        _IDENT,
        rf"{_IDENT} ?(?P<radial>\d{{3}})[ /]?(?P<distance>\d{{3}})(?: ?NM)?",
        rf"{_LEADING_IDENT}(?P<radial>\d{{3}})(?P<distance>\d\d)(?: ?NM)?",
        rf"{_LEADING_IDENT}/?(?P<radial>\d{{3}})(?:R? ?@ ?|R?[ /]| AT ){_DISTANCE}",
        rf"{_OFFSET} (?:OF |FROM )?{_IDENT}",
        rf"{_POINT} ?{_DISTANCE} (?:OF |FROM )?{_IDENT}",
        rf"{_LEADING_IDENT}{_OFFSET}",
        rf"{_IDENT} {_POINT} ?{_DISTANCE}",
    )
)
_WITHOUT_IDENT = re.compile(rf"\d{{6}}|{_OFFSET}")
_FILLER = re.compile(
    r"^(?:(?:OV|OVR|OVER|OVHD|AT|NR|NEAR|VC|VCNTY|VICINITY|INVOF|ABM|ABEAM|BTN|BTWN|BETWEEN|FM|FROM)"
    r"(?: OF)?(?: ?- ?| )(?!\d{3}[ /]?\d{2,3}$)|O/ ?)"
    r"|(?: ?- ?| )(?:VOR(?:[-/ ]DME)?|VORTAC|DME|NDB|AREA|OVHD|VCNTY|VICINITY)\b"
)
_WORDS = (
    "UNK UNKN UKN NA NIL NONE OVR OVER OVHD AT ON IN TO OF FM VC NR ABV BLO ARR DEP APP APR ENR VOR NDB DME "
    "ILS GPS LOC RWY FLD APT SFC TOP BKN OVC SCT FEW CLR LGT MOD SEV NEG ICE AND THE OUT OFF VIA ALL MID BAY "
    "NNE ENE ESE SSE SSW WSW WNW NNW"
)
_ALSO_A_WORD = re.compile(rf"{_WORDS.replace(' ', '|')}|\d{{1,2}}[NESW]{{1,3}}")
_ARRIVING = re.compile(r"\b(?:ARR|DEP)\b")
_AIRPORT_WORDS = re.compile(r"(?: ?- ?| )(?:ARPT|AIRPORT)\b")
_RUNWAY = re.compile(
    r"\b(?:(?:RUNWAY|RWY|RY|ILS|RNAV) ?\d{1,2}[LRC]?|(?:SHORT |ON )?(?:FINAL|FNL)(?: R?\d\d?[LRC]?$)?)\b"
)
_RUNWAY_WORDS = re.compile(rf"{_RUNWAY.pattern}|\b(?:DURG?[CD]|APP|APCH|APPROACH)\b")
_ROUTE_SEPARATOR = re.compile(r" ?- ?| TO | AND | ?/ ?(?=[A-Z]{3})")


class UnplacedError(Exception):
    """The group cannot be read, or names a place that the tables lack."""


@dataclass
class Placer:
    """Places one report. `station` is the identifier at its head."""

    gazetteer: Gazetteer
    station: str | None
    year: int | None
    warnings: list[str]
    _prefer: Literal["navaid", "airport"] = field(default="navaid", init=False)

    def position(self, group: str) -> Point | None:
        """The position, or None with a warning."""
        try:
            return self._position(group)
        except UnplacedError as error:
            self.warnings.append(f"position: {error}")
            return None

    def is_far(self, position: Point) -> bool:
        """Whether a position lies beyond the reach of the station at the head of the report."""
        home = self._home
        return home is not None and bool(distance_km(home.lat, home.lon, *position) > FAR_FROM_STATION_KM)

    @cached_property
    def _home(self) -> Place | None:
        # Canadian reports are headed by two letters for the flight information region, not by a station.
        if self.station is None or len(self.station) <= 2:
            return None
        home = self.gazetteer.locate(self.station, prefer="airport")
        return home if home and _files_reports(home, self.station) else None

    def _position(self, group: str) -> Point:
        home = self._home
        near = (home.lat, home.lon) if home else None
        text = _FILLER.sub("", group.strip(" /."))
        text = _COMPASS_WORDS.sub(lambda words: words[1][0] + (words[2] or "")[:1], text)
        if _RUNWAY.search(text) and home and not _ARRIVING.fullmatch(self.station or ""):
            text = _ARRIVING.sub("", text)
        text, runway_words = _RUNWAY_WORDS.subn("", text)
        text, airport_words = _AIRPORT_WORDS.subn("", text)
        text = " ".join(text.split()).strip(", -" if runway_words else ", ")
        if position := parse_coordinates(text):
            return position
        if airport_words or _RUNWAY.search(group):
            self._prefer = "airport"
        if runway_words and not text and home and home.kind == "airport":
            self.warnings.append(f"position: {group!r} is taken as the airport {home.charted_id}")
            return home.lat, home.lon
        legs = _ROUTE_SEPARATOR.split(text)
        if len(legs) == 2 and (_WITHOUT_IDENT.fullmatch(legs[1]) or _is_offset_from(*legs)):
            legs = [" ".join(legs)]
        if not all(legs) or len(legs) > MAX_ROUTE_POINTS:
            raise UnplacedError(f"cannot read {group!r}")
        points: list[Point] = []
        for leg in legs:
            near = parse_coordinates(leg) or self._from_place(leg, near)
            is_named = parse_coordinates(leg) is None
            if is_named and points and distance_km(*points[-1], *near) > LONGEST_LEG_KM:
                raise UnplacedError(f"the places in {group!r} are over {LONGEST_LEG_KM:g} km apart")
            points.append(near)
        return _halfway(points)

    def _from_place(self, text: str, near: Point | None) -> Point:
        unknown = None
        for form in _FORMS:
            if (parts := form.fullmatch(text)) is None:
                continue
            ident = parts["ident"].strip()
            if ident in _COMPASS and len(ident) < 3 and form is _FORMS[0]:
                break
            if (place := self._place(ident, near)) is not None:
                if form is _FORMS[0] and _is_word(ident, place, near):
                    break
                return self._offset(place, parts.groupdict())
            unknown = ident
        raise UnplacedError(f"{UNKNOWN_PLACE} {unknown!r}" if unknown else f"cannot read {text!r}")

    def _place(self, ident: str, near: Point | None) -> Place | None:
        place = self.gazetteer.locate(ident, near, self._prefer)
        if place is None:
            return None
        is_near = near is not None and distance_km(*near, place.lat, place.lon) <= FAR_FROM_STATION_KM
        is_icao = place.kind == "airport" and ident == place.ident
        is_domestic = place.country in HOME_COUNTRIES and ident in (place.ident, place.local_id)
        # Two-letter beacons repeat all over the continent.
        if not (is_near or is_icao or (is_domestic and len(ident) > 2)):
            return None
        if near is not None and not is_near:
            self.warnings.append(
                f"position: {ident} is over {FAR_FROM_STATION_KM:g} km from the last place named"
            )
        return place

    def _offset(self, place: Place, parts: dict[str, str | None]) -> Point:
        distance = float(parts.get("distance") or 0)
        if distance == 0:
            return place.lat, place.lon
        point, radial = parts.get("point"), parts.get("radial")
        magnetic_deg = _COMPASS.index(point) * 22.5 if point else float(radial or 0)
        if magnetic_deg > 360:
            raise UnplacedError(f"there is no radial {radial}")
        variation_deg = place.variation_deg
        if variation_deg is None:
            variation_deg = declination_deg(place.lat, place.lon, self.year or _UNDATED_YEAR)
        km = distance * (KM_PER_STATUTE_MILE if parts.get("unit") == "SM" else KM_PER_NAUTICAL_MILE)
        lat, lon = destination(place.lat, place.lon, magnetic_deg + variation_deg, km)
        return float(lat), float(lon)


def _files_reports(place: Place, station: str) -> bool:
    """A header that the tables lack may match an airline code on another continent."""
    is_north_american = place.lat > 0 and place.lon < _EAST_OF_AMERICA_DEG
    return (
        place.country in HOME_COUNTRIES
        or is_north_american
        or (place.kind == "airport" and place.ident == station)
    )


def _is_word(ident: str, place: Place, near: Point | None) -> bool:
    if not _ALSO_A_WORD.fullmatch(ident):
        return False
    if near is None:
        return ident.startswith(("UNK", "UKN"))
    return bool(distance_km(*near, place.lat, place.lon) > WORD_NEAR_STATION_KM)


def _is_offset_from(first: str, second: str) -> bool:
    """As in 10NW-DSM. One like 61S is an airport."""
    return bool(re.fullmatch(_OFFSET, first) and re.fullmatch(_IDENT, second)) and not re.fullmatch(
        r"\w{3}", first
    )


def _halfway(points: list[Point]) -> Point:
    """The point halfway along the great circles through `points`."""
    legs = [(start, end, float(distance_km(*start, *end))) for start, end in pairwise(points)]
    to_go_km = sum(km for _, _, km in legs) / 2
    for start, end, km in legs:
        if to_go_km <= km:
            lat, lon = destination(*start, bearing_deg(*start, *end), to_go_km)
            return float(lat), float(lon)
        to_go_km -= km
    return points[0]
