"""The ground under a route: the places to ask about, and the altitudes that clear them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from processing.core.arrays import Booleans, Floats, Integers
from processing.navigation.corridor import MAX_PLACES, Corridor, corridor_along
from processing.navigation.waypoints import Waypoint
from processing.outlook.outlook import Outlook

# 14 CFR 91.177 asks for 1,000 ft, and 2,000 in mountains, over all within 4 NM. Our ground is smoothed over
# 10 km and has no obstacles, so we add to all three.
FLAT_MARGIN_FT, MOUNTAIN_MARGIN_FT, TERRAIN_REACH_NM = 1500.0, 3000.0, 5.0
# Mountains are where the ground within that reach varies by this much.
MOUNTAIN_RELIEF_FT = 1000.0


@dataclass(frozen=True, eq=False)
class Ground:
    """The corridor's places in one list, cell after cell, with those of its turns."""

    corridor: Corridor
    lat: Floats  # [place]
    lon: Floats
    is_centre: Booleans
    elevation_ft: Floats
    first_place: Integers  # [cell]
    place_count: Integers
    highest_ft: Floats  # [cell], of the corridor
    lowest_clear_ft: Floats  # [cell], with the margin
    ends_ft: tuple[float, float]

    @classmethod
    def along(
        cls,
        waypoints: Sequence[Waypoint],
        half_width_nm: float,
        outlook: Outlook,
        max_places: int = MAX_PLACES,
    ) -> Self:
        corridor = corridor_along(waypoints, half_width_nm, max_places)
        cell, across = np.indices(corridor.lat.shape).reshape(2, -1)
        turn_lat, turn_lon, turn_cell = corridor.turn_places()
        cell = np.append(cell, turn_cell)
        order = np.argsort(cell, kind="stable")
        lat, lon = np.append(corridor.lat, turn_lat)[order], np.append(corridor.lon, turn_lon)[order]
        is_centre = np.append(across == corridor.middle, np.zeros(len(turn_cell), bool))[order]
        count = np.bincount(cell)
        first = np.cumsum(count) - count
        elevation_ft = outlook.ground_ft(lat, lon)
        highest_ft = np.maximum.reduceat(elevation_ft, first)
        wide = corridor if half_width_nm >= TERRAIN_REACH_NM else corridor_along(waypoints, TERRAIN_REACH_NM)
        clear_ft = np.interp(corridor.centres_nm, wide.centres_nm, _lowest_clear_ft(wide, outlook))
        clear_ft = np.maximum(clear_ft, highest_ft + FLAT_MARGIN_FT)
        ends_ft = _field_ft(waypoints[0], outlook), _field_ft(waypoints[-1], outlook)
        return cls(corridor, lat, lon, is_centre, elevation_ft, first, count, highest_ft, clear_ft, ends_ft)

    @property
    def distance_nm(self) -> float:
        return float(self.corridor.edges_nm[-1])

    def centre(self, cell: Integers | slice = slice(None)) -> tuple[Floats, Floats]:
        middle = self.corridor.middle
        return self.corridor.lat[cell, middle], self.corridor.lon[cell, middle]

    def cell_at(self, distance_nm: Floats) -> Integers:
        return np.searchsorted(self.corridor.edges_nm[1:-1], distance_nm)

    def places_of(self, cells: Integers) -> tuple[Integers, Integers]:
        """The places of one cell after another, and where each cell's begin among them."""
        count = self.place_count[cells]
        starts = np.cumsum(count) - count
        return np.arange(count.sum()) + np.repeat(self.first_place[cells] - starts, count), starts


def _lowest_clear_ft(corridor: Corridor, outlook: Outlook) -> Floats:
    ground_ft = outlook.ground_ft(corridor.lat.ravel(), corridor.lon.ravel()).reshape(corridor.lat.shape)
    reach = int(np.ceil(TERRAIN_REACH_NM / corridor.step_nm))

    def nearby(by_cell: Floats) -> Floats:
        return sliding_window_view(np.pad(by_cell, reach, "edge"), 2 * reach + 1)

    highest_ft, lowest_ft = (
        nearby(ground_ft.max(axis=1)).max(axis=1),
        nearby(ground_ft.min(axis=1)).min(axis=1),
    )
    is_mountainous = highest_ft - lowest_ft > MOUNTAIN_RELIEF_FT
    return np.asarray(highest_ft + np.where(is_mountainous, MOUNTAIN_MARGIN_FT, FLAT_MARGIN_FT))


def _field_ft(waypoint: Waypoint, outlook: Outlook) -> float:
    if waypoint.kind == "airport" and waypoint.elevation_ft is not None:
        return max(waypoint.elevation_ft, 0.0)
    return float(outlook.ground_ft(np.array([waypoint.lat]), np.array([waypoint.lon]))[0])
