"""Turns a report's /OV group into a position.

Radials and compass points are magnetic, and distances are nautical miles. A VOR's radials keep the
declination that it was last aligned to, often degrees from today's field, so its own value comes first.
"""

import re
from dataclasses import dataclass, field
from functools import cache, lru_cache
from itertools import pairwise
from typing import Literal

from pygeomag import GeoMag

from processing.core.geodesy import KM_PER_NAUTICAL_MILE, bearing_deg, destination, distance_km
from processing.navigation.coordinates import parse_coordinates
from processing.navigation.gazetteer import HOME_COUNTRIES, Gazetteer, Place, Point

FAR_FROM_STATION_KM = 1000.0
"""Reports are filed under a nearby station, so a place beyond this may be another with the same name."""

MAX_ROUTE_POINTS = 8
KM_PER_STATUTE_MILE = 1.609344

_FIELD_MODEL_YEARS = (2010, 2029)
_UNDATED_YEAR = 2025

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
        rf"{_LEADING_IDENT}(?P<radial>\d{{3}})(?:[ /]| AT ){_DISTANCE}",
        rf"{_OFFSET} (?:OF |FROM )?{_IDENT}",
        rf"{_POINT} ?{_DISTANCE} (?:OF |FROM )?{_IDENT}",
        rf"{_LEADING_IDENT}{_OFFSET}",
        rf"{_IDENT} {_POINT} ?{_DISTANCE}",
    )
)
_WITHOUT_IDENT = re.compile(rf"\d{{6}}|{_OFFSET}")
_FILLER = re.compile(
    r"^(?:(?:OV|OVR|OVER|OVHD|AT|NEAR|VCNTY|VICINITY|BTN|BTWN|BETWEEN)(?: OF)? |O/ ?)"
    r"| (?:VOR(?:[-/ ]DME)?|VORTAC|DME)\b"
)
_AIRPORT_WORDS = re.compile(r" (?:ARPT|AIRPORT)\b")
_RUNWAY = re.compile(r"\b(?:(?:RUNWAY|RWY|RY|ILS|RNAV) ?\d{1,2}[LRC]?|(?:SHORT |ON )?(?:FINAL|FNL))\b")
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

    def _position(self, group: str) -> Point:
        # Canadian reports are headed by two letters for the flight information region, not by a station.
        is_station = self.station is not None and len(self.station) > 2
        home = self.gazetteer.locate(self.station, prefer="airport") if self.station and is_station else None
        near = (home.lat, home.lon) if home else None
        text = _FILLER.sub("", group.strip(" /."))
        text = _COMPASS_WORDS.sub(lambda words: words[1][0] + (words[2] or "")[:1], text)
        text, runway_words = _RUNWAY_WORDS.subn("", text)
        text, airport_words = _AIRPORT_WORDS.subn("", text)
        text = " ".join(text.split()).strip(", ")
        if position := parse_coordinates(text):
            return position
        if airport_words or _RUNWAY.search(group):
            self._prefer = "airport"
        if runway_words and not text and home and home.kind == "airport":
            self.warnings.append(f"position: {group!r} is taken as the airport {home.ident}")
            return home.lat, home.lon
        legs = _ROUTE_SEPARATOR.split(text)
        if len(legs) == 2 and _WITHOUT_IDENT.fullmatch(legs[1]):
            legs = [" ".join(legs)]
        if not all(legs) or len(legs) > MAX_ROUTE_POINTS:
            raise UnplacedError(f"cannot read {group!r}")
        points = []
        for leg in legs:
            near = parse_coordinates(leg) or self._from_place(leg, near)
            points.append(near)
        return _halfway(points)

    def _from_place(self, text: str, near: Point | None) -> Point:
        unknown = None
        for form in _FORMS:
            if (parts := form.fullmatch(text)) is None:
                continue
            ident = parts["ident"].strip()
            if (place := self._place(ident, near)) is not None:
                return self._offset(place, parts.groupdict())
            unknown = ident
        raise UnplacedError(f"unknown place {unknown!r}" if unknown else f"cannot read {text!r}")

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


@lru_cache(maxsize=8192)
def declination_deg(lat: float, lon: float, year: int) -> float:
    """The World Magnetic Model's declination at mid-year, east positive, held constant outside 2010-2029."""
    year = min(max(year, _FIELD_MODEL_YEARS[0]), _FIELD_MODEL_YEARS[1])
    return float(_field_model(year - year % 5).calculate(glat=lat, glon=lon, alt=0, time=year + 0.5).d)


@cache
def _field_model(epoch: int) -> GeoMag:
    return GeoMag(base_year=epoch)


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
