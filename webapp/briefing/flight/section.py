"""The cross-section of a flight, in few enough columns to draw."""

import logging
from math import ceil
from typing import Any

import numpy as np

from processing.core.arrays import Floats, Integers, missing
from processing.outlook.column import freezing_levels_ft
from processing.outlook.contract import Points
from processing.outlook.flight.curtain import Curtain
from processing.outlook.flight.exposure import Condition
from processing.outlook.sources.model import ModelSource
from processing.outlook.sources.satellite import MAX_LEAD_S
from processing.textfiles import format_time
from webapp.briefing.cloud_layers import CLOUD_LAYERS, cloud_layers
from webapp.briefing.feet import base_feet, runs_by_column, top_feet
from webapp.briefing.flight.values import hundreds, hundreds_up, moment, stamp, word
from webapp.briefing.flight.weather import FlightWeather
from webapp.outlook.inputs import scenes_for
from webapp.rasters import sampling
from webapp.rasters.mosaic import Mosaic

logger = logging.getLogger(__name__)

MAX_COLUMNS = 250
# Of the curtain's levels, for the temperatures.
EVERY_NTH_LEVEL = 2
CLOUDY_FROM = 0.5


def cross_section(curtain: Curtain, weather: FlightWeather) -> dict[str, Any]:
    """Neighbouring cells are joined, keeping the worst of each."""
    ground, feet = curtain.profile.ground, curtain.altitudes_ft
    edges_nm, count = ground.corridor.edges_nm, len(curtain.time_s)
    first = np.arange(0, count, ceil(count / MAX_COLUMNS))
    after = np.append(first[1:], count)
    middle = (first + after - 1) // 2
    lat, lon = ground.centre(middle)
    condition, drops = (
        np.maximum.reduceat(each, first, axis=1).T for each in (curtain.condition, curtain.has_large_drops)
    )
    celsius = curtain.temperature_c[:, middle].T
    mosaic, layers = _imaged(_images(curtain, weather), lat, lon)
    is_recent = curtain.time_s[middle] - (mosaic.time.timestamp() if mosaic.time else 0) < MAX_LEAD_S
    layers = {name: np.where(is_recent, values, np.nan) for name, values in layers.items()}
    columns = {
        "start_nm": np.round(edges_nm[first], 2).tolist(),
        "end_nm": np.round(edges_nm[after], 2).tolist(),
        "lat": np.round(lat, 4).tolist(),
        "lon": np.round(lon, 4).tolist(),
        "time": map(stamp, curtain.time_s[middle].tolist()),
        "terrain_ft": map(hundreds_up, np.maximum.reduceat(ground.highest_ft, first)),
        "lowest_clear_ft": map(hundreds_up, np.maximum.reduceat(ground.lowest_clear_ft, first)),
        "temperature_c": (
            [None if value != value else value for value in column]
            for column in np.round(celsius[:, ::EVERY_NTH_LEVEL].astype(float), 1).tolist()
        ),
        "freezing_levels_ft": (
            _freezing_levels_ft(column, feet, level_m)
            for column, level_m in zip(celsius, layers["freezing_level"], strict=True)
        ),
        "clouds": map(list.__add__, _seen_clouds(layers), _model_clouds(curtain, middle, weather)),
        "bands": (
            [
                {"base_ft": base, "top_ft": top, "condition": word(code // 2), "large_drops": bool(code % 2)}
                for base, top, code in runs
            ]
            for runs in runs_by_column(2 * np.maximum(condition, Condition.NONE.value) + drops, feet)
        ),
    }
    return {
        "top_ft": int(feet[-1]),
        "temperature_altitudes_ft": feet[::EVERY_NTH_LEVEL].astype(int).tolist(),
        "image_time": mosaic.time and format_time(mosaic.time),
        "columns": [
            dict(zip(columns, column, strict=True)) for column in zip(*columns.values(), strict=True)
        ],
    }


def section_warnings(curtain: Curtain | None, weather: FlightWeather) -> list[str]:
    is_thinned = curtain is not None and any(scene.is_thinned for scene in _images(curtain, weather).scenes)
    return ["The image has been thinned, so the cross-section lacks the satellite's cloud."] * is_thinned


def _images(curtain: Curtain, weather: FlightWeather) -> Mosaic:
    """The newest of each grid at the departure."""
    departure = moment(curtain.profile.plan.departure_s)
    stored = (scene.stored for scene in scenes_for(departure, departure, weather.known_at))
    return Mosaic.of(*{scene.grid: scene for scene in stored}.values())


def _imaged(mosaic: Mosaic, lat: Floats, lon: Floats) -> tuple[Mosaic, dict[str, Floats]]:
    """The cloud is only drawn, so an image that cannot be read must not cost the briefing."""
    names = (*CLOUD_LAYERS, "freezing_level")
    try:
        return mosaic, sampling.sample(mosaic.without_refusals(), names, lat, lon).values
    except OSError as error:
        logger.error("A cross-section lacks the satellite's cloud: %s", error)
        return Mosaic.of(), {name: missing(len(lat)) for name in names}


def _freezing_levels_ft(celsius: Floats, feet: Floats, retrieval_level_m: float) -> list[int]:
    """With no model, the one level that the retrieval assumed."""
    if np.isfinite(celsius).any():
        return list(map(hundreds, freezing_levels_ft(celsius, feet)))
    return [] if (level_ft := base_feet(float(retrieval_level_m))) is None else [level_ft]


def _seen_clouds(values: dict[str, Floats]) -> list[list[dict[str, Any]]]:
    layers = cloud_layers(values)
    return [
        [
            {"base_ft": base_feet(base_m), "top_ft": top_feet(top_m), "source": "satellite"}
            for base_m, top_m in (
                (float(layer.base_m[column]), float(layer.top_m[column])) for layer in layers
            )
            if np.isfinite(base_m + top_m)
        ]
        for column in range(len(values["cloud_phase"]))
    ]


def _model_clouds(curtain: Curtain, cells: Integers, weather: FlightWeather) -> list[list[dict[str, Any]]]:
    model, feet = weather.outlook.atmosphere, curtain.altitudes_ft
    if not isinstance(model, ModelSource):
        return [[] for _ in cells]
    known = np.full(len(cells), weather.known_at_s)
    points = Points(*curtain.profile.ground.centre(cells), curtain.time_s[cells], known, feet[:, None])
    return [
        [{"base_ft": base, "top_ft": top, "source": "model"} for base, top, _ in runs]
        for runs in runs_by_column((model.cloud(points) >= CLOUDY_FROM).T.astype(np.int8), feet)
    ]
