"""The values of one piece, as they are stored."""

from dataclasses import replace
from datetime import datetime

import numpy as np

from processing.core.arrays import Array, Floats
from processing.errors import InputError
from processing.icing.altitude import ALTITUDE_LAYERS, threat_at_altitude
from processing.outlook.answers import Answers, Status
from processing.outlook.column import likely_layer
from processing.outlook.contract import COLUMN_FT, Points
from processing.outlook.outlook import Outlook
from processing.outlook.records import rounded_chance
from processing.products.layers import LAYERS
from processing.textfiles import format_time
from webapp.api.errors import NotFoundError
from webapp.downloads.export.request import ExportRequest, Piece
from webapp.outlook.finding import outlook_for
from webapp.rasters.mosaic import Mosaic
from webapp.rasters.pictures import ALTITUDE_LAYER
from webapp.rasters.sampling import Cover
from webapp.rasters.stored import LayerNotKeptError
from webapp.scenes import catalogue

Values = dict[str, Array]  # each [altitude, lat, lon], or [lat, lon]

NO_CODE = -1
IMAGE_AGE = "image_age_minutes"


def piece_values(request: ExportRequest, piece: Piece) -> Values:
    lat, lon, time = request.lat[piece.rows], request.lon[piece.columns], request.time_of(piece.step)
    if not request.is_outlook:
        try:
            return _layers(request, catalogue.at(time), time, lat, lon)
        except NotFoundError as error:  # thinned or pruned since the export began
            raise InputError(str(error)) from None
    known_at = request.known_at_of(piece.step)
    outlook = outlook_for(time, time, known_at, request.sources)
    values = _answers(outlook, grid_points(lat, lon, request.altitudes_ft, time, known_at), request.layers)
    return {name: values[name].reshape(-1, len(lat), len(lon)) for name in request.layers}


def require_layers(request: ExportRequest) -> None:
    """Before the work begins. A layer that was not kept must not pass for one with no values."""
    if request.is_outlook:
        return
    for step in reversed(range(request.shape[0])):
        try:
            _require(request, catalogue.at(request.time_of(step)))
        except LayerNotKeptError as error:
            later = request.time_of(step + 1)
            advice = f", or start at {format_time(later)}" * (later <= request.end)
            raise InputError(f"{error} Choose other layers{advice}.") from None


def _require(request: ExportRequest, mosaic: Mosaic) -> None:
    for scene in mosaic.scenes:
        if scene.bounds.meets(request.box):
            scene.require(dict.fromkeys([*request.layers, *ALTITUDE_LAYERS * bool(request.altitudes_ft)]))


def has_data(values: Values) -> bool:
    if IMAGE_AGE in values:
        return bool(np.isfinite(values[IMAGE_AGE]).any())
    return bool((values["status"] < Status.NO_DATA.value).any())


def grid_points(
    lat: Floats, lon: Floats, altitudes_ft: tuple[float, ...], time: datetime, known_at: datetime | None
) -> Points:
    """Where these parallels and meridians cross, row by row."""
    count, known_at_s = len(lat) * len(lon), known_at.timestamp() if known_at else np.inf
    places = np.repeat(lat, len(lon)), np.tile(lon, len(lat))
    times = np.full(count, time.timestamp()), np.full(count, known_at_s)
    return Points(*places, *times, np.array(altitudes_ft, np.float32)[:, None], len(lon))


def _answers(outlook: Outlook, points: Points, names: tuple[str, ...]) -> Values:
    """Rounded as `rimecast sample` rounds them."""
    answers = outlook.at(points)
    numbers = {
        name: rounded_chance(getattr(answers, name)).astype(np.float32)
        for name in ("chance", "moderate_chance", "large_drops")
    }
    numbers["temperature_c"] = np.round(answers.temperature_c.astype(float), 1).astype(np.float32)
    if {"base_ft", "top_ft"} & set(names):
        numbers["base_ft"], numbers["top_ft"] = _likely_layers(outlook, points, answers)
    basis = np.where(answers.sources > 0, answers.basis.astype(np.int8), np.int8(NO_CODE))
    codes = {"status": answers.status, "severity": answers.severity, "sources": answers.sources}
    return numbers | {name: values.astype(np.int8) for name, values in codes.items()} | {"basis": basis}


def _likely_layers(outlook: Outlook, points: Points, answers: Answers) -> Floats:
    """[base or top, level, place]. Only a place with ice needs its whole column."""
    has_ice, edges_ft = answers.has_ice, np.full((2, *points.shape), np.nan, np.float32)
    wanted = np.flatnonzero(has_ice.any(axis=0))
    for column in outlook.in_batches(replace(points.take(wanted), altitude_ft=COLUMN_FT[:, None])):
        index, wanted = np.split(wanted, [column.chance.shape[1]])
        ground_ft = outlook.ground_ft(points.lat[index], points.lon[index])
        for level, altitude_ft in enumerate(points.altitude_ft):
            if (icy := has_ice[level, index]).any():
                found = likely_layer(column.chance[:, icy], altitude_ft.repeat(icy.sum()), ground_ft[icy])
                edges_ft[:, level, index[icy]] = np.round(found, -2)
    return edges_ft


def _layers(request: ExportRequest, mosaic: Mosaic, time: datetime, lat: Floats, lon: Floats) -> Values:
    _require(request, mosaic)
    cover = Cover.at(mosaic, lat[:, None], (lon[None, :] + 180) % 360 - 180)
    values = {name: cover.packed(name) for name in request.layers}
    if request.altitudes_ft:
        column = cover.values(ALTITUDE_LAYERS)
        threats = [threat_at_altitude(column, altitude_ft) for altitude_ft in request.altitudes_ft]
        values[ALTITUDE_LAYER] = LAYERS[ALTITUDE_LAYER].pack(np.stack(threats))
    # A place with no image has the index -1.
    ages_min = [*((time - scene.time).total_seconds() / 60 for scene in mosaic.scenes), np.nan]
    return values | {IMAGE_AGE: np.array(ages_min, np.float32)[cover.scene_index()]}
