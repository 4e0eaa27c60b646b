"""Stored layers that GDAL has rewritten give the same answers, or an error that says why not."""

from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest
import rasterio
import rasterio.shutil
import xarray as xr

from processing.core.grid import Grid
from processing.products.layers import LAYERS
from processing.raster.blocks import blocks_across, level_shapes
from processing.raster.cog import encode_cog
from processing.raster.layout import own_levels
from processing.raster.tiff import Tag, TiffField, read_directories, write_head
from tests.factories import NOON, geostationary_grid, make_product
from tests.feeds.providers import S3_KEYS, Buckets, Fault, serving
from tests.promises.conftest import KEPT
from tests.reports.conftest import STRATUS, ingest_text, pirep
from tests.serving.conftest import body, centres, full_disk, noise, published, rgba, tile_path
from webapp import store
from webapp.rasters import block_cache, sampling
from webapp.rasters.mosaic import Mosaic
from webapp.reports.models import Match
from webapp.scenes.publishing import publish

GRID = geostationary_grid(rows=150, columns=270)
WHOLE = slice(0, GRID.rows), slice(0, GRID.columns)
OURS = {"compress": "deflate", "predictor": 2, "tiled": True, "blockxsize": 128, "blockysize": 128}
COG = {"driver": "COG", "compress": "deflate", "predictor": "yes", "blocksize": 128}


# From rasterio's own use of affine.
pytestmark = pytest.mark.filterwarnings("ignore:Use `@` matmul")


