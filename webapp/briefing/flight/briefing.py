"""A flight's briefing, as plain values. `FlightSerializer` describes them."""

from dataclasses import asdict, dataclass, replace
from datetime import datetime, timedelta
from typing import Any

import numpy as np
from django.conf import settings

from processing.errors import InputError
from processing.navigation.corridor import DEFAULT_CORRIDOR_NM, check_length
from processing.navigation.filed_route import FiledRoute
from processing.navigation.waypoints import apart_nm
from processing.outlook.answers import source_names
from processing.outlook.flight.aircraft import Aircraft
from processing.outlook.flight.curtain import Curtain
from processing.outlook.flight.exposure import Condition, Exposure, expose, is_ice
from processing.outlook.flight.ground import Ground
from processing.outlook.flight.profile import FlightPhase, FlightProfile, Plan, fly
from processing.outlook.flight.verdict import Cautions, verdict_of, where_on
from processing.outlook.flight.way_out import way_out
from webapp.advisories.queries import AdvisoryCoverage, FeedStatus
from webapp.briefing.flight.plans import better_plans
from webapp.briefing.flight.section import cross_section, section_warnings
from webapp.briefing.flight.statements import advisories_along, end_of_flight, reports_along
from webapp.briefing.flight.values import chance, hundreds, hundreds_up, moment, stamp, tenths, word
from webapp.briefing.flight.weather import FlightWeather

MAX_HOURS = 48
# The weather is first found for this multiple of the time in still air, and again if the wind needs more.
HEADWIND_ALLOWANCE = 1.4
TERRAIN_NOTE = "The terrain is smoothed over 10 km and has no obstacles: it is not for terrain clearance."


@dataclass(frozen=True)
class Flight:
    route: FiledRoute
    aircraft: Aircraft
    altitude_ft: float
    departure: datetime
    corridor_nm: float = DEFAULT_CORRIDOR_NM

    @property
    def latest_arrival(self) -> datetime:
        """In all but a fierce headwind."""
        waypoints = self.route.waypoints
        length_nm = sum(map(apart_nm, waypoints, waypoints[1:]))
        check_length(length_nm)
        hours = length_nm / self.aircraft.speed_kt
        if hours > MAX_HOURS:
            raise InputError(f"The flight takes {hours:,.0f} hours at that speed; the limit is {MAX_HOURS}.")
        return self.departure + timedelta(hours=HEADWIND_ALLOWANCE * hours)


def brief_flight(
    flight: Flight,
    weather: FlightWeather | None = None,
    *,
    after: datetime | None = None,
    section: bool = False,
    plans: bool = False,
    pinned_inputs: str = "",
) -> dict[str, Any]:
    """Many flights are briefed fastest from one `weather` that spans them all.

    With `after`, only what is left of the flight by then is briefed, as if it had kept to its plan.
    The ways out come with the `section`. `pinned_inputs` is the digest that an earlier briefing gave.
    """
    profile, weather = _flown(flight, weather or FlightWeather(flight.departure, flight.latest_arrival))
    if after:
        profile = replace(profile, from_s=after.timestamp())
    (exposure,) = expose([profile], weather.outlook, weather.known_at_s)
    reports, advisories = reports_along(profile, weather), advisories_along(exposure, weather)
    has_left = bool(after and after > flight.departure)
    ends = [end_of_flight(exposure, weather, is_arrival) for is_arrival in (False, True)[has_left:]]
    inputs = weather.digest(
        [(each["raw"], each["lat"], each["lon"]) for each in reports],
        [(each["text"], each["start"], each["end"]) for each in advisories],
        [each["metar"] for each in ends],
        [(each.lat, each.lon) for each in flight.route.waypoints],
    )
    are_gone = bool(pinned_inputs) and pinned_inputs != inputs
    gaps = weather.advisory_gaps(*map(moment, profile.segments.time_s[[0, -1]]))
    verdict, summary = verdict_of(exposure, _cautions(reports, advisories, gaps, ends, are_gone))
    curtain = Curtain.of(profile, weather.outlook, weather.known_at_s) if section else None
    return {
        "verdict": verdict,
        "summary": summary,
        "warnings": _warnings(flight, profile, weather, are_gone)
        + section_warnings(curtain, weather)
        + [each.notice for each in gaps],
        **_course(flight, profile),
        **_ice(exposure),
        "stretches": [_stretch(exposure, stretch, curtain) for stretch in exposure.stretches()],
        "profile": _legs(exposure),
        "ends": ends,
        "reports": reports,
        "advisories": advisories,
        "section": curtain and cross_section(curtain, weather),
        "plans": better_plans(profile, weather) if plans else None,
        "inputs": inputs,
        "inputs_are_gone": are_gone,
    }


