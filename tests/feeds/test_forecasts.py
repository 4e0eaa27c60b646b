from datetime import UTC, datetime, timedelta

import pytest

from tests.feeds.conftest import NOW, poll
from tests.feeds.providers import Fault
from tests.feeds.redating import gfs_run, rap_run, small_rap_run
from webapp import store
from webapp.ancillary import cube_store, model_store
from webapp.ancillary.models import ModelCube
from webapp.feeds import forecasts, polling
from webapp.feeds.grib_index import wanted_ranges

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("clock")]


def at(hour):
    return NOW.replace(hour=hour, minute=0)


def test_ranges_join_neighbours_match_the_step_and_end_open():
    index = """\
1:0:d=2030011509:VIS:surface:1 hour fcst:
2:100:d=2030011509:TMP:500 mb:1 hour fcst:
3.1:200:d=2030011509:RH:500 mb:1 hour fcst:
3.2:200:d=2030011509:VVEL:500 mb:1 hour fcst:
4:300:d=2030011509:WEASD:surface:0-1 hour acc fcst:
5:400:d=2030011509:TMP:50 mb:1 hour fcst:
6:500:d=2030011509:WEASD:surface:1 hour fcst:
"""
    assert wanted_ranges(index, 1) == [(100, 300), (500, None)]
    assert wanted_ranges(index, 11) == []


@pytest.mark.parametrize(
    ("name", "step_h", "messages"),
    # RAP: 24 levels of three fields, 20 of ascent, 14 of wind (whose two parts have a line each), and ten
    # at the surface. GFS lacks three of the levels, and adds five of condensate and two at the surface.
    [
        ("rap.t00z.awp130pgrbf00.grib2.idx", 0, 24 * 3 + 20 + 14 * 2 + 10),
        ("gfs.t00z.pgrb2.0p25.f021.idx", 21, 21 * 3 + 17 * 6 + 14 * 2 + 12),
    ],
)
def test_real_indexes(shared, name, step_h, messages):
    index = (shared / "nwp/idx" / name).read_text()
    offsets = [int(line.split(":")[1]) for line in index.splitlines()]
    ranges = wanted_ranges(index, step_h)
    assert sum(start <= offset < stop for offset in offsets for start, stop in ranges) == messages


def test_live_takes_a_short_forecast_by_byte_range_and_only_once(shared, noaa, clock):
    """At 10:08 the 09Z cycle is due, but its second hour is late, so the 08Z cycle gives 11Z."""
    for cycle, step_h in ((at(9), 1), (at(8), 2), (at(8), 3)):
        noaa.put_all(rap_run(shared, cycle, step_h))
    state = poll("rap")
    assert (state.newest_data_at, state.error) == (at(9), "")
    downloads = [request for request in noaa.asked_for("grib2") if request.path.endswith("grib2")]
    assert {request.path.rpartition("/")[2] for request in downloads} == {
        "rap.t09z.awp130pgrbf01.grib2",
        "rap.t08z.awp130pgrbf03.grib2",
    }
    assert all(request.range for request in downloads)

    noaa.requests.clear()
    clock.advance(minutes=6)
    poll("rap")
    assert all(request.path.endswith(".idx") for request in noaa.requests)


def test_the_past_takes_the_analysis_in_the_layout_of_its_day(shared, noaa):
    cycle = datetime(2021, 3, 22, 18, tzinfo=UTC)
    noaa.put_all(gfs_run(shared, cycle, 0, folder=""))
    assert forecasts.fetch("gfs", cycle) == cycle


def test_a_broken_file_gives_way_to_the_cycle_before(shared, noaa):
    broken = rap_run(shared, at(9), 1)
    noaa.put_all({key: data if key.endswith("idx") else bytes(len(data)) for key, data in broken.items()})
    noaa.put_all(rap_run(shared, at(8), 2))
    assert forecasts.fetch("rap", at(10)) == at(8)


def test_an_outage_in_mid_file_stores_nothing_and_is_made_up(shared, noaa, clock):
    noaa.put_all(rap_run(shared, at(9), 1))
    noaa.faults.append(Fault("f01.grib2", 503, times=99, spares=3))
    assert "f01.grib2" in poll("rap").error
    assert not forecasts.is_kept("rap", at(10))
    noaa.faults.clear()
    clock.advance(minutes=5)
    assert poll("rap").newest_data_at == at(9)


