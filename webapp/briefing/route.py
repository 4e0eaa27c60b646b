"""A route briefing: the cross-section, the miles of icing at each altitude, and pilot reports on the way."""

from collections.abc import Sequence
from dataclasses import asdict
from datetime import datetime, timedelta
from math import ceil
from typing import Any

import numpy as np

from processing.core.arrays import Array, Floats
from processing.core.geodesy import KM_PER_NAUTICAL_MILE, distance_km
from processing.navigation.corridor import Corridor, corridor_along
from processing.navigation.waypoints import Waypoint
from processing.outlook.flight.crossings import REPORT_REACH_NM
from processing.products.cloud_properties import Phase
from processing.products.icing_codes import Threat, is_icing, worst_threat
from webapp.briefing.cloud_layers import PHASE_WORDS
from webapp.briefing.feet import base_feet, runs_by_column, threat_bands, top_feet
from webapp.briefing.section import LEVELS_FT, Section, section_through
from webapp.briefing.words import route_warnings
from webapp.rasters.mosaic import Mosaic
from webapp.reports.queries import reports_near_path
from webapp.reports.serializers import ReportSerializer

MAX_SAMPLES = 500
SUMMARY_STEP_FT = 1000
REPORTS_BEFORE_IMAGE = timedelta(minutes=90)
REPORTS_AFTER_IMAGE = timedelta(minutes=60)

MILES_OF_THREAT = {
    "light_low_nm": (Threat.LIGHT_LOW,),
    "light_medium_nm": (Threat.LIGHT_MEDIUM,),
    "light_high_nm": (Threat.LIGHT_HIGH,),
    "moderate_or_greater_nm": (Threat.MODERATE_OR_GREATER,),
    "possible_nm": (Threat.POSSIBLE,),
    "unknown_nm": (Threat.UNKNOWN,),
    "no_data_nm": (Threat.NO_RETRIEVAL, Threat.OUTSIDE),
    "no_icing_nm": (Threat.NO_ICING,),
}


def brief_route(
    mosaic: Mosaic,
    time: datetime,
    waypoints: Sequence[Waypoint],
    corridor_nm: float,
    altitude_ft: float | None,
) -> dict[str, Any]:
    """Pilot reports are those around `time`, which stands even where there is no image."""
    corridor = corridor_along(waypoints, corridor_nm)
    # The chosen altitude is one more level, after the evenly spaced ones.
    section = section_through(
        mosaic, corridor, np.append(LEVELS_FT, [] if altitude_ft is None else altitude_ft)
    )
    rows = _summary(section, np.diff(corridor.edges_nm))
    has_gaps = bool((section.threat < 0).any())
    return {
        "distance_nm": round(float(corridor.edges_nm[-1]), 1),
        "corridor_nm": corridor_nm,
        "step_nm": round(corridor.step_nm, 1),
        "altitude_ft": altitude_ft,
        "warnings": route_warnings(mosaic, has_gaps),
        "waypoints": [
            {**asdict(waypoint), "distance_nm": round(distance_nm, 1)}
            for waypoint, distance_nm in zip(waypoints, corridor.waypoint_nm.tolist(), strict=True)
        ],
        "samples": _samples(section, corridor, altitude_ft is not None),
        "summary": [row for row in rows[1 : len(LEVELS_FT)] if row["altitude_ft"] % SUMMARY_STEP_FT == 0],
        "selected": None if altitude_ft is None else rows[-1],
        "reports": _reports(time, corridor, max(corridor_nm, REPORT_REACH_NM)),
    }


def _summary(section: Section, cell_nm: Floats) -> list[dict[str, Any]]:
    is_terrain = section.is_terrain
    where = {name: np.isin(section.threat, codes) & ~is_terrain for name, codes in MILES_OF_THREAT.items()}
    where |= {"icing_nm": is_icing(section.threat), "terrain_nm": is_terrain}
    miles = {name: np.round(cell_nm @ cells, 1).tolist() for name, cells in where.items()}
    worst = worst_threat(np.where(is_terrain, Threat.NO_ICING.value, section.threat), axis=0)
    # An altitude that is underground all the way is not a clear one.
    worst[is_terrain.all(axis=0)] = Threat.OUTSIDE
    return [
        {"altitude_ft": round(altitude_ft), "worst": int(worst[level])}
        | {name: by_level[level] for name, by_level in miles.items()}
        for level, altitude_ft in enumerate(section.altitudes_ft.tolist())
    ]


def _samples(section: Section, corridor: Corridor, has_altitude: bool) -> list[dict[str, Any]]:
    """Neighbouring cells are joined, keeping the worst of each, until few enough are left to draw."""
    count = len(section.threat)
    joined = ceil(count / MAX_SAMPLES)
    cells = np.minimum(np.arange(0, count, joined)[:, None] + np.arange(joined), count - 1)
    middle = cells[:, joined // 2]
    threat = worst_threat(section.threat[cells], axis=1)
    is_terrain = section.is_terrain[cells].all(axis=1)
    in_the_air = np.where(is_terrain, Threat.NO_ICING.value, threat)[:, : len(LEVELS_FT)]
    at_altitude = np.where(is_terrain, Threat.OUTSIDE.value, threat)[:, -1]
    clouds = runs_by_column(section.cloud_phase[middle, : len(LEVELS_FT)], LEVELS_FT)
    columns = {
        "distance_nm": _rounded(corridor.centres_nm[middle], 2),
        "start_nm": _rounded(corridor.edges_nm[cells[:, 0]], 2),
        "end_nm": _rounded(corridor.edges_nm[cells[:, -1] + 1], 2),
        "lat": _rounded(corridor.lat[middle, corridor.middle], 4),
        "lon": _rounded(corridor.lon[middle, corridor.middle], 4),
        "terrain_ft": map(top_feet, section.terrain_m[cells].max(axis=1).tolist()),
        "freezing_level_ft": map(base_feet, np.fmin.reduce(section.freezing_level_m[cells], axis=1).tolist()),
        "threat": worst_threat(in_the_air, axis=1).tolist(),
        "threat_at_altitude": at_altitude.tolist() if has_altitude else [None] * len(cells),
        "clouds": (
            [
                {"base_ft": base, "top_ft": top, "phase": PHASE_WORDS[Phase(phase)]}
                for base, top, phase in runs
            ]
            for runs in clouds
        ),
        "bands": map(threat_bands, runs_by_column(in_the_air, LEVELS_FT)),
    }
    return [dict(zip(columns, sample, strict=True)) for sample in zip(*columns.values(), strict=True)]


def _rounded(values: Array, digits: int) -> list[float]:
    return list(np.round(values, digits).tolist())


def _reports(time: datetime, corridor: Corridor, reach_nm: float) -> list[dict[str, Any]]:
    lat, lon = corridor.lat[:, corridor.middle], corridor.lon[:, corridor.middle]
    start, end = time - REPORTS_BEFORE_IMAGE, time + REPORTS_AFTER_IMAGE
    nearby = reports_near_path(lat, lon, reach_nm * KM_PER_NAUTICAL_MILE, start, end)
    reports = []
    for report in ReportSerializer(nearby, many=True).data:
        offsets_nm = distance_km(report["lat"], report["lon"], lat, lon) / KM_PER_NAUTICAL_MILE
        abeam = offsets_nm.argmin()
        place = {"distance_nm": corridor.centres_nm[abeam], "offset_nm": offsets_nm[abeam]}
        reports.append({**report, **{name: round(float(value), 1) for name, value in place.items()}})
    return sorted(reports, key=lambda report: report["distance_nm"])
