"""The pilot reports, advisories and airport reports along a flight."""

from datetime import timedelta
from typing import Any

import numpy as np

from processing.core.arrays import Booleans
from processing.core.geodesy import KM_PER_NAUTICAL_MILE, distance_km
from processing.navigation.waypoints import Waypoint
from processing.observations.reports.types import IcingLayer
from processing.outlook.flight.crossings import REPORT_REACH_NM, Abeam, crossings_of, pass_report
from processing.outlook.flight.exposure import Exposure
from processing.outlook.flight.profile import FlightProfile
from processing.outlook.flight.verdict import reported_condition
from processing.outlook.sources.pirep import layer_bounds_ft
from processing.textfiles import format_time
from webapp.advisories.serializers import AdvisorySerializer
from webapp.briefing.flight.values import moment, tenths, word
from webapp.briefing.flight.weather import REPORTS_BEFORE, FlightWeather
from webapp.metars.models import Metar
from webapp.reports.models import Observation

STATION_REACH_NM = 25.0
# Large drops this near the ground at an end are freezing rain or drizzle there.
NEAR_GROUND_FT = 1000.0
# A station's report stands for a later time of arrival this long.
METAR_HOLDS = timedelta(hours=2)
_EVERY_NTH_CELL = 10


def reports_along(profile: FlightProfile, weather: FlightWeather) -> list[dict[str, Any]]:
    corridor, departure = profile.ground.corridor, moment(profile.plan.departure_s)
    reach_nm = max(float(corridor.across_nm[-1]), REPORT_REACH_NM)
    period = departure - REPORTS_BEFORE, moment(profile.plan.departure_s + 60 * profile.minutes)
    rows = [row for row in weather.reports if period[0] <= row.listed_time <= period[1]]
    if not rows:
        return []
    lat, lon = np.array([(row.lat, row.lon) for row in rows]).T[:, :, None]
    rough_km = distance_km(lat, lon, *profile.ground.centre(slice(None, None, _EVERY_NTH_CELL))).min(axis=1)
    is_near = rough_km / KM_PER_NAUTICAL_MILE <= reach_nm + _EVERY_NTH_CELL * corridor.step_nm
    found = []
    for row in (row for row, near in zip(rows, is_near, strict=True) if near):
        if abeam := pass_report(row.to_report(), profile, reach_nm):
            age_minutes = (min(weather.now, departure) - row.listed_time) / timedelta(minutes=1)
            found.append(_report(row, abeam) | {"age_minutes": round(age_minutes)})
    return sorted(found, key=lambda report: report["distance_nm"])


def _report(row: Observation, abeam: Abeam) -> dict[str, Any]:
    layers = []
    for fields in row.icing:
        layer = IcingLayer(**fields)
        bounds = layer_bounds_ft(layer, row.altitude_ft)
        base_ft, top_ft = (max(round(bounds[0]), 0), round(bounds[1])) if bounds else (None, None)
        severity = "none" if layer.intensity == "NEG" else word(reported_condition([layer]))
        layers.append(fields | {"severity": severity, "base_ft": base_ft, "top_ft": top_ft})
    plain = (
        "id",
        "raw",
        "lat",
        "lon",
        "altitude_ft",
        "urgent",
        "aircraft",
        "intensity",
        "found_ice",
        "icing",
    )
    return {name: getattr(row, name) for name in plain} | {
        "time": format_time(row.listed_time),
        "layers": layers,
        "distance_nm": tenths(abeam.distance_nm),
        "offset_nm": tenths(abeam.offset_nm),
        "age_when_passed_minutes": round((abeam.time_s - row.listed_time.timestamp()) / 60),
        "severity_on_path": word(reported_condition(abeam.ice_on_path)) if abeam.ice_on_path else None,
    }


def advisories_along(exposure: Exposure, weather: FlightWeather) -> list[dict[str, Any]]:
    profile = exposure.profile
    return [
        {
            **AdvisorySerializer(crossing.advisory).data,
            "spans": _spans(profile, passed),
            "minutes_inside": exposure.minutes_where(crossing.entered(profile)),
        }
        for crossing in crossings_of(weather.advisories, profile.ground)
        if (passed := crossing.passed(profile)).any()
    ]


def _spans(profile: FlightProfile, where: Booleans) -> list[dict[str, float]]:
    edges_nm = profile.distance_at(np.append(profile.segments.start_min, profile.minutes))
    bounds = edges_nm[np.flatnonzero(np.diff(where, prepend=False, append=False))].reshape(-1, 2)
    return [{"start_nm": tenths(start), "end_nm": tenths(end)} for start, end in bounds]


def end_of_flight(exposure: Exposure, weather: FlightWeather, is_arrival: bool) -> dict[str, Any]:
    """Freezing precipitation there: from the stations around it, else from the outlook's lowest air."""
    profile, segments = exposure.profile, exposure.profile.segments
    place = profile.ground.corridor.waypoints[-1 if is_arrival else 0]
    time = moment(profile.plan.departure_s + 60 * profile.minutes * is_arrival)
    rows = Metar.objects.filter(
        time__range=(moment(profile.plan.departure_s) - REPORTS_BEFORE, time),
        station__in=_stations(place, weather),
    )
    rows = rows.filter(known_at__lte=weather.known_at) if weather.known_at else rows
    newest = {row.station: row for row in rows.order_by("time", "correction", "known_at", "pk")}
    freezing = [row for row in newest.values() if row.freezing_precipitation or row.large_drops]
    own = newest.get(_own_station(place))
    shown = min(freezing, key=lambda row: _apart_nm(place, row.lat, row.lon), default=own)

    is_this_end = (
        (segments.start_min >= profile.cruise_min[1])
        if is_arrival
        else (segments.end_min <= profile.cruise_min[0])
    )
    is_low = is_this_end & (segments.altitude_ft <= profile.ground.ends_ft[is_arrival] + NEAR_GROUND_FT)
    if freezing:
        status = "reported"
    elif (is_low & exposure.has_large_drops).any():
        status = "possible"
    else:
        status = "not_reported" if shown and time - shown.time <= METAR_HOLDS else "unknown"
    return {
        "name": place.name,
        "time": format_time(time),
        "freezing_precipitation": status,
        "metar": shown and {"station": shown.station, "time": format_time(shown.time), "raw": shown.raw},
    }


def _own_station(place: Waypoint) -> str:
    """A METAR's station has four characters, so O69 reports as KO69."""
    return f"K{place.name}" if place.kind == "airport" and len(place.name) == 3 else place.name


def _stations(place: Waypoint, weather: FlightWeather) -> set[str]:
    near = (name for name, *at in weather.freezing_stations if _apart_nm(place, *at) <= STATION_REACH_NM)
    return {_own_station(place), *near} if place.kind == "airport" else set(near)


def _apart_nm(place: Waypoint, lat: float, lon: float) -> float:
    return float(distance_km(place.lat, place.lon, lat, lon)) / KM_PER_NAUTICAL_MILE
