"""What the workers thin and delete, and in which order."""

from datetime import timedelta

import pytest
from django.utils import timezone

from tests.archive.conftest import minutes, published_earlier, stored_bytes, thin
from tests.factories import NOON
from tests.outlook.conftest import at_minute
from tests.serving.conftest import published
from tests.weather.made_up import model_of
from webapp import store
from webapp.ancillary import model_store
from webapp.ancillary.models import ModelCube
from webapp.archive import budget, scoring, tasks, weather
from webapp.feeds.model_files import ModelFile
from webapp.feeds.models import Receipt
from webapp.guidance.models import GuidanceCube
from webapp.ingest import jobs
from webapp.ingest.files import ingest
from webapp.reports import retention as reports
from webapp.reports.models import Observation
from webapp.scenes.models import Scene

HOUR = timedelta(hours=1)
MINUTES = [0, 5, 30, 35, 120, 125]


@pytest.fixture
def scenes():
    return [published(at_minute(minute), optical_depth=5) for minute in MINUTES]


def cube(product, valid_h, lead_h=0, size_bytes=1000):
    key, valid_time = f"guidance/{product}/{valid_h}-{lead_h}.cube", NOON + valid_h * HOUR
    store.put(key, bytes(size_bytes))
    cycle = valid_time - lead_h * HOUR
    GuidanceCube.objects.create(
        **{"key": key, "product": product, "cycle": cycle, "valid_time": valid_time, "known_at": cycle},
        **{"stored_at": timezone.now(), "is_live": True, "level_count": 1, "size_bytes": size_bytes},
    )


def cubes():
    assert set(GuidanceCube.objects.values_list("key", flat=True)) == set(stored_bytes("guidance"))
    return {key.removeprefix("guidance/").removesuffix(".cube") for key in stored_bytes("guidance")}


def prune(settings, budget_bytes):
    settings.DISK_BUDGET_GB = budget_bytes / 1e9
    tasks.prune()


def test_by_default_nothing_goes_that_0_1_0_kept(settings, scenes):
    model_store.keep(model_of(time=NOON - 48 * HOUR), NOON - 48 * HOUR)
    layer_bytes = sum(scene.size_bytes for scene in scenes)
    cube("cip", -48, size_bytes=layer_bytes), cube("cip", -47), cube("cip", 2)
    published_earlier(100)
    files = stored_bytes("scenes") | stored_bytes("models")
    prune(settings, layer_bytes + 1)
    assert minutes(is_thinned=False) == MINUTES
    assert stored_bytes("scenes") | stored_bytes("models") == files
    assert cubes() == {"cip/-47-0", "cip/2-0"}


def test_scenes_are_thinned_at_their_age(settings, scenes):
    settings.THIN_AFTER_HOURS = 24
    published_earlier(25, time__lte=at_minute(30))
    tasks.prune()
    assert (minutes(is_thinned=True), minutes(is_thinned=False)) == ([0], [30, 35, 120, 125])


def test_the_budget_thins_before_it_deletes_and_counts_everything(settings, scenes, monkeypatch):
    settings.THIN_AFTER_HOURS = 24
    assert budget.used_bytes() == sum(size for key, size in stored_bytes().items() if "json" not in key)
    prune(settings, budget.used_bytes() - 10)
    assert (minutes(is_thinned=True), minutes(is_thinned=False)) == ([0], [30, 35, 120, 125])

    cube("cip", 2)
    with monkeypatch.context() as patch:
        patch.setattr(scoring, "is_owed", lambda start, end: True)
        prune(settings, budget.used_bytes() - 10)
        assert minutes() == [0, 30, 35, 120, 125]
    prune(settings, budget.used_bytes() - 10)
    assert (minutes(is_thinned=True), minutes(is_thinned=False)) == ([0, 30], [120, 125])
    prune(settings, budget.used_bytes() - 10)
    assert minutes() == [30, 120, 125]

    model_store.keep(model_of(time=NOON - 48 * HOUR), NOON - 48 * HOUR)
    (old,) = (file for file in weather.stored_files() if file.kind == "profiles")
    fetched = ModelFile(old.series.partition("-")[0].lower(), old.cycle, old.valid_time)
    Receipt.objects.create(source=fetched.model, key=fetched._receipt(True))
    prune(settings, 0)
    assert (minutes(), cubes(), stored_bytes("models")) == ([125], {"cip/2-0"}, {})
    assert not fetched.is_kept(for_scenes=True)
    assert {key.split("/")[1] for key in stored_bytes("scenes")} == {Scene.objects.get().id}


