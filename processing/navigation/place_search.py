"""Finds places by the words of their names and cities, the main airport first."""

import heapq
import re
import unicodedata
from collections.abc import Iterable, Iterator

from processing.navigation.airports import state_names
from processing.navigation.place_tables import HOME_COUNTRIES, AirportSize, Place

_IN_FULL = {"st": "saint", "ste": "sainte", "ft": "fort", "mt": "mount", "intl": "international"}
_WORD = re.compile(r"[a-z0-9]+")
# In steps of `AirportSize`: "Jackson" means Jackson's own airport before Atlanta's Hartsfield-Jackson,
# but "Midway" means Chicago's before the strip of a village of that name.
_NOT_THE_CITY = 1.5
_PART_OF_A_WORD = 2.5


class NameIndex:
    def __init__(self, places: Iterable[Place]) -> None:
        # A fix has no name but its identifier.
        self._labelled = [
            (each, spaced_words(f"{each.ident} {each.local_id} {each.name} {each.city} {each.serves}"))
            for each in places
            if each.kind != "fix"
        ]

    def search(self, text: str, limit: int) -> list[Place]:
        """Places with words that start as the text's do. The text may end in a state or a country's code."""
        found = [place for words, region in _readings(text) for place in self._best(words, region, limit)]
        return list(dict.fromkeys(found))[:limit]

    def _best(self, phrase: str, region: str, limit: int) -> list[Place]:
        starts = [f" {word}" for word in phrase.split()]
        ranked = (
            (_obscurity(place, label, phrase), place)
            for place, label in self._labelled
            if starts[0] in label
            and all(start in label for start in starts)
            and region in ("", place.state or place.country)
        )
        return [place for _, place in heapq.nsmallest(limit, ranked, key=lambda pair: pair[0])]


def is_main_airport_of(place: Place, text: str) -> bool:
    return place.size <= AirportSize.MEDIUM and spaced_words(text) in spaced_words(
        f"{place.city} {place.serves}"
    )


def spaced_words(text: str) -> str:
    """Lower-case words with no accents or abbreviations, and a space on both sides of each."""
    letters = text.lower().replace("'", "").replace("\N{RIGHT SINGLE QUOTATION MARK}", "")
    if not letters.isascii():
        letters = "".join(c for c in unicodedata.normalize("NFKD", letters) if not unicodedata.combining(c))
    return f" {' '.join(_IN_FULL.get(word, word) for word in _WORD.findall(letters))} "


def _readings(text: str) -> Iterator[tuple[str, str]]:
    """The words, with the region that they must lie in: first with their end taken as one, then without."""
    phrase = spaced_words(text)
    if not phrase.strip():
        return
    regions = {spaced_words(name): code for code, name in state_names().items()}
    if code := re.search(r"\W([A-Za-z]{2})\W*$", text):
        regions[spaced_words(code[1])] = code[1].upper()
    for ending in sorted(regions, key=len, reverse=True):
        if phrase.endswith(ending) and phrase not in regions:
            yield phrase.removesuffix(ending) + " ", regions[ending]
    yield phrase, ""


def _obscurity(place: Place, label: str, phrase: str) -> tuple[float, bool, bool, int, str]:
    """Lowest first."""
    if phrase not in label:
        mismatch = _PART_OF_A_WORD
    elif phrase in spaced_words(f"{place.city} {place.serves}") or spaced_words(place.name).startswith(
        phrase
    ):
        mismatch = 0.0
    else:
        mismatch = _NOT_THE_CITY
    is_abroad = place.country not in HOME_COUNTRIES
    return place.size + mismatch, is_abroad, place.kind != "airport", -place.runways_ft, place.name
