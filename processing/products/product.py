"""The result of processing one scene."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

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
