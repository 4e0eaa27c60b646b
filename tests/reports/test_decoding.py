import json
from dataclasses import astuple

import pytest

from processing.core.geodesy import distance_km
from processing.observations.reports.types import icing_class
from tests.reports.conftest import decoded, pirep


@pytest.mark.parametrize("name", ["reports/hard-cases.jsonl", "faults/pireps.jsonl"])
def test_hard_cases(shared, name):
    cases = [json.loads(line) for line in (shared / name).read_text().splitlines()]
    assert cases
    for case in cases:
        report, expected = decoded(case["raw"]).as_json(), case["expect"]
        if expected.get("lat") is not None:
            assert distance_km(report["lat"], report["lon"], expected.pop("lat"), expected.pop("lon")) < 2
        assert {name: report[name] for name in expected} == expected, case["why"]


@pytest.mark.parametrize(
    ("group", "layers"),
    [
        ("TRACE-LGT RIME", [("TRC-LGT", "RIME", None, None)]),
        ("LGT OCNL MOD MXD", [("LGT-MOD", "MIXED", None, None)]),
        ("MDT-SVR CLR 020 TO 045", [("MOD-SEV", "CLEAR", 2000, 4500)]),
        ("RIME LIGHT", [("LGT", "RIME", None, None)]),
        ("LGT RIME/CLR", [("LGT", "MIXED", None, None)]),
        ("070-090 MOD RIME", [("MOD", "RIME", 7000, 9000)]),
        ("LGT RIME040-060", [("LGT", "RIME", 4000, 6000)]),
        ("LGT RIME 40-60", [("LGT", "RIME", 4000, 6000)]),
        ("LGT RIME SFC-030", [("LGT", "RIME", 0, 3000)]),
        ("LGT RIME UNKN-080", [("LGT", "RIME", None, 8000)]),
        ("LGT RIME 080-UNKN", [("LGT", "RIME", 8000, None)]),
        ("MOD MX 080 AND BELOW", [("MOD", "MIXED", None, 8000)]),
        ("MOD MX BASES 040 TOPS 065", [("MOD", "MIXED", 4000, 6500)]),
        ("MOD MX BTN 9,000 AND 11,500 FT", [("MOD", "MIXED", 9000, 11500)]),
        ("LGT RIME 1/4 INCH IN 10 MIN", [("LGT", "RIME", None, None)]),
        ("LGT RIME -12C", [("LGT", "RIME", None, None)]),
        ("LGT RIME 500 AGL", [("LGT", "RIME", None, None)]),
        ("LGT RIME 030-050/MOD CLR 070", [("LGT", "RIME", 3000, 5000), ("MOD", "CLEAR", 7000, 7000)]),
        ("NEG BLO 050 LGT RIME ABV 050", [("NEG", None, None, 5000), ("LGT", "RIME", 5000, None)]),
        ("NIL", [("NEG", None, None, None)]),
        ("NO ICE", [("NEG", None, None, None)]),
        ("NEG/MOD CHOP", [("NEG", None, None, None)]),
        ("LGT-MODRIME", [("LGT-MOD", "RIME", None, None)]),
        ("MOD RIME 120 & BLW", [("MOD", "RIME", None, 12000)]),
        ("MOD RIME UP TO 120", [("MOD", "RIME", None, 12000)]),
        ("MOD RIME 120 DOWN TO 080", [("MOD", "RIME", 8000, 12000)]),
        ("MOD RIME 9K-11K", [("MOD", "RIME", 9000, 11000)]),
        ("LGT RIME 6-8000", [("LGT", "RIME", 6000, 8000)]),
        ("LGT RIME 080 -12", [("LGT", "RIME", 8000, 8000)]),
        ("LGT RIME C172 HDG 270 150 KIAS 1400Z", [("LGT", "RIME", None, None)]),
        ("LGT RIME 030-050 070-090", [("LGT", "RIME", 3000, 5000), ("LGT", "RIME", 7000, 9000)]),
        ("030-050 LGT RIME 060-080 MOD MX", [("LGT", "RIME", 3000, 5000), ("MOD", "MIXED", 6000, 8000)]),
        ("LGT RIME/TB NEG/IC MOD MX 080", [("LGT", "RIME", None, None), ("MOD", "MIXED", 8000, 8000)]),
        ("LGT RIME/FL080-100", [("LGT", "RIME", 8000, 10000)]),
        ("MOD RIME >060", [("MOD", "RIME", 6000, None)]),
        ("MOD RIME <=FL100", [("MOD", "RIME", None, 10000)]),
        ("MOD RIME 060 TO TOPS", [("MOD", "RIME", 6000, None)]),
        ("MOD RIME BASES TO 080", [("MOD", "RIME", None, 8000)]),
        ("MOD OR GREATER 080", [("MOD", None, 8000, 8000)]),
        ("MOD RIME 080 CLIMBING UP", [("MOD", "RIME", 8000, 8000)]),
        ("MOD RIME ON 270 RADIAL", [("MOD", "RIME", None, None)]),
        ("MOD RIME 2000 A.G.L.", [("MOD", "RIME", None, None)]),
        ("DIDN'T GET ANY RIME", [("NEG", None, None, None)]),
        ("LGT RIME CLR ABV", [("LGT", "RIME", None, None)]),
        ("LGT RIME TB MOD 200", [("LGT", "RIME", None, None)]),
        ("LGT RIME RMK SEV TS 350", [("LGT", "RIME", None, None)]),
        ("NEG LGT-MOD CHOP 200", [("NEG", None, None, None)]),
        ("CLEAR ICE 040-060", [(None, "CLEAR", 4000, 6000)]),
        ("RIME", [(None, "RIME", None, None)]),
        ("MOD RIME AOA 060", [("MOD", "RIME", 6000, None)]),
        ("MOD RIME ABV-060", [("MOD", "RIME", 6000, None)]),
        ("MOD RIME AT OR BELOW 060", [("MOD", "RIME", None, 6000)]),
        ("MOD RIME 060-080 AND UP", [("MOD", "RIME", 6000, None)]),
        ("MOD RIME UP FROM 060", [("MOD", "RIME", 6000, None)]),
        ("MOD RIME PICKED UP AT 080", [("MOD", "RIME", 8000, 8000)]),
        ("MOD CLR ABV 090", [("MOD", "CLEAR", 9000, None)]),
        ("MOD RIME/CLR ABV 090", [("MOD", "RIME", None, None)]),
        ("MOD RIME CLR ON TOP 090", [("MOD", "RIME", None, 9000)]),
        ("MOD RIME 060-080 TOPS 120", [("MOD", "RIME", 6000, 8000)]),
        ("MOD RIME FREEZING LEVEL AT 030 060-080", [("MOD", "RIME", 6000, 8000)]),
        ("MOD RIME WANTS 120", [("MOD", "RIME", None, None)]),
        ("MOD RIME 045 DESCENDING TO 030", [("MOD", "RIME", 3000, 4500)]),
        ("MOD RIME 10-12000", [("MOD", "RIME", 10000, 12000)]),
        ("MOD RIME 8.5-10K", [("MOD", "RIME", 8500, 10000)]),
        ("MOD RIME 120-14000", [("MOD", "RIME", 12000, 14000)]),
        ("MOD RIME 100-2000", [("MOD", "RIME", None, None)]),
        ("MOD RIME 4-6", [("MOD", "RIME", 4000, 6000)]),
        ("MOD RIME SFC-020 AGL", [("MOD", "RIME", None, None)]),
        ("MOD RIME 150-160 KTS", [("MOD", "RIME", None, None)]),
        ("LGT RIME IN MOD PCPN 060-080", [("LGT", "RIME", 6000, 8000)]),
        ("LGT RIME 060-080 NEG ABV", [("LGT", "RIME", 6000, 8000), ("NEG", None, 8000, None)]),
        ("NEG IN MOD PCPN", [("NEG", None, None, None)]),
        ("NOT EVEN A TRACE OF ICE", [("NEG", None, None, None)]),
        ("NO MORE THAN TRACE", [("TRC", None, None, None)]),
        ("N", [("NEG", None, None, None)]),
        ("NGE", [("NEG", None, None, None)]),
        ("-RIME", [("LGT", "RIME", None, None)]),
        ("LLIGHT RIME", [("LGT", "RIME", None, None)]),
        ("MODRATE MIXXED", [("MOD", "MIXED", None, None)]),
        ("L-M RIME", [("LGT-MOD", "RIME", None, None)]),
        ("LT RM 045-040", [("LGT", "RIME", 4000, 4500)]),
    ],
)
def test_icing_layers(group, layers):
    assert [astuple(layer) for layer in decoded(pirep(group)).icing] == layers


