"""Tables of navaids, airports and fixes: the shipped ones, and the FAA's."""

import csv
import gzip
import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from enum import IntEnum
from pathlib import Path
from typing import Literal, NamedTuple

from processing.errors import InputError
from processing.textfiles import Table, has_columns, parse_table

NAVAID_TABLE = Path(__file__).parent / "data" / "navaids.csv.gz"

HOME_COUNTRIES = frozenset({"US", "CA", "PR", "VI", "GU", "AS", "MP", "UM"})

_FAA_COLUMNS = (("NAV_ID", "FIX_ID", "ARPT_NAME"), "LAT_DECIMAL", "LONG_DECIMAL")
# Test transmitters and markers share their names with real stations, and nobody navigates from them.
_NOT_FOR_NAVIGATION = ("VOT", "FAN MARKER")
_ELEVATION_RANGE_FT = (-1500, 30_000)

Kind = Literal["navaid", "airport", "fix"]


class AirportSize(IntEnum):
    LARGE = 0
    REGIONAL = 1
    """Not large, but served by airlines."""
    MEDIUM = 2
    SMALL = 3
    STRIP = 4
    """With no runway of 3,000 ft, or of unknown size."""


class Place(NamedTuple):
    ident: str
    kind: Kind
    name: str
    lat: float
    lon: float
    elevation_ft: float | None = None
    country: str = ""
    city: str = ""
    has_radials: bool = False
    """A VOR or TACAN, as opposed to a beacon."""
    variation_deg: float | None = None
    """The station's own declination, east positive."""
    local_id: str = ""
    iata: str = ""
    state: str = ""
    """The postal code of a US state or Canadian province."""
    former_id: str = ""
    serves: str = ""
    """The city that an airport is known by, if it lies in another."""
    size: int = AirportSize.STRIP
    runways_ft: int = 0
    """Their lengths together, which tell a city's main airport from its second."""

    @property
    def charted_id(self) -> str:
        """An FAA identifier with a digit, such as O69, takes no K on charts or in flight plans."""
        has_no_icao = self.ident == f"K{self.local_id}" and any(map(str.isdigit, self.local_id))
        return self.local_id if has_no_icao else self.ident

    @property
    def codes(self) -> set[str]:
        return {self.ident, self.local_id, self.iata, self.former_id} - {""}


@dataclass(frozen=True)
class FaaTable:
    kind: Kind
    effective: date | None
    places: list[Place]


def shipped_navaids() -> Iterator[Place]:
    with gzip.open(NAVAID_TABLE, "rt", encoding="utf-8", newline="") as file:
        rows = csv.reader(file)
        next(rows)
        for ident, station_type, name, country, lat, lon, elevation_ft, variation_deg in rows:
            yield Place(
                ident,
                "navaid",
                f"{name} {station_type}",
                float(lat),
                float(lon),
                float(elevation_ft) if elevation_ft else None,
                country,
                has_radials=_has_radials(station_type),
                variation_deg=float(variation_deg) if variation_deg else None,
            )


def is_faa_table(text: str) -> bool:
    return has_columns(text, _FAA_COLUMNS)


def parse_faa_table(text: str, name: str) -> FaaTable:
    """The NAV_BASE, FIX_BASE or APT_BASE file of the FAA's NASR subscription."""
    table = parse_table(text, name, _FAA_COLUMNS)
    kind: Kind = "fix" if table.has("FIX_ID") else "navaid" if table.has("NAV_ID") else "airport"
    idents, station_types = table.texts("FIX_ID", "NAV_ID", "ARPT_ID"), table.texts("NAV_TYPE")
    icao_ids, states = table.texts("ICAO_ID"), table.texts("STATE_CODE")
    lats, lons = table.numbers("LAT_DECIMAL").tolist(), table.numbers("LONG_DECIMAL").tolist()
    elevations = table.numbers("ELEV", within=_ELEVATION_RANGE_FT).tolist()
    variations = table.numbers("MAG_VARN", within=(-180, 180)).tolist()
    names, cities, countries = (
        table.texts("NAME", "ARPT_NAME"),
        table.texts("CITY"),
        table.texts("COUNTRY_CODE"),
    )
    hemispheres = table.texts("MAG_VARN_HEMIS", "MAG_HEMIS")
    places = []
    for row, ident in enumerate(idents):
        station_type = station_types[row].upper()
        if station_type in _NOT_FOR_NAVIGATION:
            continue
        if not (ident and abs(lats[row]) <= 90 and abs(lons[row]) <= 180):
            raise table.error(row, "a station needs an identifier, a latitude and a longitude")
        east = -1 if hemispheres[row].upper() == "W" else 1
        places.append(
            Place(
                (icao_ids[row] or ident).upper(),
                kind,
                f"{names[row].title()} {station_type}".strip() or ident.upper(),
                lats[row],
                lons[row],
                None if math.isnan(elevations[row]) else elevations[row],
                countries[row].upper() or "US",
                cities[row].title(),
                _has_radials(station_type),
                None if math.isnan(variations[row]) else east * variations[row],
                local_id=ident.upper() if kind == "airport" else "",
                state=states[row].upper(),
            )
        )
    if not places:
        raise InputError(f"{name}: the table has no stations")
    return FaaTable(kind, effective_date(table), places)


def effective_date(table: Table) -> date | None:
    newest = max(filter(None, table.times("EFF_DATE")), default=None)
    return newest.date() if newest else None


def _has_radials(station_type: str) -> bool:
    return station_type.startswith(("VOR", "TACAN"))
