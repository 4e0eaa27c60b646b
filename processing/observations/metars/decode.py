"""The parts of a METAR that bear on icing: station, time, cloud bases and freezing precipitation."""

import re
from dataclasses import dataclass

from processing.observations.metars.clouds import ceiling_agl_ft, cloud_base_agl_ft, split_clouds

METAR_DECODER_VERSION = 1
"""Raise this when some text comes to decode otherwise: stored METARs are then decoded again."""

_NOT_REPORT_TEXT = re.compile(r"[^ -<>-~]")  # all but printable ASCII, and the = that ends a report
_HEADING = re.compile(
    r"(?:(?:METAR|SPECI|COR|CC[A-Z](?= [A-Z][A-Z0-9]{2,3} [0-9]{6})) )*"
    r"(?P<station>[A-Z][A-Z0-9]{2,3}) (?:(?:COR|CC[A-Z]) )?"
    r"(?P<day>[0-3][0-9])(?P<hour>[01][0-9]|2[0-3])(?P<minute>[0-5][0-9])Z?(?: |$)"
    r"(?:(?:AUTO|RTD|COR|CC[A-Z])(?: |$))*"
)
# What follows is remark or forecast, and may name weather that is not there. Military stations put
# a forecast straight after their colour state. Any of these words may be run into its neighbours.
_END_OF_OBSERVATION = re.compile(
    r"RMK|TEMPO|BECMG|NOSIG|PROB[0-9]{2}"
    r"|(?<![A-Z])(?:INTER|GRADU|RAPID|REMARK|(?:FM|TL|AT)[0-9]{4}"
    # The same words mistyped, and the station's type, which opens remarks that have lost their RMK.
    r"|(?:TE?MP[O0]?|TEPMO|BE?CO?MI?N?G|BECGM|TREND|FCST|RKM|RM)(?![A-Z])|(?<=A[0-9]{4} )A[O0][12]"
    r"|(?:BLACK)?(?:BLU|WHT|GRN|YLO|AMB|RED){1,2}(?![A-Z]))"
)
_UNIT = re.compile(r"(?<=[0-9/])(?:SM|KT|MPS|KM|NDV)")
# RE is weather that has ended, and VC weather near the station.
# VC qualifies one phenomenon, so in VCSHFZRA the freezing rain is at the station.
_NOT_HERE_AND_NOW = re.compile(
    r"VC(?:SH|TS|FG)|(?<![A-Z])(?:RE|VC) ?[-+]?[A-Z]+|(?<=[A-Z]{2})(?:RE|VC)(?:FZ|PL)[A-Z]*"
)
# In remarks that lost their RMK, FZRANO is a sensor out of order and FZRAB12E30 a spell that is over.
_FREEZING_PRECIPITATION = re.compile(
    r"FZ(?:SN|SG|PL|GS|SH|TS| )?(?:DZ|RA|UP)(?!NO|[BE][0-9]{2})"
    # Slips of the hand, and the old airways code.
    r"|(?<![A-Z0-9])(?:F(?:RZ|Z)(?:RN|AR|ZD)|FRZA|FDZZ?|(?:FRZ|ZF)(?:RA|DZ)|(?:RA|DZ)FZ|Z[RL])(?![A-Z0-9])"
)
_WEATHER = "(?:SH|TS|FZ|BL|DR|DZ|RA|SN|SG|IC|GR|GS|UP|BR|FG|HZ)*"
_ICE_PELLETS = re.compile(rf"(?<![A-Z]){_WEATHER}P[LE]{_WEATHER}(?![A-Z])")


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
    large_drops: bool
    cloud_base_agl_ft: int | None
    correction: int
    observed: str
    """The groups between the heading and any forecast or remark."""


def decode_metar(text: str) -> DecodedMetar | None:
    """The report in `text`, or None if it is not a METAR or is a NIL report."""
    raw = " ".join(_NOT_REPORT_TEXT.sub(" ", text).upper().split())
    heading = _HEADING.match(raw)
    if heading is None:
        return None
    body = _END_OF_OBSERVATION.split(raw[heading.end() :], maxsplit=1)[0].strip()
    if body == "NIL" or not raw[heading.end() :]:
        return None
    layers, rest = split_clouds(_UNIT.sub(r"\g<0> ", body))
    weather = _NOT_HERE_AND_NOW.sub(" ", rest)
    is_freezing = _FREEZING_PRECIPITATION.search(weather) is not None
    return DecodedMetar(
        raw=raw,
        station=heading["station"],
        day=int(heading["day"]),
        hour=int(heading["hour"]),
        minute=int(heading["minute"]),
        ceiling_agl_ft=ceiling_agl_ft(layers),
        freezing_precipitation=is_freezing,
        large_drops=is_freezing or _ICE_PELLETS.search(weather) is not None,
        cloud_base_agl_ft=cloud_base_agl_ft(layers),
        correction=_correction(f"{raw[: heading.start('station')]} {raw[heading.end('station') :]}"),
        observed=body,
    )


def _correction(text: str) -> int:
    """0 for a first issue, 1 for COR or CCA, 2 for CCB, and so on. Some stations put COR in the remarks."""
    letters = re.findall(r"\bCC([A-Z])\b", _END_OF_OBSERVATION.split(text, maxsplit=1)[0])
    return max((ord(letter) - ord("A") + 1 for letter in letters), default=int("COR" in text.split()))
