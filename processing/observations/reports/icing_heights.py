"""The numbers of an icing group: which are heights, and in what unit."""

import re

from processing.observations.reports.types import MAX_HEIGHT_FT

# Where a range gives one end's unit only, a reading that makes the layer deeper than this is not meant.
DEEPEST_LAYER_FT = 10_000
# 10-12 is in thousands if that puts the layer this near the aircraft, and hundreds do not.
NEAR_AIRCRAFT_FT = 2000

NUMBER = r"(?:FL ?)?\d[\d.]*(?: ?(?:K ?FT|FT|FEET|K|THOUSAND(?: FT| FEET)?|THSD)\b|')?|(?:SFC|SURFACE)\b"
RANGE_MARK = r" ?(?:[-/]|(?:UP |DOWN )?(?:TO|THRU|THROUGH)|AND|&|(?<=\d)B(?=\d)) ?"

_SPAN = rf"(?:(?:(?:FL ?)?\d{{1,5}}(?:\.\d)?(?: ?FT| ?K|')?|SFC){RANGE_MARK})?\d{{1,5}}(?:\.\d)?"
_ABOVE_GROUND = r"(?:AGL|A\.G\.L|AAL|AFE|(?:ABV|ABOVE) (?:THE )?(?:GND|GROUND|FIELD))"
NOT_A_HEIGHT = re.compile(
    # Heights above the ground, speeds, distances and durations, any of which may be a range.
    rf"((?<![\d.]){_SPAN} ?(?:(?:K ?FT|FT|FEET|K|') ?)?(?:(?:AND|&) (?:ABV|ABOVE|BLO|BLW|BELOW|UP) )?"
    rf"\(?(?:{_ABOVE_GROUND}|SECS?|SECONDS|MINS?|MINUTES?|KTS?|KIAS|KNOTS|NM|MILES?|METERS|METRES|THICK|FPM"
    r"|RADIAL|HDG(?! ?\d)|HEADING(?! ?\d))(?![A-Z])"
    rf"|\bAGL {_SPAN}"
    # Temperatures, thicknesses, times, headings and aircraft types.
    r"|(?:\bM ?|\bNEG (?=\d\d? ?(?:C|DEG)))?(?<!\d)\d{1,5}(?:[./]\d{1,2})? ?(?:FT ?)?"
    r"(?:DEGREES?|DEG|°C?|C|F|INCH(?:ES)?|IN(?! [A-Z])|MM|CM|(?<=\d)M(?!\d)|Z|UTC)(?![A-Z])"
    r"|\b(?:HDG|HEADING|RWY|RY|TEMP|OAT|SINCE) ?(?:[-+M]|NEG |MINUS )?\d+|(?<= )-\d\d?\b"
    r"|\b(?!FL|MX)[A-Z]{1,2}\d+\b)",
    re.ASCII,
)
_PARTS = re.compile(r"(?P<level>FL ?)?(?P<digits>\d{1,5}(?:\.\d)?)\.* ?(?P<unit>[A-Z' ]*)", re.ASCII)


def height_ft(text: str, is_expected: bool) -> int | None:
    """Three digits are hundreds of feet and more are feet. Two are a height only where one is expected."""
    if text in ("SFC", "SURFACE"):
        return 0
    if (parts := _PARTS.fullmatch(text)) is None:
        return None
    digits, unit = parts["digits"], parts["unit"]
    if unit.startswith(("K", "TH")):
        feet = round(float(digits) * 1000)
    elif not digits.isdigit():
        return None
    elif len(digits) == 3 and (not unit or digits[0] == "0" or parts["level"]):
        feet = int(digits) * 100
    elif unit or (len(digits) > 3 and digits[0] != "0" and digits.endswith(("00", "50"))):
        feet = int(digits)
    elif len(digits) == 2 and (is_expected or parts["level"]):
        feet = int(digits) * 100
    else:
        return None
    return feet if feet <= MAX_HEIGHT_FT else None


def range_ft(first: str, last: str, altitude_ft: int | None) -> tuple[int | None, int | None]:
    """Both ends of a range, as written. An end with no unit of its own shares the other's."""
    ends = height_ft(first, is_expected=True), height_ft(last, is_expected=True)
    if _is_short(first) and _is_short(last):
        thousands = round(float(first) * 1000), round(float(last) * 1000)
        return thousands if _is_near(thousands, altitude_ft) and not _is_near(ends, altitude_ft) else ends
    if ends[1] is not None and _has_unit(last) and _lacks_unit(first):
        return _beside(first, ends[1]), ends[1]
    if ends[0] is not None and _has_unit(first) and _lacks_unit(last):
        return ends[0], _beside(last, ends[0])
    return ends


def _is_short(text: str) -> bool:
    return re.fullmatch(r"[1-9]\d?(?:\.\d)?|0\d", text) is not None


def _lacks_unit(text: str) -> bool:
    return _is_short(text) or re.fullmatch(r"[1-9]\d\d", text) is not None


def _has_unit(text: str) -> bool:
    return re.fullmatch(r"[1-9](?:\d{3,}.*|[\d.]* ?[A-Z'].*)", text) is not None


def _is_near(ends: tuple[int | None, int | None], altitude_ft: int | None) -> bool:
    known = [end for end in ends if end is not None and end <= MAX_HEIGHT_FT]
    if altitude_ft is None or len(known) < 2:
        return False
    return min(known) - NEAR_AIRCRAFT_FT <= altitude_ft <= max(known) + NEAR_AIRCRAFT_FT


def _beside(digits: str, other_ft: int) -> int | None:
    """The 10 of 10-12000 is thousands, the 400 of 400-2000 feet, and the 120 of 120-14000 hundreds."""
    number = float(digits)
    if _is_short(digits):
        readings = [number * 1000, number * 100] if number >= 10 else [number * 1000]
    else:
        readings = [number * 100, number] if number % 50 == 0 else [number * 100]
    fitting = [
        round(feet) for feet in readings if abs(feet - other_ft) <= DEEPEST_LAYER_FT and feet <= MAX_HEIGHT_FT
    ]
    return fitting[0] if len(fitting) == 1 or (fitting and _is_short(digits)) else None
