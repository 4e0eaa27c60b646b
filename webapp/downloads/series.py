"""One place through time: a row for each image that covers it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, time

import numpy as np
from django.db.models import QuerySet

from processing.errors import InputError
from processing.icing.altitude import ALTITUDE_LAYERS, threat_at_altitude
from processing.products.layers import LAYERS
from processing.textfiles import csv_lines, format_time
from webapp.api.errors import NotFoundError
from webapp.api.units import POSITION_UNITS, with_units
from webapp.commands import DATE_ALONE
from webapp.rasters import sampling
from webapp.rasters.kept_layers import THINNED_LAYERS
from webapp.rasters.mosaic import Mosaic
from webapp.rasters.pictures import ALTITUDE_LAYER
from webapp.rasters.stored import LayerNotKeptError, StoredScene
from webapp.scenes import catalogue
from webapp.scenes.models import Scene
from webapp.store import UnusableObjectError

# Scenes times layers. A week of both CONUS sectors fits with twelve layers.
MAX_SERIES_VALUES = 50_000
# Only where some image lacks a layer that was asked for. It tells those empty cells from no value.
NOT_KEPT_COLUMN = "layers_not_kept"
SERIES_UNITS = POSITION_UNITS | {name: layer.unit for name, layer in LAYERS.items() if layer.unit != "1"}


@dataclass(frozen=True)
class TimeSeries:
    lat: float
    lon: float
    names: Sequence[str]
    start: datetime | None
    end: datetime | None
    altitude_ft: float | None

    @property
    def columns(self) -> list[str]:
        altitude = [] if self.altitude_ft is None else ["altitude_ft"]
        return ["time", "scene", "revision", "lat", "lon", *self.names, *altitude]

    def csv(self, has_units: bool) -> str:
        scenes = self._scenes().filter(is_sample=catalogue.shows_sample())
        max_scenes = MAX_SERIES_VALUES // len(self._layers_read)
        if scenes[: max_scenes + 1].count() > max_scenes:
            raise InputError(
                f"The limit is {MAX_SERIES_VALUES:,} values, which is {max_scenes:,} scenes of these layers. "
                "Ask for a shorter period or fewer layers."
            )
        stored = map(StoredScene.from_manifest, scenes.reverse().values_list("manifest", flat=True))
        if not (rows := [row for scene in stored for row in self._row(scene)]):
            raise NotFoundError(self._why_empty())
        header = with_units(self.columns, SERIES_UNITS) if has_units else self.columns
        if any(row[-1] for row in rows):
            return "".join(csv_lines([*header, NOT_KEPT_COLUMN], rows))
        return "".join(csv_lines(header, (row[:-1] for row in rows)))

    @property
    def _layers_read(self) -> list[str]:
        return list(dict.fromkeys([*self.names, *(() if self.altitude_ft is None else ALTITUDE_LAYERS)]))

    def _scenes(self) -> QuerySet[Scene]:
        return catalogue.scenes_between(self.start, self.end, (self.lon, self.lat, self.lon, self.lat))

    def _row(self, scene: StoredScene) -> Iterator[list[object]]:
        try:
            found = sampling.sample(
                Mosaic.of(scene).without_refusals(), self._layers_read, self.lat, self.lon
            )
        except LayerNotKeptError:  # thinned meanwhile
            yield from self._row(replace(scene.with_only(THINNED_LAYERS), is_thinned=True))
            return
        except FileNotFoundError:
            if Scene.objects.filter(pk=scene.id, address=scene.address).exists():
                raise UnusableObjectError(f"A file of {scene.id} is missing. Reprocess the scene.") from None
            return  # pruned meanwhile
        if found.scene_index[0] < 0:
            return
        values, altitude = found.values, []
        if self.altitude_ft is not None:
            values = values | {ALTITUDE_LAYER: threat_at_altitude(values, self.altitude_ft)}
            altitude = [plain_number(self.altitude_ft)]
        cells = [plain_number(values[name][0]) for name in self.names]
        lacking = " ".join(name for name in self.names if name in scene.not_kept)
        yield [
            format_time(scene.time),
            scene.id,
            scene.revision,
            self.lat,
            self.lon,
            *cells,
            *altitude,
            lacking,
        ]

    def _why_empty(self) -> str:
        if not catalogue.shows_sample() and self._scenes().filter(is_sample=True).exists():
            return "Only the sample lies there, and a time series leaves it out once there are real images."
        if not catalogue.scenes_between(self.start, self.end).exists():
            return "There is no image in this period." + f" {DATE_ALONE}" * _is_midnight(self.end)
        return f"No image of this period covers latitude {self.lat:g}, longitude {self.lon:g}."


def _is_midnight(moment: datetime | None) -> bool:
    return moment is not None and moment.time() == time()


def plain_number(value: float) -> float | int | None:
    """Without the noise of float32 beyond the digits that a layer stores."""
    if np.isnan(value):
        return None
    number = float(f"{value:.6g}")
    return int(number) if number.is_integer() else number
