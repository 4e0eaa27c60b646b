"""A point of a route."""

from dataclasses import dataclass
from typing import Self

from processing.core.geodesy import KM_PER_NAUTICAL_MILE, distance_km
from processing.errors import InputError
from processing.navigation.place_tables import Place


@dataclass(frozen=True)
class Waypoint:
    name: str
    label: str
    kind: str
    lat: float
    lon: float
    city: str = ""
    state: str = ""
    country: str = ""
    elevation_ft: float | None = None
    via: str = ""
    """The airway or procedure that leads here; empty for a direct leg."""

    @classmethod
    def of(cls, place: Place) -> Self:
        where = (place.lat, place.lon, place.city, place.state, place.country, place.elevation_ft)
        return cls(place.charted_id, place.name or place.charted_id, place.kind, *where)

    @classmethod
    def at(cls, lat: float, lon: float, name: str = "") -> Self:
        name = name or f"{lat:.8g},{lon:.8g}"
        if not (abs(lat) <= 90 and abs(lon) <= 180):
            raise InputError(
                f"Waypoint {name} is not a latitude from -90 to 90 and a longitude from -180 to 180."
            )
        label = f"{abs(lat):.2f}{'N' if lat >= 0 else 'S'} {abs(lon):.2f}{'E' if lon >= 0 else 'W'}"
        return cls(name, label, "position", lat, lon)


def apart_nm(one: Waypoint | Place, other: Waypoint | Place) -> float:
    return float(distance_km(one.lat, one.lon, other.lat, other.lon)) / KM_PER_NAUTICAL_MILE
