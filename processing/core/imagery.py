"""One calibrated satellite image, whatever instrument took it."""

import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import datetime

import numpy as np

from processing.core.arrays import Booleans, Floats
from processing.core.bands import Channel, Role
from processing.core.grid import Grid, Swath, Window
from processing.core.region import Region


@dataclass(frozen=True)
class SceneIdentity:
    """What makes two sets of files the same image."""

    platform: str  # "GOES-16"
    instrument: str  # "abi"
    sector: str  # "conus", "full-disk", "meso1", "meso2", "swath", ...
    start_time: datetime  # UTC, aware
    end_time: datetime
    # Tells cuts of one scan apart: see `extent_of`. Empty where it is not known.
    extent: str = field(default="", compare=False)
    # Another cut of the scan was in the catalogue first, and has the plain name.
    is_further_cut: bool = field(default=False, compare=False)

    @property
    def mid_time(self) -> datetime:
        return self.start_time + (self.end_time - self.start_time) / 2


def extent_of(grid: Grid | Swath) -> str:
    """Eight hexadecimal digits that differ between cuts of a scan, whichever way their rows run."""
    if isinstance(grid, Swath):
        corners_deg = np.nan_to_num(np.stack([grid.lat, grid.lon])[:, [0, -1], [0, -1]])
        place = np.rint(100 * corners_deg).astype(int).ravel().tolist()
    else:  # the centre, in quarters of a pixel
        axes = (grid.x_edge, grid.x_step, grid.columns), (grid.y_edge, grid.y_step, grid.rows)
        place = [round(4 * (edge + step * size / 2) / abs(step)) for edge, step, size in axes]
    return f"{zlib.crc32(repr((grid.shape, place)).encode()):08x}"


@dataclass(frozen=True, eq=False)
class Geometry:
    """Positions and angles in degrees, float32, NaN off the Earth.

    Azimuths run clockwise from north, from the pixel towards the sun or the satellite.
    """

    lat: Floats
    lon: Floats  # -180 to 180
    solar_zenith: Floats
    solar_azimuth: Floats
    view_zenith: Floats
    view_azimuth: Floats

    @property
    def is_known(self) -> Booleans:
        """Where the position and all the angles are there, and are no fill values."""
        known = (np.abs(self.lat) <= 90) & (np.abs(self.lon) <= 360)
        for zenith in (self.solar_zenith, self.view_zenith):
            known &= (zenith >= 0) & (zenith <= 180)
        return known & (np.abs(self.solar_azimuth) <= 360) & (np.abs(self.view_azimuth) <= 360)


@dataclass(frozen=True, eq=False)
class Cutout:
    """How an image was cut to a region."""

    region: Region
    whole_shape: tuple[int, int]
    window: Window  # in the whole image
    unwanted: Booleans  # what lies in the window, but beyond the region's margin and is not retrieved


@dataclass(frozen=True, eq=False)
class Imagery:
    """Images on one grid, as float32, NaN where the instrument gave nothing usable.

    Brightness temperatures are in kelvin. Reflectances are fractions corrected for the distance to
    the sun, and *not* yet divided by the cosine of the solar zenith.
    """

    identity: SceneIdentity
    grid: Grid | Swath
    channels: Mapping[Role, Channel]
    images: Mapping[Role, Floats]
    # Computes the geometry of image[rows, columns]; the slices may have steps. Thread-safe.
    geometry: Callable[[slice, slice], Geometry]
    # Pixels whose radiances are kept, but which the provider flagged as doubtful.
    flagged: Booleans | None = None
    # Pixels that the instrument did not scan, as opposed to scanned badly.
    unscanned: Booleans | None = None
    # Another system's cloud products, by layer name, to use in place of the retrieval.
    cloud_products: Mapping[str, Floats] = field(default_factory=dict)
    input_names: tuple[str, ...] = ()
    cutout: Cutout | None = None
