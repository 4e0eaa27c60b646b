"""Reads a report's icing group, which pilots and controllers fill with free text."""

import re
from dataclasses import dataclass, field

from processing.reports.types import INTENSITIES, MAX_HEIGHT_FT, IcingLayer


def _spellings(**words: str) -> dict[str, str]:
    return {spelling: meaning for meaning, spellings in words.items() for spelling in spellings.split()}


_INTENSITY = _spellings(
    NEG="NEG NEGATIVE NIL NONE",
    TRC="TRC TRACE TR TRCE TRAC",
    LGT="LGT LIGHT LT LGHT LITE",
    MOD="MOD MODERATE MDT MDRT MODT",
    # The scale has no step for heavy, which lies above moderate.
    SEV="SEV SEVERE SVR HVY HEAVY",
)
_TYPE = _spellings(
    RIME="RIME RYME RHIME RHYME RIM RME",
    CLEAR="CLEAR CLR GLAZE",
    MIXED="MIXED MX MXD MIX MIXD",
)
_BOUND = _spellings(
    top="BLO BLW BELOW UNDER TOP TOPS",
    base="ABV ABOVE BASE BASES",
)
_ICE_WORDS = frozenset({"IC", "ICE", "ICG", "ICING", "ACCUMULATION", "ACCRETION"})
_UNKNOWN_WORDS = frozenset({"UNKN", "UNK", "UKN", "UNKNOWN"})
_RANGE_WORDS = frozenset({"-", "TO", "THRU", "AND"})
_FILLER = frozenset(
    {"AT", "FROM", "FM", "BTN", "BTWN", "BETWEEN", "IN", "OF", "ON", "OCNL", "OCCASIONAL", "INTMT", "CONT"}
    | {
        "CONS",
        "DURC",
        "DURD",
        "DURGC",
        "DURGD",
        "CLD",
        "CLDS",
        "CLOUD",
        "CLOUDS",
        "ICGIC",
        "ICGIP",
        "VERY",
        "MSL",
    }
)
_OTHER_WEATHER = frozenset(
    {"CHOP", "TURB", "TURBC", "TURBULENCE", "CAT", "RAIN", "RA", "SNOW", "SN", "PRECIP"}
)

_TOKEN = re.compile(
    r"(?P<quantity>(?:\bM ?)?\d{1,5}(?:[./]\d{1,2})? ?(?:FT ?)?"
    r"(?:DEGREES?|DEG|°C?|C|F|INCH(?:ES)?|IN(?! [A-Z])|MM|CM|MINS?|MINUTES?|KTS?|NM|MILES?|AGL)(?![A-Z])"
    r"|\bM\d{1,2}\b)"
    r"|(?P<height>(?:FL ?)?\d[\d.]*(?: ?(?:FT|FEET)\b)?|SFC\b)"
    r"|(?P<word>(?:(?!FL ?\d)[A-Z])+|-)",
    re.ASCII,
)
_THOUSANDS_COMMA = re.compile(r"(?<=\d),(?=[05]00\b)")
_FACILITY_TAG = re.compile(r"/ ?Z[A-Z]{2}\b[^/]*")
_NOTHING_TO_SAY = re.compile(r"(?:N ?/? ?A|UNKN?|UKN|UNKNOWN)?")
_MENTION = re.compile(r"\b(?:ICE|ICG|ICING|RIME)\b")


@dataclass
class _Draft:
    intensities: list[str] = field(default_factory=list)
    types: set[str] = field(default_factory=set)
    heights: list[int] = field(default_factory=list)
    bounds: dict[str, int] = field(default_factory=dict)
    accepts_intensity: bool = True

    @property
    def has_heights(self) -> bool:
        return bool(self.heights or self.bounds)

    def layer(self) -> IcingLayer:
        base_ft, top_ft = self.bounds.get("base"), self.bounds.get("top")
        if self.heights and (base_ft is None or top_ft is None):
            known = [*self.heights, *self.bounds.values()]
            base_ft, top_ft = min(known), max(known)
        elif base_ft is not None and top_ft is not None:
            base_ft, top_ft = sorted((base_ft, top_ft))
        ice_type = "MIXED" if len(self.types) > 1 else next(iter(self.types), None)
        return IcingLayer(self._intensity(), None if "NEG" in self.intensities else ice_type, base_ft, top_ft)

    def _intensity(self) -> str | None:
        if not self.intensities:
            return None
        least, most = (
            min(self.intensities, key=INTENSITIES.index),
            max(self.intensities, key=INTENSITIES.index),
        )
        return f"{least}-{most}" if f"{least}-{most}" in INTENSITIES else most


def mentions_ice(text: str) -> bool:
    return _MENTION.search(text) is not None


def is_icing_word(word: str) -> bool:
    return any(word in words for words in (_INTENSITY, _TYPE, _BOUND, _ICE_WORDS))


