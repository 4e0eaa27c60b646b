"""A METAR with its full time and its place, which its text alone does not give."""

from dataclasses import dataclass
from datetime import UTC, datetime

_EARLIEST = datetime.min.replace(tzinfo=UTC)


@dataclass(frozen=True)
class StationSite:
    lat: float
    lon: float
    elevation_m: float


@dataclass(frozen=True)
class MetarObservation:
    raw: str
    station: str
    time: datetime
    site: StationSite
    ceiling_agl_ft: int | None
    freezing_precipitation: bool
    large_drops: bool = False
    """Freezing rain, freezing drizzle, FZUP or ice pellets, at the station and at the time."""
    cloud_base_agl_ft: int | None = None
    """Of the lowest layer, whatever its cover."""
    correction: int = 0
    """0 for a first issue, 1 for COR or CCA, 2 for CCB, and so on. The highest stands."""
    known_at: datetime = _EARLIEST
    """When it arrived, and never before `time`."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "known_at", max(self.known_at, self.time))
