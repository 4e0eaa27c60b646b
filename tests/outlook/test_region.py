"""Within a region the answers are those of the whole. Outside it there are none."""

from dataclasses import replace

import numpy as np
import pytest
from django.core.exceptions import ImproperlyConfigured

from processing.core.grid import Grid
from processing.core.region import parse_region
from processing.nwp.cutting import GridCut, cut_model
from processing.nwp.fields import LAT_LON_CRS
from processing.outlook.answers import Status
from processing.readers.imagery import read_scene
from processing.retrieval import pipeline
from tests.factories import NOON
from tests.guidance.writer import grid_around, storms, write_guidance
from tests.outlook.conftest import CLEAR, LAT, LON, ask, at_minute, guidance, model, pirep, sky, text
from tests.weather.made_up import model_of
from webapp import environment
from webapp.ancillary import cube_store
from webapp.ancillary.models import ModelCube
from webapp.guidance.models import GuidanceCube
from webapp.ingest.files import ingest
from webapp.verification.models import PairedReport

SMALL = parse_region("-88.3,40.7,-87.7,41.3")
CORNERS = {"lat": np.array([40.72, 40.72, 41.28, 41.28]), "lon": np.array([-88.28, -87.72, -88.28, -87.72])}


@pytest.mark.parametrize(
    ("value", "inside", "outside"),
    [
        ("Great Lakes", (43, -87), (43, -100)),
        ("170, 50, -160, 60", (55, 179.9), (55, 0)),
        ("170,50,200,60", (55, -170), (55, -150)),
        ("0,-10,360,10", (0, -90), (11, 0)),
    ],
)
def test_the_setting_takes_a_name_or_a_box(monkeypatch, value, inside, outside):
    monkeypatch.setenv("RIMECAST_REGION", value)
    region = environment.region("RIMECAST_REGION")
    assert region.holds(*inside) & region.with_margin.holds(*inside) & ~region.holds(*outside)
    assert parse_region(region.box_text).bbox == region.bbox


@pytest.mark.parametrize("value", ["lakes", "1,2,3", "0,50,10,40", "nan,1,2,3", "1,1,1.01,2", "-180,0,360,9"])
def test_a_bad_region_is_refused_by_name(monkeypatch, value):
    monkeypatch.setenv("RIMECAST_REGION", value)
    with pytest.raises(ImproperlyConfigured, match=r"RIMECAST_REGION is .* great-lakes"):
        environment.region("RIMECAST_REGION")


def test_outside_the_region_even_clear_and_warm_air_is_no_data(settings, point, client):
    sky(CLEAR)
    model(10)
    assert [point(feet, lon=LON + 0.5)["severity"] for feet in (2000, 9500, None)] == ["none"] * 3
    inside = point()
    settings.REGION = SMALL
    assert point() | {"version": None} == inside | {"version": None}
    for feet in (2000, 9500, None):
        answer = point(feet, lon=LON + 0.5)
        assert (answer["status"], answer["chance"], answer["severity"]) == ("no_data", None, None)
        assert "outside the region" in answer["notes"][0]
    assert ask(lon=[LON, LON + 0.5]).status.tolist() == [Status.OK, Status.NO_DATA]
    assert client.get("/api/v1/outlook/").json()["region"] == [-88.3, 40.7, -87.7, 41.3]


def test_a_report_in_the_margin_speaks_within_but_is_not_scored(settings, tmp_path):
    settings.REGION = SMALL
    text(tmp_path, pirep("MOD RIME", place="4125N08800W"), pirep("LGT RIME", clock="1756"))
    assert ask(lat=41.28, sources=["pirep"]).has_ice.all()
    assert [row.lat for row in PairedReport.objects.all()] == [LAT]


def test_cut_guidance_and_models_answer_as_the_whole_do_up_to_the_corners(settings, tmp_path):
    path = write_guidance(
        tmp_path / "cip", NOON, 0, storms, grid_around(LAT, LON, 160), levels_ft=range(500, 30_001, 4500)
    )
    fields = model_of(time=NOON, box=(-96, 35, -80, 47), humidity=95)
    fields.temperature_k[:] += np.random.default_rng(0).normal(0, 2, fields.grid.shape).astype(np.float32)
    answers = []
    for settings.REGION in (None, SMALL):
        GuidanceCube.objects.all().delete(), ModelCube.objects.all().delete()
        list(ingest([path]))
        cube_store.keep(cut_model(fields, settings.REGION), NOON)
        answers.append([ask(**CORNERS, sources=[name]) for name in ("cip", "model")])
    for whole, cut in zip(*answers, strict=True):
        assert (cut.status == Status.OK).all()
        np.testing.assert_allclose(cut.chance, whole.chance, atol=1e-4)
        np.testing.assert_allclose(cut.temperature_c, whole.temperature_c, atol=1e-3)


