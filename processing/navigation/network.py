"""The published airways, departures and arrivals, and the way along each."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial
from itertools import takewhile

from processing.navigation.gazetteer import Gazetteer
from processing.navigation.place_tables import HOME_COUNTRIES, Place
from processing.navigation.route_tables import RouteTable, Strand
from processing.navigation.waypoints import apart_nm

# Longer than any ocean leg. A point farther from its neighbour is another place of the same name.
LONGEST_LEG_NM = 1500.0


@dataclass(frozen=True)
class Branch:
    """The part of a procedure that is flown, outward from the airport."""

    points: list[str]
    joins: bool
    """Whether it reaches the point that was filed next to it."""


class Network:
    def __init__(self, gazetteer: Gazetteer, tables: Iterable[RouteTable] = ()) -> None:
        self.gazetteer = gazetteer
        self._strands: defaultdict[tuple[str, str], list[Strand]] = defaultdict(list)
        self.effective: dict[str, date | None] = {}
        for table in tables:
            self.effective[table.kind] = table.effective
            for strand in table.strands:
                self._strands[table.kind.removesuffix(" name"), strand.name].append(strand)

    def strands(self, kind: str, name: str) -> list[Strand]:
        return self._strands.get((kind, name), [])

    def other_editions(self, name: str) -> list[str]:
        """The procedures that differ from this one only in their number."""
        names = (f"{name[:-1]}{number}" for number in range(1, 10))
        return [each for each in names if self.strands("departure", each) or self.strands("arrival", each)]

    def places(self, points: Sequence[str], near: Place | None = None) -> list[Place | None]:
        """Where a run of published points lies: each is the one of its name nearest to the last.

        None stands for a point that the tables of places lack.
        """
        choices = [self.gazetteer.candidates(point, "navaid", airports=False) for point in points]
        fixes = (each[0] for each in choices if len(each) == 1 and each[0].kind == "fix")
        at_home = (place for each in choices for place in each if place.country in HOME_COUNTRIES)
        last = next(fixes, None) or near or next(at_home, None)
        found: list[Place | None] = []
        for candidates in choices:
            if last is None:
                found.append(candidates[0] if candidates else None)
                continue
            nearest = min(candidates, key=partial(apart_nm, last), default=None)
            is_known = nearest and (nearest.kind == "fix" or apart_nm(last, nearest) <= LONGEST_LEG_NM)
            found.append(nearest if is_known else None)
            last = found[-1] or last
        return found


def along_airway(strand: Strand, entry: str, exit_: str) -> list[str]:
    start, end = strand.points.index(entry), strand.points.index(exit_)
    return strand.points[start : end + 1] if start <= end else strand.points[end : start + 1][::-1]


def along_procedure(strands: Sequence[Strand], airport_codes: Collection[str], outer: str) -> Branch:
    """From the airport out to the point `outer`, by the transition that has it.

    The runway is not known, so only what all the airport's runways share is kept.
    """
    bodies = [each for each in strands if each.points and not each.is_transition]
    own = [each.points for each in bodies if not airport_codes or set(airport_codes) & set(each.airports)]
    if reaching := [points[: points.index(outer) + 1] for points in own if outer in points]:
        return Branch(_shared_end(reaching), True)
    transitions = [each.points for each in strands if each.is_transition and outer in each.points]
    if not transitions:
        return Branch(_shared_end(own), False)
    ending_there = [points for points in transitions if points[-1] == outer]
    transition = _shared_end([points[: points.index(outer) + 1] for points in ending_there or transitions])
    leading = [points[: points.index(transition[0])] for points in own if transition[0] in points]
    return Branch(_shared_end(leading) + transition, True)


def _shared_end(runs: Sequence[Sequence[str]]) -> list[str]:
    backwards = zip(*map(reversed, runs), strict=False)
    return [points[0] for points in takewhile(lambda points: len(set(points)) == 1, backwards)][::-1]
