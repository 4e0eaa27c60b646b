from datetime import UTC, datetime

import pytest

from tests.feeds.conftest import NOW, poll
from tests.feeds.providers import Fault
from tests.feeds.redating import gfs_run, rap_run
from webapp.feeds import forecasts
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
    # 24 levels of three fields and nine at the surface; GFS lacks three of the levels, and RAP sea ice.
    [("rap.t00z.awp130pgrbf00.grib2.idx", 0, 24 * 3 + 8), ("gfs.t00z.pgrb2.0p25.f021.idx", 21, 21 * 3 + 9)],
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
