"""The steps from an image's stored layers to its analysis, in order."""

from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import cv2
import numpy as np

from processing.core.arrays import Array, Floats, float32
from processing.core.geodesy import KM_PER_DEGREE, METRES_PER_FOOT
from processing.core.geometry import sun_angles, view_angles
from processing.core.grid import Grid
from processing.core.parallax import parallax_shift_km
from processing.core.pixels import DAY_MAX_SOLAR_ZENITH
from processing.core.threads import in_threads
from processing.outlook.analysis import pixels
from processing.outlook.analysis.fields import (
    FIELDS,
    HEIGHT_FT,
    MOTION,
    MOTION_FIELDS,
    MOTION_STEP,
    SHARE,
    ReadLayer,
)
from processing.outlook.analysis.motion import TRACKED_LAYER, EarlierImage, cloud_motion
from processing.outlook.analysis.smoothing import blurred, enlarged, filled, moved_to, nearest_pixels, shrunk
from processing.outlook.analysis.spread import icing_change, spread_maps
from processing.outlook.fading import fade
from processing.products.icing_codes import BlendedSource
from processing.products.layers import LAYERS
from processing.raster.blocks import BLOCK_SIZE
from processing.raster.cubes import encode_cube
from processing.raster.projection import pixel_of, position_of, satellite_longitude

STRIP_PIXELS = 2**19
FULL_DAYLIGHT_ZENITH = 70.0
DECK_REACH_PX, MIN_DECK_COVER = 16.0, 0.02
# Between these view zeniths the phase becomes unreliable.
GOOD_VIEW_ZENITH, WORST_VIEW_ZENITH = 70.0, 84.0
_STEP = MOTION_STEP
_GEOMETRY_STEP = 4 * _STEP
_LAYER_FIELDS = ("top_ft", "base_ft", "doubt_above_ft", "doubt_below_ft", "severity", "severity_weight")
_WHOLE_LAYERS = ("cloud_phase", "blended_threat", "blended_source", "optical_depth", "icing_top")
_FULL = round(1 / SHARE.scale)


