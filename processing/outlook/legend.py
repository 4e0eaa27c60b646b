"""How the outlook is drawn. Every gap has a pattern as well as a colour, and only no icing is transparent."""

from dataclasses import dataclass
from functools import cache
from typing import Literal

import numpy as np

from processing.core.arrays import Array
from processing.outlook.answers import Answers, Status
from processing.outlook.thresholds import ICE_CHANCE
from processing.products.layer_format import TRANSPARENT
from processing.raster.colour import (
    BELOW_GROUND,
    NO_DATA,
    PATTERN_GROUNDS,
    UNKNOWN,
    Picture,
    between_marks,
    parse_colour,
)
from processing.raster.mercator import TILE_SIZE

Pattern = Literal["solid", "hatch", "dots", "grid", "speckle"]


@dataclass(frozen=True)
class LegendEntry:
    """A pattern's marks have `colour`, and the rest has `ground`."""

    name: str
    label: str
    colour: str
    pattern: Pattern = "solid"
    ground: str | None = None


@dataclass(frozen=True)
class OutlookLayer:
    title: str
    meaning: str
    entries: tuple[LegendEntry, ...]  # by code


# In the order of `Status`, after its first. They look as they do on the satellite's own layers.
_GAPS = (
    LegendEntry("unknown", "Unknown", UNKNOWN.colour, "hatch", PATTERN_GROUNDS["hatch"]),
    LegendEntry("no_data", "No data", NO_DATA.colour, "dots", PATTERN_GROUNDS["dots"]),
    LegendEntry("below_ground", BELOW_GROUND.label, BELOW_GROUND.colour, "grid", PATTERN_GROUNDS["grid"]),
)
_CHANCE_BOUNDS = (ICE_CHANCE, 0.3, 0.5, 0.7)


def _by_chance(what: str, *colours: str) -> tuple[LegendEntry, ...]:
    bounds = [round(100 * bound) for bound in (*_CHANCE_BOUNDS, 1)]
    steps = zip(bounds, bounds[1:], colours, strict=False)
    return (
        *_GAPS,
        LegendEntry("none", f"{what} under {bounds[0]}%", TRANSPARENT),
        *(LegendEntry(f"from_{low}", f"{low}-{high}%", colour) for low, high, colour in steps),
    )


# Each scale darkens as it worsens, so that it reads without its hues.
OUTLOOK_LAYERS = {
    "severity": OutlookLayer(
        "Severity",
        "How heavy the ice is, where it has a chance of 5% or more",
        (
            *_GAPS,
            LegendEntry("none", "No icing expected", TRANSPARENT),
            LegendEntry("trace", "Trace", "#9fd4f2"),
            LegendEntry("light", "Light", "#4a9fe0"),
            LegendEntry("moderate", "Moderate", "#1c45b5"),
            LegendEntry("severe", "Severe", "#ffffff", "speckle", "#a3004f"),
            LegendEntry("ungraded", "Icing, severity unknown", "#f2c14e"),
        ),
    ),
    "chance": OutlookLayer(
        "Chance",
        "The estimated chance of any icing",
        _by_chance("Chance", "#a8e0d0", "#4fb8ad", "#1c7f9c", "#123f7a"),
    ),
    "large_drops": OutlookLayer(
        "Large drops",
        "The estimated chance of supercooled large drops, such as freezing rain and drizzle",
        _by_chance("Chance", "#fbb9a8", "#f4785f", "#cc2f3c", "#7a0030"),
    ),
}


def legend_codes(layer: str, answers: Answers) -> Array:
    """[place]: each answer's entry in one of `OUTLOOK_LAYERS`, for answers at one level."""
    status, first = answers.status[0], np.uint8(len(_GAPS))
    if layer == "severity":
        codes = answers.severity[0].astype(np.uint8).clip(0, 5) + first
    else:
        chance = getattr(answers, layer)[0]
        # Ice with no word on its drops is unknown.
        codes = (_step(chance) + first) * ~np.isnan(chance)
    is_ok = status == Status.OK.value
    return np.asarray(codes * is_ok + (status - np.uint8(1)) * ~is_ok, np.uint8)


def _step(chance: Array) -> Array:
    return np.asarray(sum((chance >= bound).view(np.uint8) for bound in _CHANCE_BOUNDS))


def picture_of(layer: str, codes: Array) -> Picture:
    """A tile. Each entry has two colours in the palette: its ground, then its marks."""
    palette, marks = _palette(layer)
    pixels = codes + codes
    for code, is_marked in marks.items():
        pixels += ((codes == code) & is_marked).view(np.uint8)
    return Picture(pixels, palette)


@cache
def _palette(layer: str) -> tuple[Array, dict[int, Array]]:
    """The colours, and where the marks are of each entry that has a pattern."""
    entries = OUTLOOK_LAYERS[layer].entries
    row, column = np.ogrid[:TILE_SIZE, :TILE_SIZE]
    # The periods divide the tile, so patterns run on across tiles.
    patterns = {
        **{name: ~between for name, between in between_marks((TILE_SIZE, TILE_SIZE)).items()},
        "speckle": (row % 4 == 0) & ((column + row // 2) % 4 == 0),
    }
    marks = {code: patterns[entry.pattern] for code, entry in enumerate(entries) if entry.pattern != "solid"}
    colours = [
        parse_colour(colour) for entry in entries for colour in (entry.ground or entry.colour, entry.colour)
    ]
    return np.array(colours, np.uint8), marks
