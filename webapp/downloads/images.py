"""Annotated images and loops of a scene or a mosaic."""

import json
from collections.abc import Callable, Sequence
from functools import cache
from importlib.resources import files

import numpy as np
from PIL import Image

from processing.core.arrays import Floats
from processing.errors import InputError
from processing.products.layer_format import Layer
from processing.products.layers import LAYERS
from processing.raster.annotated import Sheet, encode_image, encode_loop
from processing.raster.colour import Picture
from processing.raster.extent import Box, union
from processing.raster.mercator import MAX_LATITUDE, TILE_SIZE
from webapp.api.errors import NotFoundError
from webapp.rasters.mosaic import Mosaic
from webapp.rasters.pictures import draw
from webapp.rasters.sampling import Cover

# Mercator would give most of a full disk's picture to its useless polar edges.
DEFAULT_LATITUDE_REACH = 66.0
MIN_BOX_DEG = 0.05
# Drawing takes about 70 bytes a pixel, so a large picture is drawn in strips.
STRIP_PIXELS = 1_600_000
NAMED_SOURCES = 3
STALE_WARNING = "OLD IMAGE: this is not the current weather."


def product_image(
    mosaic: Mosaic, layer: Layer, size: int, box: Box | None, altitude_ft: float | None, is_latest: bool
) -> bytes:
    return encode_image(_painter([mosaic], layer, size, box, altitude_ft, is_latest)(mosaic))


def product_loop(
    mosaics: Sequence[Mosaic],
    layer: Layer,
    size: int,
    box: Box | None,
    altitude_ft: float | None,
    is_latest: bool,
) -> bytes:
    paint = _painter(mosaics, layer, size, box, altitude_ft, is_latest)
    return encode_loop(map(paint, mosaics[:-1]), paint(mosaics[-1]))


def _painter(
    mosaics: Sequence[Mosaic],
    layer: Layer,
    size: int,
    box: Box | None,
    altitude_ft: float | None,
    is_latest: bool,
) -> Callable[[Mosaic], Image.Image]:
    """`is_latest` says that the newest weather was asked for, so that an old image needs a warning."""
    scenes = [scene for mosaic in mosaics for scene in mosaic.scenes]
    if not scenes:
        raise NotFoundError("There is no image at that time.")
    box = box or _default_box(union(list({scene.bounds for scene in scenes})))
    if min(box.width, min(box.north, MAX_LATITUDE) - max(box.south, -MAX_LATITUDE)) < MIN_BOX_DEG:
        raise InputError(
            f"bbox: an image spans at least {MIN_BOX_DEG} degrees each way, within 85 N to 85 S."
        )

    sheet = Sheet(box, size, _outlines())
    title = layer.title + ("" if altitude_ft is None else f" at {altitude_ft:,.0f} ft")
    # The same on every frame, so that a loop keeps its size.
    notes = list(dict.fromkeys(note for scene in scenes for note in scene.notes))
    warning = STALE_WARNING if is_latest and mosaics[-1].is_stale else ""
    # Whole tiles high, so that the patterns run on from one strip to the next.
    strip_rows = STRIP_PIXELS // sheet.width // TILE_SIZE * TILE_SIZE

    def paint(mosaic: Mosaic) -> Image.Image:
        strips = []
        for top in range(0, sheet.height, strip_rows):
            places = sheet.lat[top : top + strip_rows], sheet.lon
            cover, ground_cover = Cover.at(mosaic, *places, is_picture=True), None
            if any("rgb" in scene.not_kept for scene in mosaic.scenes):  # it is only the backdrop
                ground_cover = Cover.at(mosaic.without_refusals(), *places, is_picture=True)
            strips.append((draw(cover, layer, altitude_ft), draw(ground_cover or cover, LAYERS["rgb"])))
        picture, ground = map(_stacked, zip(*strips, strict=True))
        return sheet.draw(layer, picture, ground, title, [_sources(mosaic), *notes], warning)

    return paint


def _stacked(strips: Sequence[Picture]) -> Picture:
    return Picture(np.concatenate([strip.pixels for strip in strips]), strips[0].palette)


def _default_box(bounds: Box) -> Box:
    if bounds.south < 0 < bounds.north:
        reach = DEFAULT_LATITUDE_REACH
        return bounds._replace(south=max(bounds.south, -reach), north=min(bounds.north, reach))
    return bounds


def _sources(mosaic: Mosaic) -> str:
    if len(mosaic.scenes) > NAMED_SOURCES:
        period = f"{mosaic.oldest_time:%Y-%m-%d %H:%M} to {mosaic.time:%Y-%m-%d %H:%M} UTC"
        return f"{len(mosaic.scenes)} images, {period}"
    return ";  ".join(f"{one.time:%Y-%m-%d %H:%M} UTC, {one.platform} {one.sector}" for one in mosaic.scenes)


@cache
def _outlines() -> list[Floats]:
    """The map's own coasts, lakes and borders."""
    source = files("frontend") / "static" / "frontend" / "basemap" / "outlines.geojson"
    features = json.loads(source.read_bytes())["features"]
    return [np.array(line, float) for feature in features for line in feature["geometry"]["coordinates"]]
