"""The words of an icing group, in the spellings that pilots and controllers use."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto
from string import ascii_uppercase

from processing.observations.reports.icing_heights import (
    NOT_A_HEIGHT,
    NUMBER,
    RANGE_MARK,
    height_ft,
    range_ft,
)


class Kind(Enum):
    INTENSITY = auto()
    TYPE = auto()
    ICE = auto()
    BOUND = auto()
    HEIGHT = auto()
    RANGE = auto()
    LINK = auto()
    FILLER = auto()
    MOTION = auto()
    DENIAL = auto()
    END_OF_ICE = auto()
    OTHER_WEATHER = auto()
    OTHER_HEIGHT = auto()
    NUMBER = auto()
    UNREAD = auto()


@dataclass(frozen=True, slots=True)
class Token:
    kind: Kind
    text: str
    meaning: str = ""
    ends_ft: tuple[int | None, int | None] = (None, None)
    """The base and top of a range. Both are the same for a single height."""
    is_guess: bool = False
    """Whether the meaning is that of a word which the text only resembles."""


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
        MOD="MOD MODERATE MEDIUM MDT MDRT MODT MODRT",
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
    **_spellings(Kind.ICE, "ACCUM BUILDUP BLDUP"),
    **_spellings(
        Kind.BOUND,
        top="AOB BEL BELO BENEATH LOWER LWR LESS DOWNWARD DOWNWARDS",
        base="AOA ABOV ABVE HIGHER HIER HYR GREATER UPWARD UPWARDS +",
    ),
    **_spellings(Kind.LINK, "- & TO THRU THROUGH AND OR NOR OCNL OCNLY OCCL OCC OCCASIONAL OCCASIONALLY"),
    **_spellings(Kind.DENIAL, "NO NOT NEVER WITHOUT"),
    **_spellings(
        Kind.FILLER,
        "AT FROM FM FRM BTN BTW BTWN BETWEEN IN ON OF THE WITH INTMT CONT CONS CLD CLDS CLOUD CLOUDS IMC INC "
        "IC ICGIC ICGIP VERY MSL UNKN UNK UKN UNKNOWN TYPE ALT ALTITUDE LVL LEVEL LYR LAYER DURING DURG "
        "ABOUT ABT APPROX APRX AROUND ARND NEAR ONLY ENCOUNTERED ENCTRD STARTED STARTING BEGAN CRUISE "
        "WING WINGS WINDSHIELD WINDSCREEN AIRFRAME",
    ),
    **_spellings(
        Kind.MOTION,
        "DURC DURD DURGC DURGD CLIMB CLIMBING CLIMBED CLMB CLMBG CLB CLBG "
        "DESCENT DECENT DESCEND DESCENDING DESCENDED DESC DSCNT DSCNDG DSNDG",
    ),
    **_spellings(
        Kind.END_OF_ICE,
        "OUT FREE MELT MELTS MELTED MELTING SHED SHEDS SHEDDING ENDS ENDED STOPS STOPPED CLEARS CLEARED CLRD "
        "CLEARING GONE EXITED LOST SUBLIMATED SUBLIMATING DISSIPATED DISSIPATING BETTER NOTHING CEASED "
        "SKC VMC VFR CAVU DRY",
    ),
    **_spellings(
        Kind.OTHER_WEATHER,
        "CHOP CHP TB TURB TURBC TURBL TURBULENCE TURBULANCE CAT BUMP BUMPS RIDE LLWS WS SHEAR WINDSHEAR "
        "WIND WINDS MTN MTW MWAVE WAVE UDDF UPDRAFTS DOWNDRAFTS RAIN RA RN SHRA SHSN RASN SNRA TSRA SHOWER "
        "SHOWERS SHWR SHWRS DZ DRIZZLE DRZL SNOW SN SNW SG FLURRIES WET SLEET PL HAIL GR GS GRAUPEL PRECIP "
        "PRECIPITATION PCPN PCP VIRGA MIST BR FOG FG HAZE HZ SMOKE FU TS TSTM TSTMS CB TCU SKY",
    ),
    **_spellings(
        Kind.OTHER_HEIGHT,
        "FRZLVL FZLVL FZL FRZL REQ REQUEST REQUESTED REQUESTING RQST ASSIGNED FILED "
        "OVC BKN SCT FEW CIG CEILING INVERSION",
    ),
}
# Too short or too like another word to be read alone: a grade counts before a type, and a type after a grade.
_SHORT_GRADES = _spellings(
    Kind.INTENSITY, TRC="TRA TC", LGT="L LG LHT LTG LIT SLIGHT", MOD="M MD MO", SEV="SV"
)
_SHORT_TYPES = _spellings(Kind.TYPE, RIME="R RI RM TIME RIMR RIMW RINE")
_REAL_WORDS = frozenset(
    {"LIGHTS", "LTG", "TRACK", "TRACT", "TRADE", "CLEAN", "MODERATED", "HEADY", "HEAVE", "MIKED"}
)


def _slips(word: str) -> Iterator[str]:
    """The word with one slip of the hand after its first letter. Short ones lie too near other words."""
    for index, letter in enumerate(word):
        yield word[:index] + letter + word[index:]
        if 0 < index < len(word) - 1:
            yield word[:index] + word[index + 1] + letter + word[index + 2 :]
        if index and len(word) > 4:
            yield word[:index] + word[index + 1 :]
            for other in ascii_uppercase:
                yield word[:index] + other + word[index + 1 :]
                yield word[: index + 1] + other + word[index + 1 :]


_SPELT_OUT = "NEG NEGATIVE TRC TRACE LGT LIGHT MOD MODERATE SEV SEVERE HEAVY RIME CLEAR MIXED ICING"
_MISSPELT = {
    slip: word for word in _SPELT_OUT.split() for slip in _slips(word) if slip not in _REAL_WORDS
} | {"MODERAT": "MOD", "MODER": "MOD", "NEGA": "NEG", "NEGAT": "NEG", "NEGTV": "NEG"}

_PART = "|".join(sorted((word for word in _ICING_WORDS if len(word) > 2 or word == "MX"), key=len)[::-1])
_RUN_TOGETHER = re.compile(f"({_PART})({_PART})({_PART})?")
_LEVEL = r"(?:FL ?)?\d{3}"
_PHRASES = tuple(
    (re.compile(phrase), word)
    for phrase, word in (
        (r"(?<=\d),(?=[05]00\b)", ""),
        (r"\b(?:FREEZING|FRZG?|FZG?) (?:LVL|LEVEL)\b", "FRZLVL"),
        (r"\bICE PELLETS?\b", "PL"),
        (r"\b(?:CLR|CLEAR) AIR (?=TURB)", ""),
        (r"\b(?:CLR|CLEAR|OUT|FREE) OF(?: THE)?(?: (?:ICE|ICING|ICG|IT))?\b|\bICE[- ]FREE\b", "OUT"),
        (r"\bON TOP(?: AT)?\b", "OUT ABV"),
        (r"\b(?:PICK(?:ED|ING|S)?|BUIL[DT](?:ING|S)?|IC(?:ED|ING)) UP\b(?! TO)", "ENCOUNTERED"),
        (r"\b(?:NO|NOT|NOTHING) (?:MORE|WORSE|GREATER) THAN\b", ""),
        (r"\b(?:DID|HAVE|HAS|IS|WAS)N'?T\b", "NOT"),
        (r"\b(LGT|LIGHT|MOD|MDT|MODERATE) OR (?:GREATER|LESS)\b", r"\1"),
        (rf">=? ?(?={_LEVEL})", " ABV "),
        (rf"<=? ?(?={_LEVEL})", " BLO "),
        # The other end is the cloud's, at a height that is not stated.
        (r"(?<=\d{3}) (?:UP )?(?:TO|THRU) (?:THE |CLD |CLOUD )*TOPS?\b(?![ -]*(?:AT |FL ?)*\d)", " AND UP"),
        (rf"\bBASES? (?:TO|THRU) (?={_LEVEL})", "UP TO "),
        (r"\b(?:AT|AND) (?:OR|AND) (?=AB|BE?L)", ""),
        (r"\b(ABV|ABOVE|AOA|BLO|BLW|BELOW|AOB) ?- ?(?=\d|FL)", r"\1 "),
    )
)
_END = rf"{NUMBER}|UNKN?\b"
_TOKEN = re.compile(
    rf"(?P<first>{_END}){RANGE_MARK}(?P<last>{_END})|(?P<height>{NUMBER})"
    r"|(?P<word>(?:(?!FL ?\d)[A-Z])+|[-&]|(?<=[\dKT])\+(?![\d/]))",
    re.ASCII,
)


def is_icing_word(word: str) -> bool:
    return word in _ICING_WORDS or word == "IC"


def spellings_of(kind: Kind, *meanings: str) -> str:
    """A pattern for the words of a kind that have one of these meanings."""
    words = (word for word, token in _WORDS.items() if token.kind is kind and token.meaning in meanings)
    return f"(?:{'|'.join(sorted(words, key=len, reverse=True))})"


def tokens_of(text: str, altitude_ft: int | None = None) -> list[Token]:
    for phrase, word in _PHRASES:
        text = phrase.sub(word, text)
    tokens: list[Token] = []
    for index, part in enumerate(NOT_A_HEIGHT.split(text)):
        if index % 2:
            tokens.append(Token(Kind.NUMBER, part))
            continue
        for found in _TOKEN.finditer(part):
            if found["word"]:
                tokens += _words(found["word"])
            elif found["height"]:
                tokens.append(_height(found["height"], bool(tokens) and tokens[-1].kind is Kind.BOUND))
            else:
                tokens.append(_range(found, altitude_ft))
    return _with_shorthand(tokens)


def _words(word: str) -> Iterator[Token]:
    if word in _WORDS:
        yield _WORDS[word]
    elif parts := _RUN_TOGETHER.fullmatch(word):
        yield from (_WORDS[part] for part in parts.groups() if part)
    elif word in _MISSPELT:
        yield replace(_WORDS[_MISSPELT[word]], text=word, is_guess=True)
    else:
        yield Token(Kind.UNREAD, word)


def _with_shorthand(tokens: list[Token]) -> list[Token]:
    """Reads the words that mean something only in their place, such as the L and RM of `L-M RM`."""
    texts = [token.text for token in tokens]
    if texts == ["N"]:
        return [Token(Kind.INTENSITY, "N", "NEG", is_guess=True)]
    if texts[:1] == ["LR"]:
        tokens = [Token(Kind.UNREAD, "L"), Token(Kind.UNREAD, "R"), *tokens[1:]]
    for index, token in enumerate(tokens[1:], start=1):
        before = tokens[index - 1]
        is_graded = before.kind is Kind.INTENSITY or before.text in _SHORT_GRADES or texts[:index] == ["-"]
        if token.text in _SHORT_TYPES and is_graded and before.meaning != "NEG":
            tokens[index] = replace(_SHORT_TYPES[token.text], is_guess=True)
    for index in reversed(range(len(tokens) - 1)):
        token, after = tokens[index], tokens[index + 1 : index + 3]
        names_ice = after[0].kind in (Kind.TYPE, Kind.ICE)
        opens_range = [each.kind for each in after] == [Kind.LINK, Kind.INTENSITY]
        if token.text in _SHORT_GRADES and (names_ice or opens_range):
            tokens[index] = replace(_SHORT_GRADES[token.text], is_guess=True)
        elif token.text == "-" and index == 0 and names_ice:  # as in a METAR's -RA
            tokens[index] = Token(Kind.INTENSITY, "-", "LGT", is_guess=True)
    return tokens


def _height(text: str, is_expected: bool) -> Token:
    feet = height_ft(text, is_expected)
    return Token(Kind.NUMBER if feet is None else Kind.HEIGHT, text, ends_ft=(feet, feet))


def _range(found: re.Match[str], altitude_ft: int | None) -> Token:
    """Half of a range would pass for a level, so it is read whole or not at all."""
    texts = found["first"], found["last"]
    first, last = range_ft(*texts, altitude_ft)
    if first is not None and last is not None:
        return Token(Kind.RANGE, found[0], ends_ft=(min(first, last), max(first, last)))
    is_open = (first, last) != (None, None) and any(text.startswith("UNK") for text in texts)
    return Token(Kind.RANGE if is_open else Kind.NUMBER, found[0], ends_ft=(first, last))