@pytest.mark.parametrize(
    "group",
    [
        None, "", "UNKN", "N/A", "CLR", "CLEAR OF ICE", "NEC", "NO REPORT", "NO ICE REPORT", "NOT SEV",
        "NONE REPORTED", "NEG TB", "NO ICE PROTECTION", "NEG BUT PICKED UP ICE ON DESCENT",
        "NEG 080 1/2 INCH 060", "NEG NOW 0.25 IN ON WINGS", "NIL 080 5MM 060", "NEG MOD GUNK",
        "NEG IN LGT FZRA", "NO SIG ICE", "NO CLR ICE", "NO MOD OR SEV", "NIGHT", "TRACK", "N/O",
    ],
)  # fmt: skip
def test_silence_or_doubt_is_never_no_icing(group):
    report = decoded(pirep(group))
    assert (report.found_ice, report.as_json()["icing_class"]) == (None, None)


@pytest.mark.parametrize(
    "group", ["NEG 030 RIME 060", "RIME 060 NEG 030", "NEG RIME", "NEG 100 ICE 050", "NEG BLO 030 MX ABV 050"]
)
def test_ungraded_ice_beside_a_negative_layer_is_still_ice(group):
    assert decoded(pirep(group)).found_ice is (group != "NEG RIME")


def test_ice_in_the_remarks_is_pointed_out_but_not_read():
    report = decoded(pirep(None) + "/RM LGT RIME ON DESCENT/ICE ON RWY")
    assert report.icing == []
    assert any("outside an icing group" in warning for warning in report.warnings)


