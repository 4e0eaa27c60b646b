"""From a file's row to an advisory."""

import re
from datetime import datetime, timedelta

import numpy as np
import shapely

from processing.observations.advisories.forms import AdvisoryRow
from processing.observations.advisories.records import Advisory, AdvisoryKind, AdvisoryProduct, IssueStatus
from processing.textfiles import parse_time

# Snapshots are three hours apart, and each stands for the times that are nearest to it.
SNAPSHOT_REACH = timedelta(minutes=90)
LONGEST_PERIOD = timedelta(hours=24)
MAX_POSITIONS = 5000
MAX_HEIGHT_FT = 100_000
MAX_RAW_CHARACTERS = 4000
MAX_NAME_CHARACTERS = 32
# Of a line of storms or a lone one, where the text gives none.
STORM_WIDTH_NM = 30

_GAIRMET_KINDS = {
    **dict.fromkeys(("ICE", "ICING"), AdvisoryKind.GAIRMET_ICE),
    **dict.fromkeys(("FZLVL", "FREEZINGLEVEL"), AdvisoryKind.FREEZING_LEVEL),
    **dict.fromkeys(("M_FZLVL", "MULTIPLEFREEZINGLEVELS"), AdvisoryKind.MULTIPLE_FREEZING_LEVELS),
}
# By their first three letters.
_STATUSES = {
    **dict.fromkeys(("NRM", "NOR"), IssueStatus.ROUTINE),
    **dict.fromkeys(("AMD", "AME"), IssueStatus.AMENDED),
    **dict.fromkeys(("CAN", "CNL"), IssueStatus.CANCELLED),
    "COR": IssueStatus.CORRECTED,
    "NEW": IssueStatus.NEW,
}
_CANCELLATION = re.compile(r"\b(?:CANCEL|CNCL|CNL)\s+(?:CONVECTIVE\s+)?SIGMET\s+([A-Z]+\s+\d+|\d+[ECW])\b")
_SERIES = re.compile(r"\bSIGMET\s+([A-Z]+\s+\d+|\d+[ECW])\b")
_WIDTH_NM = re.compile(r"\b(\d{1,3})\s?NM\s+WIDE|\sD(\d{1,3})\b")


def kind_of(row: AdvisoryRow) -> AdvisoryKind | None:
    """None for other hazards, and for outlooks."""
    hazard, sigmet_type = row.hazard.upper(), row.sigmet_type.upper()
    if row.product is AdvisoryProduct.GAIRMET:
        return _GAIRMET_KINDS.get(hazard)
    if sigmet_type == "OUTLOOK":
        return None
    if hazard in ("CONVECTIVE", "CONV"):
        return AdvisoryKind.SIGMET_CONVECTIVE
    if hazard in ("ICE", "ICING"):
        return AdvisoryKind.AIRMET_ICE if sigmet_type == "AIRMET" else AdvisoryKind.SIGMET_ICE
    # A cancellation's text names no hazard.
    if cancelled := _CANCELLATION.search(row.raw.upper()):
        return AdvisoryKind.SIGMET_CONVECTIVE if cancelled[1][0].isdigit() else AdvisoryKind.SIGMET_ICE
    return None


def period_of(row: AdvisoryRow) -> tuple[datetime, datetime, datetime]:
    """When it was issued, and its start and end."""
    issued, start = parse_time(row.issued), parse_time(row.valid_from)
    if row.product is AdvisoryProduct.GAIRMET:
        return issued, max(issued, start - SNAPSHOT_REACH), start + SNAPSHOT_REACH
    end = parse_time(row.valid_to or row.valid_from)
    if not start <= end <= start + LONGEST_PERIOD:
        raise ValueError(f"its period, {start:%d %H:%M} to {end:%d %H:%M}, is reversed or over a day long")
    return issued, start, end


def decode_advisory(row: AdvisoryRow, kind: AdvisoryKind) -> Advisory:
    """Raises ValueError with the cause."""
    is_snapshot = row.product is AdvisoryProduct.GAIRMET
    name, status = row.name, _STATUSES.get(row.status[:3].upper(), IssueStatus.UNSTATED)
    if not is_snapshot:
        name, status = _sigmet_identity(row)
    is_cancelled = status is IssueStatus.CANCELLED
    if not (is_snapshot or is_cancelled or row.valid_to):
        raise ValueError("it has no end")
    base_ft, top_ft, base_is_freezing_level = _heights(row, kind)
    return Advisory(
        kind,
        _printable(name, MAX_NAME_CHARACTERS),
        status,
        *period_of(row),
        parse_time(row.valid_from) if is_snapshot else None,
        _severity(row, kind),
        base_ft,
        top_ft,
        base_is_freezing_level,
        shapely.Polygon() if is_cancelled and len(row.positions) < 3 else _geometry(row, kind),
        _printable(row.raw, MAX_RAW_CHARACTERS),
    )


