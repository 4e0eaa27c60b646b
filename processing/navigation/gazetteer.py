"""Finds navaids, airports and fixes by identifier, which is often not unique, or by name."""

import heapq
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache, cached_property
from typing import Literal

from processing.core.geodesy import distance_km
from processing.navigation.place_tables import Place, shipped_airports, shipped_navaids

__all__ = ["HOME_COUNTRIES", "Gazetteer", "Place", "Point", "shipped_gazetteer", "with_faa_places"]

Point = tuple[float, float]

HOME_COUNTRIES = frozenset({"US", "CA", "PR", "VI", "GU", "AS", "MP", "UM"})
SAME_AREA_KM = 150.0
"""Places with one name that lie this close are told apart by their kind, not by distance."""


class Gazetteer:
    def __init__(self, places: Iterable[Place]) -> None:
        self.places = list(places)
        self._by_ident: defaultdict[str, list[Place]] = defaultdict(list)
        for place in self.places:
            for ident in {place.ident, place.local_id, place.iata} - {""}:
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
        """The airport with exactly this ICAO identifier."""
        candidates = self._by_ident.get(ident, [])
        return next((each for each in candidates if each.kind == "airport" and each.ident == ident), None)

    def search(self, text: str, limit: int = 10) -> list[Place]:
        """Places with that identifier, then those whose identifier, name or city has words that start so."""
        ident = text.strip().upper()
        words = [f" {word}" for word in _plain(text).split()]
        if not words:
            return []
        exact = sorted(self._by_ident.get(ident, []), key=lambda place: _standing(place, ident, "airport"))
        named = (
            place
            for place, label in zip(self.places, self._labels, strict=True)
            if words[0] in label and all(word in label for word in words) and place not in exact
        )
        return (exact + heapq.nsmallest(limit, named, key=_obscurity))[:limit]

    @cached_property
    def _labels(self) -> list[str]:
        return [" " + _plain(f"{each.ident} {each.local_id} {each.name} {each.city}") for each in self.places]


@cache
def shipped_gazetteer() -> Gazetteer:
    return Gazetteer([*shipped_navaids(), *shipped_airports()])


def with_faa_places(faa_places: Sequence[Place]) -> Gazetteer:
    """The shipped tables, with the FAA's stations in place of their older entries.

    Stations that the FAA no longer lists stay, because archived reports still name them.
    """
    if not faa_places:
        return shipped_gazetteer()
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


def _obscurity(place: Place) -> tuple[bool, bool, bool, bool, str]:
    """Lowest first: the tables give no sizes, so an airline code and the name stand in."""
    return (
        not place.iata,
        place.country not in HOME_COUNTRIES,
        "International" not in place.name,
        place.kind != "airport",
        place.name,
    )


def _plain(text: str) -> str:
    """Lower case, with no accents or punctuation."""
    letters = unicodedata.normalize("NFKD", text.lower()).encode("ascii", "ignore").decode()
    return letters.replace("'", "").replace("-", " ").replace("/", " ").replace(".", "").replace(",", "")
