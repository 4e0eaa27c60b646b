"""An official advisory, whatever form it came in."""

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

import numpy as np
import shapely
from numpy.typing import ArrayLike

from processing.core.arrays import Booleans


class AdvisoryProduct(StrEnum):
    GAIRMET = "gairmet"
    SIGMET = "sigmet"


class AdvisoryKind(StrEnum):
    GAIRMET_ICE = "gairmet_ice"
    FREEZING_LEVEL = "gairmet_freezing_level"
    MULTIPLE_FREEZING_LEVELS = "gairmet_multiple_freezing_levels"
    AIRMET_ICE = "airmet_ice"
    SIGMET_ICE = "sigmet_ice"
    SIGMET_CONVECTIVE = "sigmet_convective"

    @property
    def product(self) -> AdvisoryProduct:
        """Text AIRMETs come in the SIGMETs' file."""
        return AdvisoryProduct.GAIRMET if self.startswith("gairmet") else AdvisoryProduct.SIGMET


class IssueStatus(StrEnum):
    UNSTATED = "unstated"
    ROUTINE = "routine"
    NEW = "new"  # an area that was added between routine issues
    AMENDED = "amended"
    CORRECTED = "corrected"
    CANCELLED = "cancelled"


_TITLES = {
    AdvisoryKind.GAIRMET_ICE: "G-AIRMET",
    AdvisoryKind.AIRMET_ICE: "AIRMET",
    AdvisoryKind.SIGMET_ICE: "SIGMET",
    AdvisoryKind.SIGMET_CONVECTIVE: "Convective SIGMET",
}


@dataclass(frozen=True)
class Advisory:
    kind: AdvisoryKind
    name: str  # a G-AIRMET's tag, or a SIGMET's series and number. Neither is unique
    status: IssueStatus
    issued: datetime
    start: datetime
    end: datetime  # excluded
    snapshot: datetime | None  # the time that a G-AIRMET depicts
    severity: str | None  # of the icing: light, moderate or severe
    base_ft: int | None  # 0 is the surface. None is not stated, and is taken to reach the ground
    top_ft: int | None
    base_is_freezing_level: bool  # `base_ft` is then the lowest that the freezing level is forecast to lie
    # Longitudes run on past 180 degrees rather than jump. Only a cancellation may be empty.
    geometry: shapely.Geometry
    raw: str = ""

    @property
    def is_icing(self) -> bool:
        """Freezing levels warn of nothing by themselves."""
        return self.kind in _TITLES

    def covers(
        self, lat: ArrayLike, lon: ArrayLike, time_s: ArrayLike, altitude_ft: ArrayLike | None = None
    ) -> Booleans:
        """Whether it warns of ice there and then. The arguments broadcast; no altitude, or NaN, is any."""
        west = self.geometry.bounds[0]
        inside = shapely.intersects_xy(self.geometry, west + np.subtract(lon, west, dtype=float) % 360, lat)
        in_time = np.greater_equal(time_s, self.start.timestamp()) & np.less(time_s, self.end.timestamp())
        return np.asarray(inside & in_time & self.spans(altitude_ft) & self.is_icing)

    def spans(self, altitude_ft: ArrayLike | None) -> Booleans:
        altitude = np.asarray(np.nan if altitude_ft is None else altitude_ft, float)
        return np.asarray(~((altitude < (self.base_ft or -np.inf)) | (altitude > (self.top_ft or np.inf))))

    @property
    def text(self) -> str:
        if self.kind is AdvisoryKind.FREEZING_LEVEL:
            return "Freezing level" + (f" at {_height(self.base_ft)}." if self.base_ft is not None else ".")
        if self.kind is AdvisoryKind.MULTIPLE_FREEZING_LEVELS:
            return f"Several freezing levels{self._heights()}."
        title = f"{_TITLES[self.kind]} {self.name}".strip()
        if self.status in (IssueStatus.AMENDED, IssueStatus.CORRECTED):
            title += f", {self.status}"
        cause = "thunderstorms, which imply " if self.kind is AdvisoryKind.SIGMET_CONVECTIVE else ""
        return f"{title}: {cause}{self.severity} icing{self._heights()}."

    def _heights(self) -> str:
        base = "" if self.base_ft is None else _height(self.base_ft)
        if self.base_is_freezing_level:
            base = "the freezing level" + (f" (as low as {base})" if base else "")
        if self.top_ft is None:
            return f" from {base} upwards" if base else ""
        return f" from {base} to {_height(self.top_ft)}" if base else f" up to {_height(self.top_ft)}"


def _height(feet: int) -> str:
    return f"{feet:,} ft" if feet else "the surface"
