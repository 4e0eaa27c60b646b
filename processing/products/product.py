"""The result of processing one scene."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from processing.core.arrays import Array, Floats
from processing.core.grid import Grid, Swath
from processing.core.imagery import SceneIdentity
from processing.products.layers import LAYERS


@dataclass(frozen=True, eq=False)
class Product:
    """Every layer of a scene, packed as `layers.Layer` says, in the scene's own row order.

    Layers are [rows, columns]; `rgb` is [3, rows, columns].
    """

    identity: SceneIdentity
    grid: Grid | Swath
    layers: Mapping[str, Array]
    # JSON-ready: code_version, options, inputs (file names), bands (roles), models (names; empty if none).
    provenance: Mapping[str, Any] = field(default_factory=dict)

    def values(self, name: str) -> Floats:
        """The layer in its unit, NaN where it has no value."""
        return LAYERS[name].unpack(self.layers[name])

    def rows(self, name: str, rows: slice) -> Array:
        """Part of a stored layer. Layers that are kept compressed give it without building the whole."""
        rows_of = getattr(self.layers, "rows", None)
        return np.asarray(rows_of(name, rows) if rows_of else self.layers[name][..., rows, :])