def test_a_newer_cycle_replaces_the_present_step(shared, noaa, clock):
    noaa.put_all(small_rap_run(shared, at(8), 2))
    poll("rap")
    noaa.put_all(small_rap_run(shared, at(9), 1))
    clock.advance(minutes=6)
    poll("rap")
    assert [model.run_time for model in model_store.around(at(10))] == [at(9)]
    assert list(ModelCube.objects.order_by("cycle").values_list("known_at", flat=True)) == [NOW, clock.now]


def test_a_broken_file_with_no_other_reaches_the_feeds_health(shared, noaa):
    broken = small_rap_run(shared, at(9), 1)
    noaa.put_all({key: data if key.endswith("idx") else data[:900] for key, data in broken.items()})
    assert "shorter than its index" in poll("rap").error


@pytest.fixture
def publish(shared, noaa, settings):
    """The forecast that is wanted at 10:08 runs from 10Z to 13Z."""
    settings.FORECAST_HOURS = 2

    def publish(cycle_hour, hours=range(10, 14), spoil=lambda key, content: content):
        for hour in hours:
            files = small_rap_run(shared, at(cycle_hour), hour - cycle_hour)
            noaa.put_all({key: spoil(key, content) for key, content in files.items()})

    return publish


def newest_cycles():
    return {cube.valid_time.hour: cube.cycle.hour for cube in ModelCube.objects.order_by("cycle")}


def test_the_forecast_is_the_newest_whole_cycle_and_reaches_18_hours(shared, noaa, clock):
    for step_h in range(2, 22):
        noaa.put_all(small_rap_run(shared, at(8), step_h))
    noaa.put_all(small_rap_run(shared, at(9), 1))
    state = poll("rap-forecast")
    assert (state.newest_data_at, state.error) == (at(8), "")
    assert ModelCube.objects.latest("valid_time").valid_time > NOW + timedelta(hours=18)
    assert set(newest_cycles().values()) == {8}

    noaa.requests.clear()
    clock.advance(minutes=6)
    poll("rap-forecast")
    assert len(noaa.requests) == 1


@pytest.mark.parametrize(
    "spoil",
    [
        lambda key, content: content[: len(content) // 2] if key.endswith("f03.grib2") else content,
        lambda key, content: content[:0] if key.endswith("f03.grib2.idx") else content,
        lambda key, content: bytes(len(content)) if key.endswith("f01.grib2") else content,
    ],
    ids=["short", "empty index", "zeroed"],
)
def test_a_half_written_cycle_waits_its_turn(publish, clock, spoil):
    publish(8)
    publish(9, spoil=spoil)
    assert poll("rap-forecast").newest_data_at == at(8)
    assert newest_cycles() == dict.fromkeys(range(10, 14), 8)
    publish(9)
    clock.advance(minutes=6)
    assert poll("rap-forecast").newest_data_at == at(9)
    assert newest_cycles() == dict.fromkeys(range(10, 14), 9)


def test_with_no_whole_cycle_the_parts_serve_and_the_feed_says_so(publish):
    publish(9, hours=[10])
    publish(8, hours=[10, 11, 12])
    assert "cycles is whole" in poll("rap-forecast").error
    assert newest_cycles() == {10: 9, 11: 8, 12: 8}


def test_the_operator_chooses_how_often(publish, settings):
    settings.FORECAST_EVERY_HOURS = 2
    publish(8)
    publish(9)
    assert poll("rap-forecast").newest_data_at == at(8)


def test_images_wait_for_the_present_step_alone(publish, noaa, settings):
    settings.WEATHER_MODELS = ["rap"]
    publish(9)
    assert "goes-east" not in polling.due_feeds()
    poll("rap")
    assert not noaa.asked_for("t09z.awp130pgrbf03")
    assert {"goes-east", "rap-forecast"} <= set(polling.due_feeds())


def test_replaced_cycles_are_kept_until_they_have_been_scored(publish, clock):
    for cycle_hour in (8, 9):
        publish(cycle_hour)
        poll("rap-forecast")
        clock.advance(minutes=6)
    cube_store.prune(at(13) + timedelta(hours=6))
    assert ModelCube.objects.count() == 8
    cube_store.prune(at(13) + timedelta(hours=13))
    assert set(ModelCube.objects.values_list("cycle", flat=True)) == {at(9)}
    assert {entry.key for entry in store.listing(cube_store.PREFIX)} == {
        cube.key for cube in ModelCube.objects.all()
    }
