"""The tile of a layer that is not kept. Map programs show an error as a blank, which reads as no icing."""

from functools import cache
from io import BytesIO

from django.http import HttpResponse
from PIL import Image, ImageDraw, ImageFont

from processing.raster.colour import NO_DATA, PATTERN_GROUNDS
from processing.raster.mercator import TILE_SIZE
from webapp.rasters.stored import LayerNotKeptError

NOT_KEPT_HEADER = "Rimecast-Not-Kept"
DOT_SPACING_PX, TEXT_PX = 8, 18


def not_kept_tile(error: LayerNotKeptError) -> HttpResponse:
    return HttpResponse(_picture(), content_type="image/png", headers={NOT_KEPT_HEADER: str(error)})


@cache
def _picture() -> bytes:
    image = Image.new("RGBA", (TILE_SIZE, TILE_SIZE), PATTERN_GROUNDS["dots"])
    pen = ImageDraw.Draw(image)
    for top in range(0, TILE_SIZE, DOT_SPACING_PX):
        for left in range(0, TILE_SIZE, DOT_SPACING_PX):
            pen.rectangle((left, top, left + 1, top + 1), NO_DATA.colour)
    pen.text(
        (TILE_SIZE / 2, TILE_SIZE / 2),
        "No data: this layer\nis not kept",
        "white",
        ImageFont.load_default(TEXT_PX),
        anchor="mm",
        align="center",
        stroke_width=3,
        stroke_fill=NO_DATA.colour,
    )
    image.save(content := BytesIO(), "PNG")
    return content.getvalue()
