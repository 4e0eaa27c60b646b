"""The ground that a route covers: a strip along great circles, as a lattice of places."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, sqrt

import numpy as np

from processing.core.arrays import Floats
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

    @property
    def middle(self) -> int:
        return int(self.lat.shape[1] // 2)

    @property
    def centres_nm(self) -> Floats:
        return (self.edges_nm[:-1] + self.edges_nm[1:]) / 2


def corridor_along(waypoints: Sequence[Waypoint], half_width_nm: float) -> Corridor:
    lat, lon = np.array([(waypoint.lat, waypoint.lon) for waypoint in waypoints]).T
    legs_nm = distance_km(lat[:-1], lon[:-1], lat[1:], lon[1:]) / KM_PER_NAUTICAL_MILE
    waypoint_nm = np.concatenate([[0.0], np.cumsum(legs_nm)])
    if legs_nm.max() < _SHORTEST_LEG_NM:
        raise InputError("The route has no length: its waypoints are all the same place.")
    if waypoint_nm[-1] > MAX_ROUTE_NM:
        raise InputError(f"The route is {waypoint_nm[-1]:,.0f} NM long; the limit is {MAX_ROUTE_NM:,} NM.")

    step_nm = max(FINEST_STEP_NM, sqrt(waypoint_nm[-1] * (2 * half_width_nm + 1) / MAX_PLACES))
    cells_in_leg = np.ceil(legs_nm / step_nm).astype(int) * (legs_nm >= _SHORTEST_LEG_NM)
    leg = np.repeat(np.arange(len(legs_nm)), cells_in_leg)
    cell_in_leg = np.arange(len(leg)) - (np.cumsum(cells_in_leg) - cells_in_leg)[leg]
    cell_nm = legs_nm[leg] / cells_in_leg[leg]
    edges_nm = np.append(waypoint_nm[leg] + cell_in_leg * cell_nm, waypoint_nm[-1])

    course = bearing_deg(lat[:-1], lon[:-1], lat[1:], lon[1:])[leg]
    along_km = (cell_in_leg + 0.5) * cell_nm * KM_PER_NAUTICAL_MILE
    centre_lat, centre_lon = destination(lat[leg], lon[leg], course, along_km)
    square_on = bearing_deg(centre_lat, centre_lon, lat[leg + 1], lon[leg + 1]) + 90
    across_nm = np.linspace(-half_width_nm, half_width_nm, 2 * ceil(half_width_nm / step_nm) + 1)
    places = destination(
        centre_lat[:, None], centre_lon[:, None], square_on[:, None], across_nm * KM_PER_NAUTICAL_MILE
    )
    return Corridor(*places, edges_nm, waypoint_nm, step_nm)