def motion_grid(grid: Grid) -> Grid:
    rows, columns = -(-grid.rows // _STEP), -(-grid.columns // _STEP)
    return replace(grid, x_step=_STEP * grid.x_step, y_step=_STEP * grid.y_step, rows=rows, columns=columns)


def analyse(
    grid: Grid, time_s: float, read: ReadLayer, earlier: Sequence[EarlierImage] = ()
) -> tuple[bytes, bytes | None]:
    """The cubes of an image's analysis and of its motion, which one image alone does not have."""
    daylight, view_weight, lean = _geometry(grid, time_s, read)
    maps, is_icing, motion = _as_seen(grid, read, earlier, daylight, view_weight)
    if change := icing_change(grid, is_icing, earlier, motion):
        maps["change"] = change.packed
    _remove_parallax(maps, lean)
    _fill_gaps(maps)
    maps |= spread_maps(maps, change.unsteadiness if change else 1.0)

    analysis = encode_cube(grid, ((name, field, maps[name][None]) for name, field in FIELDS.items()))
    if motion is None:
        return analysis, None
    parts = (
        (name, MOTION, MOTION.pack(part)[None]) for name, part in zip(MOTION_FIELDS, motion, strict=True)
    )
    return analysis, encode_cube(motion_grid(grid), parts)


def _as_seen(
    grid: Grid, read: ReadLayer, earlier: Sequence[EarlierImage], daylight: Floats, view_weight: Floats
) -> tuple[dict[str, Array], Array, tuple[Floats, Floats] | None]:
    """The maps on the image's own pixels, where it has icing, and its motion."""
    whole = {name: np.empty(grid.shape, LAYERS[name].dtype) for name in _WHOLE_LAYERS}
    is_icing, is_lower = np.empty((2, *grid.shape), np.bool_)

    def survey(rows: slice) -> tuple[Floats, Floats]:
        for name, layer in whole.items():
            layer[rows] = read(name, rows)
        is_icing[rows] = pixels.has_icing({name: layer[rows] for name, layer in whole.items()})
        is_lower[rows] = is_icing[rows] & (whole["blended_source"][rows] == BlendedSource.TWO_LAYERS.value)
        least_depth = round(pixels.OPAQUE_OPTICAL_DEPTH / LAYERS["optical_depth"].scale)
        is_opaque = is_icing[rows] & ~is_lower[rows] & (whole["optical_depth"][rows] >= least_depth)
        return _mean(is_opaque), _mean(whole["icing_top"][rows] * is_opaque)

    opaque_cover, opaque_tops = map(
        np.concatenate, zip(*in_threads(survey, _strips(grid.shape)), strict=True)
    )

    def track() -> tuple[Floats, Floats] | None:
        flux = read(TRACKED_LAYER, slice(0, grid.rows))
        return cloud_motion(grid, flux, whole["cloud_phase"], is_lower, earlier)

    with ThreadPoolExecutor(1) as aside:
        tracking = aside.submit(track) if earlier else None
        maps = _describe_pixels(grid, read, whole, (daylight, *_decks(opaque_cover, opaque_tops)))
    has_data = whole["blended_threat"] >= 0
    whole.clear()
    maps["weight"] = enlarged(SHARE.pack(view_weight), _GEOMETRY_STEP, grid.shape) * has_data
    return maps, is_icing, tracking.result() if tracking else None


def _geometry(grid: Grid, time_s: float, read: ReadLayer) -> tuple[Floats, Floats, Floats]:
    """At every `_GEOMETRY_STEP`: daylight, the view's weight, and the rows and columns of lean for a foot."""
    rows, columns = (
        np.minimum(np.arange(0, side, _GEOMETRY_STEP) + _GEOMETRY_STEP // 2, side - 1) for side in grid.shape
    )
    lat, lon = position_of(grid, rows[:, None] + 0.5, columns + 0.5)
    if (satellite_lon := satellite_longitude(grid)) is not None:
        north, east = parallax_shift_km(1000.0, *view_angles(float32(lat), float32(lon), satellite_lon))
    else:
        north, east = (
            LAYERS[name].unpack(read(name, slice(0, grid.rows))[rows][:, columns])
            for name in ("parallax_north", "parallax_east")
        )
    # The pixel that shows the air 1 km above a place lies beyond it.
    beyond = pixel_of(grid, lat - north / KM_PER_DEGREE, lon - east / KM_PER_DEGREE / np.cos(np.radians(lat)))
    lean = np.stack([beyond[0] - rows[:, None] - 0.5, beyond[1] - columns - 0.5]) * (METRES_PER_FOOT / 1000)
    view_weight = fade(np.degrees(np.arctan(np.hypot(north, east))), WORST_VIEW_ZENITH, GOOD_VIEW_ZENITH)
    daylight = fade(
        sun_angles(float32(lat), float32(lon), time_s)[0], DAY_MAX_SOLAR_ZENITH, FULL_DAYLIGHT_ZENITH
    )
    return (
        _without_gaps(daylight, 0),
        _without_gaps(view_weight, 1),
        np.stack([_without_gaps(part, 0) for part in lean]),
    )


def _without_gaps(values: Floats, default: float) -> Floats:
    is_known = np.isfinite(values)
    nearby = filled(float32(np.nan_to_num(values)), float32(is_known), 1.0, default)
    return float32(np.where(is_known, values, nearby))


def _decks(opaque_cover: Floats, opaque_tops: Floats) -> tuple[Floats, Floats]:
    """At every `_STEP`: the top of the opaque supercooled cloud around, and whether there is any."""
    cover = blurred(opaque_cover, DECK_REACH_PX / _STEP)
    tops_m = blurred(opaque_tops, DECK_REACH_PX / _STEP) * LAYERS["icing_top"].scale
    return tops_m / np.maximum(cover, 1e-6) / METRES_PER_FOOT, fade(cover, 0, MIN_DECK_COVER)


def _mean(image: Array) -> Floats:
    """Of each square of pixels."""
    if image.dtype == bool:
        return shrunk(image.view(np.uint8) * np.uint8(_STEP**2), _STEP) * np.float32(1 / _STEP**2)
    # Scaled up first, so that the mean is exact in whole numbers.
    if image.dtype == np.uint8:
        return shrunk(np.multiply(image, _STEP**2, dtype=np.uint16), _STEP) * np.float32(1 / _STEP**2)
    return float32(shrunk(image, _STEP))


def _describe_pixels(
    grid: Grid, read: ReadLayer, whole: Mapping[str, Array], around: tuple[Floats, Floats, Floats]
) -> dict[str, Array]:
    maps = {
        name: np.zeros(grid.shape, np.uint8)
        for name in ("chance_0", *_LAYER_FIELDS, "large_drops", "hidden_top_ft", "weight_below")
    }
    daylight, deck_top_ft, deck_weight = around
    daylight = enlarged(daylight, _GEOMETRY_STEP // _STEP, deck_top_ft.shape)

    def describe(rows: slice) -> None:
        stored = {
            name: (whole[name][rows] if name in whole else read(name, rows)).reshape(-1)
            for name in pixels.PIXEL_LAYERS
        }
        for name, values in pixels.hiding(stored).items():
            maps[name][rows].reshape(-1)[:] = values
        icing = np.flatnonzero(pixels.has_icing(stored))
        row, column = np.divmod(icing, grid.columns)
        cell = (row + rows.start) // _STEP * daylight.shape[1] + column // _STEP
        nearby = pixels.Surroundings(*(coarse.take(cell) for coarse in (daylight, deck_top_ft, deck_weight)))
        found = pixels.icing_layers({name: values.take(icing) for name, values in stored.items()}, nearby)
        for name, values in found.items():
            maps[name][rows].reshape(-1)[icing] = values

    list(in_threads(describe, _strips(grid.shape)))
    return maps


def _strips(shape: tuple[int, ...]) -> list[slice]:
    height = max(STRIP_PIXELS // shape[1] // BLOCK_SIZE, 1) * BLOCK_SIZE
    return [slice(top, min(top + height, shape[0])) for top in range(0, shape[0], height)]


def _remove_parallax(maps: dict[str, Array], lean: Floats) -> None:
    """Moves each cloud towards the satellite by its height. Clear air moves with the cloud beside it."""
    shape = maps["weight"].shape

    # The icing layer is what must be in its place. Hidden air reaches from the ground to its top.
    def sums(rows: slice) -> tuple[Floats, Floats]:
        is_hidden = maps["weight_below"][rows] == 0
        tops = _mean(maps["top_ft"][rows]) + 0.05 * _mean(maps["hidden_top_ft"][rows] * is_hidden)
        return tops, _mean(maps["chance_0"][rows] > 0) + 0.1 * _mean(is_hidden)

    tops, weights = map(np.concatenate, zip(*in_threads(sums, _strips(shape)), strict=True))
    height_ft = HEIGHT_FT.scale * filled(tops, weights, 1.0)
    down, along = (enlarged(part, _GEOMETRY_STEP // _STEP, height_ft.shape) * height_ft for part in lean)
    sources = nearest_pixels(down, along, _STEP, shape)
    for name in maps:
        maps[name] = moved_to(maps[name], sources)


def _fill_gaps(maps: dict[str, Array]) -> None:
    """As the chance spreads into a pixel with no ice, it needs a layer: that of the ice nearby."""
    is_icing = maps["chance_0"] > 0
    cover = _mean(is_icing)
    is_gap = ~is_icing

    def fill(name: str) -> None:
        default = FIELDS[name].pack(float32([pixels.DOUBT_RANGE_FT[0]]))[0] * name.startswith("doubt")
        _fill(maps[name], is_gap, filled(_mean(maps[name]), cover, 1.0, float(default)))

    list(in_threads(fill, _LAYER_FIELDS))
    hides = 1 - _mean(maps["weight_below"]) / _FULL
    cloud_cover = np.maximum(_mean(maps["hidden_top_ft"] > 0), 1e-3)
    hidden_tops = filled(hides * _mean(maps["hidden_top_ft"]) / cloud_cover, hides, 1.0)
    _fill(maps["hidden_top_ft"], maps["weight_below"] == _FULL, hidden_tops)


def _fill(packed: Array, where: Array, coarse: Floats) -> None:
    values = enlarged(np.rint(np.clip(coarse, 0, 254)).astype(np.uint8), _STEP, packed.shape)
    cv2.copyTo(values, where.view(np.uint8), packed)
