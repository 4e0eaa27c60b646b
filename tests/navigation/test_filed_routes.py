import csv

import pytest

from processing.errors import InputError
from processing.navigation.filed_route import read_route
from tests.navigation.conftest import EARTH, length_nm, names


def test_the_faas_preferred_routes(faa, shared):
    with (shared / "navigation" / "routes.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 300
    for row in rows:
        read_nm, known_nm = length_nm(read_route(row["path"], faa)), float(row["length_nm"])
        if row["kind"] == "airway":
            assert read_nm == pytest.approx(known_nm, rel=0.02, abs=2), row
        else:
            assert known_nm - 2 <= read_nm <= 1.5 * known_nm, row


@pytest.mark.parametrize(
    "path",
    [
        "KSFO DCT SAC DCT KRNO",
        "sfo to sac to rno",
        "KSFO D SAC direct KRNO",
        "from KSFO via SAC then KRNO",
        "KSFO-SAC-KRNO",
        "KSFO -> SAC => KRNO",
        "KSFO\N{RIGHTWARDS ARROW}SAC \N{EN DASH} KRNO",
        "KSFO..SAC.KRNO",
        "KSFO/28L N0150A090 SAC/N0150A090 KRNO/0115",
    ],
)
def test_ways_of_joining_names(bare, path):
    assert names(read_route(path, bare)) == "KSFO SAC KRNO"


@pytest.mark.parametrize(
    "position",
    [
        "3930N11945W",
        "3930n/11945w",
        "N3930W11945",
        "3930/11945",
        "39.5N 119.75W",
        "39.5,-119.75",
        "X@39.5,-119.75",
    ],
)
@pytest.mark.parametrize("join", [" ", "-", ".."])
def test_ways_of_writing_a_position(bare, position, join):
    _, middle, _ = read_route(join.join(["KSFO", position, "KRNO"]), bare).waypoints
    assert (middle.lat, middle.lon) == (39.5, -119.75)


def test_a_radial_is_magnetic(faa):
    station, point = read_route("KSFO SAC SAC050020 KRNO", faa).waypoints[1:3]
    course, _, metres = EARTH.inv(station.lon, station.lat, point.lon, point.lat)
    assert (course, metres / 1852) == pytest.approx((50 + 17, 20), abs=0.05)  # SAC is aligned to 17 E


def test_the_first_speed_and_level_are_kept_and_a_change_is_noted(bare):
    route = read_route("KSFO N0450F350 SAC/M082F370 KRNO", bare)
    assert (route.speed_kt, route.altitude_ft) == (450, 35_000)
    assert "not followed" in route.notes[0]


@pytest.mark.parametrize(
    ("path", "flown"),
    [
        ("KSAC V6 FMG KRNO", "KSAC SAC FOLLY CORLY COLOM SWR FMG KRNO"),
        ("BRL V48 PIA", "BRL LOGOS PIA"),
        ("KRNO FMG V6 SAC KSAC", "KRNO FMG SWR COLOM CORLY FOLLY SAC KSAC"),
        ("KDCA.SCRAM6.GLANC..KCLT", "KDCA POOCH SCRAM DANOO WALCE GLANC KCLT"),
        ("KLAS HEC.KAYOH8 KSNA", "KLAS HEC BULGY DAWNA HDF FRETS KAYOH JOGIT SLI KSNA"),
        ("KPSP FRETS KAYOH8 KSNA", "KPSP FRETS KAYOH JOGIT SLI KSNA"),
        ("KALB ALB7 CAM KBOS", "KALB CAM KBOS"),
    ],
)
def test_airways_and_procedures_are_followed(faa, path, flown):
    route = read_route(path, faa)
    assert names(route) == flown
    assert names(read_route(route.understood, faa)) == flown


def test_one_airway_may_lead_straight_into_another(faa):
    assert names(read_route("KOAK OAK V6 V23 RBL KRBL", faa)) == names(
        read_route("KOAK OAK V6 SAC V23 RBL KRBL", faa)
    )


@pytest.mark.parametrize(("path", "most_nm"), [("PHNL HNL V2 ITO PHTO", 220), ("EGLL BPK EGSS", 40)])
def test_a_name_used_twice_means_the_one_near_the_route(faa, path, most_nm):
    assert length_nm(read_route(path, faa)) < most_nm


@pytest.mark.parametrize(
    ("path", "with_tables", "without"),
    [
        ("KBUF BUF V2 ALB KALB", "V2 does not pass through BUF or ALB", "V2 looks like an airway.*NASR"),
        ("KORD DPA V6 PSB KUNV", "V6 does not run from DPA to PSB", "V6 looks like an airway"),
        ("KSFO SAC V999 FMG KRNO", "V999 is not among", "V999 looks like an airway"),
        ("KSFO SAC V6", "V6 .* needs a waypoint", "V6 .* needs a waypoint"),
        ("KSAC BOS KRNO", "BOS is Boston.* detour", "BOS is Boston.* detour"),
        ("KSAC BOS PVD KRNO", "BOS is Boston.* detour", "BOS is Boston.* detour"),
        ("KSAC EGLL KRNO", "EGLL .* detour", "EGLL .* detour"),
        ("KSFO 39.5,119.75 KRNO", "119.75 is a detour.* 39.5,-119.75", "119.75 is a detour"),
        ("KDCA SCRAM5 KCLT", "SCRAM5.* have SCRAM6", "SCRAM5.* No tables"),
        ("KSFO SCRAM6 KCLT", "SCRAM6 is a departure from .* not KSFO", "SCRAM6"),
        ("KSFO SAC370020 KRNO", "SAC370020 .* beyond 360", "SAC370020"),
    ],
)
def test_refusals_name_the_fault(faa, bare, path, with_tables, without):
    for network, message in ((faa, with_tables), (bare, without)):
        with pytest.raises(InputError, match=message):
            read_route(path, network)


@pytest.mark.parametrize("path", ["KSFO KLAX KSFO", "KSFO SAC FMG KOAK", "KSFO KDEN KLAX", "KDAL T31 KGYI"])
def test_tours_and_round_trips_are_no_detours(bare, path):
    assert len(read_route(path, bare).waypoints) == len(path.split())


def test_a_large_detour_is_noted(bare):
    assert "KDEN" in read_route("KSFO KDEN KLAX", bare).notes[0]
