"""The one list of airports: `airportsdata`, with what OurAirports adds to it.

OurAirports gives each airport's size, the city that it serves and the code that it had before, and some
positions and airports that `airportsdata` lacks. tools/build_map_airports.py writes that table,
and the map's labels.
"""

import gzip
import json
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import airportsdata

from processing.navigation.place_tables import AirportSize, Place

AIRPORT_TABLE = Path(__file__).parent / "data" / "airports.json.gz"


def shipped_airports() -> Iterator[Place]:
    table = _table()
    codes = {name: code for code, name in table["states"].items()}
    listed = airportsdata.load()
    for ident, airport in listed.items():
        size, runways_ft, serves, former_id = table["details"].get(ident, (AirportSize.STRIP, 0, "", ""))
        lat, lon = table["positions"].get(ident, (airport["lat"], airport["lon"]))
        country = airport["country"]
        yield Place(
            ident,
            "airport",
            airport["name"],
            lat,
            lon,
            airport["elevation"],
            country,
            airport["city"] or serves,
            # Canadians drop the C, as Americans drop the K.
            local_id=ident[1:] if country == "CA" else airport["lid"],
            iata=airport["iata"],
            state=codes.get(airport["subd"], "") if country in ("US", "CA") else "",
            former_id=former_id,
            serves=serves,
            size=size,
            runways_ft=runways_ft,
        )
    yield from (
        Place(kind="airport", **fields) for fields in table["others"] if fields["ident"] not in listed
    )


@cache
def state_names() -> dict[str, str]:
    """The states of the US and the provinces of Canada, by their postal codes."""
    return dict(_table()["states"])


def _table() -> dict[str, Any]:
    return dict(json.loads(gzip.decompress(AIRPORT_TABLE.read_bytes())))
