"""From a layer's stored values to a picture. Every gap gets a pattern as well as a colour."""

from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np

from processing.core.arrays import Array, Booleans
from processing.products.layer_format import TRANSPARENT, Layer, LayerClass
from processing.products.layers import ICING, LAYERS

STEPS_BETWEEN_STOPS = 32

_THREAT_CLASSES = {entry.value: entry for entry in LAYERS["icing_threat"].classes}
UNKNOWN, NO_DATA = _THREAT_CLASSES[1], _THREAT_CLASSES[-7]
BELOW_GROUND = LayerClass(-9, "Below ground", "#2b1c0a", "grid")
# The colours between each pattern's marks. The hatch's marks, and the whole of the other two, stand
# 3 to 1 against the pale chart that is no icing. The pages' theme.css has the same looks.
PATTERN_GROUNDS = {"hatch": "#cfd2d9d8", "dots": "#565e6cd8", "grid": "#8d6e4a"}
# The published table gives it one code for thick ice cloud and for bad data.
_UNKNOWN_OR_BAD_LAYER = "icing_probability_index"

# A pixel's code is its palette entry. Those of patterns are fixed, and each is followed by its ground.
CLEAR_CODE, HATCH_CODE, DOTS_CODE, GRID_CODE, _FIRST_SOLID_CODE = 0, 1, 3, 5, 7
_PATTERN_CODES = {"hatch": HATCH_CODE, "dots": DOTS_CODE, "grid": GRID_CODE}


@dataclass(frozen=True, eq=False)
class Picture:
    """Palette entries [rows, columns] with their RGBA `palette`, or RGB [rows, columns, 3] with none.

    In RGB, black is transparent.
    """

    pixels: Array
    palette: Array | None

    def no_data(self) -> Booleans:
        """Of an RGB picture."""
        return np.asarray(~self.pixels.any(axis=-1))

    def has_below_ground(self) -> bool:
        return self.palette is not None and bool((self.pixels == GRID_CODE + 1).any())

    def rgba(self) -> Array:
        if self.palette is not None:
            return np.asarray(self.palette[self.pixels])
        return np.dstack([self.pixels, self.pixels.any(axis=-1) * np.uint8(255)])


def gap_layer(layer: Layer) -> str | None:
    """The threat layer that tells unknown from no data, where this layer's own values do not."""
    if layer.group != ICING or (layer.kind != "continuous" and layer.name != _UNKNOWN_OR_BAD_LAYER):
        return None
    return "icing_threat" if layer.name.startswith("icing_") else "blended_threat"


def legend_classes(layer: Layer) -> tuple[LayerClass, ...]:
    """The layer's classes, and the looks of pixels with no value, which carry the layer's fill."""
    no_data = LayerClass(layer.fill, "No data", NO_DATA.colour, NO_DATA.pattern)
    if gap_layer(layer) and not layer.classes:
        return LayerClass(layer.fill, "Unknown", UNKNOWN.colour, UNKNOWN.pattern), no_data
    has_clear_class = layer.kind == "flags" or any(entry.colour == TRANSPARENT for entry in layer.classes)
    could_mislead = has_clear_class or layer.group == ICING
    if could_mislead and not any(entry.pattern == "dots" for entry in layer.classes):
        return *layer.classes, no_data
    return layer.classes


def paint(
    layer: Layer, packed: Array, threat: Array | None = None, below_ground: Booleans | None = None
) -> Picture:
    """`threat` holds the stored values of the layer's `gap_layer`, if it has one."""
    if layer.kind == "image":
        return Picture(packed, None)
    codes_by_value, palette = _colouring(layer.name)
    # Every bit pattern has a code, so nothing is clipped. It spares the check of bounds.
    codes = codes_by_value.take(packed.view(f"u{packed.itemsize}"), mode="clip")
    if threat is not None:
        gap = (packed == layer.fill) | (codes == HATCH_CODE)
        codes[gap & (threat > 0)] = HATCH_CODE
        codes[gap & (threat < 0)] = DOTS_CODE
    if below_ground is not None:
        codes[below_ground] = GRID_CODE
    return Picture(_patterned(codes), palette)


