"""The parts of a METAR that bear on icing: station, time, ceiling and freezing precipitation."""

import re
from dataclasses import dataclass

_NOT_REPORT_TEXT = re.compile(r"[^ -<>-~]")  # all but printable ASCII, and the = that ends a report
_HEADING = re.compile(
    r"(?:(?:METAR|SPECI|COR) )*(?P<station>[A-Z][A-Z0-9]{2,3}) (?:COR )?"
    r"(?P<day>[0-3][0-9])(?P<hour>[01][0-9]|2[0-3])(?P<minute>[0-5][0-9])Z?(?: |$)"
)
# What follows these words is remark or forecast, and may name cloud that is not there.
_END_OF_OBSERVATION = re.compile(r" (?:RMKS?|TEMPO|BECMG|NOSIG|INTER|PROB[0-9]{2}|FM[0-9]{4,6})(?: |$)")
# An indefinite ceiling (VV) counts; few and scattered cloud do not. Groups are sometimes run together.
_CEILING = re.compile(r"(?<![A-Z])(?:BKN|OVC|VV) ?([0-9]{3}|///)(?![0-9])")
_FREEZING_PRECIPITATION = re.compile(r" [-+]?(?:[A-Z]{2}){0,2}FZ(?:DZ|RA)(?:[A-Z]{2}){0,2}(?= |$)")
_FEET_PER_HEIGHT_UNIT = 100
_HIGHEST_CLOUD_UNITS = 600  # more, such as 999, is a fault or a fill value


@dataclass(frozen=True)
class DecodedMetar:
    """One report as its text gives it: no month, and no position."""

    raw: str
    station: str
    day: int
    hour: int
    minute: int
    ceiling_agl_ft: int | None
    freezing_precipitation: bool


def decode_metar(text: str) -> DecodedMetar | None:
    """The report in `text`, or None if it is not a METAR or is a NIL report."""
    raw = " ".join(_NOT_REPORT_TEXT.sub(" ", text).upper().split())
    heading = _HEADING.match(raw)
    if heading is None:
        return None
    body = _END_OF_OBSERVATION.split(" " + raw[heading.end() :], maxsplit=1)[0]
    if body.split() in ([], ["NIL"], ["AUTO", "NIL"]):
        return None
    return DecodedMetar(
        raw=raw,
        station=heading["station"],
        day=int(heading["day"]),
        hour=int(heading["hour"]),
        minute=int(heading["minute"]),
        ceiling_agl_ft=_ceiling_agl_ft(body),
        freezing_precipitation=_FREEZING_PRECIPITATION.search(body) is not None,
    )


def _ceiling_agl_ft(body: str) -> int | None:
    heights = _CEILING.findall(body)
    # Layers are listed upwards. If the lowest has no height, a higher one is not the ceiling.
    if not heights or heights[0] == "///" or int(heights[0]) > _HIGHEST_CLOUD_UNITS:
        return None
    return min(int(height) for height in heights if height != "///") * _FEET_PER_HEIGHT_UNIT
