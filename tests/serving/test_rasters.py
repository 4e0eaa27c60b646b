from dataclasses import replace

import numpy as np
import pytest
import rasterio
from pyproj import Geod, Transformer
from rio_cogeo.cogeo import cog_validate

from processing.core.grid import Grid
from processing.products.layers import LAYERS
from processing.raster.cache import ByteCache
from processing.raster.cog import encode_cog
from processing.raster.extent import Box, bounds_of, union, window_of
from tests.factories import geostationary_grid
from tests.serving.conftest import by_pyproj, centres, full_disk, noise, published
from webapp import store
from webapp.rasters import sampling
from webapp.rasters.mosaic import Mosaic

GRIDS = {
    "sector": geostationary_grid(rows=300, columns=530),
    "east disk": full_disk(),
    "west disk, across 180": full_disk(-137.2),
    "meteosat": full_disk(0.0, sweep="y"),
    "sector on the limb": geostationary_grid(52, -140, rows=200, columns=400),
    "south up": replace(full_disk(), y_edge=-full_disk().y_edge, y_step=full_disk().x_step),
    "lambert": Grid("+proj=lcc +lat_1=25 +lat_0=25 +lon_0=-95 +R=6371229", -2e6, 3e6, 2e4, -2e4, 140, 200),
    "degrees": Grid("+proj=longlat +datum=WGS84", 5, 56, 0.05, -0.05, 150, 260),
}
each_grid = pytest.mark.parametrize("grid", GRIDS.values(), ids=GRIDS)


@each_grid
def test_values_are_those_of_the_pixel_that_pyproj_finds(grid):
    field = noise(grid)
    scene = published(grid=grid, top_height=field).stored
    random, box = np.random.default_rng(2), scene.bounds
    lat = random.uniform(box.south - 3, box.north + 3, 5000)
    lon = (box.west + random.uniform(-3, box.width + 3, 5000) + 180) % 360 - 180

    found = sampling.sample(Mosaic.of(scene), ["top_height", "icing_threat"], lat, lon)

    expected = by_pyproj(grid, field, lat, lon)
    assert 500 < np.isfinite(expected).sum() < 4900
    np.testing.assert_array_equal(found.values["top_height"], expected)
    np.testing.assert_array_equal(found.values["icing_threat"], np.where(np.isnan(expected), -9, 0))
    np.testing.assert_array_equal(found.scene_index, np.where(np.isnan(expected), -1, 0))
    one_by_one = [sampling.sample(Mosaic.of(scene), ["top_height"], *place) for place in np.c_[lat, lon][:40]]
    np.testing.assert_array_equal([one.values["top_height"].item() for one in one_by_one], expected[:40])


@each_grid
def test_bounds_hold_every_pixel(grid):
    lat, lon = centres(grid)
    on_earth = np.isfinite(lat)
    box = bounds_of(grid)
    assert box.contains(lat[on_earth], lon[on_earth]).all()
    assert box.north - lat[on_earth].max() < 4
    assert lat[on_earth].min() - box.south < 4


@each_grid
def test_a_cog_is_valid_and_gdal_reads_what_was_written(grid, tmp_path):
    field = noise(grid) / 100
    scene = published(grid=grid, optical_depth=field).stored
    path = tmp_path / "layer.tif"
    store.download(scene.key("optical_depth"), path)

    assert cog_validate(path, strict=True, quiet=True)[0]
    with rasterio.open(path) as cog:
        assert cog.tags(ns="IMAGE_STRUCTURE")["LAYOUT"] == "COG"
        assert (cog.nodata, cog.descriptions, cog.tags()["scene"]) == (-32768, ("optical_depth",), scene.id)
        values = cog.read(1) * cog.scales[0] + cog.offsets[0]
        x, y = cog.xy(*np.indices(cog.shape).reshape(2, -1))
        lon, lat = Transformer.from_crs(cog.crs, 4326, always_xy=True).transform(x, y)
    on_earth = np.isfinite(lat)
    assert on_earth.mean() > 0.3
    expected = by_pyproj(grid, field, lat[on_earth], lon[on_earth])
    np.testing.assert_allclose(values.ravel()[on_earth], expected, atol=1e-4)


@pytest.mark.parametrize("shape", [(1, 1), (128, 129), (257, 90), (530, 700)])
@pytest.mark.parametrize("name", ["top_height", "cloud_phase", "quality", "rgb"])
def test_gdal_reads_every_type_and_size_of_layer_with_its_overviews(name, shape):
    layer, grid = LAYERS[name], geostationary_grid(rows=shape[0], columns=shape[1])
    limits = np.iinfo(layer.dtype)
    bands = 3 if name == "rgb" else 1
    packed = np.random.default_rng(0).integers(limits.min, limits.max, (bands, *shape), layer.dtype)
    packed[:, :256, :384] = layer.fill

    with rasterio.MemoryFile(encode_cog(layer, packed, grid, {})) as file:
        assert cog_validate(file.name, strict=True, quiet=True)[0]
        with file.open() as cog:
            np.testing.assert_array_equal(cog.read(), packed)
            assert cog.colorinterp[0].name == {"rgb": "red", "cloud_phase": "palette"}.get(name, "gray")
            overview_count = len(cog.overviews(1))
        assert overview_count == max(np.ceil(np.log2(max(shape) / 128)), 0)
        for level in range(overview_count):
            with file.open(overview_level=level) as overview, file.open(overview_level="NONE") as whole:
                # GDAL's own nearest pixel, which invents no class. The two may break exact ties apart.
                nearest = whole.read(out_shape=(bands, *overview.shape))
                assert np.mean(overview.read() == nearest) > 0.97
                assert overview.nodata == layer.fill