def swatch(entry: LayerClass, shape: tuple[int, int]) -> Picture:
    """A legend's sample of one class."""
    code = _PATTERN_CODES.get(entry.pattern, _FIRST_SOLID_CODE)
    return Picture(_patterned(np.full(shape, code, np.uint8)), _palette([parse_colour(entry.colour)]))


def ramp_colours(layer: Layer) -> Array:
    """RGBA along the colour bar, which gives each pair of stops the same length."""
    colours = np.array([parse_colour(colour) for _, colour in layer.stops])
    along = np.arange((len(colours) - 1) * _steps(layer) + 1) / _steps(layer)
    channels = [np.interp(along, np.arange(len(colours)), channel) for channel in colours.T]
    return np.rint(np.column_stack(channels)).astype(np.uint8)


def parse_colour(colour: str) -> tuple[int, ...]:
    return tuple(bytes.fromhex(colour[1:].ljust(8, "f")))


def _steps(layer: Layer) -> int:
    return min(STEPS_BETWEEN_STOPS, (255 - _FIRST_SOLID_CODE) // (len(layer.stops) - 1))


@cache
def _colouring(name: str) -> tuple[Array, Array]:
    """The code of every bit pattern that the layer can store, and the palette."""
    layer = LAYERS[name]
    size = np.dtype(layer.dtype).itemsize
    stored = np.arange(256**size, dtype=f"u{size}").view(layer.dtype)
    entries = legend_classes(layer)

    if layer.kind == "continuous":
        stops = [value for value, _ in layer.stops]
        step = np.interp(stored * layer.scale + layer.offset, stops, np.arange(len(stops)) * _steps(layer))
        codes = np.where(stored == layer.fill, CLEAR_CODE, _FIRST_SOLID_CODE + np.rint(step))
        return codes.astype(np.uint8), _palette(ramp_colours(layer).tolist())

    has_dots = any(entry.pattern == "dots" for entry in entries)
    codes = np.full(stored.shape, DOTS_CODE if has_dots else CLEAR_CODE, np.uint8)
    if layer.kind == "flags":
        codes[0] = CLEAR_CODE
    for place, entry in enumerate(entries):
        is_bit = layer.kind == "flags" and entry.value != layer.fill
        matches = (stored & entry.value) != 0 if is_bit else stored == entry.value
        codes[matches] = _PATTERN_CODES.get(entry.pattern, _FIRST_SOLID_CODE + place)
    return codes, _palette([parse_colour(entry.colour) for entry in entries])


def _palette(solids: list[tuple[int, ...]]) -> Array:
    gaps = [(gap.colour, PATTERN_GROUNDS[gap.pattern]) for gap in (UNKNOWN, NO_DATA, BELOW_GROUND)]
    return np.array(
        [(0, 0, 0, 0), *(parse_colour(colour) for pair in gaps for colour in pair), *solids], np.uint8
    )


def _patterned(codes: Array) -> Array:
    """In place."""
    for pattern, code in _PATTERN_CODES.items():
        is_ground = codes == code
        is_ground &= between_marks(codes.shape)[pattern]
        codes += is_ground.view(np.uint8)
    return codes


@lru_cache(maxsize=4)
def between_marks(shape: tuple[int, int]) -> dict[str, Booleans]:
    """For each pattern. Their periods divide the tile size, so they run on across tiles."""
    row, column = np.ogrid[: shape[0], : shape[1]]
    return {
        "hatch": (row + column) % 8 >= 2,
        "dots": (row % 4 >= 2) | ((column + row // 4 * 4) % 8 >= 2),
        "grid": (row % 8 > 0) & (column % 8 > 0),
    }
