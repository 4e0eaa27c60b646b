"""A flight's verdict, as a code and as one sentence."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from processing.navigation.corridor import Corridor
from processing.observations.reports.types import IcingLayer
from processing.outlook.flight.exposure import Condition, Exposure, is_ice
from processing.outlook.flight.profile import FlightPhase

FlightVerdict = Literal["icing", "no_icing_expected", "incomplete"]

NEAR_WAYPOINT_NM = 5.0
# A range counts as its worse end.
_REPORTED = {
    "TRC": Condition.TRACE,
    "LGT": Condition.LIGHT,
    "MOD": Condition.MODERATE,
    "SEV": Condition.SEVERE,
}
_PHASE_WORDS = {
    FlightPhase.CLIMB: "in the climb",
    FlightPhase.CRUISE: "in cruise",
    FlightPhase.DESCENT: "in the descent",
}


@dataclass(frozen=True)
class Cautions:
    """What the verdict must heed besides the outlook."""

    reported: list[tuple[Condition, float]] = field(default_factory=list)  # with the miles along the route
    advisories: list[str] = field(default_factory=list)  # the kinds that the flight enters
    freezing_precipitation: list[str] = field(default_factory=list)  # such as "reported at KRNO"
    # Near the route, but not at the flight's own altitudes or times.
    other_reports: int = 0
    other_advisories: int = 0
    inputs_are_gone: bool = False
    advisories_are_unknown: bool = False  # their feed has failed


def reported_condition(layers: Sequence[IcingLayer]) -> Condition:
    return max(_REPORTED.get((layer.intensity or "")[-3:], Condition.UNGRADED) for layer in layers)


def where_on(corridor: Corridor, distance_nm: float) -> str:
    """By the nearest waypoint that has a name, if any has."""
    is_named = np.array(["," not in each.name for each in corridor.waypoints])
    if not is_named.any():
        return f"{distance_nm:.0f} NM along the route"
    nearest = int(np.where(is_named, np.abs(corridor.waypoint_nm - distance_nm), np.inf).argmin())
    past_nm, name = distance_nm - corridor.waypoint_nm[nearest], corridor.waypoints[nearest].name
    if abs(past_nm) <= NEAR_WAYPOINT_NM:
        return f"near {name}"
    return f"{abs(past_nm):.0f} NM {'past' if past_nm > 0 else 'before'} {name}"


def verdict_of(exposure: Exposure, cautions: Cautions) -> tuple[FlightVerdict, str]:
    """Only a flight that is known to be clear, with nothing reported or advised near it, reads "no icing"."""
    ice = _ice_clauses(exposure, cautions)
    gaps = _gap_clauses(exposure)
    gaps += ["advisories are missing or out of date"] * cautions.advisories_are_unknown
    gone = ["the inputs of this pinned briefing are gone or have changed"] * cautions.inputs_are_gone
    others = [
        f"{count} {one if count == 1 else many}"
        for count, one, many in (
            (cautions.other_reports, "report of ice", "reports of ice"),
            (cautions.other_advisories, "advisory", "advisories"),
        )
        if count
    ]
    aside = f"note {' and '.join(others)} along the route at other altitudes or times"
    if ice:
        return "icing", _sentence(gone + ice + gaps)
    if gaps or gone:
        return "incomplete", _sentence(gone + gaps + [aside] * bool(others))
    if others:
        return "no_icing_expected", _sentence([f"your own altitudes look clear, but {aside}"])
    return "no_icing_expected", "No icing is expected on this flight."


def _gap_clauses(exposure: Exposure) -> list[str]:
    if (exposure.condition == Condition.UNKNOWN.value).all():
        return ["icing is unknown for the whole flight"]
    beside = exposure.minutes_where(exposure.has_unknown & is_ice(exposure.condition))
    if not exposure.minutes_unknown:
        return [f"icing is unknown beside the ice for {_minutes(beside)}"] * bool(beside)
    part = f" ({_minutes(beside)} of it beside the ice)" * bool(beside)
    return [f"icing is unknown for {_minutes(exposure.minutes_partly_unknown)}{part}"]


def _ice_clauses(exposure: Exposure, cautions: Cautions) -> list[str]:
    corridor, clauses = exposure.profile.ground.corridor, []
    if exposure.minutes_in_ice:
        clauses.append(_outlook_clause(exposure))
    if exposure.worst > Condition.UNGRADED and exposure.has_ungraded.any():
        ungraded = _minutes(exposure.minutes_where(exposure.has_ungraded))
        clauses.append(f"for {ungraded} there is ice of unknown severity, which may be severe")
    if cautions.reported:
        worst, distance_nm = max(cautions.reported, key=lambda each: each[0])
        count = len(cautions.reported)
        who = "a pilot reported" if count == 1 else f"{count} pilots reported ice, the worst of it"
        clause = f"{who} {_ice_words(worst)} {where_on(corridor, distance_nm)}"
        clauses.insert(0 if worst > exposure.worst else len(clauses), clause)
    clauses += [f"freezing precipitation is {where}" for where in cautions.freezing_precipitation]
    if cautions.advisories:
        clauses.append(f"the flight enters an advisory ({', '.join(dict.fromkeys(cautions.advisories))})")
    return clauses


def _outlook_clause(exposure: Exposure) -> str:
    segments, corridor = exposure.profile.segments, exposure.profile.ground.corridor
    worst = exposure.worst_segment()
    where = where_on(corridor, float(corridor.centres_nm[segments.cell[worst]]))
    phases = [
        (minutes, words)
        for phase, words in _PHASE_WORDS.items()
        if (minutes := exposure.minutes_in_ice_during(phase))
    ]
    split = ", ".join(f"{_minutes(minutes).removesuffix(' min')} {words}" for minutes, words in phases)
    is_uniform = bool((exposure.condition[is_ice(exposure.condition)] == exposure.worst).all())
    is_bound = not (is_uniform or exposure.hides_ungraded or exposure.worst == Condition.UNGRADED)
    return (
        f"{'at worst ' * is_bound}{_ice_words(exposure.worst)} {where} "
        f"at {round(segments.altitude_ft[worst], -2):,.0f} ft, "
        f"with {'large drops possible and ' * bool(exposure.has_large_drops.any())}"
        f"{_minutes(exposure.minutes_in_ice)} in ice ({split if len(phases) > 1 else 'all ' + phases[0][1]})"
    )


def _ice_words(condition: Condition) -> str:
    return (
        "icing of unknown severity" if condition == Condition.UNGRADED else f"{condition.name.lower()} icing"
    )


def _minutes(minutes: float) -> str:
    return "under 1 min" if minutes < 1 else f"{minutes:.0f} min"


def _sentence(clauses: Sequence[str]) -> str:
    text = "; ".join(clauses)
    return f"{text[0].upper()}{text[1:]}."
