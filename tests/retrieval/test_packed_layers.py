import numpy as np
import pytest

from processing.products.layers import LAYERS
from processing.products.packed_layers import PackedLayers


@pytest.mark.parametrize("name", [name for name, layer in LAYERS.items() if layer.kind != "image"])
def test_workers_and_the_web_server_round_alike(name):
    layer = LAYERS[name]
    steps = np.float32([np.nan, np.inf, -np.inf, 1e9, -1e9, 0, 0.4, 0.6, -1.7, 3, 254.2, 255, 40_000])
    values = steps * np.float32(layer.scale) + np.float32(layer.offset)
    layers = PackedLayers(1, len(values))
    layers.paste((0, 1), slice(None), {name: values})
    assert layers[name][0].tolist() == layer.pack(values).tolist()
    assert layers[name][0, 0] == layer.fill
