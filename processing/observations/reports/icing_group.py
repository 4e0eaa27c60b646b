"""Reads a report's icing group, which pilots and controllers fill with free text."""

import re
from dataclasses import dataclass, field

from processing.observations.reports.icing_words import Kind, Token, tokens_of
from processing.observations.reports.stray_icing import GRADE
from processing.observations.reports.types import INTENSITIES, IcingLayer

_FACILITY_TAG = re.compile(r"/ ?Z[A-Z]{2}\b[^/]*")
# Other groups whose slash was left out.
_OTHER_GROUP = re.compile(r"\b(?:RMKS?|RM|REMARKS?|SK|WX|WV|TA|AWC-WEB)\b")
# Straight after a grade, and with no remark to follow, RM is rime.
_GRADE_AND_RM = re.compile(rf"(?:^-|\b{GRADE}|\bMD) ?RM(?=$| (?:\d|FL ?\d|IC|BL[OW]|ABV|OAT|DUR[CD]))")
# RIME/CLR ABV 090 may be mixed ice above that height, or rime below it.
_TYPE_OR_SKY = re.compile(r"(?<=RIME)/ ?(?:CLR|CLEAR) (?:ABV|ABOVE|BLO|BLW|BELOW) ?(?:FL ?)?\d+")
_NOTHING_TO_SAY = re.compile(r"(?:N ?/? ?A|UNKN?|UKN|UNKNOWN|UNDEFINED)?")
_MENTION = re.compile(r"\b(?:ICE|ICG|ICING|RIME)\b")
# NONE REPORTED, NO ICE PROTECTION and NEG BUT SOME FROST do not say that the air is free of ice.
# Nor do NONE GIVEN, ALMOST NONE, NEG OUTSIDE CLOUD, NEG AFTER DEICING, or NEG 080 1/2 INCH 060.
_CASTS_DOUBT = re.compile(
    r"REP|RPT|INFO|DATA|PROT|EQUIP|DETECTOR|BUT|EXC|FZ|FRZ|FREEZ|FROST|SLD"
    r"|GIVEN|STATED|SPECIFIED|PROVIDED|AVBL|AVAIL|FCST|FORECAST|EXPECT"
    r"|ALMOST|NEARLY|LITTLE|NEXT$|SOME$|OTHER$|OUTSIDE|UNTIL|TILL?$|DEIC|BOOTS"
    r"|[\d./ ]*(?:INCH|MM|CM)|\d+[./]\d+(?: ?IN)?$"
)
_HEIGHTS = (Kind.HEIGHT, Kind.RANGE)
_NOTHING = Token(Kind.FILLER, "")
_OTHER_SIDE = {"base": "top", "top": "base"}
_OF_CLOUD = ("TOP", "TOPS", "BASE", "BASES")
# A denial reaches over these, as in NOT EVEN A TRACE. The second kind denies only some ice.
_WITHIN_DENIAL = frozenset(
    {"A", "ANY", "EVEN", "MORE", "LONGER", "FURTHER", "SIGN", "SIGNS", "OF", "IN", "ENCOUNTERED"}
    | {"GET", "GETTING", "SEE", "SEEING", "SEEN"}
)
_DEGREES = frozenset({"SIG", "SIGNIFICANT", "MUCH", "REAL", "APPRECIABLE", "ADDITIONAL", "NEW"})


@dataclass
class _Draft:
    intensities: list[str] = field(default_factory=list)
    types: set[str] = field(default_factory=set)
    names_ice: bool = False
    heights: list[int] = field(default_factory=list)
    bounds: dict[str, int] = field(default_factory=dict)
    heights_came_first: bool = False
    accepts_intensity: bool = True
    is_doubted: bool = False

    @property
    def has_heights(self) -> bool:
        return bool(self.heights or self.bounds)

    @property
    def is_negative(self) -> bool:
        return "NEG" in self.intensities

    @property
    def holds_ice(self) -> bool:
        return not self.is_negative and bool(self.intensities or self.types)

    def is_definite(self, is_all_read: bool) -> bool:
        """CLR alone is clear ice to some and clear of ice to others."""
        is_ice = self.names_ice and is_all_read and bool(self.types or self.has_heights)
        return bool(self.intensities or self.types - {"CLEAR"}) or is_ice

    def layer(self) -> IcingLayer:
        base_ft, top_ft = self.bounds.get("base"), self.bounds.get("top")
        if self.heights or len(self.bounds) == 2:
            known = [*self.heights, *self.bounds.values()]
            base_ft, top_ft = min(known), max(known)
        ice_type = "MIXED" if len(self.types) > 1 else next(iter(self.types), None)
        return IcingLayer(self._intensity(), None if self.is_negative else ice_type, base_ft, top_ft)

    def _intensity(self) -> str | None:
        if not self.intensities:
            return None
        ranked = sorted(self.intensities, key=INTENSITIES.index)
        both = f"{ranked[0]}-{ranked[-1]}"
        return both if both in INTENSITIES else ranked[-1]


