"""Reads a report's icing group, which pilots and controllers fill with free text."""

import re
from dataclasses import dataclass, field

from processing.observations.reports.icing_words import Kind, Token, tokens_of
from processing.observations.reports.types import INTENSITIES, IcingLayer

_FACILITY_TAG = re.compile(r"/ ?Z[A-Z]{2}\b[^/]*")
# Other groups whose slash was left out.
_OTHER_GROUP = re.compile(r"\b(?:RMKS?|RM|REMARKS?|SK|WX|WV|TA|AWC-WEB)\b")
_NOTHING_TO_SAY = re.compile(r"(?:N ?/? ?A|UNKN?|UKN|UNKNOWN)?")
_MENTION = re.compile(r"\b(?:ICE|ICG|ICING|RIME)\b")
# NONE REPORTED, NO ICE PROTECTION and NEG BUT SOME FROST do not say that the air is free of ice.
# Nor does NEG beside a thickness, as in NEG 080 1/2 INCH 060.
_CASTS_DOUBT = re.compile(
    r"REP|RPT|INFO|DATA|PROT|EQUIP|DETECTOR|BUT|EXC|FZ|FRZ|FREEZ|FROST|SLD"
    r"|[\d./ ]*(?:INCH|MM|CM)|\d+[./]\d+(?: ?IN)?$"
)
_HEIGHTS = (Kind.HEIGHT, Kind.RANGE)
_NOTHING = Token(Kind.FILLER, "")


@dataclass
class _Draft:
    intensities: list[str] = field(default_factory=list)
    types: set[str] = field(default_factory=set)
    names_ice: bool = False
    heights: list[int] = field(default_factory=list)
    bounds: dict[str, int] = field(default_factory=dict)
    heights_came_first: bool = False
    accepts_intensity: bool = True

    @property
    def has_heights(self) -> bool:
        return bool(self.heights or self.bounds)

    @property
    def is_negative(self) -> bool:
        return "NEG" in self.intensities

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


def parse_icing(group: str, warnings: list[str]) -> list[IcingLayer]:
    """The layers in an upper-case icing group; none if it says nothing definite."""
    text = _FACILITY_TAG.sub("", group).strip(" /.")
    if _NOTHING_TO_SAY.fullmatch(text):
        return []
    own = _OTHER_GROUP.split(text, maxsplit=1)[0]
    reader = _Reader(tokens_of(own))
    is_doubted = any(map(_CASTS_DOUBT.match, reader.unread))
    layers = [
        draft.layer()
        for draft in reader.drafts
        if draft.is_definite(not reader.unread) and not (draft.is_negative and is_doubted)
    ]
    if not layers:
        warnings.append(f"icing: cannot read {group!r}")
    elif skipped := " ".join([*reader.unread, text[len(own) :]]).strip():
        warnings.append(f"icing: skipped {skipped!r}")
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
        for index, token in enumerate(tokens):
            if not self._read(index, token):
                self.unread.append(token.text)

    def _at(self, index: int) -> Token:
        return self._tokens[index] if 0 <= index < len(self._tokens) else _NOTHING

    def _read(self, index: int, token: Token) -> bool:
        """Whether the token is understood."""
        is_denied = self._at(index - 1).kind is Kind.DENIAL
        match token.kind:
            case Kind.INTENSITY if not is_denied and not self._grades_other_weather(index):
                self._add_intensity(token.meaning)
            case Kind.DENIAL if token.text == "NO" and self._denies_ice(index):
                self._add_intensity("NEG")
            case Kind.TYPE if not is_denied and not self._is_clear_sky(index):
                self._add_type(token.meaning)
            case Kind.ICE if not is_denied:
                self._draft_for_ice().names_ice = True
            case Kind.BOUND if not self._is_aside:
                self._read_bound(index, token.meaning)
            case Kind.HEIGHT | Kind.RANGE if not self._is_aside:
                self._add_heights(token)
            case Kind.ICE | Kind.LINK | Kind.FILLER:
                pass
            case _:
                self._is_aside |= token.kind is Kind.OTHER_WEATHER
                return False
        return True

    def _denies_ice(self, index: int) -> bool:
        return (
            len(self._tokens) == 1 or self._at(index + 1).kind is Kind.ICE or self._at(index + 1).text == "IC"
        )

    def _grades_other_weather(self, index: int) -> bool:
        """As in LGT-MOD CHOP, or TB MOD."""
        after = index + 1
        if self._at(after).kind is Kind.LINK and self._at(after + 1).kind is Kind.INTENSITY:
            after += 2
        if self._at(after).kind is Kind.OTHER_WEATHER:
            # In LGT TB MOD, the first is the ice's.
            return not (self._at(after).text == "TB" and self._at(after + 1).kind is Kind.INTENSITY)
        return self._is_aside and self._at(after).kind not in (Kind.TYPE, Kind.ICE)

    def _is_clear_sky(self, index: int) -> bool:
        """As in SKY CLEAR, or RIME CLR ABV."""
        is_open_ended = self._at(index + 1).kind is Kind.BOUND and self._at(index + 2).kind not in _HEIGHTS
        is_second_type = bool(self.drafts[-1].types)
        return self._at(index).meaning == "CLEAR" and (self._is_aside or (is_open_ended and is_second_type))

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
        self._is_aside = False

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
        self._is_aside = False

    def _read_bound(self, index: int, bound: str) -> None:
        draft = self.drafts[-1]
        step = 2 if self._at(index + 1).text in ("TO", "AT") else 1
        if self._at(index + step).kind in _HEIGHTS:
            self._next_bound = bound
        elif len(draft.heights) == 1 and not draft.bounds:  # 080 AND BELOW
            draft.bounds[bound] = draft.heights.pop()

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
