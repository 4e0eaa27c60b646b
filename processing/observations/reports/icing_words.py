"""The words and numbers of an icing group, in the spellings that pilots and controllers use."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto

from processing.observations.reports.types import MAX_HEIGHT_FT


class Kind(Enum):
    INTENSITY = auto()
    TYPE = auto()
    ICE = auto()
    BOUND = auto()
    HEIGHT = auto()
    RANGE = auto()
    LINK = auto()
    FILLER = auto()
    DENIAL = auto()
    OTHER_WEATHER = auto()
    UNREAD = auto()


@dataclass(frozen=True, slots=True)
class Token:
    kind: Kind
    text: str
    meaning: str = ""
    ends_ft: tuple[int | None, int | None] = (None, None)
    """The base and top of a range. Both are the same for a single height."""


def _spellings(kind: Kind, plain: str = "", **by_meaning: str) -> dict[str, Token]:
    return {
        word: Token(kind, word, meaning)
        for meaning, words in {"": plain, **by_meaning}.items()
        for word in words.split()
    }


_ICING_WORDS = {
    **_spellings(
        Kind.INTENSITY,
        NEG="NEG NEGATIVE NIL NONE",
        TRC="TRC TRACE TR TRCE TRAC",
        LGT="LGT LIGHT LT LGHT LITE",
        MOD="MOD MODERATE MDT MDRT MODT MODRT",
        # The scale has no step for heavy, which lies above moderate.
        SEV="SEV SEVERE SEVR SVR HVY HEAVY EXTRM EXTREME",
    ),
    **_spellings(
        Kind.TYPE,
        RIME="RIME RYME RHIME RHYME RIM RME",
        CLEAR="CLEAR CLR GLAZE",
        MIXED="MIXED MX MXD MIX MIXD",
    ),
    **_spellings(Kind.ICE, "ICE ICG ICING ACCUMULATION ACCRETION"),
    **_spellings(Kind.BOUND, top="BLO BLW BELOW UNDER TOP TOPS UP", base="ABV ABOVE BASE BASES DOWN"),
}
_WORDS = {
    **_ICING_WORDS,
    **_spellings(Kind.LINK, "- & TO THRU AND OR OCNL OCCASIONAL"),
    **_spellings(Kind.DENIAL, "NO NOT"),
    **_spellings(
        Kind.FILLER,
        "AT FROM FM BTN BTWN BETWEEN IN ON INTMT CONT CONS DURC DURD DURGC DURGD CLD CLDS CLOUD CLOUDS "
        "IC ICGIC ICGIP VERY MSL UNKN UNK UKN UNKNOWN",
    ),
    **_spellings(Kind.OTHER_WEATHER, "CHOP TB TURB TURBC TURBULENCE CAT RAIN RA SNOW SN PRECIP TS SKY"),
}

_PART = "|".join(sorted((word for word in _ICING_WORDS if len(word) > 2 or word == "MX"), key=len)[::-1])
_RUN_TOGETHER = re.compile(f"({_PART})({_PART})({_PART})?")
_THOUSANDS_COMMA = re.compile(r"(?<=\d),(?=[05]00\b)")
# Numbers that are not heights: temperatures, thicknesses, times, speeds, headings and aircraft types.
_QUANTITY = re.compile(
    r"((?:\bM ?)?(?<!\d)\d{1,5}(?:[./]\d{1,2})? ?(?:FT ?)?(?:DEGREES?|DEG|°C?|C|F|INCH(?:ES)?|IN(?! [A-Z])"
    r"|MM|CM|MINS?|MINUTES?|KTS?|KIAS|KNOTS|NM|MILES?|AGL|Z|UTC)(?![A-Z])"
    r"|\b(?:HDG|HEADING|RWY|RY|TEMP|OAT|SINCE) ?[-+M]?\d+|(?<= )-\d\d?\b|\b(?!FL|MX)[A-Z]{1,2}\d+\b)",
    re.ASCII,
)
_NUMBER = r"(?:FL ?)?\d[\d.]*(?: ?(?:FT|FEET|K)\b)?|SFC\b"
_END = rf"{_NUMBER}|UNKN?\b"
_TOKEN = re.compile(
    rf"(?P<first>{_END}) ?(?:[-/]|(?:UP |DOWN )?TO|THRU|AND) ?(?P<last>{_END})|(?P<height>{_NUMBER})"
    r"|(?P<word>(?:(?!FL ?\d)[A-Z])+|[-&])",
    re.ASCII,
)


def is_icing_word(word: str) -> bool:
    return word in _ICING_WORDS or word == "IC"


def tokens_of(text: str) -> list[Token]:
    tokens: list[Token] = []
    for index, part in enumerate(_QUANTITY.split(_THOUSANDS_COMMA.sub("", text))):
        if index % 2:
            tokens.append(Token(Kind.UNREAD, part))
            continue
        for found in _TOKEN.finditer(part):
            if found["word"]:
                tokens += _words(found["word"])
            elif found["height"]:
                tokens.append(_height(found["height"], bool(tokens) and tokens[-1].kind is Kind.BOUND))
            else:
                tokens.append(_range(found))
    return tokens


def _words(word: str) -> Iterator[Token]:
    if word not in _WORDS and (parts := _RUN_TOGETHER.fullmatch(word)):
        yield from (_WORDS[part] for part in parts.groups() if part)
    else:
        yield _WORDS.get(word, Token(Kind.UNREAD, word))


def _height(text: str, is_expected: bool) -> Token:
    height_ft = _height_ft(text, is_expected)
    return Token(Kind.UNREAD if height_ft is None else Kind.HEIGHT, text, ends_ft=(height_ft, height_ft))


def _range(found: re.Match[str]) -> Token:
    """Half of a range would pass for a level, so it is read whole or not at all."""
    texts = found["first"], found["last"]
    first, last = (_height_ft(text, is_expected=True) for text in texts)
    if first is not None and last is not None:
        return Token(Kind.RANGE, found[0], ends_ft=(min(first, last), max(first, last)))
    is_open = (first, last) != (None, None) and any(text.startswith("UNK") for text in texts)
    return Token(Kind.RANGE if is_open else Kind.UNREAD, found[0], ends_ft=(first, last))


def _height_ft(text: str, is_expected: bool) -> int | None:
    """Three digits are hundreds of feet and more are feet. Two are a height only where one is expected."""
    if text == "SFC":
        return 0
    digits = text.strip("FLETK .")
    if not digits.isdigit() or len(digits) > 5:
        return None
    if text.endswith("K"):
        height_ft = int(digits) * 1000
    elif text.endswith("T") or (len(digits) > 3 and digits[0] != "0" and digits.endswith(("00", "50"))):
        height_ft = int(digits)
    elif len(digits) == 3 or (len(digits) == 2 and (is_expected or text.startswith("FL"))):
        height_ft = int(digits) * 100
    else:
        return None
    return height_ft if height_ft <= MAX_HEIGHT_FT else None
