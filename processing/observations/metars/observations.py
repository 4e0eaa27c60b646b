"""A METAR with its full time and its place, which its text alone does not give."""

from dataclasses import dataclass
from datetime import datetime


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

    @property
    def is_correction(self) -> bool:
        """COR, or Canada's CCA, CCB and so on, among the first words."""
        return any(word in ("COR", "CCA", "CCB", "CCC") for word in self.raw.split(maxsplit=5)[:5])
