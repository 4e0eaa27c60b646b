"""Reads a report's sky group: OVC020-TOP040, Canada's 020OVC040, BASES 020 TOPS 040 and their kin."""

import re
from dataclasses import replace

from processing.observations.reports.types import MAX_HEIGHT_FT, SkyLayer

_COVER = r"(?:FEW|SCT|BKN|OVC|OVX)"
_TOKEN = re.compile(
    rf"(?P<clear>\b(?:SKC|CLR|CLEAR)\b)|(?P<cover>{_COVER}(?:-{_COVER})?)"
    r"|(?P<top>TOPS?|\bT(?= ?\d))|(?P<base>BASES?|\bB(?= ?\d))"
    r"|(?P<height>\d+|UNKN|UNK|UKN)|(?P<other>(?!FL ?\d)\b[A-Z]+\b)",
    re.ASCII,
)
_ABOVE_GROUND = re.compile(r"(?<!\d)(?:\d{1,5}-)?\d{1,5} ?(?:FT|FEET|')? ?AGL", re.ASCII)
_FILLER = frozenset({"AT", "TO", "FT", "ABV", "ABOVE", "IMC", "VMC"})


def parse_sky(group: str, warnings: list[str]) -> list[SkyLayer]:
    """The cloud layers in an upper-case sky group."""
    layers = [SkyLayer()]
    bound: str | None = None
    filled: set[str] = set()
    is_doubtful = "AGL" in group
    for token in _TOKEN.finditer(_ABOVE_GROUND.sub("UNKN ", group)):
        kind, text = token.lastgroup, token[0]
        if kind in ("top", "base"):
            bound = kind
            continue
        if kind == "other":
            is_doubtful |= text not in _FILLER
            continue
        slot = (bound or ("top" if "base" in filled else "base")) if kind == "height" else "cover"
        if slot in filled or (kind == "clear" and filled):
            layers.append(SkyLayer())
            filled = set()
            slot = (bound or "base") if kind == "height" else "cover"
        filled.add(slot)
        if kind == "height":
            height_ft = _height_ft(text)
            is_doubtful |= height_ft is None and text.isdigit()
            layer = layers[-1]
            layers[-1] = (
                replace(layer, top_ft=height_ft) if slot == "top" else replace(layer, base_ft=height_ft)
            )
            bound = None
        else:
            layers[-1] = replace(layers[-1], cover="SKC" if kind == "clear" else text)
    is_inverted = any(each.top_ft is not None and (each.base_ft or 0) > each.top_ft for each in layers)
    if is_doubtful or is_inverted:
        warnings.append(f"sky: cannot read all of {group!r}")
    return [] if is_inverted else [layer for layer in layers if layer != SkyLayer()]


def _height_ft(text: str) -> int | None:
    if not text.isdigit() or not 2 <= len(text) <= 5 or (len(text) > 3 and text.startswith("0")):
        return None
    height_ft = int(text) * (100 if len(text) <= 3 else 1)
    return height_ft if height_ft <= MAX_HEIGHT_FT else None