@pytest.mark.parametrize("thin_after_hours", [None, 24])
def test_replaced_forecasts_give_way_before_images_do(settings, thin_after_hours):
    settings.THIN_AFTER_HOURS = thin_after_hours
    published(), published(at_minute(5))
    for valid_h, lead_h in ((0, 1), (0, 2), (3, 4), (3, 5), (3, 6)):
        cube("ifi", valid_h, lead_h, size_bytes=10**6)
    prune(settings, 4.5e6)
    assert (minutes(), cubes()) == ([0, 5], {"ifi/0-1", "ifi/3-4", "ifi/3-5", "ifi/3-6"})


def test_thinning_keeps_the_guidance_that_speaks_and_every_third_hour_of_profiles():
    for hour in range(5):
        cube("ifi", hour, 1), cube("ifi", hour, 2)
        model_store.keep(model_of(time=NOON + hour * HOUR), NOON + hour * HOUR)
    for hour in range(4):
        cube("cip", hour)
    thin()
    assert cubes() == {*(f"cip/{hour}-0" for hour in range(4)), "ifi/0-1", "ifi/3-1", "ifi/4-1"}
    assert sorted(valid.hour for _, valid, _, _ in model_store.stored_models()) == [18, 21, 22]


def test_only_old_silent_aireps_go_and_only_by_choice(settings, shared):
    list(ingest([shared / "reports/awc/cache_2026-04-28a_aircraftreports.xml"]))
    everything = set(Observation.objects.values_list("pk", flat=True))
    rows = Observation.objects.values_list("pk", "source", "icing", "time")
    middle = sorted(row[3] for row in rows)[len(rows) // 2]
    silent = {pk for pk, source, icing, time in rows if source == "airep" and not icing and time < middle}
    now = middle + timedelta(days=2)
    assert reports.prune(now) == 0
    settings.AIREP_RETENTION_DAYS = 2
    assert reports.prune(now) == len(silent) > 100
    assert set(Observation.objects.values_list("pk", flat=True)) == everything - silent


def test_the_budget_holds_though_recent_reports_always_wait_for_their_scores(settings, scenes, monkeypatch):
    settings.THIN_AFTER_HOURS = 24
    monkeypatch.setattr(scoring, "is_owed", lambda start, end: start >= at_minute(30))
    prune(
        settings, sum(row.size_bytes + row.analysis_bytes for row in Scene.objects.order_by("time")[4:]) + 1
    )
    assert minutes() == [30, 35, 120, 125]


def test_the_budget_makes_room_on_a_disk_too_full_to_thin(settings, scenes, monkeypatch):
    def put(key, content):
        raise store.StoreError("No space left on device")

    settings.THIN_AFTER_HOURS = 24
    monkeypatch.setattr(store, "put", put)
    prune(settings, budget.used_bytes() - 10)
    assert minutes() == MINUTES[1:]
    assert not any(scenes[0].id in key for key in stored_bytes())


def test_no_old_image_goes_for_room_that_thinning_will_free(settings, scenes):
    settings.THIN_AFTER_HOURS = 24
    published_earlier(25, time__lte=at_minute(5))
    tasks.prune()
    jobs.submit("late", at_minute(40), [])
    prune(settings, budget.used_bytes() - 10)
    assert minutes() == [0, 30, 35, 120, 125]


def test_a_model_that_0_1_0_stored_keeps_its_cube_when_its_profiles_are_thinned():
    for hour in (0, 1, 3):
        model_store.keep(fields := model_of(time=NOON + hour * HOUR), NOON + hour * HOUR)
    source, time = model_store.source_name(fields), NOON + HOUR
    (profiles,) = (entry.key for _, valid, _, entry in model_store.stored_models() if valid == time)
    times = dict.fromkeys(("cycle", "valid_time", "known_at", "stored_at"), time)
    key = "model-cubes/owed.cube"
    ModelCube.objects.create(source=source, key=key, archive_key=profiles, is_live=False, **times)
    thin()
    assert (store.exists(profiles), store.exists(key)) == (False, True)
