"""What any version has stored, this one opens whole."""

import json

import numpy as np
import pytest
import rasterio
import xarray as xr

from processing.raster.cube_reader import Cube
from tests.promises.conftest import KEPT, Site

COUNT_ROWS = """
from django.apps import apps
for model in apps.get_models():
    print(model._meta.db_table, len(list(model.objects.all())))
"""
READ_ANCILLARY = """
from webapp.ancillary import composite_store, model_store
from webapp.scenes.models import Scene
time, (grid,) = Scene.objects.get().time, composite_store.grids()
(entries,) = composite_store.objects_by_grid()
snapshots = tuple(entry for entry in entries if entry.key.endswith(".npz"))
print(len(model_store.around(time)), composite_store.load(snapshots) is not None)
"""
READ_MODEL_AIR = """
import numpy as np
from processing.outlook.contract import Points
from processing.raster.projection import position_of
from webapp.ancillary import forecasts, model_store
from webapp.scenes.models import Scene
time, one = Scene.objects.get().time, np.ones(1)
place = position_of(model_store.around(time)[0].grid, one, one)
points = Points(*place, one * time.timestamp(), one * np.inf, np.float32([[20_000]]))
print(forecasts.model_source(time, time, None).temperature_c(points).item())
"""


@pytest.fixture(scope="module", params=KEPT, ids=lambda folder: folder.name)
def kept(request):
    return request.param


@pytest.fixture(scope="module")
def site(kept, tmp_path_factory):
    site = Site(kept, tmp_path_factory.mktemp("site"))
    with site.database() as database:
        tables = [name for (name,) in database.execute("SELECT name FROM sqlite_master WHERE type = 'table'")]
        site.rows = {name: database.execute(f"SELECT count(*) FROM {name}").fetchone()[0] for name in tables}
    with site.served():
        yield site


def without_additions(answer, recorded):
    if isinstance(answer, dict) and isinstance(recorded, dict):
        return {
            name: without_additions(answer[name], part) for name, part in recorded.items() if name in answer
        }
    if isinstance(answer, list) and isinstance(recorded, list) and len(answer) == len(recorded):
        return list(map(without_additions, answer, recorded))
    return answer


def test_the_api_gives_the_answers_that_it_gave_then(site, kept):
    for path, recorded in json.loads((kept / "answers.json").read_text()).items():
        assert without_additions(site.client.get(path).json(), recorded) == recorded


def test_every_layer_has_the_values_that_gdal_finds_in_its_file(site, kept, tmp_path):
    (tmp_path / "data.nc").write_bytes(site.client.get("/api/v1/scenes/latest/data.nc").content)
    files = list(kept.glob("store/scenes/*/*/*.tif"))
    assert len(files) > 40
    with xr.open_dataset(tmp_path / "data.nc") as served:
        for path in files:
            with rasterio.open(path) as cog:
                stored = cog.read(masked=True).astype(float).filled(np.nan) * cog.scales[0] + cog.offsets[0]
            np.testing.assert_allclose(served[path.stem], stored.squeeze(), rtol=1e-6, err_msg=path.stem)
            content = site.client.get(f"/api/v1/scenes/latest/{path.name}").content
            if b"flag_colours" in content:  # it may gain its colour table on the way
                with rasterio.MemoryFile(content) as file, file.open() as got, rasterio.open(path) as cog:
                    np.testing.assert_array_equal(got.read(), cog.read())
                    assert (got.transform, got.crs, got.tags(1)) == (cog.transform, cog.crs, cog.tags(1))
            else:
                assert content == path.read_bytes()
            assert site.client.get(f"/tiles/latest/{path.stem}/3/2/2.png").status_code == 200


def test_every_row_the_model_and_the_composites_load(site):
    printed = site.run("shell", "--verbosity=0", "--command", COUNT_ROWS + READ_ANCILLARY)
    *counts, ancillary = printed.splitlines()
    loaded = {table: int(count) for table, count in map(str.split, counts)}
    assert {table for table, count in loaded.items() if count < site.rows.get(table, 0)} == set()
    assert (
        min(loaded[table] for table in ("scenes_scene", "scenes_job", "reports_match", "briefing_metar")) > 0
    )
    assert ancillary == "1 True"


def test_every_cube_opens_whole(kept):
    for path in kept.glob("store/**/*.cube"):
        cube = Cube.in_memory(path.read_bytes())
        assert cube.fields
        for name, field in cube.fields.items():
            assert cube.whole(name).shape == (len(field.levels_ft), *cube.grid.shape)


def test_its_model_serves_the_outlook(site):
    assert -60 < float(site.run("shell", "--verbosity=0", "--command", READ_MODEL_AIR)) < 0


@pytest.mark.system
def test_its_scene_can_be_reprocessed(kept, tmp_path):
    assert "published, revision 2" in Site(kept, tmp_path).run("reprocess", "--start", "2019-01-01")
