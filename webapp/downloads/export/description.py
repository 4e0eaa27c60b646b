"""An export's axes, variables and attributes, by the CF conventions 1.11."""

from collections.abc import Iterable
from datetime import timedelta
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np
import xarray as xr
from django.conf import settings

from processing.outlook.answers import SOURCE_NAMES, Basis, Status
from processing.outlook.contract import Severity
from processing.outlook.sources.satellite import MAX_LEAD_S
from processing.products.layers import LAYERS
from processing.raster.netcdf import LATITUDE_ATTRIBUTES, LONGITUDE_ATTRIBUTES, layer_attributes
from processing.textfiles import format_time
from processing.version import __version__
from webapp.downloads.export.request import PIECE_SIDE, ExportRequest
from webapp.downloads.export.values import IMAGE_AGE, NO_CODE
from webapp.rasters.pictures import ALTITUDE_LAYER
from webapp.rasters.stored import SAMPLE_NOTE
from webapp.scenes import catalogue

FORMAT_VERSION = 1
REQUEST_ATTRIBUTE = "rimecast_export"

_CUBE, _MAP = ("time", "altitude", "lat", "lon"), ("time", "lat", "lon")


class GridVariable(NamedTuple):
    dimensions: tuple[str, ...]
    dtype: str
    fill: float | None
    attributes: dict[str, Any]

    def chunk_shape(self, axes: xr.Dataset) -> tuple[int, ...]:
        longest = {"time": 1, "lat": PIECE_SIDE, "lon": PIECE_SIDE}
        return tuple(min(axes.sizes[name], longest.get(name, axes.sizes[name])) for name in self.dimensions)


def _number(long_name: str, units: str, **more: str) -> GridVariable:
    return GridVariable(_CUBE, "float32", np.nan, {"long_name": long_name, "units": units, **more})


def _codes(long_name: str, codes: Iterable[IntEnum], comment: str) -> GridVariable:
    attributes = {
        "long_name": long_name,
        "flag_values": np.array(list(codes), np.int8),
        "flag_meanings": " ".join(code.name.lower() for code in codes),
        "comment": comment,
    }
    return GridVariable(_CUBE, "int8", NO_CODE, attributes)


_ANSWERS = {
    "status": _codes("Whether there is an answer", Status, "Only ok has a chance. No other means no icing."),
    "chance": _number("Estimated chance of any icing", "1"),
    "moderate_chance": _number("Estimated chance of moderate or greater icing", "1"),
    "large_drops": _number("Estimated chance of supercooled large drops", "1"),
    "severity": _codes(
        "Severity of the icing", Severity, "Missing with status ok is ice that no source can grade."
    ),
    "temperature_c": _number(
        "Air temperature", "degC", standard_name="air_temperature", units_metadata="temperature: on_scale"
    ),
    "base_ft": _number("Base of the likely icing layer above sea level, with no margin", "ft"),
    "top_ft": _number("Top of the likely icing layer above sea level, with no margin", "ft"),
    "basis": _codes("What the answer rests on", Basis, "Missing where no source spoke."),
    # With no fill value it stays an integer in xarray, and its bits can be tested.
    "sources": GridVariable(
        _CUBE,
        "int8",
        None,
        {
            "long_name": "Sources that spoke",
            "flag_masks": 1 << np.arange(len(SOURCE_NAMES), dtype=np.int8),
            "flag_meanings": " ".join(SOURCE_NAMES),
        },
    ),
}


def variables_of(request: ExportRequest) -> dict[str, GridVariable]:
    if request.is_outlook:
        found = {name: _ANSWERS[name] for name in request.layers}
    else:
        found = {name: _layer(name, bool(request.altitudes_ft)) for name in request.layers}
        age = _number("Age of the image", "min", comment="Missing where no image covers the place.")
        found[IMAGE_AGE] = age._replace(dimensions=_MAP)
    for name, variable in found.items():
        more = {"ancillary_variables": "status"} if request.is_outlook and name != "status" else {}
        found[name] = variable._replace(attributes=variable.attributes | more)
    return found


def _layer(name: str, has_altitudes: bool) -> GridVariable:
    layer, attributes = LAYERS[name], layer_attributes(LAYERS[name])
    del attributes["_FillValue"]
    # Older tools refuse scaled unsigned types.
    dtype = "int16" if layer.kind == "continuous" else layer.dtype
    return GridVariable(
        _CUBE if has_altitudes and name == ALTITUDE_LAYER else _MAP, dtype, layer.fill, attributes
    )


def axes_of(request: ExportRequest) -> xr.Dataset:
    """Everything but the gridded variables."""
    time_s = request.start.timestamp() + 60.0 * request.step_minutes * np.arange(request.shape[0])
    time = {"standard_name": "time", "long_name": "Time", "units": "seconds since 1970-01-01", "axis": "T"}
    time |= {"calendar": "standard", "units_metadata": "leap_seconds: none"}
    height = {"standard_name": "altitude", "long_name": "Altitude above sea level", "units": "ft"}
    height |= {"positive": "up", "axis": "Z"}
    axes = {
        "time": (time_s, time),
        "altitude": (np.array(request.altitudes_ft, np.int32), height),
        "lat": (request.lat, LATITUDE_ATTRIBUTES | {"axis": "Y"}),
        "lon": (request.lon, LONGITUDE_ATTRIBUTES | {"axis": "X"}),
    }
    coordinates = {name: (name, *axis) for name, axis in axes.items() if len(axis[0])}
    return xr.Dataset(coords=coordinates, attrs=_attributes(request))


def _attributes(request: ExportRequest) -> dict[str, Any]:
    notes = [
        "A missing value, or a code for unknown or no data, does not mean that there is no icing.",
        "Each value is that at its cell's middle, not the cell's mean or worst.",
    ]
    if region := settings.REGION:
        notes.append(f"The server keeps to the region {region.box_text} (west, south, east, north).")
    earliest = request.start - timedelta(seconds=MAX_LEAD_S)
    if catalogue.scenes_between(earliest, request.end).filter(is_sample=True).exists():
        notes.append(f"Where there is no other image, it may rest on the sample. {SAMPLE_NOTE}")
    return {
        "Conventions": "CF-1.11",
        "title": "Aircraft icing outlook" if request.is_outlook else "Cloud and aircraft icing from images",
        "source": f"Rimecast {__version__}",
        "history": "Exported by Rimecast",
        "comment": " ".join(notes),
        "time_coverage_start": format_time(request.start),
        "time_coverage_end": format_time(request.time_of(request.shape[0] - 1)),
        "rimecast_format": np.int32(FORMAT_VERSION),
        REQUEST_ATTRIBUTE: request.to_json(),
    }
