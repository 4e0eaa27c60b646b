"""The cloud groups of a METAR. Layers are listed upwards, so one that cannot be read hides those after it."""

import re
from dataclasses import dataclass

_FEET_PER_HEIGHT_UNIT = 100
_HIGHEST_CLOUD_UNITS = 600  # more, such as 999, is a fault or a fill value
_BELOW_CEILING_COVER = ("FEW", "SCT")

# Groups are sometimes run together, and O and 0 are typed for each other.
_LAYER = re.compile(
    r"(?P<cover>FEW|SCT|BKN|[O0]V[CX]|VV)"
    r"(?: ?(?P<height>[0-9O]{3})(?![0-9](?!VC|[0-9]/))|[0-9/]*)(?:CB|TCU|///)?"
    # A group shaped like a layer, whose cover is missing or misspelt.
    r"|(?<![^ ])(?!VRB|QFE|QNH|RWY)(?:///|[A-Z][A-Z0-9]?[A-Z]{1,2}|[08][A-Z]{1,2}"
    r"|(?=0[0-9]{2} (?:FEW|SCT|BKN|OVC)))(?P<bare_height>[0-9O][0-9]{2})(?:CB|TCU|///)?(?![^ ])"
)


@dataclass(frozen=True)
class CloudGroup:
    is_ceiling: bool | None
    """Broken, overcast or an indefinite ceiling (VV). None if the cover cannot be read."""
    base_agl_ft: int | None


def split_clouds(body: str) -> tuple[list[CloudGroup], str]:
    """The cloud groups in the order given, and the text without them."""
    return [_group(match) for match in _LAYER.finditer(body)], _LAYER.sub(" ", body)


def ceiling_agl_ft(layers: list[CloudGroup]) -> int | None:
    candidates = [layer for layer in layers if layer.is_ceiling is not False]
    if not candidates or not candidates[0].is_ceiling:
        return None
    return cloud_base_agl_ft([layer for layer in candidates if layer.is_ceiling])


def cloud_base_agl_ft(layers: list[CloudGroup]) -> int | None:
    if not layers or layers[0].base_agl_ft is None:
        return None
    return min(layer.base_agl_ft for layer in layers if layer.base_agl_ft is not None)


def _group(match: re.Match[str]) -> CloudGroup:
    digits = match["height"] or match["bare_height"]
    units = int(digits.replace("O", "0")) if digits else None
    return CloudGroup(
        match["cover"] not in _BELOW_CEILING_COVER if match["cover"] else None,
        None if units is None or units > _HIGHEST_CLOUD_UNITS else units * _FEET_PER_HEIGHT_UNIT,
    )
