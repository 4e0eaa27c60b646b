"""Finds navaids, airports and fixes by identifier, which is often not unique, or by name."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache, cached_property
from typing import Literal

from processing.core.geodesy import distance_km
from processing.navigation.airports import shipped_airports
from processing.navigation.place_search import NameIndex, is_main_airport_of
from processing.navigation.place_tables import HOME_COUNTRIES, Place, shipped_navaids

__all__ = ["HOME_COUNTRIES", "Gazetteer", "Place", "Point", "shipped_gazetteer", "with_faa_places"]

Point = tuple[float, float]

SAME_AREA_KM = 150.0
"""Places with one name that lie this close are told apart by their kind, not by distance."""


class Gazetteer:
    def __init__(self, places: Iterable[Place]) -> None:
        self.places = list(places)
        self._by_ident: defaultdict[str, list[Place]] = defaultdict(list)
        for place in self.places:
            for ident in place.codes:
                self._by_ident[ident].append(place)

    def locate(
        self, ident: str, near: Point | None = None, prefer: Literal["navaid", "airport"] = "navaid"
    ) -> Place | None:
        """The place with this identifier: the one by `near` if several share it, else the North American."""
        ident = ident.strip().upper()
        candidates = self._by_ident.get(ident, [])
        if near and len(candidates) > 1:
            distances = distance_km(
                *near, [each.lat for each in candidates], [each.lon for each in candidates]
            )
            reach_km = distances.min() + SAME_AREA_KM
            candidates = [each for each, km in zip(candidates, distances, strict=True) if km <= reach_km]
        return min(candidates, key=lambda place: _standing(place, ident, prefer), default=None)

    def airport(self, ident: str) -> Place | None:
        """The airport that has exactly this ICAO identifier, or had it."""
        airports = (each for each in self._by_ident.get(ident, []) if each.kind == "airport")
        return next((each for each in airports if ident in (each.ident, each.former_id)), None)

    def candidates(
        self, ident: str, prefer: Literal["navaid", "airport"], airports: bool = True
    ) -> list[Place]:
        """The places that this identifier may mean: the likeliest in each area that has one."""
        named = [each for each in self._by_ident.get(ident, []) if airports or each.kind != "airport"]
        kept: list[Place] = []
        # A preferred airport comes first whichever code names it: at a route's end PBI is not the VOR.
        for place in sorted(
            named, key=lambda each: (each.kind != prefer == "airport", _standing(each, ident, prefer))
        ):
            if all(distance_km(place.lat, place.lon, each.lat, each.lon) > SAME_AREA_KM for each in kept):
                kept.append(place)
        return kept

    def search(self, text: str, limit: int = 10) -> list[Place]:
        """Places with that identifier, then those whose identifier, name or city has words that start so."""
        ident = text.strip().upper()
        exact = sorted(self._by_ident.get(ident, []), key=lambda place: _standing(place, ident, "airport"))
        exact.sort(key=lambda place: not (place.kind == "airport" and place.country in HOME_COUNTRIES))
        named = self._names.search(text, limit)
        # "Tulsa" means the city before it means a fix, or an airstrip abroad, that is spelled so.
        is_code = bool(exact) and exact[0].kind == "airport" and exact[0].country in HOME_COUNTRIES
        city = (
            named[:1]
            if named and not is_code and len(ident) > 3 and is_main_airport_of(named[0], text)
            else []
        )
        return list(dict.fromkeys(city + exact + named))[:limit]

    @cached_property
    def kinds(self) -> frozenset[str]:
        return frozenset(place.kind for place in self.places)

    @cached_property
    def _names(self) -> NameIndex:
        return NameIndex(self.places)


@cache
def shipped_gazetteer() -> Gazetteer:
    return Gazetteer([*shipped_navaids(), *shipped_airports()])


def with_faa_places(faa_places: Sequence[Place]) -> Gazetteer:
    """The shipped tables, with the FAA's stations in place of their older entries.

    Stations that the FAA no longer lists stay, because archived reports still name them. Of its
    airports, only those are added that the shipped list lacks, as that one knows their sizes.
    """
    if not faa_places:
        return shipped_gazetteer()
    known = {
        code
        for each in shipped_gazetteer().places
        if each.kind == "airport"
        for code in (each.ident, each.local_id)
    }
    faa_places = [each for each in faa_places if each.kind != "airport" or known.isdisjoint(each.codes)]
    listed = {(place.ident, place.kind, _country_group(place)) for place in faa_places}
    kept = (
        place
        for place in shipped_gazetteer().places
        if (place.ident, place.kind, _country_group(place)) not in listed
    )
    return Gazetteer([*faa_places, *kept])


def _country_group(place: Place) -> str:
    return "US" if place.country in HOME_COUNTRIES - {"CA"} else place.country


def _standing(place: Place, ident: str, prefer: str) -> tuple[bool, bool, int, bool]:
    """Lowest first. An airline code is the last resort, and a beacon gives way to its airport."""
    is_preferred = place.kind == "airport" if prefer == "airport" else place.has_radials
    return (
        place.country not in HOME_COUNTRIES,
        ident not in (place.ident, place.local_id),
        0 if is_preferred else 1 if place.kind == "airport" or place.has_radials else 2,
        place.country != "US",
    )
