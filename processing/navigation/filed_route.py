"""Reads a route as filed: which of its names are airways and procedures, and which place each other means."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from itertools import pairwise

from processing.core.geodesy import KM_PER_NAUTICAL_MILE, destination
from processing.errors import InputError
from processing.navigation.detours import Step, check_detours, choose_places
from processing.navigation.magnetic import declination_deg
from processing.navigation.network import Network, along_airway, along_procedure
from processing.navigation.place_tables import Place
from processing.navigation.route_tables import Strand
from processing.navigation.route_text import split_route
from processing.navigation.waypoints import Waypoint, apart_nm

# An airport stands for the navaid of its own name, if that is this near.
OWN_NAVAID_NM = 25.0
TERMINAL_AREA_NM = 50.0

_AIRWAY = re.compile(r"(?:U?[ABGHJLMNPQRTVWYZ]|AR|BR|RTE|TK)[0-9]{1,4}[A-Z]?")
# Unlike the other letters, these begin few airports' codes.
_DOMESTIC_AIRWAY = re.compile(r"[VJQ][0-9]{1,3}|T[0-9]{3}")
_PROCEDURE = re.compile(r"[A-Z]{3,5}[0-9][A-Z]?")
_FIX = re.compile(r"[A-Z]{5}")
_RADIAL = re.compile(r"(?P<ident>[A-Z0-9]{2,5})(?P<radial>[0-9]{3})(?P<nm>[0-9]{3})")
_LOAD_TABLES = "Load the FAA's NASR zip with `rimecast ingest`"


@dataclass(frozen=True)
class FiledRoute:
    waypoints: list[Waypoint]
    understood: str
    """The route in its plainest form, with each airway and procedure by name."""
    notes: list[str]
    """Whatever was assumed in reading it."""
    speed_kt: float | None = None
    altitude_ft: float | None = None
    """Of the first speed and level group."""


def read_route(path: str, network: Network) -> FiledRoute:
    """Raises InputError, naming the part that cannot be read and saying what to do."""
    text = split_route(path)
    reader = _Reader(network, text.items)
    steps = reader.read()
    chosen = choose_places(steps)
    notes = reader.notes + check_detours(steps, chosen)
    if len(set(text.altitudes_ft)) > 1 or len(set(text.speeds_kt)) > 1:
        notes.append("The route's changes of speed and level are not followed: one cruise is briefed.")
    waypoints = [replace(waypoint, via=step.via) for step, waypoint in zip(steps, chosen, strict=True)]
    first_group = (next(iter(values), None) for values in (text.speeds_kt, text.altitudes_ft))
    return FiledRoute(waypoints, _understood(waypoints, steps), notes, *first_group)


def _understood(waypoints: Sequence[Waypoint], steps: Sequence[Step]) -> str:
    words = []
    for waypoint, step, after in zip(waypoints, steps, [*steps[1:], None], strict=True):
        if step.is_filed or after is None or after.via != step.via:
            words += [step.via, waypoint.name]
    return " ".join(filter(None, words))


@dataclass
class _Reader:
    network: Network
    items: list[str | Waypoint]
    steps: list[Step] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    unknown: list[str] = field(default_factory=list)
    # Set by an airway or procedure, for the point that is filed after it.
    via: str = ""

    def read(self) -> list[Step]:
        for index, item in enumerate(self.items):
            if isinstance(item, Waypoint):
                self._add(Step([item]))
            elif not (self._procedure(index, item) or self._airway(index, item)):
                self._point(index, item)
        if self.unknown:
            raise self._unknown_error()
        if len(self.items) < 2 or len(self.steps) < 2:
            raise InputError("A route needs at least two waypoints, separated by spaces.")
        return self.steps

    def _add(self, step: Step) -> None:
        self.steps.append(replace(step, via=step.via or self.via))
        self.via = ""

    def _name(self, index: int) -> str:
        item = self.items[index] if 0 <= index < len(self.items) else ""
        return item if isinstance(item, str) else item.name

    def _point(self, index: int, name: str) -> None:
        is_end = index in (0, len(self.items) - 1)
        if self.steps and not self.via and self.steps[-1].published == name:
            self.steps[-1] = replace(self.steps[-1], is_filed=True)
            return
        gazetteer = self.network.gazetteer
        choices = [
            Waypoint.of(each) for each in gazetteer.candidates(name, "airport" if is_end else "navaid")
        ]
        if not choices and (radial := _RADIAL.fullmatch(name)):
            choices = [_on_radial(each, radial) for each in gazetteer.candidates(radial["ident"], "navaid")]
        is_airway_name = bool(_DOMESTIC_AIRWAY.fullmatch(name))
        if is_airway_name and is_end and not any(each.kind == "airport" for each in choices):
            raise InputError(
                f"{name} is an airway's name, and an airway needs a waypoint on each side of it."
            )
        if choices:
            may_be_airway = not is_end and (is_airway_name or bool(self.network.strands("airway", name)))
            refusal = self._airway_refusal(index) if may_be_airway else ""
            is_airport_code = len(name) == 4 and all(each.kind == "airport" for each in choices)
            self._add(Step(choices, refusal=refusal, is_airport_code=is_airport_code))
        elif _AIRWAY.fullmatch(name) and not is_end:
            raise InputError(self._airway_refusal(index))
        else:
            self.unknown.append(name)

    def _airport(self, index: int) -> Place | None:
        found = self.network.gazetteer.locate(self._name(index), prefer="airport")
        return found if found and found.kind == "airport" else None

    def _procedure(self, index: int, name: str) -> bool:
        departure, arrival = (self.network.strands(kind, name) for kind in ("departure", "arrival"))
        is_departure = bool(departure) and (not arrival or index < len(self.items) / 2)
        if not (strands := departure if is_departure else arrival):
            return False
        outward = 1 if is_departure else -1
        # A departure may be filed after its first fix, and so an arrival before its last.
        airport = self._airport(index - outward) or self._airport(0 if is_departure else len(self.items) - 1)
        codes = {*airport.codes, airport.former_id[1:]} - {""} if airport else set()
        served = {code for strand in strands for code in strand.airports}
        if airport and served and not codes & served:
            if self.network.gazetteer.candidates(name, "airport"):
                return False
            role = "a departure from" if is_departure else "an arrival at"
            self._allow_nearby(airport, served, f"{name} is {role} {', '.join(sorted(served))}")
            codes = served
        outer = self._name(index + outward)
        branch = along_procedure(strands, codes, outer)
        points, inner = branch.points, self._name(index - outward)
        if inner in points and index - outward not in (0, len(self.items) - 1):
            points = points[points.index(inner) :]
        if not branch.joins and not self.network.strands("airway", outer):
            self.notes.append(
                f"{name} has no published way to or from {outer}, so that leg is taken as direct."
            )
        if is_departure:
            self._fly(name, points, airport)
            self.via = "" if points else name
        else:
            self._fly(name, points[::-1], airport, joins_first=True)
            self.via = name
        return True

    def _allow_nearby(self, airport: Place, served: set[str], published: str) -> None:
        """The FAA's own preferred routes lend a procedure to the airports around those that it serves."""
        others = (place for code in served for place in self.network.gazetteer.candidates(code, "airport"))
        if all(apart_nm(airport, other) > TERMINAL_AREA_NM for other in others):
            raise InputError(f"{published}, not {airport.charted_id}. Check it, or leave it out.")
        self.notes.append(f"{published}, not {airport.charted_id}, but is followed as filed.")

    def _fly(self, via: str, points: list[str], near: Place | None, joins_first: bool = False) -> None:
        """Add published points. If the first was just filed, it settles which place of that name is meant."""
        for number, (point, place) in enumerate(zip(points, self.network.places(points, near), strict=True)):
            if place is None:
                self.notes.append(f"{point} on {via} is not in the tables, and is passed by.")
                continue
            choices, last = [Waypoint.of(place)], self.steps[-1] if self.steps else None
            if number == 0 and last and last.choices[0].name == point:
                self.steps[-1] = replace(last, choices=choices, published=point)
            else:
                leg = "" if number == 0 and joins_first else via
                self._add(Step(choices, leg, is_filed=False, published=point))

    def _airway(self, index: int, name: str) -> bool:
        strands = self.network.strands("airway", name)
        if not strands or not self.steps or index == len(self.items) - 1:
            return False
        if self.unknown:
            raise self._unknown_error()
        entry = self.steps[-1].published or self._name(index - 1)
        ways = [
            along_airway(strand, start, end)
            for strand in strands
            for start in self._joining(strand, entry)
            for end in self._exits(strand, index)
        ]
        if not (ways := [way for way in ways if len(way) > 1]):
            if any(self._joining(each, end) for each in strands for end in (entry, self._name(index + 1))):
                raise InputError(self._airway_refusal(index))
            return False
        if "fix" not in self.network.gazetteer.kinds:
            raise InputError(f"{name} cannot be followed without the FAA's table of fixes. {_LOAD_TABLES}.")
        way = min(ways, key=self._length_nm)
        if index == 1 and way[0] == entry:  # a route that starts on the airway starts at no airport
            self.steps.clear()
        self._fly(name, way, None, joins_first=True)
        return True

    def _joining(self, strand: Strand, name: str) -> list[str]:
        """The point of an airway that a filed name stands for."""
        if name in strand.points:
            return [name]
        gazetteer = self.network.gazetteer
        if (airport := gazetteer.airport(name)) and airport.local_id in strand.points:
            navaid = gazetteer.locate(airport.local_id, (airport.lat, airport.lon))
            if navaid and apart_nm(airport, navaid) <= OWN_NAVAID_NM:
                return [airport.local_id]
        return []

    def _exits(self, strand: Strand, index: int) -> list[str]:
        """Before another airway, the points that they share from which that one goes on as filed."""
        after, beyond = self._name(index + 1), self._name(index + 2)
        onward = [each for each in self.network.strands("airway", after) if self._joining(each, beyond)]
        shared = [point for each in onward for point in each.points if point in strand.points]
        return self._joining(strand, after) or shared

    def _length_nm(self, points: list[str]) -> float:
        return sum(apart_nm(*leg) for leg in pairwise(filter(None, self.network.places(points))))

    def _airway_refusal(self, index: int) -> str:
        name, ends = self._name(index), (self._name(index - 1), self._name(index + 1))
        if "airway" not in self.network.effective:
            return (
                f"{name} looks like an airway, and no airway tables are loaded. {_LOAD_TABLES}, "
                f"or give the navaids along {name} in its place."
            )
        if not (strands := self.network.strands("airway", name)):
            return f"{name} is not among the FAA's airways. Check it, or give the waypoints along it instead."
        off = [end for end in ends if not any(self._joining(strand, end) for strand in strands)]
        cause = (
            f"does not pass through {' or '.join(off)}"
            if off
            else f"does not run from {ends[0]} to {ends[1]}"
        )
        runs = ", ".join(f"{each.points[0]} to {each.points[-1]}" for each in strands if each.points)
        return f"Airway {name} {cause}: it runs {runs}. Give the points where you join and leave it."

    def _unknown_error(self) -> InputError:
        advice = "Give airports, navaids, fixes, airways, procedures or lat,lon."
        procedures = [name for name in self.unknown if _PROCEDURE.fullmatch(name)]
        if editions := [each for name in procedures for each in self.network.other_editions(name)]:
            advice = f"The FAA's tables have {', '.join(editions)}: file that, or load the current tables."
        elif procedures and not {"departure", "arrival"} <= self.network.effective.keys():
            advice = f"No tables of departures and arrivals are loaded. {_LOAD_TABLES}, or leave them out."
        elif any(map(_FIX.fullmatch, self.unknown)) and "fix" not in self.network.gazetteer.kinds:
            advice = f"No table of fixes is loaded. {_LOAD_TABLES}, or give airports, navaids or lat,lon."
        return InputError(f"Unknown waypoint: {', '.join(self.unknown)}. {advice}")


def _on_radial(station: Place, radial: re.Match[str]) -> Waypoint:
    """Radials are magnetic, by the declination that the station is aligned to."""
    if int(radial["radial"]) > 360:
        raise InputError(f"Waypoint {radial[0]} has a radial beyond 360. The form is SAC050020.")
    variation_deg = station.variation_deg
    if variation_deg is None:
        variation_deg = declination_deg(station.lat, station.lon, datetime.now(UTC).year)
    km = int(radial["nm"]) * KM_PER_NAUTICAL_MILE
    lat, lon = destination(station.lat, station.lon, int(radial["radial"]) + variation_deg, km)
    label = f"{int(radial['nm'])} NM from {station.name} on its {radial['radial']} radial"
    return Waypoint(
        radial[0], label, "fix", round(float(lat), 5), round(float(lon), 5), country=station.country
    )
