"""One record for every kind of truth: pilot reports, icing probes, ground profiles and research flights."""

import hashlib
import re
import unicodedata
from dataclasses import asdict, dataclass, field
from datetime import datetime
from enum import IntEnum, StrEnum
from typing import Any

from processing.textfiles import format_time

INTENSITIES = ("NEG", "TRC", "TRC-LGT", "LGT", "LGT-MOD", "MOD", "MOD-SEV", "SEV")
"""From least to most ice."""

REPORT_DECODER_VERSION = 1
"""Raise this when some text comes to decode otherwise: stored reports are then decoded again."""

ICE_TYPES = ("RIME", "CLEAR", "MIXED")
DEFAULT_MODERATE_FROM = "LGT-MOD"
MAX_HEIGHT_FT = 60_000
TEMPERATURE_RANGE_C = (-90, 55)

# Word processors and spreadsheets put these in place of a hyphen.
_DASHES = str.maketrans("\u2010\u2011\u2012\u2013\u2014\u2212", "------")
_NOT_PRINTABLE_ASCII = re.compile(r"[^!-~]+")


class ReportSource(StrEnum):
    PIREP = "pirep"
    AIREP = "airep"
    TAMDAR = "tamdar"
    NIRSS = "nirss"
    TRACK = "track"


PILOT_SOURCES = (ReportSource.PIREP, ReportSource.AIREP)


class IcingClass(StrEnum):
    NONE = "none"
    LIGHT = "light"
    MODERATE_OR_GREATER = "moderate_or_greater"


class SatelliteVerdict(StrEnum):
    """What the satellite said."""

    ICING = "icing"
    NO_ICING = "no_icing"
    UNKNOWN = "unknown"


class PositionRank(IntEnum):
    """Where a position came from. Of two copies of a report, the higher rank's position is kept."""

    NONE = 0
    ARCHIVE = 1
    TEXT = 2
    STATED = 3


@dataclass(frozen=True, slots=True)
class IcingLayer:
    intensity: str | None = None
    type: str | None = None
    base_ft: int | None = None
    top_ft: int | None = None


@dataclass(frozen=True, slots=True)
class SkyLayer:
    cover: str | None = None
    base_ft: int | None = None
    top_ft: int | None = None


@dataclass(slots=True)
class Report:
    """An observation. None means unknown throughout; an empty `icing` means that nothing was said."""

    raw: str
    source: ReportSource = ReportSource.PIREP
    time: datetime | None = None
    lat: float | None = None
    lon: float | None = None
    position_rank: PositionRank = PositionRank.NONE
    altitude_ft: int | None = None
    urgent: bool = False
    aircraft: str | None = None
    temperature_c: float | None = None
    sky: list[SkyLayer] = field(default_factory=list)
    icing: list[IcingLayer] = field(default_factory=list)
    effective_diameter_um: float | None = None
    warnings: list[str] = field(default_factory=list)

    @property
    def intensity(self) -> str | None:
        """The worst intensity. Ice of unstated intensity outranks a layer with none."""
        worst = max(
            (layer.intensity for layer in self.icing if layer.intensity), key=INTENSITIES.index, default=None
        )
        return None if worst == "NEG" and self.found_ice else worst

    @property
    def found_ice(self) -> bool | None:
        """Whether there was ice anywhere; None if nothing was said."""
        return any(layer.intensity != "NEG" for layer in self.icing) if self.icing else None

    @property
    def ice_heights_ft(self) -> tuple[int | None, int | None]:
        """The lowest base and highest top of the layers of ice that have a height. An open end is None."""
        layers = [layer for layer in self.icing if layer.intensity != "NEG"]
        placed = [layer for layer in layers if (layer.base_ft, layer.top_ft) != (None, None)]
        bases = [layer.base_ft for layer in placed if layer.base_ft is not None]
        tops = [layer.top_ft for layer in placed if layer.top_ft is not None]
        base_ft = min(bases) if bases and len(bases) == len(placed) else None
        top_ft = max(tops) if tops and len(tops) == len(placed) else None
        # Ice that is open both ways must not look like ice of no stated height.
        return (0, None) if placed and base_ft is None and top_ft is None else (base_ft, top_ft)

    @property
    def text_key(self) -> str:
        """The same for two copies of a report, whose sources head, wrap and encode it differently."""
        text = _NOT_PRINTABLE_ASCII.sub("", plain_text(self.raw)).rstrip("/=")
        start = max(text.find("/OV"), 0) if self.source is ReportSource.PIREP else 0
        if self.source is ReportSource.AIREP:
            start = max(text.find(self.aircraft or ""), 0)
        return hashlib.sha256(f"{self.source}:{text[start:]}".encode()).hexdigest()[:32]

    def as_json(self, moderate_from: str = DEFAULT_MODERATE_FROM) -> dict[str, Any]:
        fields = asdict(self)
        del fields["position_rank"]
        return fields | {
            "time": self.time and format_time(self.time),
            **dict(zip(("ice_base_ft", "ice_top_ft"), self.ice_heights_ft, strict=True)),
            "intensity": self.intensity,
            "icing_class": icing_class(self.intensity, moderate_from),
        }


def plain_text(text: str) -> str:
    """In capitals, with single spaces, plain hyphens and no full-width letters."""
    return " ".join(unicodedata.normalize("NFKC", text).translate(_DASHES).upper().split())


def icing_class(intensity: str | None, moderate_from: str = DEFAULT_MODERATE_FROM) -> IcingClass | None:
    """The three classes of Smith et al. (2011); `moderate_from` is the least intensity of the highest."""
    if not intensity:
        return None
    if intensity == "NEG":
        return IcingClass.NONE
    is_moderate = INTENSITIES.index(intensity) >= INTENSITIES.index(moderate_from)
    return IcingClass.MODERATE_OR_GREATER if is_moderate else IcingClass.LIGHT
