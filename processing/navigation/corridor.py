"""The ground that a route covers: a strip along great circles, as a lattice of places."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, sqrt

import numpy as np

from processing.core.arrays import Floats, Integers
from processing.core.geodesy import KM_PER_NAUTICAL_MILE, bearing_deg, destination, distance_km
from processing.errors import InputError
from processing.navigation.waypoints import Waypoint

MAX_ROUTE_NM = 8000
MAX_CORRIDOR_NM = 50
DEFAULT_CORRIDOR_NM = 5
# Finer than any pixel, so that none is stepped over. Very long or wide routes are sampled more coarsely.
FINEST_STEP_NM = 1.0
MAX_PLACES = 30_000
_SHORTEST_LEG_NM = 0.01


@dataclass(frozen=True, eq=False)
class Corridor:
    """Places are [cell along the route, place across it]; the middle column is the route itself."""

    lat: Floats
    lon: Floats
    edges_nm: Floats  # of the cells, from the start
    waypoint_nm: Floats
    step_nm: float
    course_deg: Floats  # [cell], true
    across_nm: Floats
    waypoints: Sequence[Waypoint]

    @property
    def middle(self) -> int:
        return int(self.lat.shape[1] // 2)

    @property
    def centres_nm(self) -> Floats:
        return (self.edges_nm[:-1] + self.edges_nm[1:]) / 2

    def turn_places(self) -> tuple[Floats, Floats, Integers]:
        """The wedge that the lattice leaves open on the outside of each turn, and the cell before it."""
        radii_nm = self.across_nm[self.across_nm > 0]
        after = np.searchsorted(self.centres_nm, self.waypoint_nm)
        places = [np.empty((3, 0))]
        for waypoint, cell in zip(self.waypoints, after.tolist(), strict=True):
            if not 0 < cell < len(self.course_deg):
                continue
            inbound = self.course_deg[cell - 1]
            turn_deg = (self.course_deg[cell] - inbound + 180) % 360 - 180
            for radius_nm in radii_nm.tolist():
                if count := round(abs(np.radians(turn_deg)) * radius_nm / self.step_nm):
                    bearings = (
                        inbound - np.copysign(90, turn_deg) + turn_deg * (np.arange(count) + 0.5) / count
                    )
                    fan = destination(waypoint.lat, waypoint.lon, bearings, radius_nm * KM_PER_NAUTICAL_MILE)
                    places.append(np.vstack([*fan, np.full(count, cell - 1)]))
        lat, lon, cells = np.hstack(places)
        return lat, lon, cells.astype(np.intp)


def check_length(length_nm: float) -> None:
    if length_nm > MAX_ROUTE_NM:
        raise InputError(f"The route is {length_nm:,.0f} NM long; the limit is {MAX_ROUTE_NM:,} NM.")


def corridor_along(
    waypoints: Sequence[Waypoint], half_width_nm: float, max_places: int = MAX_PLACES
) -> Corridor:
    lat, lon = np.array([(waypoint.lat, waypoint.lon) for waypoint in waypoints]).T
    legs_nm = distance_km(lat[:-1], lon[:-1], lat[1:], lon[1:]) / KM_PER_NAUTICAL_MILE
    waypoint_nm = np.concatenate([[0.0], np.cumsum(legs_nm)])
    if legs_nm.max() < _SHORTEST_LEG_NM:
        raise InputError("The route has no length: its waypoints are all the same place.")
    check_length(waypoint_nm[-1])

    courses = bearing_deg(lat[:-1], lon[:-1], lat[1:], lon[1:])
    turns = np.radians(np.abs((np.diff(courses[legs_nm >= _SHORTEST_LEG_NM]) + 180) % 360 - 180))
    area_nm2 = waypoint_nm[-1] * (2 * half_width_nm + 1) + turns.sum() * half_width_nm**2 / 2
    step_nm = max(FINEST_STEP_NM, sqrt(area_nm2 / max_places))
    cells_in_leg = np.ceil(legs_nm / step_nm).astype(int) * (legs_nm >= _SHORTEST_LEG_NM)
    leg = np.repeat(np.arange(len(legs_nm)), cells_in_leg)
    cell_in_leg = np.arange(len(leg)) - (np.cumsum(cells_in_leg) - cells_in_leg)[leg]
    cell_nm = legs_nm[leg] / cells_in_leg[leg]
    edges_nm = np.append(waypoint_nm[leg] + cell_in_leg * cell_nm, waypoint_nm[-1])

    along_km = (cell_in_leg + 0.5) * cell_nm * KM_PER_NAUTICAL_MILE
    centre_lat, centre_lon = destination(lat[leg], lon[leg], courses[leg], along_km)
    square_on = bearing_deg(centre_lat, centre_lon, lat[leg + 1], lon[leg + 1]) + 90
    across_nm = np.linspace(-half_width_nm, half_width_nm, 2 * ceil(half_width_nm / step_nm) + 1)
    places = destination(
        centre_lat[:, None], centre_lon[:, None], square_on[:, None], across_nm * KM_PER_NAUTICAL_MILE
    )
    return Corridor(*places, edges_nm, waypoint_nm, step_nm, square_on - 90, across_nm, waypoints)