def _flown(flight: Flight, weather: FlightWeather) -> tuple[FlightProfile, FlightWeather]:
    ground = Ground.along(flight.route.waypoints, flight.corridor_nm, weather.outlook)
    plan = Plan(flight.altitude_ft, flight.departure.timestamp())
    while True:
        (profile,) = fly(ground, flight.aircraft, [plan], weather.outlook.atmosphere, weather.known_at_s)
        arrival = flight.departure + timedelta(minutes=profile.minutes)
        if weather.start <= flight.departure and arrival <= weather.end:
            return profile, weather
        end = flight.departure + HEADWIND_ALLOWANCE * (arrival - flight.departure)
        weather = FlightWeather(flight.departure, end, weather.known_at)


def _cautions(
    reports: list[dict[str, Any]],
    advisories: list[dict[str, Any]],
    gaps: list[AdvisoryCoverage],
    ends: list[dict[str, Any]],
    are_gone: bool,
) -> Cautions:
    on_path = [each for each in reports if each["severity_on_path"]]
    entered = [each for each in advisories if each["minutes_inside"]]
    return Cautions(
        reported=[(Condition[each["severity_on_path"].upper()], each["distance_nm"]) for each in on_path],
        advisories=[
            f"{'SIGMET' if 'sigmet' in each['kind'] else 'AIRMET'} for {each['severity']} icing"
            for each in entered
        ],
        freezing_precipitation=[
            f"{end['freezing_precipitation']} at {end['name']}"
            for end in ends
            if end["freezing_precipitation"] in ("reported", "possible")
        ],
        other_reports=sum(each["found_ice"] for each in reports) - len(on_path),
        other_advisories=len(advisories) - len(entered),
        inputs_are_gone=are_gone,
        # An archive seldom holds advisories, so there the warning is enough.
        advisories_are_unknown=bool(settings.LIVE and settings.AWC_URL)
        and any(each.status is not FeedStatus.NOT_ISSUED for each in gaps),
    )


def _course(flight: Flight, profile: FlightProfile) -> dict[str, Any]:
    corridor = profile.ground.corridor
    minutes = profile.minutes_at(corridor.waypoint_nm)
    passing = zip(
        corridor.waypoints,
        corridor.waypoint_nm,
        profile.time_s(minutes),
        profile.altitude_at(minutes),
        strict=True,
    )
    still_air_min = 60 * profile.ground.distance_nm / flight.aircraft.speed_kt
    return {
        "understood": flight.route.understood,
        "aircraft": asdict(flight.aircraft),
        "altitude_ft": flight.altitude_ft,
        "speed_kt": flight.aircraft.speed_kt,
        "corridor_nm": flight.corridor_nm,
        "departure": stamp(profile.plan.departure_s),
        "arrival": stamp(profile.plan.departure_s + 60 * profile.minutes),
        "distance_nm": tenths(profile.ground.distance_nm),
        "minutes": tenths(profile.minutes),
        "tailwind_kt": round(flight.aircraft.speed_kt * (still_air_min / profile.minutes - 1))
        if profile.wind_share
        else None,
        "lowest_clear_ft": hundreds_up(profile.ground.lowest_clear_ft.max()),
        "terrain_note": TERRAIN_NOTE,
        "waypoints": [
            asdict(waypoint)
            | {"distance_nm": tenths(nm), "time": stamp(time_s), "altitude_ft": hundreds(feet)}
            for waypoint, nm, time_s, feet in passing
        ],
    }


def _ice(exposure: Exposure) -> dict[str, Any]:
    has_ice = is_ice(exposure.condition)
    return {
        "minutes_in_ice": exposure.minutes_in_ice,
        "minutes_in_ice_by_phase": {
            each.name.lower(): exposure.minutes_in_ice_during(each) for each in FlightPhase
        },
        "minutes_unknown": exposure.minutes_unknown,
        "minutes_unknown_beside_ice": exposure.minutes_where(exposure.has_unknown & has_ice),
        "minutes_ungraded": exposure.minutes_where(exposure.has_ungraded),
        "minutes_in_large_drops": exposure.minutes_where(exposure.has_large_drops),
        "large_drops": chance(np.fmax.reduce(exposure.large_drops[has_ice])) if has_ice.any() else None,
        "worst": _worst(exposure) if has_ice.any() else None,
        "sources": source_names(exposure.sources),
    }