@pytest.mark.parametrize("group", ["", "NEG"])
def test_remarks_that_may_contradict_the_icing_group_are_pointed_out(group):
    assert "outside an icing group" in decoded(pirep(group) + "/RM RIME IN THE CLIMB").warnings[0]


@pytest.mark.parametrize(
    ("ending", "intensity"),
    [
        ("/TA M05 IC MOD RIME", "MOD"), ("/1C MOD CLR", "MOD"), ("/MOD RIME", "MOD"), (" IC SEV", "SEV"),
        ("/TB MOD CHOP LGT RIME", "LGT"), ("/TB MXD MDT-SEV", "MOD-SEV"), ("/TB LGT RIME/IC NEG", "LGT"),
        ("/TB LGT IC", None), ("/WX LGT ICE PELLETS", None), ("/TB LGT CLR ABV", None),
        ("/TB NO MOD ICE", None), ("/TB NEG ICE", None),
    ],
)  # fmt: skip
def test_graded_ice_beside_a_damaged_tag(ending, intensity):
    report = decoded(pirep(None) + ending)
    assert (report.intensity, report.aircraft) == (intensity, "C208")


def test_tags_that_run_into_their_text():
    report = decoded("DSM UA/OVDSM/TM1500/FL080/TPC208/SKOVC020/SKC/TAM05/TBMOD/ICLGT RIME/RMSEV TS")
    assert (report.temperature_c, len(report.sky), report.intensity, report.warnings) == (-5, 2, "LGT", [])


