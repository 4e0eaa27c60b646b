import json

import pytest

from processing.observations.metars.decode import decode_metar

HEADING = "KAAA 151753Z 27010KT 10SM"


@pytest.mark.parametrize(
    ("sky", "ceiling_ft"),
    [
        ("CLR", None),
        ("CAVOK", None),
        ("FEW005 SCT012", None),
        ("FEW005 BKN031 OVC070", 3100),
        ("SCT010 BKN018CB", 1800),
        ("OVC009///", 900),
        ("FG VV002", 200),
        ("VV000", 0),
        ("SCT010BKN020", 2000),
        ("BKN/// OVC080", None),
        ("8KN012 OVC080", None),
        ("BNKO12 OVC080", None),
        ("012 OVC080", None),
        ("FEW030 Q1010 TMPO BKN005", None),
        ("BKN0400", None),
        ("BKN693", None),
        ("VV999 OVC080", None),
        ("BKN020 OVC999", 2000),
        ("FEW020 M01/M04 Q1012 TEMPO BKN008", None),
        ("OVC040 M01/M04 Q1012 BECMG BKN008", 4000),
        ("SCT030 M01/M04 A2992 RMK BKN007 SCT V BKN", None),
    ],
)
def test_ceiling(sky, ceiling_ft):
    assert decode_metar(f"{HEADING} {sky}").ceiling_agl_ft == ceiling_ft


@pytest.mark.parametrize(
    ("weather", "expected"),
    [
        ("-FZDZ BR", True),
        ("+FZRAPL", True),
        ("SN FZRA", True),
        ("FZFG", False),
        ("-FZSHRA", True),
        ("-FRZA", True),
        ("ZL-", True),
        ("VCSHFZRA", True),
        ("FEW030 Q1010 BCMG -FZRA", False),
        ("FEW030 A3010 AO2 FZRA DSNT W", False),
        ("OVC010 RMK AO2 FZRANO", False),
        ("OVC010 RMK FZRAB12E30", False),
        ("OVC010 TEMPO FZRA", False),
    ],
)
def test_freezing_precipitation(weather, expected):
    assert decode_metar(f"{HEADING} {weather}").freezing_precipitation is expected


@pytest.mark.parametrize("opening", ["K0A9", "METAR K0A9", "SPECI COR K0A9", " metar  k0a9"])
def test_heading(opening):
    metar = decode_metar(f"{opening} 030405Z AUTO 00000KT OVC010=")
    assert (metar.station, metar.day, metar.hour, metar.minute) == ("K0A9", 3, 4, 5)


@pytest.mark.parametrize("text", ["", "KAAA 151753Z NIL", "KAAA 152560Z OVC010", "AAA UA /OV AAA/TM 1200"])
def test_what_is_not_a_report(text):
    assert decode_metar(text) is None


def test_faults(shared):
    cases = [json.loads(line) for line in (shared / "faults/metars.jsonl").read_text().splitlines()]
    assert cases
    for case in cases:
        metar = decode_metar(case["raw"])
        assert {name: getattr(metar, name) for name in case["expect"]} == case["expect"], case["raw"]


@pytest.mark.parametrize(
    ("groups", "large_drops", "base_ft", "ceiling_ft"),
    [
        ("-PL FEW004 OVC010", True, 400, 1000),
        ("-SNPLBR OVC010", True, 1000, 1000),
        ("FZDZBRSCT003OVC010 M01/M02", True, 300, 1000),
        ("VCFZRA OVC010 M01/M02 Q1010 REPL", False, 1000, 1000),
        ("FZFG VV001", False, 100, 100),
        ("FEW020 01/M01 Q1004 BLACKBLU -FZRA OVC005", False, 2000, None),
        ("BKN09 OVC030", False, None, None),
        ("BNK009 OVC030", False, 900, None),
        ("FEW/// OVC030", False, None, 3000),
        ("OVC01O M01/M02 RMK PLB12", False, 1000, 1000),
    ],
)
def test_large_drops_and_cloud_base(groups, large_drops, base_ft, ceiling_ft):
    metar = decode_metar(f"{HEADING} {groups}")
    assert (metar.large_drops, metar.cloud_base_agl_ft, metar.ceiling_agl_ft) == (
        large_drops,
        base_ft,
        ceiling_ft,
    )