def _sigmet_identity(row: AdvisoryRow) -> tuple[str, IssueStatus]:
    """A cancellation takes the name of what it cancels. A text that goes on to name a hazard is a SIGMET."""
    raw = row.raw[:MAX_RAW_CHARACTERS].upper()
    series, cancelled = _SERIES.search(raw), _CANCELLATION.search(raw)
    if cancelled and not re.search(r"\b(ICG\w*|ICE|TS)\b.*\b(FL\d|BTN|BLW)", raw, re.DOTALL):
        return " ".join(cancelled[1].split()), IssueStatus.CANCELLED
    is_corrected = re.search(r"\b(COR|CC[A-X])\b", raw.partition("VALID")[0])
    name = " ".join(series[1].split()) if series else row.name.upper()
    return name, IssueStatus.CORRECTED if is_corrected else IssueStatus.ROUTINE


def _severity(row: AdvisoryRow, kind: AdvisoryKind) -> str | None:
    """A SIGMET is for severe icing and an AIRMET for moderate, unless it says otherwise."""
    if kind in (AdvisoryKind.FREEZING_LEVEL, AdvisoryKind.MULTIPLE_FREEZING_LEVELS):
        return None
    word = row.severity.upper()
    if kind in (AdvisoryKind.SIGMET_ICE, AdvisoryKind.SIGMET_CONVECTIVE) or re.search("SEV|SVR", word):
        return "severe"
    return "light" if word in ("LGT", "LIGHT") else "moderate"


def _heights(row: AdvisoryRow, kind: AdvisoryKind) -> tuple[int | None, int | None, bool]:
    def feet(*texts: str) -> list[int]:
        return [height for text in texts if (height := _feet(text, row.height_unit_ft)) is not None]

    if kind is AdvisoryKind.FREEZING_LEVEL:
        level_ft = next(iter(feet(row.level, *row.bases, *row.tops)), None)
        return level_ft, level_ft, False
    from_freezing = row.base_is_freezing_level or any(map(_is_freezing_level, row.bases))
    base_ft = min(feet(row.lowest_freezing_level) if from_freezing else feet(*row.bases), default=None)
    top_ft = max(feet(*row.tops), default=0) or None
    if base_ft and top_ft and base_ft > top_ft:
        raise ValueError(f"its base, {base_ft:,} ft, is above its top")
    return base_ft, top_ft, from_freezing


def _is_freezing_level(text: str) -> bool:
    return text.upper().startswith(("FZL", "FRZ")) or text in ("-1", "-100")


def _feet(text: str, unit_ft: int) -> int | None:
    """AWC's XML appends 00 to whatever its JSON holds, which gives `SFC00` and `null00`."""
    word = text.upper()
    if word.startswith("SFC"):
        return 0
    if not word or word.startswith("NULL") or _is_freezing_level(word):
        return None
    if not re.fullmatch(r"\d{1,6}(\.\d*)?", word, re.ASCII) or float(word) * unit_ft > MAX_HEIGHT_FT:
        raise ValueError(f"{text[:20]!r} is not a height")
    return round(float(word) * unit_ft)


def _geometry(row: AdvisoryRow, kind: AdvisoryKind) -> shapely.Geometry:
    if not 0 < len(row.positions) <= MAX_POSITIONS:
        raise ValueError(f"it has {len(row.positions)} positions, and must have 1 to {MAX_POSITIONS:,}")
    lon, lat = np.array(row.positions, float).T
    if not ((np.abs(lat) <= 90) & (np.abs(lon) <= 360)).all():
        raise ValueError("a position is not on the Earth")
    points = np.c_[np.unwrap(lon - 360 * (lon[0] > 180), period=360), lat].round(6)
    if kind is AdvisoryKind.FREEZING_LEVEL and len(points) > 1:
        return shapely.LineString(points)
    is_storm = kind is AdvisoryKind.SIGMET_CONVECTIVE
    width = _WIDTH_NM.search(row.raw.partition("OUTLOOK")[0])
    is_line = is_storm and width and (points[0] != points[-1]).any()
    if len(np.unique(points, axis=0)) >= 3 and not is_line:
        return shapely.orient_polygons(shapely.Polygon(points))
    if not is_storm:
        raise ValueError("it has too few positions")
    width_nm = (int(width[1] or width[2]) if width else 0) or STORM_WIDTH_NM
    nm_per_degree = 60 * np.array([max(np.cos(np.radians(lat.mean())), 0.01), 1])
    area = shapely.LineString(np.r_[points[:1], points] * nm_per_degree).buffer(width_nm / 2, quad_segs=4)
    on_earth = shapely.transform(
        area, lambda xy: (xy / nm_per_degree).clip((-np.inf, -90), (np.inf, 90)).round(4)
    )
    return shapely.orient_polygons(on_earth)


def _printable(text: str, limit: int) -> str:
    """Databases refuse a NUL and broken Unicode. A tab or a no-break space still parts two words."""
    spaced = re.sub(r"[^\S\n]", " ", text[:limit].replace("\r\n", "\n"))
    return "".join(letter for letter in spaced if letter.isprintable() or letter == "\n")