def test_a_new_region_s_forecast_speaks_before_the_old_one_s(settings, tmp_path):
    regions = [SMALL, parse_region("-88.4,40.6,-87.6,41.4")]
    for hours, (settings.REGION, chance) in enumerate(zip(regions * 2, (0.1, 0.3, 0.5, 0.7), strict=True)):
        GuidanceCube.objects.filter(region=settings.REGION.box_text).delete()
        guidance(tmp_path, chance, cycle=at_minute(60 * (hours - 4)), step_h=4 - hours)
        assert ask(sources=["ifi"]).chance == pytest.approx(chance, abs=0.01)


@pytest.mark.parametrize("source", ["ifi", "model"])
def test_a_later_cycle_of_one_cut_changes_no_answer_of_before(settings, tmp_path, source):
    def keep(region, hours_ago, share):
        settings.REGION, cycle = region, at_minute(-60 * hours_ago)
        if source == "ifi":
            return guidance(tmp_path, share, cycle=cycle, step_h=hours_ago)
        fields = model_of(time=NOON, box=(-96, 35, -80, 47), humidity=60 + 40 * share)
        return cube_store.keep(cut_model(replace(fields, run_time=cycle), region), NOON)

    keep(SMALL, 4, 0.1), keep(parse_region("-90,39,-86,43"), 3, 0.9)
    then_s = at_minute(-150).timestamp()
    (before,) = ask(known_at=then_s, sources=[source]).chance
    keep(SMALL, 2, 0.1)
    (now,) = ask(sources=[source]).chance
    assert now < before - 0.1
    assert ask(known_at=then_s, sources=[source]).chance == pytest.approx([before])
    assert ask(known_at=[then_s, np.inf], sources=[source]).chance == pytest.approx([before, now])


def test_a_flight_that_leaves_the_region_is_warned_and_is_not_clear(settings, client):
    settings.REGION = SMALL
    sky(CLEAR), model(10)

    def briefed(path):
        query = {"path": path, "altitude_ft": 3000, "departure": NOON.isoformat(), "corridor_nm": 2}
        answer = client.get("/api/v1/flight/", query | {"speed_kt": 120}).json()
        return "leaves the region" in " ".join(answer["warnings"]), answer["minutes_unknown"] > 0

    assert briefed("40.85,-88 41.15,-88") == (False, False)
    assert briefed("40.85,-88 41.6,-88") == (True, True)


@pytest.mark.parametrize(("box", "first", "last"), [("-10,40,10,50", -11, 11), ("170,40,-170,50", 169, 191)])
def test_a_global_grid_is_cut_across_its_seam(box, first, last):
    grid = Grid(LAT_LON_CRS, -0.5, 90.5, 1.0, -1.0, 181, 360)
    cut = GridCut(grid, parse_region(box), 0)
    lon = cut.of(np.broadcast_to(np.arange(360), grid.shape))[0]
    assert cut.grid.columns < 30
    np.testing.assert_array_equal(lon, (cut.grid.x_edge + 0.5 + np.arange(cut.grid.columns)) % 360)
    assert cut.grid.x_edge < first < last < cut.grid.x_edge + cut.grid.columns


def test_a_real_scene_s_layers_within_a_region_are_the_whole_scene_s(shared):
    paths, region = [shared / "abi/california-night"], parse_region("-122,38,-120,40")
    scene = read_scene(paths, region=region)
    part, whole = pipeline.process(scene), pipeline.process(read_scene(paths), window=scene.cutout.window)
    places = scene.geometry(slice(None), slice(None))
    inside = region.holds(places.lat, places.lon)
    assert part.grid == whole.grid
    for name in ("cloud_mask", "cloud_phase", "blended_threat"):
        assert np.mean(part.values(name)[inside] == whole.values(name)[inside]) > 0.99
    assert scene.cutout.unwanted.any()
    assert np.isnan(part.values("cloud_mask")[scene.cutout.unwanted]).all()
