"""The same route at other altitudes and times, each flown in full, and the best of them."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from math import ceil, inf

from processing.observations.advisories.records import Advisory
from processing.outlook.flight.crossings import crossings_of
from processing.outlook.flight.exposure import Condition, Exposure, expose
from processing.outlook.flight.ground import Ground
from processing.outlook.flight.profile import FlightProfile, Plan, fly
from processing.outlook.outlook import Outlook

DEPARTURE_OFFSETS_H = range(-2, 7)
# Altitudes are tried every 1,000 ft, and every 2,000 above this.
FINE_STEPS_TO_FT = 18_000
# For all plans together. A long route is sampled more coarsely, and its best plans are then flown again.
MAX_GRID_PLACES = 400_000
# The same with every step of the climbs and descents, which are most of a short flight in a wide corridor.
MAX_GRID_POINTS = 1_200_000
MAX_RECHECKS = 12
# Plans this close in their minutes of ice count as equal, and the smaller change wins.
EQUAL_WITHIN_MIN = 1.0
# An hour's change is as unwelcome as this change of altitude.
FEET_PER_HOUR = 10_000


@dataclass(frozen=True, eq=False)
class Option:
    exposure: Exposure
    advisories: list[Advisory]  # those that it enters

    @property
    def plan(self) -> Plan:
        return self.exposure.profile.plan

    @property
    def is_dangerous(self) -> bool:
        """No aircraft is approved for severe ice, and few for large drops."""
        is_severe = self.exposure.worst == Condition.SEVERE or any(
            each.severity == "severe" for each in self.advisories
        )
        return is_severe or bool(self.exposure.has_large_drops.any())


@dataclass(frozen=True, eq=False)
class PlanGrid:
    altitudes_ft: list[float]
    departures_s: list[float]
    options: dict[Plan, Option]
    best: Option | None  # None unless some plan is known all the way
    lowest_clear_ft: float


def departures_around(departure_s: float, now_s: float) -> list[float]:
    """Nobody can leave before now."""
    return [
        time
        for hours in DEPARTURE_OFFSETS_H
        if (time := departure_s + 3600 * hours) >= min(now_s, departure_s)
    ]


def plan_grid(
    filed: FlightProfile,
    departures_s: list[float],
    outlook: Outlook,
    advisories: Sequence[Advisory],
    known_at_s: float,
) -> PlanGrid:
    def options_over(ground: Ground, plans: Sequence[Plan]) -> dict[Plan, Option]:
        crossings = crossings_of(advisories, ground)
        profiles = fly(ground, filed.aircraft, plans, outlook.atmosphere, known_at_s)
        return {
            each.profile.plan: Option(
                each, [one.advisory for one in crossings if one.entered(each.profile).any()]
            )
            for each in expose(profiles, outlook, known_at_s)
        }

    ground, lowest_ft = filed.ground, float(filed.ground.lowest_clear_ft.max())
    altitudes_ft = _altitudes_ft(filed, lowest_ft)
    plans = [Plan(*each) for each in product(altitudes_ft, departures_s)]
    if not plans:
        return PlanGrid([], departures_s, {}, None, lowest_ft)
    coarse = _ground_for(plans, filed, outlook)
    if coarse is ground:
        options = options_over(ground, plans)
        return PlanGrid(
            altitudes_ft, departures_s, options, _best(list(options.values()), filed.plan), lowest_ft
        )

    options = options_over(coarse, plans)
    checked = options_over(ground, [filed.plan]) if filed.plan in options else {}
    for _ in range(MAX_RECHECKS):
        best = _best(list((options | checked).values()), filed.plan)
        if best is None or best.plan in checked:
            break
        checked |= options_over(ground, [best.plan])
    best = _best(list(checked.values()), filed.plan)
    return PlanGrid(altitudes_ft, departures_s, options | checked, best, lowest_ft)


def _ground_for(plans: Sequence[Plan], filed: FlightProfile, outlook: Outlook) -> Ground:
    """The filed flight's own, or a coarser one if all the plans would take too long over that."""
    ground, corridor = filed.ground, filed.ground.corridor
    max_places = min(len(ground.lat), MAX_GRID_PLACES // len(plans))
    while True:
        if max_places < len(ground.lat):
            ground = Ground.along(corridor.waypoints, corridor.across_nm[-1], outlook, max_places)
        (middling,) = fly(ground, filed.aircraft, [plans[len(plans) // 2]], None, inf)
        if (
            len(plans) * ground.place_count[middling.segments.cell].sum() <= MAX_GRID_POINTS
            or max_places == 1
        ):
            return ground
        max_places //= 2


def _altitudes_ft(filed: FlightProfile, lowest_ft: float) -> list[float]:
    """Those that clear the terrain, lie within the ceiling, and can be reached in so short a flight."""
    aircraft, (start_ft, end_ft) = filed.aircraft, filed.ground.ends_ft
    up, down = 1 / aircraft.climb_fpm, 1 / aircraft.descent_fpm
    reach_ft = max((filed.minutes + start_ft * up + end_ft * down) / (up + down), lowest_ft + 1000)
    steps = range(ceil(lowest_ft / 1000) * 1000, int(min(aircraft.ceiling_ft, reach_ft)) + 1, 1000)
    altitudes = {float(feet) for feet in steps if feet <= FINE_STEPS_TO_FT or feet % 2000}
    if lowest_ft <= filed.plan.altitude_ft <= aircraft.ceiling_ft:
        altitudes.add(filed.plan.altitude_ft)
    return sorted(altitudes)


def _best(options: Sequence[Option], filed: Plan) -> Option | None:
    known = [each for each in options if not each.exposure.minutes_partly_unknown]
    if not (safest := [each for each in known if not each.is_dangerous] or known):
        return None
    minutes = {each: each.exposure.minutes_in_ice for each in safest}
    least = min(minutes.values())

    def cost(option: Option) -> tuple[int, bool, float]:
        hours = abs(option.plan.departure_s - filed.departure_s) / 3600
        change_ft = abs(option.plan.altitude_ft - filed.altitude_ft) + FEET_PER_HOUR * hours
        return option.exposure.worst, bool(option.advisories), change_ft

    return min((each for each in safest if minutes[each] <= least + EQUAL_WITHIN_MIN), key=cost)