def mentions_ice(text: str) -> bool:
    return _MENTION.search(text) is not None


def parse_icing(group: str, warnings: list[str], altitude_ft: int | None = None) -> list[IcingLayer]:
    """The layers in an upper-case icing group; none if it says nothing definite."""
    text = _FACILITY_TAG.sub("", group).strip(" /.")
    if _NOTHING_TO_SAY.fullmatch(text):
        return []
    rime = _GRADE_AND_RM.search(text)
    other = _OTHER_GROUP.search(text)
    if other and rime and other.end() == rime.end():
        other = _OTHER_GROUP.search(text, rime.end())
    own = text[: other.start()] if other else text
    tokens = tokens_of(_TYPE_OR_SKY.sub("", own), altitude_ft)
    reader = _Reader(tokens)
    reader.unread += _TYPE_OR_SKY.findall(own)
    is_doubted = any(map(_CASTS_DOUBT.match, reader.unread))
    # NEG ABV 100 ICE IN CLOUD has ice somewhere. In NEG 100 ICE, the last word is only the subject.
    last = reader.drafts[-1]
    if last.names_ice and not last.is_negative and not last.is_definite(not reader.unread):
        is_doubted |= tokens[-1].kind is not Kind.ICE
    layers = [
        draft.layer()
        for draft in reader.drafts
        if draft.is_definite(not reader.unread)
        and not (draft.is_negative and (is_doubted or draft.is_doubted))
    ]
    if not layers:
        warnings.append(f"icing: cannot read {group!r}")
    elif skipped := " ".join([*reader.unread, text[len(own) :]]).strip():
        warnings.append(f"icing: skipped {skipped!r}")
    if layers:
        guesses = (token for token in tokens if token.is_guess)
        warnings += (f"icing: {token.text!r} is read as {token.meaning or 'ICING'}" for token in guesses)
    if any(layer.intensity is None for layer in layers):
        warnings.append(f"icing: no intensity in {group!r}")
    return layers


