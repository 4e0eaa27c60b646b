"""From what a user asks, on the web or the command line, to the whole briefing."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from processing.errors import InputError
from processing.icing.altitude import MAX_ALTITUDE_FT
from processing.navigation.corridor import DEFAULT_CORRIDOR_NM
from processing.navigation.filed_route import read_route
from processing.outlook.flight.aircraft import PRESETS, preset_for
from webapp.briefing.flight.briefing import Flight, brief_flight
from webapp.briefing.flight.serializers import LIMITS
from webapp.briefing.flight.weather import FlightWeather
from webapp.navigation.routes import network, table_age
from webapp.outlook.finding import present

UNUSUAL_SPEED_SHARE = 0.3


def flight_of(query: Mapping[str, Any]) -> Flight:
    """`FlightQuery` has checked `query`. What it lacks comes from the route, or a preset."""
    route = read_route(query["path"], network())
    overrides = {name: query[name] for name in LIMITS if query.get(name) is not None}
    altitude_ft = route.altitude_ft if query.get("altitude_ft") is None else query["altitude_ft"]
    if altitude_ft is None:
        raise InputError("altitude_ft: give the cruise altitude, in feet.")
    if route.speed_kt is not None:
        overrides.setdefault("speed_kt", route.speed_kt)
    slowest, fastest = LIMITS["speed_kt"]
    if altitude_ft > MAX_ALTITUDE_FT or not slowest <= overrides.get("speed_kt", slowest) <= fastest:
        raise InputError(
            f"The route's speed and level must be from {slowest} to {fastest} kt, "
            f"and up to {MAX_ALTITUDE_FT:,.0f} ft."
        )
    preset = PRESETS.get(query.get("aircraft") or "") or preset_for(altitude_ft, overrides.get("speed_kt"))
    departure = query.get("departure") or query.get("known_at") or present()
    corridor_nm = query.get("corridor_nm", DEFAULT_CORRIDOR_NM)
    return Flight(
        route, replace(preset, **overrides), altitude_ft, departure.replace(microsecond=0), corridor_nm
    )


def _clashes(flight: Flight, query: Mapping[str, Any]) -> list[str]:
    """A pasted route's speed and level meet what is left in a form from another flight."""
    route, clashes = flight.route, []
    if route.altitude_ft not in (None, flight.altitude_ft):
        clashes.append(
            f"The route says {route.altitude_ft:,.0f} ft, but {flight.altitude_ft:,.0f} ft is briefed."
        )
    if route.speed_kt and query.get("aircraft") and query.get("speed_kt") is None:
        usual_kt = PRESETS[query["aircraft"]].speed_kt
        if abs(route.speed_kt / usual_kt - 1) > UNUSUAL_SPEED_SHARE:
            clashes.append(
                f"The route's {route.speed_kt:.0f} kt is used; this aircraft flies {usual_kt:.0f} kt."
            )
    return clashes


def answer(query: Mapping[str, Any]) -> dict[str, Any]:
    flight, known_at = flight_of(query), query.get("known_at")
    weather = FlightWeather(flight.departure, flight.latest_arrival, known_at)
    pinned_at = weather.pin()  # first, so that nothing which comes meanwhile is claimed as known
    briefing = brief_flight(
        flight, weather, section=query["section"], plans=query["plans"], pinned_inputs=query.get("inputs", "")
    )
    briefing["warnings"] += _clashes(flight, query)
    pin = {
        "path": query["path"],
        "altitude_ft": flight.altitude_ft,
        "departure": briefing["departure"],
        "aircraft": flight.aircraft.name,
        **{name: getattr(flight.aircraft, name) for name in LIMITS},
        "corridor_nm": flight.corridor_nm,
        "known_at": pinned_at.isoformat().replace("+00:00", "Z"),
        # A link that has lost its inputs must go on saying so when it is pinned again.
        "inputs": query.get("inputs") or briefing["inputs"],
    }
    return briefing | {"tables": table_age(), "known_at": known_at and pin["known_at"], "pin": pin}
