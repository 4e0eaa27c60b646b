import json
from datetime import datetime

import numpy as np
import pytest
from pyproj import Geod

from processing.errors import InputError
from processing.navigation.gazetteer import Gazetteer, Place, shipped_gazetteer, with_faa_places
from processing.navigation.place_tables import parse_faa_table
from processing.observations.clock import Dating
from processing.observations.reports.decoder import RawReport, decode
from processing.textfiles import read_text
from tests.reports.conftest import decoded, pirep

EARTH = Geod(ellps="WGS84")
PLACES = Gazetteer(
    [
        Place("AAA", "navaid", "Alpha", 40.0, -100.0, country="US", has_radials=True, variation_deg=10.0),
        Place("KAAA", "airport", "Alpha Field", 40.1, -100.0, country="US", local_id="AAA"),
        Place("BBB", "navaid", "Bravo", 42.0, -100.0, country="US", has_radials=True, variation_deg=-5.0),
        Place("BBB", "navaid", "Other Bravo", 60.0, -150.0, country="US", has_radials=True),
        Place("PAZZ", "airport", "Zulu Field", 61.0, -150.0, country="US", local_id="ZZZ"),
        Place("EEE", "navaid", "Echo", 50.0, 8.0, country="DE", has_radials=True),
        Place("FIXIT", "fix", "FIXIT", 41.0, -99.0, country="US"),
    ]
)


def from_alpha(true_bearing, nautical_miles):
    lon, lat, _ = EARTH.fwd(-100, 40, true_bearing, nautical_miles * 1852)
    return lat, lon


def km_between(report, lat, lon):
    return np.inf if report.lat is None else EARTH.inv(report.lon, report.lat, lon, lat)[2] / 1000


@pytest.mark.parametrize(
    ("group", "position"),
    [
        ("AAA", (40, -100)), ("OVER AAA VOR", (40, -100)), ("KAAA", (40.1, -100)), ("FIXIT", (41, -99)),
        ("AAA090025", from_alpha(100, 25)), ("AAA 090025", from_alpha(100, 25)),
        ("AAA 090/025", from_alpha(100, 25)), ("AAA09025", from_alpha(100, 25)),
        ("10 NW AAA", from_alpha(325, 10)), ("10NM NORTHWEST OF AAA", from_alpha(325, 10)),
        ("AAA 5 SSE", from_alpha(167.5, 5)), ("AAA10NW", from_alpha(325, 10)),
        ("AAA-10NW", from_alpha(325, 10)), ("AAA NW 10", from_alpha(325, 10)),
        ("NW 10 AAA", from_alpha(325, 10)), ("AAA 090 AT 5", from_alpha(100, 5)),
        ("OVR-AAA", (40, -100)), ("AAA-VOR", (40, -100)), ("10NW-AAA", from_alpha(325, 10)),
        ("AAA090@5", from_alpha(100, 5)), ("AAA 090R 005 DME", from_alpha(100, 5)),
        ("RWY 8R ARR", (40.1, -100)), ("FINAL 16L", (40.1, -100)),
        ("AAA/BBB", (41, -100)), ("BTN AAA AND BBB", (41, -100)), ("AAA RWY 31", (40.1, -100)),
        ("41°30'N 93°45'W", (41.5, -93.75)), ("41 30N 093 45W", (41.5, -93.75)),
        ("41.5,-93.75", (41.5, -93.75)),
        ("AAA-BBB", (41, -100)), ("AAA - KAAA - BBB", (41, -100)), ("4000N10000W-4200N10000W", (41, -100)),
        ("3015S17030E", (-30.25, 170.5)), ("4130N 9345W", (41.5, -93.75)), ("N4130 W09345", (41.5, -93.75)),
        ("413036N0934500W", (41.51, -93.75)), ("41.25N 93.5W", (41.25, -93.5)),
        ("50N179E-50N179W", (50.004, 180)), ("SHORT FINAL RWY 27L", (40.1, -100)),
    ],
)  # fmt: skip
def test_every_form_of_location(group, position):
    assert km_between(decoded("AAA " + pirep(place=group), PLACES), *position) < 0.2


@pytest.mark.parametrize(
    "group", ["QQQ", "AAA-QQQ", "AAA400010", "4175N09345W", "9500N09345W", "EEE", "20 SW", "41.5,93.75", ""]
)
def test_an_unknown_place_is_not_guessed(group):
    report = decoded("AAA " + pirep(place=group), PLACES)
    assert (report.lat, report.lon, report.intensity) == (None, None, "LGT")
    assert report.warnings[0].startswith("position:")


@pytest.mark.parametrize(
    ("opening", "lat"),
    [("OME UA /OV UNK", 64), ("BOS UA /OV ENE", 43), ("SDB UA /OV GMN", 35), ("HRL UA /OV 20N", None),
     ("JNU UA /OV MOD", None), ("DSM UA /OV DSM-ENE", None), ("DSM UA /OV DSM-SEA", None),
     ("UA /OV UNK", None)],
)  # fmt: skip
def test_a_word_is_a_place_only_near_the_station(opening, lat):
    report = decoded(f"{opening}/TM 1500/FL050/IC MOD")
    assert (report.lat and round(report.lat)) == lat


@pytest.mark.parametrize(("station", "lat"), [("AAA", 42), ("ZZZ", 60)])
def test_the_header_station_picks_among_namesakes(station, lat):
    assert decoded(f"{station} " + pirep(place="BBB"), PLACES).lat == lat


def test_an_airport_s_radials_follow_the_field_model():
    # Seattle's declination was about 15 degrees east in 2024.
    report = decoded(pirep(place="KSEA360030"))
    assert EARTH.inv(-122.3118, 47.4499, report.lon, report.lat)[0] == pytest.approx(15, abs=0.7)


@pytest.mark.parametrize(("with_faa", "least_share"), [(False, 0.90), (True, 0.95)])
def test_positions_agree_with_the_weather_service(shared, with_faa, least_share):
    faa = parse_faa_table(read_text(next((shared / "navaids").glob("*NAV_BASE.csv"))), "faa")
    gazetteer = with_faa_places(faa.places if with_faa else [])
    km = []
    for line in (shared / "reports/awc-positions.jsonl").read_text().splitlines():
        case = json.loads(line)
        report = decode(RawReport(case["raw"], Dating(datetime.fromisoformat(case["time"]))), gazetteer)
        km.append(km_between(report, case["lat"], case["lon"]))
    assert np.mean(np.array(km) <= 2) >= least_share
    assert np.mean(np.array(km) > 50) <= 0.01


@pytest.mark.parametrize(("text", "ident"), [("ord", "KORD"), ("denver int", "KDEN"), ("montréal", "CYUL")])
def test_search(text, ident):
    assert shipped_gazetteer().search(text)[0].ident == ident


@pytest.mark.parametrize(
    ("cells", "cause"), [("600 600,3", "ELEV is 600600"), ("600,2400", "MAG_VARN is 2400")]
)
def test_a_station_that_cannot_be_is_refused(cells, cause):
    with pytest.raises(InputError, match=f"line 2: {cause}"):
        parse_faa_table(f"NAV_ID,LAT_DECIMAL,LONG_DECIMAL,ELEV,MAG_VARN\nAAA,41,-88,{cells}", "faa")
