from datetime import UTC, datetime

import pytest

from tests.alerts.conftest import FLIGHTS

CLEAN = """name,route,aircraft,altitude_ft,departure,limit
RC1,KDEN KORD,turboprop,17000,2031-02-03T14:30Z,light
Zoë 2,KSFO KRNO,piston_twin,13000,2031-02-04T07:05Z,none
"""
FLOWN = [
    ["RC1", "KDEN KORD", "turboprop", 17_000, "2031-02-03T14:30:00Z", "light"],
    ["Zoë 2", "KSFO KRNO", "piston_twin", 13_000, "2031-02-04T07:05:00Z", "none"],
]
EXCEL = """Tuesday's flying;;;;;\r
;;;;;\r
Flight;Route;Aircraft;Altitude (ft);Departure (UTC);Limit\r
RC1;KDEN KORD;Turboprop;17.000;03.02.2031 14:30;Up to light\r
Zoë 2;KSFO KRNO;piston twin;13000;04.02.2031 07:05;No known icing\r
;;;;;\r
"""
US = """Flight,Route,Aircraft,Altitude,ETD,Limit
RC1,KDEN KORD,turboprop,"17,000",2/3/2031 2:30 PM,light
Zoë 2,KSFO KRNO,piston_twin,FL130,2/4/31 7:05,
"""
SPLIT = """Date\tTime\tCallsign\tRoute\tAlt\tLimit\tAircraft
2/3/2031\t1430Z\tRC1\tKDEN KORD\t17000 ft\tlight\tturboprop
2/4/2031\t705\tZoë 2\tKSFO KRNO\t13000\tnone\tpiston_twin
"""


@pytest.fixture
def load(desk, clock):
    clock.now = datetime(2031, 2, 3, 12, tzinfo=UTC)
    desk.web.force_login(desk.account)

    def post(text, encoding="utf-8"):
        return desk.web.post(FLIGHTS + "schedule/", text.encode(encoding), content_type="text/csv")

    return post


def flown(desk):
    names = ("name", "path", "aircraft", "altitude_ft", "departure", "limit")
    return [[row[name] for name in names] for row in desk.get()["results"]]


@pytest.mark.parametrize(
    ("text", "encoding"), [(CLEAN, "utf-8"), (EXCEL, "cp1252"), (US, "utf-8-sig"), (SPLIT, "utf-16")]
)
def test_a_saved_schedule_loads_like_a_clean_one_and_only_once(desk, load, text, encoding):
    first, second = (load(text, encoding).json() for _ in range(2))
    assert (first["added"], first["errors"], second["added"], second["unchanged"]) == (2, [], 0, 2)
    assert flown(desk) == FLOWN
    assert {row["status"] for row in desk.get()["results"]} == {"unknown"}, "Until a worker briefs them"


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("X,KDEN QQQQQ,,9000,2031-02-03T15:00Z,", "QQQQQ"),
        ("X,KDEN KORD,blimp,9000,2031-02-03T15:00Z,", "aircraft: 'blimp' is not one of"),
        ("X,KDEN KORD,,90,2031-02-03T15:00Z,", "not a cruise altitude"),
        ("X,KDEN KORD,,9000,2031-02-04,", "no time of day"),
        ("X,KDEN KORD,,9000,15:00,", "not a date and time"),
        ("X,KDEN KORD,,9000,2031-03-03T15:00Z,", "7 days ahead"),
        ("X,KDEN KORD,,9000,2031-02-03T15:00Z,severe", "limit: 'severe'"),
        (",KDEN KORD,,9000,2031-02-03T15:00Z,", "name: it is empty"),
        ("X,KDEN KORD,,9,000,2031-02-03T15:00Z,light", "more cells"),
        ("RC1,KDEN KMSP,,9000,2031-02-03T14:30Z,", "line 2 has another plan"),
    ],
)
def test_a_bad_row_is_named_by_its_line_and_the_rest_load(desk, load, row, cause):
    (error,) = load(f"{CLEAN}{row}\n").json()["errors"]
    assert "line 4" in error
    assert cause in error
    assert flown(desk) == FLOWN


def test_a_revised_schedule_updates_and_leaves_out_what_has_landed(desk, load):
    load(CLEAN)
    answer = load(CLEAN.replace("17000", "19000") + "RC0,KDEN KCOS,,9000,2031-02-03T06:00Z,\n").json()
    assert [answer[count] for count in ("added", "updated", "unchanged", "landed")] == [0, 1, 1, 1]
    assert flown(desk)[0][3] == 19_000


def test_a_file_that_is_no_schedule_names_the_cause(load):
    assert "no column named departure" in load(CLEAN.replace("departure", "local time")).json()["detail"]
    assert "save it as CSV" in load("PK\x03\x04" + "\0" * 50).json()["detail"]
    assert load(CLEAN + " " * 2**20).status_code == 413


def test_a_name_is_no_formula_in_the_boards_csv(desk, load):
    load(CLEAN.replace("RC1", "=1+1"))
    assert b",'=1+1,KDEN KORD," in desk.web.get(FLIGHTS + "?format=csv").getvalue()
