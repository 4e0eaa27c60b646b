"""Product images: a layer over the satellite picture, with outlines, a title and a legend."""

import io
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import chain

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from processing.core.arrays import Booleans, Floats
from processing.core.geodesy import METRES_PER_FOOT
from processing.products.layer_format import Layer
from processing.raster.colour import BELOW_GROUND, NO_DATA, Picture, legend_classes, ramp_colours, swatch
from processing.raster.extent import Box
from processing.raster.mercator import northing, pixel_positions

# The narrowest sheet that holds its title and legend.
MIN_SHEET_WIDTH = 640
MARGIN = 14
LINE_HEIGHT = 22
SWATCH_SHAPE = (16, 24)
PAPER, INK, FAINT_INK = "#ffffff", "#14181d", "#4d5660"
WARNING_COLOUR = "#b3261e"
# The satellite picture is greyed into this range, so that the layer's colours and patterns stand out.
GROUND_GREYS = (204, 255)
OUTLINE_COLOUR, OUTLINE_HALO = "#3a4756", "#ffffff"
OUTLINE_OVERSAMPLING = 2
_REDUCED_ROWS = 256
# At their true size, letters snap to whole pixels and words run together.
TEXT_OVERSAMPLING = 4
LOOP_FRAME_MS, LOOP_LAST_FRAME_MS = 250, 1200


