"""A typed route to its waypoints."""

import re
from dataclasses import dataclass

from processing.errors import InputError
from processing.navigation.gazetteer import Gazetteer, Place

MAX_WAYPOINTS = 100

_DEGREES = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)"
# A pair may have spaces round its comma, as maps copy it. Flight plans join names with dots.
_TOKEN = re.compile(rf"(?P<lat>{_DEGREES})\s*,\s*(?P<lon>{_DEGREES})(?![^\s,;])|(?:[^\s,;.]|\.(?=[0-9]))+")
_DIRECT = ("DCT", "DIRECT", "-")
_LONGEST_NAME_SHOWN = 40


@dataclass(frozen=True)
class Waypoint:
    name: str
    label: str
    kind: str
    lat: float
    lon: float

    @classmethod
    def of(cls, place: Place) -> "Waypoint":
        return cls(place.ident, place.name or place.ident, place.kind, place.lat, place.lon)


def parse_path(path: str, gazetteer: Gazetteer) -> list[Waypoint]:
    """Airports, navaids, fixes and `lat,lon` pairs. Raises InputError naming any that is unknown."""
    text = path.upper().replace("\N{MINUS SIGN}", "-")
    tokens = [token for token in _TOKEN.finditer(text) if token[0] not in _DIRECT]
    if len(tokens) > MAX_WAYPOINTS:
        raise InputError(f"A route has at most {MAX_WAYPOINTS} waypoints.")
    waypoints: list[Waypoint] = []
    unknown = []
    for number, token in enumerate(tokens):
        if token["lat"]:
            waypoints.append(_position(float(token["lat"]), float(token["lon"])))
            continue
        # Many names are both an airport and a navaid, and many navaids share a name across the world.
        near = (waypoints[-1].lat, waypoints[-1].lon) if waypoints else None
        is_end = number in (0, len(tokens) - 1)
        if place := gazetteer.locate(token[0], near, "airport" if is_end else "navaid"):
            waypoints.append(Waypoint.of(place))
        else:
            unknown.append(token[0][:_LONGEST_NAME_SHOWN])
    if unknown:
        raise InputError(
            f"Unknown waypoint: {', '.join(unknown)}. Give airports, navaids or lat,lon, but no airways."
        )
    if len(waypoints) < 2:
        raise InputError("A route needs at least two waypoints, separated by spaces.")
    return waypoints


def _position(lat: float, lon: float) -> Waypoint:
    name = f"{lat:.8g},{lon:.8g}"
    if not (abs(lat) <= 90 and abs(lon) <= 180):
        raise InputError(
            f"Waypoint {name} is not a latitude from -90 to 90 and a longitude from -180 to 180."
        )
    label = f"{abs(lat):.2f}{'N' if lat >= 0 else 'S'} {abs(lon):.2f}{'E' if lon >= 0 else 'W'}"
    return Waypoint(name, label, "position", lat, lon)
