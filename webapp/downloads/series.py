"""One place through time: a row for each image that covers it."""

from collections.abc import Iterator, Sequence
from datetime import datetime

import numpy as np

from processing.errors import InputError
from processing.textfiles import csv_lines, format_time
from webapp.rasters import sampling
from webapp.rasters.mosaic import Mosaic
from webapp.rasters.stored import StoredScene
from webapp.scenes import catalogue

# Scenes times layers. A week of both CONUS sectors fits with twelve layers.
MAX_SERIES_VALUES = 50_000


def series_csv(
    lat: float, lon: float, names: Sequence[str], start: datetime | None, end: datetime | None
) -> str:
    scenes = catalogue.scenes_between(start, end, (lon, lat, lon, lat))
    scenes = scenes.filter(is_sample=catalogue.shows_sample())
    max_scenes = MAX_SERIES_VALUES // len(names)
    if scenes[: max_scenes + 1].count() > max_scenes:
        raise InputError(
            f"The limit is {MAX_SERIES_VALUES:,} values, which is {max_scenes:,} scenes of these layers. "
            "Ask for a shorter period or fewer layers."
        )
    stored = map(StoredScene.from_manifest, scenes.reverse().values_list("manifest", flat=True))
    rows = (row for scene in stored for row in _row(scene, names, lat, lon))
    return "".join(csv_lines(["time", "scene", "revision", "lat", "lon", *names], rows))


def _row(scene: StoredScene, names: Sequence[str], lat: float, lon: float) -> Iterator[list[object]]:
    try:
        found = sampling.sample(Mosaic.of(scene), names, lat, lon)
    except FileNotFoundError:  # pruned meanwhile
        return
    if found.scene_index[0] >= 0:
        values = [plain_number(found.values[name][0]) for name in names]
        yield [format_time(scene.time), scene.id, scene.revision, lat, lon, *values]


def plain_number(value: float) -> float | int | None:
    """Without the noise of float32 beyond the digits that a layer stores."""
    if np.isnan(value):
        return None
    number = float(f"{value:.6g}")
    return int(number) if number.is_integer() else number