def test_a_grid_in_degrees_may_cross_180():
    grid = Grid("+proj=longlat +datum=WGS84", 178, 52, 1, -1, 1, 4)
    scene = published(grid=grid, top_height=[[1, 2, 3, 4]]).stored
    found = sampling.sample(Mosaic.of(scene), ["top_height"], [51.5] * 3, [179.5, -179.5, 0])
    np.testing.assert_array_equal(found.values["top_height"], [2, 3, np.nan])
    assert scene.bounds == (178, 51, -178, 52)


def test_a_window_across_blocks_is_the_arrays_own():
    grid = GRIDS["sector"]
    field, colours = noise(grid), np.stack([1 + noise(grid, 255) // step for step in (1, 2, 3)])
    scene = published(grid=grid, top_height=field, rgb=colours).stored
    lat, lon = (centre[200, 300] for centre in centres(grid))
    assert (sampling.sample(Mosaic.of(scene), ["rgb"], lat, lon).values["rgb"] == colours[:, 200, 300]).all()
    rows, columns = slice(100, 300), slice(127, 400)
    np.testing.assert_array_equal(sampling.window(scene, "top_height", rows, columns), field[rows, columns])
    np.testing.assert_array_equal(
        sampling.window(scene, "rgb", rows, columns), np.moveaxis(colours, 0, -1)[rows, columns]
    )


@pytest.mark.parametrize(
    "box", [Box(170, 40, -170, 60), Box(-180, -90, 180, 90), Box(-70, 0, -20, 30), Box(-130, 30, -129, 31)]
)
def test_the_window_of_a_box_holds_all_its_pixels(box):
    grid = full_disk(-137.2)
    with np.errstate(invalid="ignore"):
        row, column = np.nonzero(box.contains(*centres(grid)))
    rows, columns = window_of(grid, box)
    assert 0 <= row.min() - rows.start <= 3
    assert 0 < rows.stop - row.max() <= 4
    assert 0 <= column.min() - columns.start <= 3
    assert 0 < columns.stop - column.max() <= 4


def test_around_gives_the_pixels_within_the_radius():
    grid = GRIDS["sector"]
    field = noise(grid)
    scene = published(grid=grid, top_height=field).stored
    lat, lon = centres(grid)
    metres = Geod(a=6371008.7714, f=0).inv(lon, lat, np.full_like(lon, -88), np.full_like(lat, 41))[2]

    patch = sampling.around(scene, ["top_height"], 41, -88, 20)

    np.testing.assert_array_equal(patch.values["top_height"], field[metres <= 20_000])
    assert sampling.around(scene, ["top_height"], -41, 88, 20).lat.size == 0


def test_a_layer_that_a_scene_lacks_has_no_value():
    found = sampling.sample(
        Mosaic.of(published().stored), ["top_height", "blended_threat"], [41, 0], [-88, 0]
    )
    np.testing.assert_array_equal(found.values["top_height"], [np.nan, np.nan])
    np.testing.assert_array_equal(found.values["blended_threat"], [np.nan, -9])


def test_a_scene_stays_readable_when_a_layers_packing_changes(monkeypatch):
    scene = published(top_height=3000).stored
    monkeypatch.setitem(
        LAYERS, "top_height", replace(LAYERS["top_height"], scale=100, dtype="uint8", fill=255)
    )
    assert sampling.sample(Mosaic.of(scene), ["top_height"], 41, -88).values["top_height"] == [3000]


def test_the_union_of_east_and_west_crosses_180():
    assert union([Box(-150, 14, -50, 56), Box(175, 10, -90, 53)]) == (175, 10, -50, 56)


def test_the_cache_keeps_within_its_bytes():
    cache = ByteCache(100_000, len)
    for key in range(100):
        cache.put(key, bytes(9000))
    cache.put("too large", bytes(200_000))
    assert cache.size_bytes <= 100_000
    assert cache.get_many([0, 99, "too large"]) == [None, bytes(9000), None]


def test_a_layer_of_one_broadcast_value_is_written_whole():
    grid, colour = GRIDS["sector"], np.uint8([1, 2, 3])[:, None, None]
    content = encode_cog(LAYERS["rgb"], np.broadcast_to(colour, (3, *grid.shape)), grid, {})
    with rasterio.MemoryFile(content) as file:
        for level in ("NONE", 0, 2):
            with file.open(overview_level=level) as cog:
                assert (cog.read() == colour).all()