class _Reader:
    """Gathers tokens into layers. A layer ends where the next one's intensity or heights begin."""

    def __init__(self, tokens: list[Token]) -> None:
        self.drafts = [_Draft()]
        self.unread: list[str] = []
        self._tokens = tokens
        self._next_bound: str | None = None
        # From a word for other weather to the next word for ice, heights are not the ice's.
        self._is_aside = False
        # Why the next height may not be the ice's: the word before it that ends the ice or is not known.
        self._claim: Kind | None = None
        self._denied_until = 0
        for index, token in enumerate(tokens):
            if index >= self._denied_until and not self._read(index, token):
                self.unread.append(token.text)

    def _at(self, index: int) -> Token:
        return self._tokens[index] if 0 <= index < len(self._tokens) else _NOTHING

    def _read(self, index: int, token: Token) -> bool:
        """Whether the token is understood."""
        match token.kind:
            case Kind.INTENSITY if not self._grades_other_weather(index):
                self._add_intensity(token.meaning)
            case Kind.DENIAL:
                self._read_denial(index)
            case Kind.TYPE if not self._is_clear_sky(index):
                self._add_type(token.meaning)
                self.drafts[-1].is_doubted |= self._is_other_type_than_denied(index)
            case Kind.TYPE | Kind.END_OF_ICE:
                self._claim = Kind.END_OF_ICE
                return False
            case Kind.ICE:
                self._draft_for_ice().names_ice = True
                self._claim = None if self._claim is Kind.UNREAD else self._claim
            case Kind.BOUND if not self._is_aside:
                return self._read_bound(index, token)
            case Kind.HEIGHT | Kind.RANGE if not self._is_aside:
                return self._read_heights(index, token)
            case Kind.MOTION:
                # DESCENDING TO 040 is where the aircraft is going, unless it says from where.
                if self._at(index + 1).text in ("TO", "UP", "DOWN") and not self.drafts[-1].has_heights:
                    self._claim = Kind.OTHER_HEIGHT
            case Kind.LINK | Kind.FILLER:
                pass
            case Kind.OTHER_WEATHER:
                self._is_aside |= not self._is_setting(index)
                return False
            case Kind.OTHER_HEIGHT | Kind.UNREAD:
                self._claim = token.kind if self._claim in (None, Kind.UNREAD) else self._claim
                return False
            case _:
                return False
        return True

    def _read_denial(self, index: int) -> None:
        """NO RIME OR MIXED is a negative report. NO MOD OR SEV says nothing of lesser ice."""
        end = self._denied_until = self._end_of_denial(index)
        denied = self._tokens[index + 1 : end]
        meanings = {token.meaning for token in denied if token.kind in (Kind.INTENSITY, Kind.TYPE)}
        is_partial = bool(meanings & {"NEG", "LGT", "MOD", "SEV"}) or any(
            token.text in _DEGREES for token in denied
        )
        names_ice = any(token.kind is Kind.ICE or token.text == "IC" for token in denied)
        denies_all = bool(meanings & {"RIME", "TRC"}) if meanings else names_ice
        is_whole_group = [token.text for token in self._tokens] == ["NO"]
        is_placed = any(self._at(end + step).kind in (*_HEIGHTS, Kind.BOUND) for step in (0, 1))
        if is_whole_group or (denies_all and not is_partial and (is_placed or not self.drafts[-1].holds_ice)):
            self._add_intensity("NEG")
        else:
            self.unread += (token.text for token in self._tokens[index:end])
            self._claim = Kind.OTHER_HEIGHT

    def _end_of_denial(self, index: int) -> int:
        """It runs from grade to type to ICE, and starts over only after a link, as in NO RIME OR MIXED."""
        order = (Kind.INTENSITY, Kind.TYPE, Kind.ICE)
        reached, end = -1, index + 1
        for position in range(index + 1, len(self._tokens)):
            token = self._tokens[position]
            kind = Kind.ICE if token.text == "IC" else token.kind
            if kind in order and (order.index(kind) > reached or kind is Kind.ICE):
                reached, end = order.index(kind), position + 1
            elif token.text in ("OR", "NOR") or (kind is Kind.LINK and reached == 0):
                reached = -1
            elif token.text not in _WITHIN_DENIAL | _DEGREES or reached > 0:
                break
        return end

    def _is_other_type_than_denied(self, index: int) -> bool:
        """As in NO RIME ONLY CLEAR."""
        denied = {token.meaning for token in self._tokens[:index] if token.kind is Kind.TYPE}
        is_listed = self._at(index - 1).kind in (Kind.LINK, Kind.TYPE) or self._at(index - 1).meaning == "NEG"
        is_other = bool(denied) and self._at(index).meaning not in denied and not is_listed
        return self.drafts[-1].is_negative and is_other

    def _is_setting(self, index: int) -> bool:
        """As in RIME IN MOD RAIN 060-080, where the heights are still the ice's."""
        while self._at(index - 1).kind in (Kind.INTENSITY, Kind.LINK, Kind.OTHER_WEATHER):
            index -= 1
        return self._at(index - 1).text == "IN"

    def _grades_other_weather(self, index: int) -> bool:
        """As in LGT-MOD CHOP, or TB MOD."""
        draft, after = self.drafts[-1], index + 1
        if self._at(after).kind is Kind.LINK and self._at(after + 1).kind is Kind.INTENSITY:
            after += 2
        elif self._at(after).kind is Kind.INTENSITY and draft.intensities:
            after += 1
        following = self._at(after)
        if self._at(index).meaning == "NEG" and after > index + 1:
            return False
        if following.kind is Kind.OTHER_WEATHER:
            # In LGT TB MOD, the first is the ice's.
            return not (following.text == "TB" and self._at(after + 1).kind is Kind.INTENSITY)
        is_after_negative = draft.is_negative and not draft.has_heights and self._at(index).meaning != "NEG"
        if is_after_negative and following.kind is Kind.UNREAD:
            draft.is_doubted = True  # it may grade ice, or anything else
            return True
        return self._is_aside and following.kind not in (Kind.TYPE, Kind.ICE)

    def _is_clear_sky(self, index: int) -> bool:
        """As in SKY CLEAR, or RIME CLR ABV 090. In MOD CLR ABV 090 it is the ice that is clear."""
        if self._at(index).meaning != "CLEAR":
            return False
        draft, before, after = self.drafts[-1], self._at(index - 1), self._at(index + 1)
        if (
            self._is_aside
            or after.text in ("SKY", "SKIES", "AIR")
            or (after.text == "OUT" and bool(draft.types))
        ):
            return True
        if before.kind is Kind.INTENSITY or (
            before.kind is Kind.LINK and self._at(index - 2).kind is Kind.TYPE
        ):
            return False
        is_described = bool(draft.types) or draft.names_ice or (draft.has_heights and bool(draft.intensities))
        is_level = after.text in ("AT", "BY") and bool(draft.types) and draft.has_heights
        return is_level or (after.kind is Kind.BOUND and is_described)

    def _add_intensity(self, intensity: str) -> None:
        draft = self.drafts[-1]
        is_placed_ice = draft.has_heights and (bool(draft.types) or draft.names_ice)
        holds_ice = not draft.is_negative and (bool(draft.intensities) or is_placed_ice)
        changes_sign = holds_ice if intensity == "NEG" else draft.is_negative
        if changes_sign or not draft.accepts_intensity:
            self.drafts.append(draft := _Draft())
            self._next_bound = None
        if not draft.intensities:
            draft.heights_came_first = draft.has_heights
        draft.intensities.append(intensity)
        self._is_aside, self._claim = False, None

    def _draft_for_ice(self) -> _Draft:
        """NEG RIME is one layer, and NEG 030 RIME 060 is two."""
        draft = self.drafts[-1]
        if draft.is_negative and draft.has_heights and not draft.heights_came_first:
            self.drafts.append(_Draft())
        return self.drafts[-1]

    def _add_type(self, ice_type: str) -> None:
        draft = self._draft_for_ice()
        draft.types.add(ice_type)
        draft.accepts_intensity = not draft.intensities
        self._is_aside, self._claim = False, None

    def _read_bound(self, index: int, token: Token) -> bool:
        draft, bound = self.drafts[-1], token.meaning
        step = 2 if self._at(index + 1).text in ("TO", "AT", "THRU", "THROUGH", "FROM", "OF") else 1
        # UP TO 120 gives the top; 080 AND UP and UP FROM 080 give the base.
        is_turned = token.text in ("UP", "DOWN")
        is_suffix = token.text == "+" or (self._at(index - 1).text in ("AND", "&", "OR") and step == 1)
        if self._at(index + step).kind in _HEIGHTS and not (is_suffix and len(draft.heights) == 1):
            if token.text in _OF_CLOUD and len(draft.heights) > 1:
                self._claim = Kind.OTHER_HEIGHT
            self._next_bound = (
                _OTHER_SIDE[bound] if is_turned and self._at(index + 1).text == "FROM" else bound
            )
            return True
        if self._claim is not None or (is_turned and self._at(index - 1).kind is Kind.MOTION):
            return False
        bound = _OTHER_SIDE[bound] if is_turned else bound
        is_after_range = len(draft.heights) > 1 and is_suffix and token.text not in _OF_CLOUD
        if (len(draft.heights) == 1 or is_after_range) and not draft.bounds:  # 080 AND BELOW
            draft.bounds[bound] = min(draft.heights) if bound == "base" else max(draft.heights)
            draft.heights.clear()
        elif draft.is_negative and not draft.has_heights and len(self.drafts) > 1:  # LGT 060-080 NEG ABV
            ice = self.drafts[-2].layer()
            if (edge_ft := ice.top_ft if bound == "base" else ice.base_ft) is not None:
                draft.bounds[bound] = edge_ft
        return True

    def _read_heights(self, index: int, token: Token) -> bool:
        draft, claim, bound = self.drafts[-1], self._claim, self._next_bound
        self._claim = None
        if self._at(index + 1).kind is Kind.OTHER_HEIGHT and self._at(index + 2).kind not in _HEIGHTS:
            claim = Kind.OTHER_HEIGHT  # 030 OVC
        # A range, or a bound, is the ice's even after a word that is not known.
        if claim is None or (claim is Kind.UNREAD and (token.kind is Kind.RANGE or bound)):
            self._add_heights(token)
            return True
        self._next_bound = None
        is_edge = (
            claim is Kind.END_OF_ICE
            and token.kind is Kind.HEIGHT
            and self._at(index - 1).text not in _OF_CLOUD
        )
        if is_edge and bound and draft.holds_ice and not draft.heights and token.ends_ft[0] is not None:
            draft.bounds.setdefault(_OTHER_SIDE[bound], token.ends_ft[0])  # MELTED BLO 040
            draft.accepts_intensity = False
            return True
        return False

    def _add_heights(self, token: Token) -> None:
        draft, bound, (base_ft, top_ft) = self.drafts[-1], self._next_bound, token.ends_ft
        self._next_bound = None
        if bound is None and draft.heights_came_first:  # 030-050 LGT 060-080 MOD
            self.drafts.append(draft := _Draft())
        elif bound is None and token.kind is Kind.RANGE and len(draft.heights) > 1:  # LGT 030-050 070-090
            self.drafts.append(draft := _Draft(draft.intensities.copy(), draft.types.copy()))
        if base_ft is not None and top_ft is not None:
            if bound:
                draft.bounds[bound] = base_ft if bound == "base" else top_ft
            else:
                draft.heights += sorted({base_ft, top_ft})
        elif base_ft is not None:
            draft.bounds["base"] = base_ft
        elif top_ft is not None:
            draft.bounds["top"] = top_ft
        draft.accepts_intensity = not draft.intensities
