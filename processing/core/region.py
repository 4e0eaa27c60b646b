"""The part of the world that a server covers."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from processing.core.arrays import Booleans
from processing.core.geodesy import KM_PER_DEGREE
from processing.errors import InputError

# West, south, east and north, in degrees. West above east crosses 180 degrees.
Bbox = tuple[float, float, float, float]

# Inputs are kept this far beyond a region. Cloud at 28 m/s crosses it in two hours, by when an image has
# under a tenth of its weight. A report reaches 90 km, and parallax seldom 50.
MARGIN_KM = 200.0
# Guidance is not moved with the wind, so it needs only room to fade at its edge.
GUIDANCE_MARGIN_KM = 65.0
MIN_SIDE_DEG = 0.1

NAMED_REGIONS: dict[str, Bbox] = {
    "great-lakes": (-93.0, 40.5, -75.0, 49.5),
    "northeast": (-81.0, 38.0, -66.5, 47.5),
    "mid-atlantic": (-84.0, 35.0, -73.0, 42.5),
    "ohio-valley": (-91.5, 35.5, -79.0, 42.5),
    "southeast": (-92.0, 24.0, -75.0, 37.0),
    "northern-plains": (-105.0, 40.0, -89.0, 49.5),
    "southern-plains": (-107.0, 25.5, -91.0, 40.0),
    "northern-rockies": (-117.5, 41.0, -104.0, 49.5),
    "southern-rockies": (-114.5, 31.0, -102.0, 42.0),
    "pacific-northwest": (-125.5, 41.5, -116.0, 49.5),
    "california": (-125.0, 32.0, -114.0, 42.5),
    "contiguous-us": (-125.5, 24.0, -66.5, 49.5),
    "alaska": (172.0, 51.0, -129.0, 72.0),
    "hawaii": (-161.0, 18.0, -154.0, 23.0),
}


@dataclass(frozen=True)
class Region:
    """Longitudes are from -180 to 180, and west above east crosses the antimeridian."""

    west: float
    south: float
    east: float
    north: float
    name: str = ""

    def __str__(self) -> str:
        return self.name or self.box_text

    @property
    def box_text(self) -> str:
        """What `parse_region` reads back, even if a later version moves the named boxes."""
        return ",".join(f"{edge + 0.0:.12g}" for edge in self.bbox)

    @property
    def bbox(self) -> Bbox:
        return self.west, self.south, self.east, self.north

    @property
    def width_deg(self) -> float:
        return (self.east - self.west) % 360 or 360.0

    @property
    def with_margin(self) -> "Region":
        """Where the inputs lie that bear on the answers within it."""
        return self.widened(MARGIN_KM)

    def widened(self, km: float) -> "Region":
        lat_deg = km / KM_PER_DEGREE
        south, north = max(self.south - lat_deg, -90.0), min(self.north + lat_deg, 90.0)
        lon_deg = lat_deg / math.cos(math.radians(max(-south, north)))
        if self.width_deg + 2 * lon_deg >= 360:
            return Region(-180.0, south, 180.0, north)
        return Region(_wrapped(self.west - lon_deg), south, -_wrapped(-self.east - lon_deg), north)

    def holds(self, lat: ArrayLike, lon: ArrayLike) -> Booleans:
        """False for NaN."""
        is_between_meridians = np.subtract(lon, self.west) % 360 <= self.width_deg
        return np.asarray(
            is_between_meridians & np.greater_equal(lat, self.south) & np.less_equal(lat, self.north)
        )


class OutsideRegionError(InputError):
    """Nothing is wrong with the file: it is of another place."""

    def __init__(self, region: Region) -> None:
        super().__init__(f"it lies outside the region {region}")


def box_text_of(region: Region | None) -> str:
    """How rows and receipts note the region that was in force. It is empty for none."""
    return region.box_text if region else ""


def parse_region(text: str) -> Region:
    name = "-".join(text.lower().replace("_", " ").split())
    if name in NAMED_REGIONS:
        return Region(*NAMED_REGIONS[name], name)
    west, south, east, north = parse_bbox(text)
    if abs(east - west) > 360:
        raise InputError(f"the box {text!r} goes more than once around the Earth")
    if abs(east - west) == 360:
        west, east = -180, 180
    region = Region(_wrapped(west), south, -_wrapped(-east), north)
    if min(region.width_deg, north - south) < MIN_SIDE_DEG - 1e-9:
        raise InputError(f"the box {text!r} is under {MIN_SIDE_DEG:g} degrees across")
    return region


def parse_bbox(text: str) -> Bbox:
    try:
        west, south, east, north = (float(part) for part in text.split(","))
    except ValueError:
        raise InputError(f"the box {text!r} is not four numbers: west,south,east,north") from None
    if not (-90 <= south < north <= 90 and -180 <= west <= 360 and -180 <= east <= 360 and west != east):
        raise InputError(f"the box {text!r} is not west,south,east,north in degrees, with south below north")
    return west, south, east, north


def _wrapped(lon: float) -> float:
    return round((lon + 180) % 360 - 180, 9)
