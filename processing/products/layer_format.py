"""How a layer is described, stored and coloured. `layers.py` holds the table."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from processing.core.arrays import Array, Floats

Kind = Literal["classes", "continuous", "flags", "image"]
TRANSPARENT = "#00000000"


@dataclass(frozen=True)
class LayerClass:
    value: int
    label: str
    colour: str  # #rrggbb or #rrggbbaa
    # A second cue beside colour: "hatch" for unknown, "dots" for no data, "grid" for below ground.
    pattern: Literal["solid", "hatch", "dots", "grid"] = "solid"


@dataclass(frozen=True)
class Layer:
    """Stored value x `scale` + `offset` is the value in `unit`; `fill` marks no value."""

    name: str
    title: str
    meaning: str
    group: str
    kind: Kind = "continuous"
    unit: str = "1"
    dtype: str = "int16"
    scale: float = 1.0
    offset: float = 0.0
    fill: int = -32768
    classes: tuple[LayerClass, ...] = ()  # for "classes", and the bits of "flags"
    stops: tuple[tuple[float, str], ...] = ()  # for "continuous": colours, linear between values
    standard_name: str | None = None  # from the CF table
    for_pilots: bool = False
    # What a pixel off the Earth or outside the scan holds, if not `fill`.
    outside: int | None = None

    @cached_property
    def stored_range(self) -> tuple[int, int]:
        limits = np.iinfo(self.dtype)
        return limits.min + (self.fill == limits.min), limits.max - (self.fill == limits.max)

    def pack(self, values: Array) -> Array:
        """Round to stored integers. Values beyond the type's range saturate; NaN becomes `fill`."""
        if values.dtype.kind != "f":
            return values.astype(self.dtype, copy=False)
        limits = np.iinfo(self.dtype)
        stored = (values - np.float32(self.offset)) * np.float32(1 / self.scale)
        np.clip(np.rint(stored, out=stored), *self.stored_range, out=stored)
        # Clipping leaves only NaN outside the range, and fmax/fmin replace exactly that.
        if self.fill == limits.min:
            np.fmax(stored, self.fill, out=stored)
        elif self.fill == limits.max:
            np.fmin(stored, self.fill, out=stored)
        else:
            stored[np.isnan(stored)] = self.fill
        return stored.astype(self.dtype)

    def unpack(self, stored: Array) -> Floats:
        values = stored.astype(np.float32) * np.float32(self.scale) + np.float32(self.offset)
        return np.where(stored == self.fill, np.float32(np.nan), values)
