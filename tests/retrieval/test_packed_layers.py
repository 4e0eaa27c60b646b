import numpy as np
import pytest

from processing.products.layers import LAYERS
from processing.raster.blocks import encode_levels
from processing.retrieval.packed_layers import PackedLayers


@pytest.mark.parametrize("name", [name for name, layer in LAYERS.items() if layer.kind != "image"])
def test_workers_and_the_web_server_round_alike(name):
    layer = LAYERS[name]
    steps = np.float32([np.nan, np.inf, -np.inf, 1e9, -1e9, 0, 0.4, 0.6, -1.7, 3, 254.2, 255, 40_000])
    values = steps * np.float32(layer.scale) + np.float32(layer.offset)
    layers = PackedLayers(1, len(values))
    layers.paste(np.s_[0:1, 0 : len(values)], slice(None), {name: values})
    assert layers[name][0].tolist() == layer.pack(values).tolist()
    assert layers[name][0, 0] == layer.fill


@pytest.mark.parametrize("name", ["top_height", "icing_threat", "quality", "rgb"])
def test_windows_make_up_the_whole_layer_and_its_overviews(name):
    layer, random = LAYERS[name], np.random.default_rng(0)
    whole = random.integers(*layer.stored_range, (3 if name == "rgb" else 1, 557, 682), layer.dtype)
    is_scanned = random.random(whole.shape[1:]) < 0.7
    is_scanned[:256, :512], is_scanned[:256, 512:] = False, True
    whole[:, ~is_scanned] = layer.fill if layer.outside is None else layer.outside

    layers = PackedLayers(557, 682)
    layers.paste(np.s_[0:256, 512:682], slice(None), {name: whole[:, :256, 512:].reshape(len(whole), -1)})
    for window in (np.s_[256:557, 256:682], np.s_[256:557, 0:256]):
        scanned = is_scanned[window]
        layers.paste(window, np.flatnonzero(scanned), {name: whole[:, *window][:, scanned]})

    assert np.array_equal(layers[name], whole.squeeze())
    assert np.array_equal(layers.rows(name, slice(100, 390)), whole[:, 100:390].squeeze())
    assert layers.levels(name) == layers.levels(name) == encode_levels(whole)
