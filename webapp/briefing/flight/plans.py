"""The grid of other altitudes and departures, as the API gives it."""

from datetime import timedelta
from typing import Any

from processing.outlook.flight.better_plan import Option, PlanGrid, departures_around, plan_grid
from processing.outlook.flight.profile import FlightProfile, Plan
from webapp.briefing.flight.values import hundreds_up, moment, stamp, tenths, word
from webapp.briefing.flight.weather import FlightWeather
from webapp.outlook.finding import present

# For the plans that meet a stronger headwind.
SLOWEST_SHARE = 1.5


def better_plans(filed: FlightProfile, weather: FlightWeather) -> dict[str, Any]:
    earliest = min(weather.now, weather.known_at or present())
    departures_s = departures_around(filed.plan.departure_s, earliest.timestamp())
    end = moment(departures_s[-1]) + timedelta(minutes=SLOWEST_SHARE * filed.minutes)
    wider = FlightWeather(moment(departures_s[0]), end, weather.known_at)
    grid = plan_grid(filed, departures_s, wider.outlook, wider.advisories, wider.known_at_s)
    return {
        "altitudes_ft": [round(feet) for feet in grid.altitudes_ft],
        "departures": list(map(stamp, departures_s)),
        "cells": [
            [_cell(grid.options[Plan(feet, time_s)], filed.plan) for time_s in departures_s]
            for feet in grid.altitudes_ft
        ],
        "best": grid.best and _cell(grid.best, filed.plan),
        "words": _words(grid, filed.plan),
    }


def _cell(option: Option, filed: Plan) -> dict[str, Any]:
    exposure = option.exposure
    return {
        "altitude_ft": round(option.plan.altitude_ft),
        "departure": stamp(option.plan.departure_s),
        "minutes": tenths(exposure.profile.minutes),
        "minutes_in_ice": exposure.minutes_in_ice,
        "minutes_unknown": exposure.minutes_partly_unknown,
        "condition": word(exposure.worst),
        "has_large_drops": bool(exposure.has_large_drops.any()),
        "in_advisory": bool(option.advisories),
        "is_filed": option.plan == filed,
    }


def _words(grid: PlanGrid, filed: Plan) -> str:
    if not grid.options:
        lowest_ft = hundreds_up(grid.lowest_clear_ft)
        return f"No altitude within the ceiling clears the terrain, which takes {lowest_ft:,} ft."
    if grid.best is None:
        return "No plan is known all the way, so none can be called best."
    plan, minutes = grid.best.plan, grid.best.exposure.minutes_in_ice
    ice = f"{max(minutes, 1):.0f} min in ice" if minutes else "no minutes in ice"
    if minutes and not grid.best.is_dangerous:
        worst = word(grid.best.exposure.worst)
        if grid.best.exposure.hides_ungraded:
            ice += f", {worst} or of unknown severity"
        else:
            ice += " of unknown severity" if worst == "ungraded" else f", at worst {worst}"
    if grid.best.is_dangerous:
        ice += ", though it risks severe ice or large drops"
    elif grid.best.advisories:
        ice += ", though it enters an advisory"
    what = (
        "your own"
        if plan == filed
        else f"{plan.altitude_ft:,.0f} ft, leaving at {moment(plan.departure_s):%H:%M}Z"
    )
    return f"The best plan that is known all the way is {what}, with {ice}."