def test_one_report_never_takes_the_icing_of_another_on_its_line():
    report = decoded(f"{pirep(None)} {pirep('SEV', place='DSM')}")
    assert (report.lat, report.icing) == (41, [])
    assert "several reports" in report.warnings[0]


def test_the_class_boundary_is_a_setting():
    assert icing_class("LGT-MOD") == "moderate_or_greater"
    assert icing_class("LGT-MOD", moderate_from="MOD") == "light"


@pytest.mark.parametrize(
    ("level", "feet", "warns"),
    [
        ("085", 8500, False), (" 340", 34000, False), ("UNKN", None, False), ("DURGC", None, False),
        ("000", None, False), ("2500", 2500, True), ("3170", None, True), ("999", None, True),
        ("040-060", 5000, True), ("080-DURD", 8000, False), ("DURC 080", 8000, False),
    ],
)  # fmt: skip
def test_altitude(level, feet, warns):
    report = decoded(pirep(level=level))
    assert (report.altitude_ft, bool(report.warnings)) == (feet, warns)


@pytest.mark.parametrize(
    ("group", "celsius"), [("M08", -8), ("-8", -8), ("03", 3), ("UNKN", None), ("COLD", None)]
)
def test_temperature(group, celsius):
    assert decoded(f"{pirep()}/TA {group}").temperature_c == celsius


@pytest.mark.parametrize(
    ("group", "layers"),
    [
        ("BKN020-TOP045/OVC080", [("BKN", 2000, 4500), ("OVC", 8000, None)]),
        ("025OVC060 090BKN110", [("OVC", 2500, 6000), ("BKN", 9000, 11000)]),
        ("OVC008 AGL TOPS 075", [("OVC", None, 7500)]),
        ("BASES 030 TOPS 055", [(None, 3000, 5500)]),
        ("OVCUNKN-TOP070/SKC", [("OVC", None, 7000), ("SKC", None, None)]),
    ],
)
def test_sky(group, layers):
    assert [astuple(layer) for layer in decoded(f"{pirep()}/SK {group}").sky] == layers


def test_a_canadian_report_in_lower_case():
    report = decoded("yz uua /ov cyyz /tm 0915 /fl060 /tp dh8d /ta m06 /ic mdt mxd 040\u2013060")
    assert (report.urgent, report.aircraft, report.altitude_ft) == (True, "DH8D", 6000)
    assert astuple(report.icing[0]) == ("MOD", "MIXED", 4000, 6000)
    assert distance_km(report.lat, report.lon, 43.677, -79.631) < 2


@pytest.mark.parametrize(
    ("ending", "found_ice"), [("IC NONE", False), ("IC RM LGT CHOP", None), ("MOD ICE", True)]
)
def test_airep(ending, found_ice):
    report = decoded(f"ARP XYZ12 4530N 03015W 0102 F240 MS31 270/045KT TB LGT {ending}")
    assert (report.source, report.lat, report.lon, report.altitude_ft) == ("airep", 45.5, -30.25, 24000)
    assert (report.temperature_c, report.found_ice) == (-31, found_ice)


def test_what_cannot_be_read_stays_raw():
    report = decoded("Some ice about, said a pilot")
    assert report.raw == "Some ice about, said a pilot"
    assert (report.time, report.lat, report.icing) == (None, None, [])
    assert report.warnings


@pytest.mark.parametrize(
    "group",
    [
        "NO RIME ONLY CLR",
        "NONE GIVEN",
        "NONE FCST",
        "ALMOST NO ICE",
        "NEG OTHER THAN 060-080",
        "NEG OUTSIDE CLOUDS",
        "NEG AFTER DEICING",
        "NEG ABV 100 ICING IN CLOUDS",
    ],
)
def test_a_denial_that_leaves_room_for_ice_is_no_negative_report(group):
    report = decoded(f"DSM UA /OV DSM/TM 1500/FL080/TP C208/IC {group}")
    assert report.icing == []
    assert f"icing: cannot read {group!r}" in report.warnings
