"""Decodes one pilot report: a US or Canadian PIREP, or an AIREP.

Nothing here raises. What cannot be read is left as None, with a warning, and the raw text is kept.
"""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import time

from processing.navigation.coordinates import parse_coordinates
from processing.navigation.gazetteer import Gazetteer, Point, shipped_gazetteer
from processing.observations.clock import Dating, parse_clock
from processing.observations.reports.icing_group import mentions_ice, parse_icing
from processing.observations.reports.position import Placer
from processing.observations.reports.sky_group import parse_sky
from processing.observations.reports.stray_icing import GRADE, split_stray_icing
from processing.observations.reports.types import (
    MAX_HEIGHT_FT,
    TEMPERATURE_RANGE_C,
    PositionRank,
    Report,
    ReportSource,
    plain_text,
)

MAX_REPORT_CHARS = 4000
"""How much of a report is decoded. Real ones stay under 500 characters."""

NOT_A_REPORT = "text: not a pilot report that can be read"
FAR_ARCHIVE_POSITION = "position: the archive's lies far from the station, and is probably wrong"

AIREP = re.compile(
    r"\b(?P<aircraft>[A-Z0-9]{2,10}) +(?P<position>\d{2,4}[NS] ?\d{3,5}[EW]) +(?P<clock>\d{4}) +"
    r"FL?(?P<level>\d{3})\b",
    re.ASCII,
)
_UNNAMED_AIREP = re.compile(r"AR[PS] (?P<aircraft>[A-Z0-9]{2,10})\b")
_AIREP_TEMPERATURE = re.compile(r"\b(?:MS?|PS?)\d\d\b", re.ASCII)
_AIREP_ICING = re.compile(r"\bIC\b(.*?)(?= (?:TB|SK|WX)\b|$)")
_TURBULENCE_BEFORE_ICE = re.compile(rf"\b(?:TB|TURB) {GRADE}(?= ICE {GRADE})")

_TAG = re.compile(r"/ ?(ICING|ICE|ICG|TURB|RMKS?|REMARKS?|OV|TM|FL|TP|SK|WX|TA|WV|TB|IC|RM)")
_TAG_SPELLINGS = {"ICING": "IC", "ICE": "IC", "ICG": "IC", "TURB": "TB"} | dict.fromkeys(
    ("RMK", "RMKS", "REMARK", "REMARKS"), "RM"
)
# A tag may run into its text, but /SKC, /TAS, /OVC and /RME are words.
_RUN_ON_TAG = re.compile(r"FL|TP|IC|TB|WX|WV|SK(?:FEW|SCT|BKN|OVC|SKC|CLR)|TA(?:MS?|PS?)\d|RM(?!E\b)")
_GRADE_FOLLOWS = re.compile(rf"[ :]*{GRADE}")
_LAYERED_TAGS = ("IC", "SK", "TB")
_OPENING = re.compile(r"/ ?OV [^/]{1,60}/ ?TM")
_HEAD = re.compile(r"(?:\b(?P<station>[A-Z0-9]{2,4}) )?\b(?P<kind>UU?A)$")
_LATITUDE = re.compile(r"\d{4}[NS]", re.ASCII)
_CLOCK = re.compile(r"(?:\d\d)??(\d\d):?(\d\d) ?(?:Z|UTC)?(?![A-Z0-9])", re.ASCII)
_LEVEL = re.compile(r"(?:DURG?[CD] ?)?(\d{2,5})(?: ?- ?(?:FL)?(\d{3}))?(?:[ -]?(?:FT|DURG?[CD]))?", re.ASCII)
_NO_LEVEL = re.compile(r"(?:UNKN?|UKN|UNKNOWN|DUR[A-Z]{0,3}|DESC|CLMB|CLIMB)?")
_TEMPERATURE = re.compile(r"(?P<sign>MS?|MINUS|-|PS?|\+)? ?(?P<degrees>\d{1,2}) ?(?:C|°C)?", re.ASCII)
_UNKNOWN = frozenset({"", "UNKN", "UNK", "UKN", "UNKNOWN", "NA", "N"})
_SURROGATES = re.compile("[\x00\ud800-\udfff]")