def _worst(exposure: Exposure) -> dict[str, Any]:
    ground, segments, worst = exposure.profile.ground, exposure.profile.segments, exposure.worst_segment()
    cell = segments.cell[worst : worst + 1]
    (lat,), (lon,), (distance_nm,) = *ground.centre(cell), ground.corridor.centres_nm[cell]
    return {
        "severity": word(exposure.worst),
        "chance": chance(exposure.chance[worst]),
        "where": where_on(ground.corridor, distance_nm),
        "distance_nm": tenths(distance_nm),
        "lat": round(float(lat), 4),
        "lon": round(float(lon), 4),
        "altitude_ft": hundreds(segments.altitude_ft[worst]),
        "time": stamp(segments.time_s[worst]),
    }


def _piece(profile: FlightProfile, piece: slice) -> dict[str, Any]:
    minutes = np.array([profile.segments.start_min[piece.start], profile.segments.end_min[piece.stop - 1]])
    nm, feet, time_s = profile.distance_at(minutes), profile.altitude_at(minutes), profile.time_s(minutes)
    values = {"start_nm": round(float(nm[0]), 2), "end_nm": round(float(nm[1]), 2)}
    return values | {
        "start_ft": round(feet[0]),
        "end_ft": round(feet[1]),
        "start": stamp(time_s[0]),
        "end": stamp(time_s[1]),
    }


def _legs(exposure: Exposure) -> list[dict[str, Any]]:
    phase, condition = exposure.profile.segments.phase, exposure.condition
    starts = np.flatnonzero(
        (np.diff(phase, prepend=-1) != 0) | (np.diff(condition, prepend=-1) != 0)
    ).tolist()
    return [
        _piece(exposure.profile, slice(start, stop))
        | {"phase": FlightPhase(phase[start]).name.lower(), "condition": word(condition[start])}
        for start, stop in zip(starts, [*starts[1:], len(phase)], strict=True)
    ]


def _stretch(exposure: Exposure, stretch: slice, curtain: Curtain | None) -> dict[str, Any]:
    piece, inside = _piece(exposure.profile, stretch), np.zeros(len(exposure.condition), bool)
    inside[stretch] = True
    escapes = curtain and way_out(curtain, stretch)
    return piece | {
        "where": where_on(exposure.profile.ground.corridor, piece["start_nm"]),
        "minutes_in_ice": exposure.minutes_where(inside & is_ice(exposure.condition)),
        "severity": word(exposure.condition[stretch].max()),
        "has_ungraded": bool(exposure.has_ungraded[stretch].any()),
        "has_large_drops": bool(exposure.has_large_drops[stretch].any()),
        "way_out": escapes and asdict(escapes) | {"words": escapes.words},
    }


def _warnings(flight: Flight, profile: FlightProfile, weather: FlightWeather, are_gone: bool) -> list[str]:
    ground, segments, aircraft = profile.ground, profile.segments, flight.aircraft
    warnings = []
    if are_gone:
        warnings.append(
            "The inputs of this pinned briefing are gone or have changed, so this is not what was shown then."
        )
    elif weather.known_at and not weather.outlook.sources:
        warnings.append("Nothing that was known by then is kept for this flight: any such inputs are gone.")
    short_ft = (ground.lowest_clear_ft[segments.cell] - segments.altitude_ft) * (
        segments.phase == FlightPhase.CRUISE.value
    )
    if short_ft.max() > 0:
        cell = segments.cell[short_ft.argmax()]
        where = where_on(ground.corridor, ground.corridor.centres_nm[cell])
        warnings.append(
            f"{flight.altitude_ft:,.0f} ft may not clear the terrain {where}: "
            f"with our margin that takes {hundreds_up(ground.lowest_clear_ft[cell]):,} ft."
        )
    if flight.altitude_ft > aircraft.ceiling_ft:
        warnings.append(
            f"{flight.altitude_ft:,.0f} ft is above the ceiling of {aircraft.ceiling_ft:,.0f} ft."
        )
    if not profile.levels_off:
        peak_ft = hundreds(segments.altitude_ft.max())
        warnings.append(f"The flight is too short to reach its cruise, and is briefed up to {peak_ft:,} ft.")
    if (region := weather.outlook.region) and not region.holds(ground.lat, ground.lon).all():
        warnings.append(
            "The route or its corridor leaves the region that this server covers. Outside it the icing is "
            "not known, and pilot and airport reports may be missing."
        )
    if profile.wind_share < 1:
        extent = "part of the route" if profile.wind_share else "this flight"
        warnings.append(f"No model gives the wind for {extent}, so still air is assumed.")
    if weather.now - moment(profile.plan.departure_s + 60 * profile.minutes) > timedelta(0):
        warnings.append("This flight lies in the past: it is not a briefing for today's weather.")
    return warnings + flight.route.notes