def fields():
    """Noise, with one block of nothing, which a sparse file leaves out."""
    depth, threat = noise(GRID) / 100, noise(GRID, 8) - 1
    colours = np.stack([noise(GRID, 250) // step for step in (1, 2, 3)])
    threat[-1] = -9
    for values in (depth, threat, colours):
        values[..., :128, 128:256] = np.nan
    return {"optical_depth": depth, "icing_threat": threat, "rgb": colours}


def copied(**options):
    return lambda source, target: rasterio.shutil.copy(source, target, **{"driver": "GTiff"} | options)


def translated(arguments):
    """As gdal_translate would."""
    return lambda source, target: copied()(f"vrt://{source}?{arguments}", target)


def bare_pixels(**changes):
    """The usual rasterio recipe, which loses the scale and every tag."""

    def write(source, target):
        with rasterio.open(source) as old, rasterio.open(target, "w", **old.profile | changes) as new:
            new.write(old.read().astype(new.dtypes[0]))

    return write


def edited(**changes):
    def write(source, target):
        target.write_bytes(source.read_bytes())
        with rasterio.open(target, "r+", IGNORE_COG_LAYOUT_BREAK="YES") as file:
            for name, value in changes.items():
                setattr(file, name, value)

    return write


def rewrite(scene, write, folder, names=None):
    for name in names or scene.layers:
        store.download(scene.key(name), folder / "ours.tif")
        write(folder / "ours.tif", folder / f"{name}.tif")
        store.put(scene.key(name), folder / f"{name}.tif")


def forget():
    block_cache._blocks.cache_clear()
    block_cache._directories.cache_clear()


def every_level(scene, name):
    """The pixels of the image and its overviews, without the padding of the last blocks."""
    for level, (rows, columns) in enumerate(level_shapes(scene.grid.shape)):
        down, across = blocks_across(rows), blocks_across(columns)
        blocks = np.array(block_cache.load_blocks(scene, name, level, list(range(down * across))))
        image = (
            blocks.reshape(down, across, 128, 128, -1).swapaxes(1, 2).reshape(down * 128, across * 128, -1)
        )
        yield image[:rows, :columns]


@pytest.fixture
def bucket(settings, monkeypatch):
    with serving(Buckets()) as s3:
        s3.create("products")
        for name, value in (S3_KEYS | {"AWS_ENDPOINT": s3.url, "AWS_ALLOW_HTTP": "true"}).items():
            monkeypatch.setenv(name, value)
        settings.STORE_URL = f"s3://products/{s3.url.rpartition(':')[2]}"
        yield s3


REWRITINGS = {
    "no predictor": copied(**COG | {"predictor": "no"}),
    "larger tiles": copied(**COG | {"blocksize": 256}),
    "tiles of as many pixels": copied(**OURS | {"blockxsize": 256, "blockysize": 64}),
    "averaged overviews": copied(**COG, resampling="average"),
    "no overviews": copied(**OURS),
    "zstd": copied(**COG | {"compress": "zstd"}),
    "plain strips": copied(),
    "bands apart": copied(**OURS, interleave="band", copy_src_overviews=True),
    "sparse": copied(**COG, sparse_ok=True),
    "big-endian": copied(**OURS, endianness="big", copy_src_overviews=True),
    "BigTIFF": copied(**COG, bigtiff="yes"),
    "wider integers": translated("ot=Int32"),
    "floats in units": translated("ot=Float32&unscale=true"),
    "bare pixels": bare_pixels(predictor=1),
    "bare pixels with no fill value": bare_pixels(nodata=None),
}


@pytest.mark.parametrize("write", REWRITINGS.values(), ids=REWRITINGS)
def test_every_pixel_of_every_level_is_kept(write, tmp_path):
    values = fields()
    scene = published(grid=GRID, **values).stored
    before = {name: list(every_level(scene, name)) for name in values}
    rewrite(scene, write, tmp_path)
    forget()
    for name, field in values.items():
        found = sampling.window(scene, name, *WHOLE)
        np.testing.assert_array_equal(
            np.moveaxis(found, -1, 0) if name == "rgb" else found, LAYERS[name].pack(field)
        )
        for ours, theirs in zip(before[name], every_level(scene, name), strict=True):
            np.testing.assert_array_equal(theirs, ours)


@pytest.mark.parametrize("place", ["folder", "bucket"])
def test_points_tiles_and_downloads_are_the_same(place, request, client, tmp_path):
    if place == "bucket":
        request.getfixturevalue("bucket")
    values = fields()
    scene = published(grid=GRID, **values).stored
    tiles = [tile_path(scene.id, name, zoom=6) for name in values]
    before = [rgba(client.get(tile)) for tile in tiles]
    rewrite(scene, REWRITINGS["larger tiles"], tmp_path)
    block_cache._blocks.cache_clear()  # as in a running server, which still knows where the old blocks lay

    lat, lon = (centre[140, 260] for centre in centres(GRID))
    point = sampling.sample(Mosaic.of(scene), values, lat, lon).values
    for name, field in values.items():
        assert point[name][0] == pytest.approx(field[..., 140, 260])
    np.testing.assert_array_equal([rgba(client.get(tile)) for tile in tiles], before)
    (tmp_path / "scene.nc").write_bytes(body(client.get(f"/api/v1/scenes/{scene.id}/data.nc")))
    with xr.open_dataset(tmp_path / "scene.nc") as download:
        np.testing.assert_allclose(download.optical_depth, values["optical_depth"], atol=1e-4)


def test_a_bucket_that_fails_in_mid_read_is_not_called_damaged(bucket, tmp_path):
    scene = published(grid=GRID, **fields()).stored
    rewrite(scene, REWRITINGS["plain strips"], tmp_path, ["rgb"])
    bucket.faults.append(Fault("rgb.tif", 400, times=99, spares=2))
    with pytest.raises(store.StoreError):
        sampling.window(scene, "rgb", *WHOLE)


def ours_but(grid=GRID, layer="optical_depth"):
    content = encode_cog(LAYERS[layer], np.zeros(grid.shape), grid, {})
    return lambda source, target: target.write_bytes(content)


def cut_short(source, target):
    copied()(source, target)
    target.write_bytes(target.read_bytes()[:5000])


MOVED = replace(GRID, x_edge=GRID.x_edge + GRID.x_step)
FAULTS = {
    "cropped": (translated("srcwin=0,0,200,150"), "150 by 200 pixels, and the scene's 150 by 270"),
    "moved": (ours_but(MOVED), "another projection or position"),
    "other satellite": (edited(crs=GRID.crs.replace("-75.0", "-137.2")), "another projection or position"),
    "no projection": (bare_pixels(crs=None), "another projection or position"),
    "other layer": (ours_but(layer="top_height"), "belongs to another layer"),
    "more bands": (translated("bands=1,1"), "2 bands, not 1"),
    "narrower type": (translated("ot=Byte"), "cannot hold every int16"),
    "rounded to units": (translated("unscale=true"), "lost its scale"),
    "floats with no scale": (bare_pixels(dtype="float32"), "lost its scale"),
    "another format": (copied(driver="VRT"), "no GeoTIFF"),
    "cut short": (cut_short, "damaged"),
}


@pytest.mark.parametrize(("write", "cause"), FAULTS.values(), ids=FAULTS)
def test_a_file_that_cannot_serve_is_refused_with_its_name_and_the_cause(write, cause, client, tmp_path):
    scene = published(grid=GRID, **fields()).stored
    rewrite(scene, write, tmp_path, ["optical_depth"])
    response = client.get(tile_path(scene.id, "optical_depth", zoom=6))
    assert response.status_code == 503
    assert "optical_depth.tif" in response.json()["detail"]
    assert cause in response.json()["detail"]


@pytest.mark.parametrize(
    "grid",
    [
        full_disk(),
        full_disk(0.0, sweep="y"),
        replace(GRID, y_step=GRID.x_step),
        replace(GRID, x_step=GRID.y_step),
        Grid("+proj=lcc +lat_1=25 +lat_0=25 +lon_0=-95 +R=6371229", -2e6, 3e6, 2e4, -2e4, 140, 200),
        Grid("+proj=longlat +datum=WGS84", 178, 56, 0.05, -0.05, 150, 260),
    ],
)
def test_on_any_grid_our_file_is_known_and_a_copy_is_accepted(grid, tmp_path):
    scene = published(grid=grid, top_height=noise(grid)).stored
    assert own_levels(store.get(scene.key("top_height")), LAYERS["top_height"], scene.grid, scene.id)
    before = next(every_level(scene, "top_height"))
    rewrite(scene, copied(**COG), tmp_path, ["top_height"])
    assert not own_levels(store.get(scene.key("top_height")), LAYERS["top_height"], scene.grid, scene.id)
    np.testing.assert_array_equal(next(every_level(scene, "top_height")), before)


@pytest.mark.parametrize(
    ("tag", "field"),
    [
        (Tag.COMPRESSION, TiffField.of_shorts([5])),
        (Tag.PREDICTOR, TiffField.of_shorts([1])),
        (Tag.TILE_WIDTH, TiffField.of_shorts([256])),
        (Tag.TILE_LENGTH, TiffField.of_shorts([64])),
        (Tag.BITS_PER_SAMPLE, TiffField.of_shorts([32])),
        (Tag.SAMPLE_FORMAT, TiffField.of_shorts([1])),
        (Tag.SAMPLES_PER_PIXEL, TiffField.of_shorts([2])),
        (Tag.PLANAR_CONFIGURATION, TiffField.of_shorts([2])),
        (Tag.WIDTH, TiffField.of([136])),
        (Tag.TILE_BYTE_COUNTS, TiffField.of([9, 0])),
    ],
)
def test_one_changed_field_of_an_overview_is_noticed(tag, field):
    layer = LAYERS["top_height"]
    directories = read_directories(encode_cog(layer, noise(GRID), GRID, {"scene": "a"}))
    assert own_levels(write_head(directories, b""), layer, GRID, "a")
    assert not own_levels(write_head(directories, b""), layer, GRID, "b")
    directories[1][tag] = field
    assert not own_levels(write_head(directories, b""), layer, GRID, "a")


def test_the_files_of_earlier_versions_are_read_without_gdal():
    for kept in KEPT:
        (path,) = kept.glob("store/scenes/*/*/icing_threat.tif")
        with rasterio.open(path) as cog:
            x_step, _, x_edge, _, y_step, y_edge = cog.transform[:6]
            grid = Grid(cog.crs.to_proj4(), x_edge, y_edge, x_step, y_step, *cog.shape)
        for file in path.parent.glob("*.tif"):
            assert own_levels(file.read_bytes(), LAYERS[file.stem], grid, path.parents[1].name), file.name


@pytest.mark.django_db(transaction=True)
def test_a_file_that_cannot_serve_holds_up_no_report():
    spoilt, sound = (publish(make_product(NOON + timedelta(minutes=late), **STRATUS)) for late in (0, 10))
    store.put(spoilt.stored.key("icing_threat"), b"")
    ingest_text(pirep())
    assert {match.scene for match in Match.objects.all()} == {sound.id}
