"""A scene's finished layers, kept compressed: whole, those of a full disk would take over 2 GB."""

from collections.abc import Iterator, Mapping

import numpy as np
from isal import isal_zlib

from processing.core.arrays import Array, Floats, Integers, float32
from processing.kernels.compiled import kernel
from processing.products.layer_format import Layer
from processing.products.layers import LAYERS


class PackedLayers(Mapping[str, Array]):
    """Filled a strip of rows at a time, from any thread. Each look-up builds the layer anew."""

    def __init__(self, height: int, width: int) -> None:
        self._height, self._width = height, width
        self._strips: dict[str, dict[tuple[int, int], bytes]] = {name: {} for name in LAYERS}

    def paste(
        self, rows: tuple[int, int], kept: Integers | slice, values_by_name: Mapping[str, Array]
    ) -> None:
        """`kept` places the values in the flattened strip. Its other pixels are outside the scan."""
        for name, values in values_by_name.items():
            layer = LAYERS[name]
            if values.dtype.kind == "f" and np.isnan(values[0]) and np.isnan(values).all():
                continue
            strip = packed = _packed(layer, values)
            if not isinstance(kept, slice):
                strip = np.full((*packed.shape[:-1], (rows[1] - rows[0]) * self._width), _blank(layer))
                strip[..., kept] = packed
            self._strips[name][rows] = isal_zlib.compress(np.ascontiguousarray(strip).data, 1)

    def __getitem__(self, name: str) -> Array:
        """A layer with no value at all, as half are by night, is a read-only view of one number."""
        return self.rows(name, slice(0, self._height))

    def rows(self, name: str, rows: slice) -> Array:
        layer, strips = LAYERS[name], self._strips[name]
        bands = (3,) if layer.kind == "image" else ()
        blank = np.broadcast_to(_blank(layer), (*bands, rows.stop - rows.start, self._width))
        if not strips:
            return blank
        image = blank.copy()
        for (first, stop), compressed in strips.items():
            top, bottom = max(first, rows.start), min(stop, rows.stop)
            if top < bottom:
                strip = np.frombuffer(isal_zlib.decompress(compressed), layer.dtype)
                part = strip.reshape(*bands, stop - first, self._width)[..., top - first : bottom - first, :]
                image[..., top - rows.start : bottom - rows.start, :] = part
        return image

    def __contains__(self, name: object) -> bool:
        return name in LAYERS

    def __iter__(self) -> Iterator[str]:
        return iter(LAYERS)

    def __len__(self) -> int:
        return len(LAYERS)


def _packed(layer: Layer, values: Array) -> Array:
    """`Layer.pack`, which the web server needs without a compiler, in one pass."""
    if values.dtype != np.float32:
        return layer.pack(values)
    terms = float32([layer.offset, 1 / layer.scale, *layer.stored_range, layer.fill])
    return _rounded(float32(values), terms).astype(layer.dtype)


@kernel
def _rounded(values: Floats, terms: Floats) -> Integers:
    offset, per_unit, low, high, fill = terms
    stored = np.empty(len(values), np.int32)
    for i in range(len(values)):
        value = min(max(np.rint((values[i] - offset) * per_unit), low), high)
        stored[i] = np.int32(fill if np.isnan(values[i]) else value)
    return stored


def _blank(layer: Layer) -> Array:
    return np.array(layer.fill if layer.outside is None else layer.outside, layer.dtype)
