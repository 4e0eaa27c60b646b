import re

import numpy as np
import pytest

from processing.errors import InputError
from processing.navigation.filed_route import read_route
from processing.navigation.plan_files import path_of_plan
from tests.navigation.conftest import length_nm, names


def gpx(body):
    return f'<gpx xmlns="http://www.topografix.com/GPX/1/1">{body}</gpx>'.encode()


def test_a_garmin_plan_keeps_its_names_and_its_own_points(bare, shared):
    data = (shared / "navigation/plans/KBLI.fpl").read_bytes()
    for saved in (data, data.decode().encode("utf-16")):  # as ForeFlight saves it
        route = read_route(path_of_plan(saved, "plan", bare), bare)
        assert re.fullmatch("KCLM SV001 CVV K?BVS KBLI", names(route))  # the beacon is on the airfield
        assert (route.waypoints[1].lat, route.waypoints[1].lon) == (48.2641, -123.083)


def test_a_plan_reads_alike_with_and_without_the_faas_tables(bare, faa, shared):
    data = (shared / "navigation/plans/basic.fpl").read_bytes()
    one, other = (read_route(path_of_plan(data, "plan", each), each) for each in (bare, faa))
    assert names(one) == names(other)
    assert length_nm(one) == pytest.approx(length_nm(other), abs=0.5)


def test_a_gpx_route(bare, shared):
    data = (shared / "navigation/plans/EGOV.gpx").read_bytes()
    written = np.array(re.findall(r'lat="(.*?)" lon="(.*?)"', data.decode()), float)
    route = read_route(path_of_plan(data, "plan", bare), bare)
    np.testing.assert_allclose([(each.lat, each.lon) for each in route.waypoints], written, atol=0.005)


def test_the_files_position_wins_over_a_namesake(bare):
    data = gpx('<rte><rtept lat="40" lon="-100"><name>KSFO</name></rtept><rtept lat="41" lon="-100"/></rte>')
    assert length_nm(read_route(path_of_plan(data, "plan", bare), bare)) == pytest.approx(60, abs=0.1)


def test_a_long_track_is_thinned_to_its_turns(bare):
    points = [(40 + i / 500, -100) for i in range(500)] + [(41, -100 + i / 500) for i in range(501)]
    data = gpx(
        "<trk><trkseg>" + "".join(f'<trkpt lat="{a}" lon="{o}"/>' for a, o in points) + "</trkseg></trk>"
    )
    assert names(read_route(path_of_plan(data, "plan", bare), bare)) == "40,-100 41,-100 41,-99"


def test_a_track_that_is_all_turns_keeps_its_ends_and_the_farthest(bare):
    """With a search of tolerances, this took minutes."""
    points = [(9 if i == 30_000 else i % 2, i / 1000) for i in range(60_000)]
    track = "".join(f'<trkpt lat="{lat}" lon="{lon}"/>' for lat, lon in points)
    path = path_of_plan(gpx(f"<trk><trkseg>{track}</trkseg></trk>"), "plan", bare).split()
    assert (len(path), path[0], path[-1]) == (100, "0.0000,0.0000", "1.0000,59.9990")
    assert "9.0000,30.0000" in path


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"KSFO KRNO", "not a Garmin"),
        (b"<gpx><rte>", "not valid XML"),
        (gpx('<rte><rtept lat="nan" lon="1"/></rte>'), "no valid position"),
        (gpx("<rte/><rte/>"), "2 routes"),
        (gpx(""), "has 0"),
        (b" " * (2 * 2**20 + 1), "limit of 2 MB"),
    ],
    ids=range(6),
)
def test_bad_plans_are_named(bare, data, cause):
    with pytest.raises(InputError, match=f"^mine.fpl: .*{cause}"):
        path_of_plan(data, "mine.fpl", bare)
