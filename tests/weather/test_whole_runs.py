"""Real scenes from files to layers, with a model that is re-dated to their time."""

import json
from datetime import UTC, datetime

import eccodes
import numpy as np
import pytest
import xarray as xr
from django.core.management import CommandError, call_command

import processing
from processing.products.quality import Quality
from tests.weather.made_up import messages, redated
from webapp.scenes.models import Scene

GFS = "nwp/gfs.t12z.pgrbf120.2p5deg.grib2"  # of a January day
SAMPLE_TIME = datetime(2019, 1, 4, 6, tzinfo=UTC)
# Clear plains, supercooled stratus and a storm.
MIDWEST = (-100, 36, -76, 44)


@pytest.fixture(scope="module")
def run(shared, tmp_path_factory):
    def retrieve(surface_error_k):
        model = redated(shared / GFS, tmp_path_factory.mktemp("gfs") / "gfs", SAMPLE_TIME, surface_error_k)
        return processing.retrieve(shared / "abi/full-disk-night", model, bbox=MIDWEST)

    return retrieve


@pytest.fixture(scope="module")
def with_model(run):
    return run(0)


def lacks_model(result):
    return (result.quality.values.astype(int) & Quality.NO_MODEL_DATA) > 0


def test_the_model_is_named_and_gives_its_own_freezing_level(shared, with_model):
    assert json.loads(with_model.attrs["provenance"])["models"] == ["GFS 2019-01-04T06:00Z"]
    assert not lacks_model(with_model).any()
    isotherm = next(
        eccodes.codes_get_values(message).reshape(73, 144)
        for message in messages(shared / GFS)
        if [eccodes.codes_get(message, key) for key in ("shortName", "typeOfLevel")] == ["gh", "isothermZero"]
    )
    for lat, lon in ((37.5, -97.5), (37.5, -95), (37.5, -80)):
        pixel = np.hypot(with_model.lat - lat, with_model.lon - lon).argmin(...)
        expected_m = isotherm[round((90 - lat) / 2.5), round((lon + 360) / 2.5)]
        ground_m = float(with_model.terrain_height[pixel])
        assert float(with_model.freezing_level[pixel]) == pytest.approx(max(expected_m, ground_m), abs=250)


@pytest.mark.parametrize("error_k", [-5, 5])
def test_the_scenes_clear_pixels_make_up_for_a_model_that_is_5_k_wrong(run, with_model, error_k):
    wrong = run(error_k)
    assert (wrong.cloud_mask == with_model.cloud_mask).mean() > 0.95
    assert ((wrong.icing_mask == 1) == (with_model.icing_mask == 1)).mean() > 0.95
    assert abs((wrong.skin_temperature - with_model.skin_temperature).median()) < 0.5
    assert not (wrong.icing_base >= wrong.icing_top).any()


def test_a_model_that_covers_part_of_a_scene_leaves_the_rest_flagged(shared, tmp_path):
    time = datetime(2013, 11, 12, 9, tzinfo=UTC)
    east_of_13 = redated(shared / "nwp/gfs.t12z.pgrb2.0p25.f000", tmp_path / "gfs", time)
    result = processing.retrieve((shared / "imagers").glob("Meteosat*"), east_of_13)
    assert lacks_model(result)[result.lon < 11].all()
    assert not lacks_model(result)[(result.lon > 13.5) & (result.lat > 48.5)].any()


@pytest.mark.parametrize(
    ("model", "hour", "cause"),
    [(GFS, 13, "must be within 6 hours"), ("nwp/gfs.t12z.pgrb2.0p25.f000", 20, "does not cover the image")],
)
def test_a_model_of_another_time_or_place_gives_status_2(shared, tmp_path, model, hour, cause):
    path = redated(shared / model, tmp_path / "gfs", datetime(2019, 10, 27, hour, tzinfo=UTC))
    (image,) = (shared / "abi/california-day").glob("*C14*")
    with pytest.raises(CommandError, match=cause) as failure:
        call_command("retrieve", image, "--nwp", path, "--out", tmp_path / "out.nc")
    assert failure.value.returncode == 2
    assert list(tmp_path.iterdir()) == [path]


def test_with_no_model_every_pixel_is_flagged(shared, tmp_path, capsys):
    call_command("retrieve", *(shared / "imagers").glob("AVHRR*"), "--out", tmp_path / "out.nc")
    assert "No weather model" in capsys.readouterr().err
    with xr.open_dataset(tmp_path / "out.nc") as result:
        assert lacks_model(result).all()


def test_ingested_scenes_take_the_ingested_model_only_if_it_is_of_their_time(db, shared, tmp_path):
    model = redated(shared / GFS, tmp_path / "gfs", datetime(2013, 11, 12, 6, tzinfo=UTC))
    images = [next((shared / "imagers").glob(name)) for name in ("Meteosat*", "AVHRR*")]
    call_command("ingest", *images, model)
    models = {scene.platform: scene.stored.provenance["models"] for scene in Scene.objects.all()}
    assert models == {"Meteosat-10": ["GFS 2013-11-12T06:00Z"], "NOAA-6": []}
