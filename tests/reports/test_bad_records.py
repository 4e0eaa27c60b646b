"""One bad record in a service's file costs no other."""

import json

import pytest

from processing.errors import InputError
from processing.observations.clock import Dating
from processing.observations.metars.files import read_metars
from processing.observations.reports.files import parse_reports
from tests.reports.conftest import pirep, read

FIRST, MIDDLE, LAST = (pirep(clock=clock) for clock in ("1800", "1810", "1820"))
METARS = [f"KAAA 1518{minute}Z 27010KT 4SM OVC012 M02/M03 A2992" for minute in ("00", "10", "20")]
PLACE = "<observation_time>2024-01-15T18:00:00Z</observation_time><latitude>41</latitude>"
PLACE += "<longitude>-88</longitude><elevation_m>200</elevation_m>"


def tolerant(text):
    skipped = []
    return [report.raw for report in parse_reports(text, "feed", Dating(), skipped=skipped)], len(skipped)


def xml(tag, first, middle, last):
    good = [f"<raw_text>{text}</raw_text>{PLACE}" for text in (first, last)]
    records = "".join(f"<{tag}>{fields}</{tag}>\n" for fields in (good[0], middle, good[1]))
    return f"<response><data>{records}</data></response>"


def awc_csv(first, middle, last):
    good = [f"{text},2024-01-15T18:00:00Z,41,-88,200" for text in (first, last)]
    return "\n".join(["raw_text,observation_time,latitude,longitude,elevation_m", good[0], middle, good[1]])


@pytest.mark.parametrize("aircraft", ['"C208', 'C208"', '"C2" 08'])
@pytest.mark.parametrize("icing", ["LGT", '"LGT', '1/2"'])
def test_a_quote_in_the_archive_is_only_a_character(aircraft, icing):
    texts = [FIRST, f'{MIDDLE}/RM "SMOOTH', f'{LAST}/RM 1/2"']
    rows = [f"2024011518{n}0,F,{aircraft},{text},{icing},41,-88" for n, text in enumerate(texts)]
    reports = read("\n".join(["VALID,URGENT,AIRCRAFT,REPORT,ICING,LAT,LON", *rows]))
    assert [report.raw for report in reports] == texts


def test_an_archive_saved_again_keeps_its_quoting():
    text = f'VALID,URGENT,REPORT,LAT\n202401151800,F,"{FIRST}/RM A, ""B""\nC",41\n202401151820,F,{LAST},41'
    assert [report.raw for report in read(text)] == [f'{FIRST}/RM A, "B" C', LAST]


@pytest.mark.parametrize("middle", ["", "<raw_text/>", "<raw_text>UA</raw>", "<raw_text>UA"])
def test_a_bad_record_in_xml(middle):
    assert tolerant(xml("AircraftReport", FIRST, middle, LAST)) == ([FIRST, LAST], 1)
    reading = read_metars(xml("METAR", METARS[0], middle, METARS[2]), "feed", lambda _: None)
    assert (len(reading.observations), reading.left_out.total()) == (2, 1)


def test_unescaped_text_in_xml_is_kept():
    text = xml("AircraftReport", FIRST, f"<raw_text>{MIDDLE}/RM R&R VIS <1\x02</raw_text>", LAST)
    assert tolerant(text) == ([FIRST, f"{MIDDLE}/RM R&R VIS <1", LAST], 0)


@pytest.mark.parametrize("middle", [None, 7, {}, {"rawOb": None}, {"rawOb": ""}])
def test_a_bad_record_in_json(middle):
    assert tolerant(json.dumps([{"rawOb": FIRST}, middle, {"rawOb": LAST}])) == ([FIRST, LAST], 1)
    good = [{"rawOb": raw, "obsTime": 1705341600, "lat": 41, "lon": -88, "elev": 9} for raw in METARS]
    assert len(read_metars(json.dumps([good[0], middle, good[2]]), "feed", lambda _: None).observations) == 2


@pytest.mark.parametrize(
    "row", ["{},soon,41,-88,200", "{},2024-01-15T18:10:00Z,north,-88,200", "{},a,b,c,d,e,f", '"{},,,,']
)
def test_a_bad_row(row):
    raws, skipped = tolerant(awc_csv(FIRST, row.format(MIDDLE), LAST))
    assert (raws[0], raws[-1], len(raws) + skipped) == (FIRST, LAST, 3)
    reading = read_metars(awc_csv(METARS[0], row.format(METARS[1]), METARS[2]), "feed", lambda _: None)
    assert (len(reading.observations), reading.left_out.total()) == (2, 1)


@pytest.mark.parametrize(
    "text",
    [
        xml("AircraftReport", FIRST, "", LAST)[:-12],
        '[{"rawOb": null}]',
        json.dumps([{"raw": FIRST}, {}]),
        f"VALID,URGENT,REPORT\n01/02/2024 18:00,F,{FIRST}\n01/02/2024 18:20,F,{LAST}",
    ],
)
def test_what_is_wrong_as_a_whole_is_still_refused(text):
    with pytest.raises(InputError, match="feed"):
        tolerant(text)


def test_json_with_other_keys(shared):
    [report] = read((shared / "faults/pirep-rawtext-keys.json").read_text(), day=None)
    assert (report.intensity, report.lat, report.time.hour) == ("MOD", 41.44, 15)
    assert read(json.dumps({"errors": [], "Items": [{"RawText": FIRST}]}))[0].raw == FIRST