def parse_icing(group: str, warnings: list[str]) -> list[IcingLayer]:
    """The layers in an upper-case icing group; none if it says nothing definite."""
    text = _FACILITY_TAG.sub("", _THOUSANDS_COMMA.sub("", group)).strip(" /.")
    if _NOTHING_TO_SAY.fullmatch(text):
        return []
    reader = _Reader([(str(token.lastgroup), token[0]) for token in _TOKEN.finditer(text)])
    # CLR alone is clear ice to some and clear of ice to others.
    layers = [draft.layer() for draft in reader.drafts if draft.intensities or draft.types - {"CLEAR"}]
    if not layers:
        warnings.append(f"icing: cannot read {group!r}")
    elif reader.unread:
        warnings.append(f"icing: skipped {' '.join(reader.unread)!r}")
    if any(layer.intensity is None for layer in layers):
        warnings.append(f"icing: no intensity in {group!r}")
    return layers


class _Reader:
    """Gathers tokens into layers. A layer ends where the next one's intensity begins."""

    def __init__(self, tokens: list[tuple[str, str]]) -> None:
        self.drafts = [_Draft()]
        self.unread: list[str] = []
        self._tokens = tokens
        self._next_bound: str | None = None
        for index, (kind, text) in enumerate(tokens):
            if kind == "height":
                self._read_height(index, text)
            elif kind == "word":
                self._read_word(index, text)
            else:
                self.unread.append(text)

    def _at(self, index: int) -> str:
        return self._tokens[index][1] if 0 <= index < len(self._tokens) else ""

    def _read_word(self, index: int, word: str) -> None:
        following = self._at(index + 1)
        if (
            word in _INTENSITY
            and following not in _OTHER_WEATHER
            and self._at(index - 1) not in ("NO", "NOT")
        ):
            self._add_intensity(_INTENSITY[word])
        elif word == "NO" and (
            len(self._tokens) == 1 or (following in _ICE_WORDS and not self._is_denial(index))
        ):
            self._add_intensity("NEG")
        elif word in _TYPE and self._at(index - 1) not in ("NO", "NOT"):
            self._add_type(_TYPE[word])
        elif word in _BOUND:
            self._read_bound(index, _BOUND[word])
        elif word not in _FILLER | _ICE_WORDS | _RANGE_WORDS | _UNKNOWN_WORDS:
            self.unread.append(word)

    def _is_denial(self, index: int) -> bool:
        """NO ICE REPORT, or NO ICE PROTECTION, says nothing of the weather."""
        return self._at(index + 2).startswith(("REP", "RPT", "INFO", "DATA", "PROT", "EQUIP", "DETECTOR"))

    def _add_intensity(self, intensity: str) -> None:
        draft = self.drafts[-1]
        is_negative = "NEG" in draft.intensities
        holds_ice = not is_negative and bool(draft.intensities or (draft.types and draft.has_heights))
        changes_sign = holds_ice if intensity == "NEG" else is_negative
        if changes_sign or not draft.accepts_intensity:
            self.drafts.append(_Draft())
            self._next_bound = None
        self.drafts[-1].intensities.append(intensity)

    def _add_type(self, ice_type: str) -> None:
        if "NEG" in self.drafts[-1].intensities and self.drafts[-1].has_heights:
            self.drafts.append(_Draft())
        draft = self.drafts[-1]
        draft.types.add(ice_type)
        draft.accepts_intensity = not draft.intensities

    def _read_bound(self, index: int, bound: str) -> None:
        draft = self.drafts[-1]
        if self._at(index - 1) == "AND" and len(draft.heights) == 1:  # 080 AND BELOW
            draft.bounds[bound] = draft.heights.pop()
        else:
            self._next_bound = bound

    def _read_height(self, index: int, text: str) -> None:
        before, after = self._at(index - 1), self._at(index + 1)
        in_range = (before in _RANGE_WORDS and self._at(index - 2)[-1:].isdigit()) or (
            after in _RANGE_WORDS and self._at(index + 2)[:1].isdigit()
        )
        height_ft = _height_ft(text, may_be_short=in_range or self._next_bound is not None)
        if height_ft is None:
            self.unread.append(text)
            return
        if before == "-" and self._at(index - 2) in _UNKNOWN_WORDS:
            self._next_bound = "top"
        elif after == "-" and self._at(index + 2) in _UNKNOWN_WORDS:
            self._next_bound = "base"
        draft = self.drafts[-1]
        if self._next_bound:
            draft.bounds[self._next_bound] = height_ft
        else:
            draft.heights.append(height_ft)
        self._next_bound = None
        draft.accepts_intensity = not draft.intensities


def _height_ft(text: str, may_be_short: bool) -> int | None:
    """Three digits are hundreds of feet and more are feet. Two are a height only where one is expected."""
    if text == "SFC":
        return 0
    digits = text.strip("FLET .")
    if not digits.isdigit() or len(digits) > 5:
        return None
    if text.endswith("T") or (len(digits) > 3 and not digits.startswith("0") and digits.endswith("0")):
        height_ft = int(digits)
    elif len(digits) == 3 or (len(digits) == 2 and (may_be_short or text.startswith("FL"))):
        height_ft = int(digits) * 100
    else:
        return None
    return height_ft if height_ft <= MAX_HEIGHT_FT else None