@dataclass(frozen=True)
class RawReport:
    """A report's text, with what its file says about it."""

    text: str
    dating: Dating = field(default_factory=Dating)
    position: Point | None = None
    position_rank: PositionRank = PositionRank.STATED
    warnings: tuple[str, ...] = ()


def decode(entry: RawReport, gazetteer: Gazetteer | None = None) -> Report:
    report = Report(tidy(entry.text), warnings=list(entry.warnings))
    if len(report.raw) > MAX_REPORT_CHARS:
        report.warnings.append(f"text: only the first {MAX_REPORT_CHARS} characters are read")
    text = plain_text(report.raw[:MAX_REPORT_CHARS])[:MAX_REPORT_CHARS]
    if len(openings := list(_OPENING.finditer(text))) > 1:
        report.warnings.append("text: it holds several reports, and only the first is read")
        text = text[: openings[1].start()]
    head, groups = _split_groups(text)
    file_position = entry.position
    if "OV" in groups or len(groups.keys() - {"RM"}) > 1:
        report.time = entry.dating.resolve(_read_clock(groups, report), report.warnings)
        _read_pirep(head, groups, report)
        if file_position is None or entry.position_rank < PositionRank.TEXT:
            placer = _placer(head, report, gazetteer)
            _place(report, placer.position(groups.get("OV", "")), PositionRank.TEXT)
            # The archive takes words for places too.
            if file_position and not _LATITUDE.search(groups.get("OV", "")) and placer.is_far(file_position):
                file_position = None
                report.warnings.append(FAR_ARCHIVE_POSITION)
    else:
        report.time = entry.dating.resolve(_read_airep(text, report), report.warnings)
    if file_position is not None and entry.position_rank > report.position_rank:
        _place(report, file_position, entry.position_rank)
        if entry.position_rank is PositionRank.ARCHIVE:
            report.warnings.append("position: the archive's is used, which ignores magnetic variation")
    elsewhere = " ".join(group for tag, group in groups.items() if tag != "IC") if groups else text
    if not report.found_ice and mentions_ice(elsewhere):
        report.warnings.append("icing: ice is mentioned outside an icing group, and is not read")
    return report


def tidy(text: str) -> str:
    """A report's text on one line, without its end mark, or characters that a database cannot store."""
    lines = (line.strip() for line in _SURROGATES.sub("", text).splitlines())
    return " ".join(filter(None, lines)).rstrip("= ")


def _place(report: Report, position: Point | None, rank: PositionRank) -> None:
    if position is not None:
        report.lat, report.lon = round(position[0], 4), round(position[1], 4)
        report.position_rank = rank


def _split_groups(text: str) -> tuple[str, dict[str, str]]:
    """The text before the first tag, and each tag's text. Slashes also occur within groups."""
    starts: list[tuple[str, re.Match[str]]] = []
    earlier_tags: set[str] = set()
    for found in _TAG.finditer(text):
        tag = _TAG_SPELLINGS.get(found[1], found[1])
        if _is_tag(found, tag, earlier_tags):
            starts.append((tag, found))
            earlier_tags.add(tag)
    edges = [found.start() for _, found in starts] + [len(text)]
    parts = defaultdict(list)
    for (tag, found), end in zip(starts, edges[1:], strict=True):
        parts[tag].append(text[found.end() : end].strip(" :"))
    return text[: edges[0]].strip(), {tag: "/".join(texts) for tag, texts in parts.items()}


def _is_tag(found: re.Match[str], tag: str, earlier_tags: set[str]) -> bool:
    following = found.string[found.end() : found.end() + 1]
    if tag in earlier_tags or "RM" in earlier_tags:
        if tag == "IC" and _GRADE_FOLLOWS.match(found.string, found.end()):
            return True
        return found[1] == tag and following == " " and (tag in _LAYERED_TAGS or tag not in earlier_tags)
    is_first = tag == "OV" and not earlier_tags
    return is_first or not following.isalpha() or bool(_RUN_ON_TAG.match(found.string, found.start(1)))


