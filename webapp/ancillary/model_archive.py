"""`ModelFields` as stored bytes, in 16-bit steps that are finer than any model's error."""

from dataclasses import asdict
from datetime import datetime

import numpy as np

from processing.core.archives import read_archive, write_archive
from processing.core.arrays import Array, Floats, float32
from processing.core.grid import Grid
from processing.nwp.fields import ModelFields, Station, SurfaceField

FORMAT_VERSION = 1
_PROFILES = ("temperature_k", "height_m", "humidity_percent")
# By the last word of a field's name, which is its unit.
_STEPS = {"k": 0.05, "m": 2.0, "percent": 0.5, "fraction": 0.01}
_NO_VALUE = -32768


def to_bytes(model: ModelFields) -> bytes:
    header = {
        "name": model.name,
        "times": [time and time.isoformat() for time in (model.valid_time, model.run_time)],
        "station" if isinstance(model.grid, Station) else "grid": asdict(model.grid),
        "pressure_hpa": model.pressure_hpa.tolist(),
        "gaps": model.gaps,
    }
    fields = {name: getattr(model, name) for name in _PROFILES} | {
        name.value: values for name, values in model.surface.items()
    }
    return write_archive(
        FORMAT_VERSION, header, {name: _pack(name, values) for name, values in fields.items()}
    )


def from_bytes(content: bytes) -> ModelFields:
    header, packed = read_archive(content, FORMAT_VERSION)
    fields = {name: _unpack(name, values) for name, values in packed.items()}
    valid_time, run_time = (datetime.fromisoformat(time) if time else None for time in header["times"])
    return ModelFields(
        name=header["name"],
        valid_time=valid_time,
        run_time=run_time,
        grid=Station(**header["station"]) if "station" in header else Grid(**header["grid"]),
        pressure_hpa=float32(header["pressure_hpa"]),
        surface={name: fields[name] for name in SurfaceField if name in fields},
        gaps=tuple(header.get("gaps", ())),
        temperature_k=fields["temperature_k"],
        height_m=fields["height_m"],
        humidity_percent=fields["humidity_percent"],
    )


def _step(name: str) -> float:
    return _STEPS[name.rpartition("_")[2]]


def _pack(name: str, values: Floats) -> Array:
    steps = np.clip(np.rint(values / _step(name)), _NO_VALUE + 1, -_NO_VALUE - 1)
    return np.asarray(np.fmax(steps, _NO_VALUE), np.int16)


def _unpack(name: str, packed: Array) -> Floats:
    values = packed * np.float32(_step(name))
    values[packed == _NO_VALUE] = np.nan
    return values