class Sheet:
    """A Web Mercator map of one box, on which any number of images can be drawn."""

    def __init__(self, box: Box, longest_side: int, outlines: Sequence[Floats]) -> None:
        """`outlines` are lines of [longitude, latitude] points."""
        aspect = float(northing(box.north) - northing(box.south)) / box.width
        self.width = max(round(longest_side * min(1, 1 / aspect)), 1)
        self.height = max(round(longest_side * min(1, aspect)), 1)
        self.lat, self.lon = pixel_positions(box, self.height, self.width)
        self._outlines = _trace(outlines, box, self.width, self.height)

    def draw(
        self, layer: Layer, picture: Picture, ground: Picture, title: str, lines: list[str], warning: str
    ) -> Image.Image:
        """`ground` is the satellite picture. `lines` go under the title, then any `warning`."""
        width = max(self.width, MIN_SHEET_WIDTH)
        heading, legend = _heading(title, lines, warning, width), _legend(layer, picture, width)
        page = Image.new("RGB", (width, heading.height + self.height + legend.height), PAPER)
        page.paste(heading)
        page.paste(self._map(layer, picture, ground), ((width - self.width) // 2, heading.height))
        page.paste(legend, (0, heading.height + self.height))
        return page

    def _map(self, layer: Layer, picture: Picture, ground: Picture) -> Image.Image:
        darkest, lightest = GROUND_GREYS
        grey = Image.fromarray(ground.pixels).convert("L")
        image = grey.point(lambda value: darkest + value * (lightest - darkest) // 255).convert("RGBA")
        beyond_image = swatch(NO_DATA, ground.pixels.shape[:2]).rgba() * ground.no_data()[..., None]
        image.paste(PAPER, mask=Image.fromarray(ground.no_data()))
        if not any(entry.pattern == "dots" for entry in legend_classes(layer)):
            image.alpha_composite(Image.fromarray(beyond_image))
        image.alpha_composite(Image.fromarray(picture.rgba()))
        image.alpha_composite(self._outlines)
        return image


def encode_image(page: Image.Image) -> bytes:
    file = io.BytesIO()
    page.save(file, "PNG", compress_level=3)
    return file.getvalue()


def encode_loop(earlier: Iterable[Image.Image], last: Image.Image) -> bytes:
    """An animated GIF. All frames take the last one's palette, whose legend has every colour."""
    palette = last.quantize(256, Image.Quantize.MAXCOVERAGE)
    first, *rest = (
        page.quantize(palette=palette, dither=Image.Dither.NONE) for page in chain(earlier, [last])
    )
    durations = [LOOP_FRAME_MS] * len(rest) + [LOOP_LAST_FRAME_MS]
    file = io.BytesIO()
    first.save(file, "GIF", save_all=True, append_images=rest, duration=durations, loop=0, optimize=False)
    return file.getvalue()


def _trace(outlines: Sequence[Floats], box: Box, width: int, height: int) -> Image.Image:
    image = Image.new("RGBA", (width * OUTLINE_OVERSAMPLING, height * OUTLINE_OVERSAMPLING))
    top, bottom = northing(box.north), northing(box.south)
    paths = []
    for line in outlines:
        y = (top - northing(line[:, 1])) / (top - bottom) * image.height
        for turn in (0, 360) if box.west > box.east else (0,):
            x = (line[:, 0] + turn - box.west) / box.width * image.width
            # Only the runs that touch the map: drawing far off it is slow, and overflows when zoomed in.
            touches = _overlaps(x, image.width) & _overlaps(y, image.height)
            for start, stop in np.flatnonzero(np.diff(touches, prepend=False, append=False)).reshape(-1, 2):
                paths.append(np.column_stack([x, y])[start : stop + 1].ravel().tolist())
    pen = ImageDraw.Draw(image)
    for colour, thickness in (
        (OUTLINE_HALO + "70", 2 * OUTLINE_OVERSAMPLING),
        (OUTLINE_COLOUR, OUTLINE_OVERSAMPLING),
    ):
        for path in paths:
            pen.line(path, colour, thickness)
    # In bands, because Pillow first copies what it reduces.
    reduced = Image.new("RGBA", (width, height))
    for row in range(0, height, _REDUCED_ROWS):
        band = (0, row * OUTLINE_OVERSAMPLING, image.width, (row + _REDUCED_ROWS) * OUTLINE_OVERSAMPLING)
        reduced.paste(image.crop(band).reduce(OUTLINE_OVERSAMPLING), (0, row))
    return reduced


def _overlaps(along: Floats, size: int) -> Booleans:
    """For each segment of a line, whether it reaches between 0 and `size`."""
    return (np.maximum(along[:-1], along[1:]) >= 0) & (np.minimum(along[:-1], along[1:]) <= size)


def _heading(title: str, lines: list[str], warning: str, width: int) -> Image.Image:
    image = Image.new("RGB", (width, 2 * MARGIN + LINE_HEIGHT * (1 + len(lines) + bool(warning))), PAPER)
    image.paste(INK, (MARGIN, MARGIN - 4), _lettering(title, 21))
    for number, line in enumerate(lines, 1):
        fitted = (_lettering(line, size) for size in (14, 13, 12, 11))
        text = next((one for one in fitted if one.width < width - 2 * MARGIN), None) or _lettering(line, 10)
        image.paste(FAINT_INK, (MARGIN, MARGIN + 4 + number * LINE_HEIGHT), text)
    if warning:
        top = image.height - LINE_HEIGHT - 6
        image.paste(WARNING_COLOUR, (0, top, width, image.height))
        image.paste(PAPER, (MARGIN, top + 4), _lettering(warning, 16))
    return image


def _legend(layer: Layer, picture: Picture, width: int) -> Image.Image:
    entries = legend_classes(layer) + (BELOW_GROUND,) * picture.has_below_ground()
    image = Image.new("RGB", (width, 2 * MARGIN + LINE_HEIGHT * (len(entries) + 4)), PAPER)
    x, y = MARGIN, MARGIN
    if layer.stops:
        _colour_bar(image, layer, y)
        y += 2 * LINE_HEIGHT
    for entry in entries:
        label = _lettering(entry.label, 14)
        length = SWATCH_SHAPE[1] + 6 + label.width
        if x + length > width - MARGIN:
            x, y = MARGIN, y + LINE_HEIGHT
        ground = (sum(GROUND_GREYS) // 2,) * 3
        sample = Image.new("RGBA", SWATCH_SHAPE[::-1], ground)
        sample.alpha_composite(Image.fromarray(swatch(entry, SWATCH_SHAPE).rgba()))
        image.paste(sample, (x, y))
        image.paste(INK, (x + SWATCH_SHAPE[1] + 6, y), label)
        x += length + MARGIN
    y += LINE_HEIGHT + 4 if entries else 0
    advice = "Rimecast supplements an official briefing and does not replace one."
    image.paste(FAINT_INK, (MARGIN, y), _lettering(advice, 12))
    return image.crop((0, 0, width, y + LINE_HEIGHT + 4))


def _colour_bar(image: Image.Image, layer: Layer, top: int) -> None:
    length, thickness = MIN_SHEET_WIDTH - 2 * MARGIN, SWATCH_SHAPE[0]
    bar = Image.fromarray(ramp_colours(layer)[None]).resize((length, thickness), Image.Resampling.NEAREST)
    image.paste(bar, (MARGIN, top))
    for share, text in bar_labels(layer):
        label = _lettering(text, 13)
        left = np.clip(length * share - label.width / 2, 0, length - label.width)
        image.paste(INK, (MARGIN + int(left), top + thickness + 3), label)


def bar_labels(layer: Layer) -> list[tuple[float, str]]:
    """Each with its share of the way along the colour bar. Pilots' heights are in round feet."""
    stops, unit = np.array([value for value, _ in layer.stops], float), layer.unit
    marks = stops
    if layer.for_pilots and unit == "m":
        stops, unit = stops / METRES_PER_FOOT, "ft"
        marks = stops.round(-3)
    texts = [f"{mark:,g}" for mark in marks]
    if unit != "1":
        texts[-1] += f" {unit}"
    return list(zip(np.interp(marks, stops, np.linspace(0, 1, stops.size)).tolist(), texts, strict=True))


@lru_cache(maxsize=256)
def _lettering(text: str, size: int) -> Image.Image:
    """A mask of the text."""
    font = ImageFont.load_default(size * TEXT_OVERSAMPLING)
    mask = Image.new("L", (int(font.getlength(text)) + TEXT_OVERSAMPLING, size * TEXT_OVERSAMPLING * 3 // 2))
    ImageDraw.Draw(mask).text((0, 0), text, 255, font)
    return mask.reduce(TEXT_OVERSAMPLING)
