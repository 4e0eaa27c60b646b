"""Where a flight meets what others have said: advisories, and pilots' reports."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from processing.core.arrays import Booleans, Floats
from processing.core.geodesy import KM_PER_NAUTICAL_MILE, distance_km
from processing.observations.advisories.records import Advisory
from processing.observations.reports.types import IcingLayer, Report
from processing.outlook.flight.ground import Ground
from processing.outlook.flight.profile import FlightProfile
from processing.outlook.sources.pirep import EARLY_S, layer_bounds_ft

# Reports are few, so they are gathered from well beyond a narrow corridor.
REPORT_REACH_NM = 25.0
# A report of ice is on the flight's path if the aircraft passes this near its layer, this soon after it.
REPORT_MARGIN_FT, REPORT_HOLDS_S = 2000.0, 3 * 3600.0


@dataclass(frozen=True, eq=False)
class Crossing:
    """The cells of a corridor that an advisory touches."""

    advisory: Advisory
    cells: Booleans

    def passed(self, profile: FlightProfile) -> Booleans:
        """The segments flown over, under or in it while it is in force."""
        time_s, advisory = profile.segments.time_s, self.advisory
        is_in_force = (time_s >= advisory.start.timestamp()) & (time_s < advisory.end.timestamp())
        return np.asarray(self.cells[profile.segments.cell] & is_in_force)

    def entered(self, profile: FlightProfile) -> Booleans:
        return self.passed(profile) & self.advisory.spans(profile.segments.altitude_ft)


def crossings_of(advisories: Iterable[Advisory], ground: Ground) -> list[Crossing]:
    found = []
    for advisory in advisories:
        _, south, _, north = advisory.geometry.bounds
        if advisory.is_icing and south <= ground.lat.max() and north >= ground.lat.min():
            is_inside = advisory.covers(ground.lat, ground.lon, advisory.start.timestamp())
            if is_inside.any():
                found.append(Crossing(advisory, np.logical_or.reduceat(is_inside, ground.first_place)))
    return found


@dataclass(frozen=True)
class Abeam:
    """Where a flight passes a report."""

    distance_nm: float
    offset_nm: float
    time_s: float
    ice_on_path: list[IcingLayer]


def pass_report(report: Report, profile: FlightProfile, reach_nm: float) -> Abeam | None:
    """None if it is out of reach of what is left of the flight."""
    if report.time is None or report.lat is None or report.lon is None:
        return None
    segments, made_s = profile.segments, report.time.timestamp()
    offset_nm = (
        distance_km(report.lat, report.lon, *profile.ground.centre(segments.cell)) / KM_PER_NAUTICAL_MILE
    )
    nearest = int(offset_nm.argmin())
    if offset_nm[nearest] > reach_nm:
        return None
    age_s = segments.time_s - made_s
    flown_ft = segments.altitude_ft[(offset_nm <= reach_nm) & (age_s >= -EARLY_S) & (age_s <= REPORT_HOLDS_S)]
    met = [layer for layer in report.icing if layer.intensity != "NEG" and _meets(layer, report, flown_ft)]
    along_nm = profile.ground.corridor.centres_nm[segments.cell[nearest]]
    return Abeam(float(along_nm), float(offset_nm[nearest]), float(segments.time_s[nearest]), met)


def _meets(layer: IcingLayer, report: Report, flown_ft: Floats) -> bool:
    """Ice with no altitude may be at any."""
    base_ft, top_ft = layer_bounds_ft(layer, report.altitude_ft) or (-np.inf, np.inf)
    return bool(((flown_ft >= base_ft - REPORT_MARGIN_FT) & (flown_ft <= top_ft + REPORT_MARGIN_FT)).any())
