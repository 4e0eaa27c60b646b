"""History on its way through the pipeline: the mask's three settings, and learning by `ingest`."""

from datetime import timedelta

import numpy as np
import pytest
from django.core.management import call_command

from processing.clouds.composites import compose, take_snapshot
from processing.options import Options
from processing.readers.imagery import read_scene
from processing.retrieval import pipeline
from tests.readers.abi_writer import write_cmip
from tests.weather.made_up import MIDNIGHT, scene_of
from webapp.ancillary.inputs import composites_for
from webapp.scenes.models import Scene


def history(days, window_k, difference_k):
    scenes = (
        scene_of(window_k, difference_k, time=MIDNIGHT - timedelta(days=day + 1)) for day in range(days)
    )
    return compose(take_snapshot(scene, np.zeros(scene.grid.shape)) for scene in scenes)


def cloud_cover(scene, composites, method):
    product = pipeline.process(scene, pipeline.Ancillary(history=composites), Options(cloud_mask=method))
    return product.values("cloud_mask").mean()


@pytest.mark.parametrize("method", ["combined", "clear-sky", "ghcc"])
@pytest.mark.parametrize("days", [0, 20])
def test_every_method_tells_stratus_from_clear_ground_from_the_first_image(method, days):
    composites = history(days, 272.0, 0.25)
    assert cloud_cover(scene_of(271.0, 0.25), composites, method) == 0
    assert cloud_cover(scene_of(265.0, 4.0), composites, method) == 1


def test_history_tips_the_default_mask_towards_faint_cloud_where_the_ground_is_usually_warmer():
    ever_fainter = scene_of(262.0, np.linspace(2.5, 0.5, 16)[:, None])
    alone = cloud_cover(ever_fainter, None, "combined")
    assert 0 < alone < 1
    assert cloud_cover(ever_fainter, history(20, 283.0, 0.25), "combined") > alone
    assert cloud_cover(ever_fainter, history(20, 283.0, 0.25), "clear-sky") == alone
    assert cloud_cover(ever_fainter, history(20, 263.0, 0.25), "combined") == alone
    assert cloud_cover(ever_fainter, history(20, 283.0, 0.25), "ghcc") == 1


def test_ingest_builds_the_history_that_later_days_use(db, tmp_path):
    for day in (12, 10, 11):
        (folder := tmp_path / str(day)).mkdir()
        for band in (7, 14):
            write_cmip(folder, band, np.full((8, 8), 270.0 + day), start=f"2024-01-{day}T06:01:17.3Z")
        call_command("ingest", folder)
    assert Scene.objects.count() == 3
    composites = composites_for(read_scene([tmp_path / "12"]))
    assert (composites.days.min(), composites.warmest_window_k.min()) == (2, 281)