def _read_pirep(head: str, groups: dict[str, str], report: Report) -> None:
    report.urgent = "UUA" in head.split()
    strays = _take_stray_icing(groups)
    report.altitude_ft = _altitude_ft(_first_part(groups.get("FL", "")), report.warnings)
    aircraft = _first_part(groups.get("TP", ""))
    report.aircraft = None if aircraft in _UNKNOWN else aircraft
    report.temperature_c = _temperature_c(_first_part(groups.get("TA", "")), report.warnings)
    report.sky = parse_sky(groups.get("SK", ""), report.warnings)
    report.icing = parse_icing(groups.get("IC", ""), report.warnings, report.altitude_ft)
    for tag, text in strays.items():
        if layers := parse_icing(text, report.warnings, report.altitude_ft):
            report.icing += layers
            report.warnings.append(f"icing: {text!r} is read from the /{tag} group")


def _take_stray_icing(groups: dict[str, str]) -> dict[str, str]:
    """Takes graded ice out of the groups that it does not belong in, and gives it by their tags."""
    strays = {}
    for tag in [tag for tag in groups if tag not in ("IC", "RM")]:
        own, icing = split_stray_icing(tag, groups[tag])
        if icing:
            groups[tag], strays[tag] = own, icing
    return strays


def _placer(head: str, report: Report, gazetteer: Gazetteer | None) -> Placer:
    parts = _HEAD.search(head)
    return Placer(
        gazetteer or shipped_gazetteer(),
        parts["station"] if parts else None,
        report.time.year if report.time else None,
        report.warnings,
    )


def _read_airep(text: str, report: Report) -> time | None:
    parts = AIREP.search(text)
    named = parts or _UNNAMED_AIREP.match(text)
    if named is None:
        report.warnings.append(NOT_A_REPORT)
        return None
    report.source, report.aircraft = ReportSource.AIREP, named["aircraft"]
    report.urgent = "ARS" in text[: named.start("aircraft")].split()
    weather = text[named.end() :].partition(" RM ")[0]
    if temperature := _AIREP_TEMPERATURE.search(weather):
        report.temperature_c = _temperature_c(temperature[0], report.warnings)
    tagged = _AIREP_ICING.search(weather)
    icing = tagged[1] if tagged else split_stray_icing("", _TURBULENCE_BEFORE_ICE.sub("", weather))[1]
    report.icing = parse_icing(icing.strip(), report.warnings)
    if parts is None:
        report.warnings.append("text: cannot read the position, time and level")
        return None
    _place(report, parse_coordinates(parts["position"]), PositionRank.TEXT)
    if report.lat is None:
        report.warnings.append(f"position: cannot read {parts['position']!r}")
    report.altitude_ft = _altitude_ft(parts["level"], report.warnings)
    return _read_clock({"TM": parts["clock"]}, report)


def _first_part(group: str) -> str:
    return group.partition("/")[0].strip()


def _read_clock(groups: dict[str, str], report: Report) -> time | None:
    parts = _CLOCK.match(groups.get("TM", ""))
    clock = parse_clock(parts[1] + parts[2]) if parts else None
    if clock is None:
        report.warnings.append(f"time: cannot read {groups.get('TM', '')!r}")
    return clock


def _altitude_ft(group: str, warnings: list[str]) -> int | None:
    if _NO_LEVEL.fullmatch(group):
        return None
    altitude_ft = None
    if level := _LEVEL.fullmatch(group):
        digits, other = level[1], level[2]
        if len(digits) <= 3:
            altitude_ft = (int(digits) + int(other or digits)) * 50
            if other:
                warnings.append(f"altitude: the middle of {group!r} is used")
        elif digits.endswith("00") and not digits.startswith("0") and not other:
            altitude_ft = int(digits)
            warnings.append(f"altitude: {group!r} is read as feet")
    if altitude_ft is None or altitude_ft > MAX_HEIGHT_FT:
        warnings.append(f"altitude: cannot read {group!r}")
        return None
    # FL000 is filed for "on the ground" and for "not known", and hardly ever means sea level.
    return altitude_ft or None


def _temperature_c(group: str, warnings: list[str]) -> float | None:
    if group in _UNKNOWN:
        return None
    if parts := _TEMPERATURE.fullmatch(group):
        degrees = int(parts["degrees"]) * (-1 if (parts["sign"] or "+")[0] in "M-" else 1)
        if TEMPERATURE_RANGE_C[0] <= degrees <= TEMPERATURE_RANGE_C[1]:
            return float(degrees)
    warnings.append(f"temperature: cannot read {group!r}")
    return None
