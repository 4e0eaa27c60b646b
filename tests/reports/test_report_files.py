import gzip
import json
from datetime import date

import pytest
from django.core.management import CommandError, call_command

from processing.errors import InputError
from processing.observations.reports.files import is_report_file
from processing.textfiles import read_head, read_text
from tests.reports.conftest import pirep, read, utc

LIGHT, NEGATIVE = pirep(), pirep("NEG", clock="1810")


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("awc/adds_2022-10-22_aircraftreports.cache.csv", 1968),
        ("awc/api_2025-04-22_pirep.json", 1000),
        ("awc/api_2025-10_pirep.json", 5),
        ("awc/api_2026-07-21a_pirep.json", 16),
        ("awc/cache_2026-04-28a_aircraftreports.xml", 1672),
        ("iem/2024_pirep_derived_sample.csv", 10),
    ],
)
def test_services_files_are_read_whole_and_dated(shared, tmp_path, name, count):
    packed = tmp_path / "download"
    packed.write_bytes(gzip.compress((shared / "reports" / name).read_bytes(), 1))
    assert is_report_file(read_head(packed))
    reports = read(read_text(packed), day=None)
    assert len(reports) == count
    assert all(report.time and report.altitude_ft != 0 for report in reports)


def test_no_report_in_the_text_files_is_lost(shared):
    paths = sorted((shared / "reports/text").rglob("*.txt"))
    assert paths
    for path in paths:
        text = read_text(path)
        assert sum("UA /OV" in report.raw for report in read(text)) == text.count("UA /OV"), path.name


def test_other_files_are_not_taken_for_reports(shared):
    others = [path for path in shared.rglob("*") if path.is_file() and "reports" not in path.parts[-4:]]
    others = [path for path in others if "pirep" not in path.name]
    assert others
    assert [path.name for path in others if is_report_file(read_head(path))] == []


def test_only_the_text_speaks_for_icing_and_altitude():
    record = {"rawOb": pirep(None, level="UNKN"), "obsTime": 1705341600, "fltLvl": 0, "icgInt1": "NEGclr"}
    [report] = read(json.dumps([record]))
    assert (report.time, report.altitude_ft, report.icing) == (utc(2024, 1, 15, 18), None, [])


@pytest.mark.parametrize(("quality", "lat"), [(0, 45), (1, 45), (32, 41), (33, 41)])
def test_the_service_s_position_is_used_unless_flagged(quality, lat):
    feature = {
        "geometry": {"type": "Point", "coordinates": [-90, 45]},
        "properties": {"rawOb": LIGHT, "obsTime": "2024-01-15T18:00:00Z", "qcField": quality},
    }
    assert read(json.dumps({"type": "FeatureCollection", "features": [feature]}))[0].lat == lat


def test_a_flag_in_xml_is_honoured():
    [report] = read(
        "<response><data><AircraftReport><latitude>45</latitude><longitude>-90</longitude>"
        "<quality_control_flags><bad_location>TRUE</bad_location></quality_control_flags>"
        f"<raw_text>{LIGHT}</raw_text></AircraftReport></data></response>"
    )
    assert report.lat == 41


def test_the_archive_s_position_is_not_taken_far_from_the_station():
    [report] = read(f"VALID,URGENT,REPORT,LAT,LON\n202401151800,F,AUS {pirep(place='20NE')},40.79,-99.3")
    assert report.lat is None


def test_the_archive_s_position_is_only_a_last_resort():
    rows = [f"202401151800,F,{text},45,-90" for text in (LIGHT, pirep(place="QQQZ"))]
    placed, unplaced = read("\n".join(["VALID,URGENT,REPORT,LAT,LON", *rows]))
    assert (placed.lat, unplaced.lat) == (41, 45)
    assert "archive" in unplaced.warnings[-1]


@pytest.mark.parametrize(
    "sheet",
    [
        f"PIREP;;\nWinter study\n\nDATE;Time (UTC);Raw Text\n"
        f"15.01.2024;18:00;{LIGHT}\n;;\n15.01.2024;1810;{NEGATIVE}",
        f"Report\tWhen\tWhat the pilot said\n1\tJan 15, 2024 6:00 PM\t{LIGHT}\n2\t45306.75694\t{NEGATIVE}",
        f"date,pirep\n1/15/24,{LIGHT}\n1/15/24,{NEGATIVE}",
        f"Flugdatum;Meldung\n2024-01-15 18:00;{LIGHT}\n2024-01-15 18:10;{NEGATIVE}",
        f'text,valid\n"{LIGHT}",2024-01-15T12:00-06:00\n"{NEGATIVE}",15-Jan-2024 18:10',
        f"date,time,report\n45306,0.75,{LIGHT}\n45306,,{NEGATIVE}",
        f"Flight date,time,report\n15 Jan 2024,6:00 PM,{LIGHT}\n15 Jan 2024,about six,{NEGATIVE}",
        f"year,month,day,hour,minute,report\n2024,1,15,18,0,{LIGHT}\n2024,1,15,18,10,{NEGATIVE}",
        f"date,report\n2024-01-15 00:00:00,{LIGHT}\n2024-01-15 00:00:00,{NEGATIVE}",
        f"time,report\n2024-01-15 18:12,{LIGHT}\n2024-01-15 18:31,{NEGATIVE}",
        f"```csv\ndate,report\n-,-\n2024-01-15,{LIGHT}\n2024-01-15,{NEGATIVE}\n```",
    ],
)
def test_a_researcher_s_sheet(sheet):
    assert [(report.raw, report.time) for report in read(sheet, day=None)] == [
        (LIGHT, utc(2024, 1, 15, 18)),
        (NEGATIVE, utc(2024, 1, 15, 18, 10)),
    ]


def test_a_footnote_comes_out_as_unread_text():
    report, note = read(f"date,report\n2024-01-15,{LIGHT}\nSource: our logbook,")
    assert (report.time.day, note.raw, note.time) == (15, "Source: our logbook", None)


def test_a_log_with_a_date_before_each_report():
    reports = read(f"2024-02-03,{LIGHT}\n2024-02-05 00:05 {pirep(clock='2355')}")
    assert [report.time for report in reports] == [utc(2024, 2, 3, 18), utc(2024, 2, 4, 23, 55)]


def test_a_sheet_of_one_column():
    remarked = f"{NEGATIVE}/RM SMOOTH, CLEAR"
    assert [report.raw for report in read(f'Report\n{LIGHT}\n"{remarked}"')] == [LIGHT, remarked]


@pytest.mark.parametrize(
    ("when", "cells", "expected"),
    [
        ("date,time", "2024-01-15,5", utc(2024, 1, 15, 0, 5)),
        ("date,time", "2024-01-15,180030", utc(2024, 1, 15, 18, 0, 30)),
        ("date,time", "2024-01-15,12:30 am", utc(2024, 1, 15, 0, 30)),
        ("time", "2024-01-15T00:00Z", utc(2024, 1, 15)),
        ("date,time", "2024-01-15,18:00 PM", utc(2024, 1, 15, 18)),
        ("date,time", "2024-01-15,18:00 AM", None),
        ("date,time", "2024-01-15,99:00 PM", None),
        ("date,time", "2024-01-15,64800", None),
        ("date,time", "2024-01-15,", None),
        ("date", "2024-01-15", None),
    ],
)
def test_a_measurement_with_no_time_of_day_is_not_put_at_midnight(when, cells, expected):
    [probe] = read(f"{when},lat,lon,altitude_m,ice_flag\n{cells},41.5°N,88.25 W,1524 m,I", day=None)
    assert (probe.time, probe.lat, probe.lon, probe.altitude_ft) == (expected, 41.5, -88.25, 5000)
    assert bool(probe.warnings) is (expected is None)


def test_a_flight_s_fill_values_are_missing():
    [sample] = read(
        "time,lat,lon,altitude_m,effective_diameter_um\n2024-01-15T18:00Z,-9999,-9999,-9999.0,-999"
    )
    assert (sample.lat, sample.altitude_ft, sample.effective_diameter_um) == (None, None, None)


@pytest.mark.parametrize(
    ("cells", "expected", "warning"),
    [("268,20", (None, 20), "temperature: 268"), ("-5,2045305.7", (-5, None), "particle size: 2.0")],
)
def test_a_measurement_that_cannot_be_is_unknown(cells, expected, warning):
    [sample] = read(f"time,lat,lon,temperature_c,effective_diameter_um\n2024-01-15T18:00Z,41,-88,{cells}")
    assert (sample.temperature_c, sample.effective_diameter_um) == expected
    assert warning in sample.warnings[0]


@pytest.mark.parametrize("nothing", ["=", "= =", "\x1c=", "\u2028="])
def test_no_form_gives_a_report_with_no_text(nothing):
    assert [report.raw for report in read(f"{LIGHT}=\n{nothing}\n")] == [LIGHT]
    sheet = read(f"date,report\n2024-01-15,{LIGHT}\n,{nothing}\n2024-01-16,{nothing}")
    assert [report.raw for report in sheet] == [LIGHT, "2024-01-16,"]
    with pytest.raises(InputError, match="report 1 has no text"):
        read(json.dumps([nothing + "\ud800"]))


def test_reports_inside_reports_are_refused():
    with pytest.raises(InputError, match="report 1 has another AircraftReport inside it"):
        read(f"<AircraftReport><raw_text>{LIGHT}</raw_text>" * 2 + "</AircraftReport>" * 2)


def test_a_mistyped_year_is_refused():
    with pytest.raises(InputError, match="0024-01-15"):
        read(LIGHT, date(24, 1, 15))


def test_an_ambiguous_date_is_refused_unless_a_date_settles_it():
    sheet = f"date,report\n01/02/2024,{LIGHT}"
    with pytest.raises(InputError, match=r"line 2.*day first or month first"):
        read(sheet, day=None)
    assert read(sheet, date(2024, 2, 1))[0].time == utc(2024, 2, 1, 18)


def test_a_log_with_no_raw_text():
    [report] = read(
        "Time;Latitude;Longitude;Altitude (ft);Icing\n2024-01-15 18:00;41,5;-88,25;6000;moderate rime"
    )
    assert (report.lat, report.lon, report.altitude_ft, report.intensity) == (41.5, -88.25, 6000, "MOD")


def test_the_product_s_own_table_is_not_truth():
    assert not is_report_file("time,lat,lon,icing_intensity,icing_threat\n2024-01-15,41,-88,2,3")


def test_wrapped_joined_and_stray_lines():
    text = f"My reports\n{pirep('MOD')}\nRIME 050-070\n{LIGHT}= {NEGATIVE}=\nsomething else"
    assert [report.raw for report in read(text)] == [
        *("My reports", pirep("MOD RIME 050-070"), LIGHT, NEGATIVE, "something else")
    ]


def test_bulletins_in_a_row():
    text = "".join(f"\x01\n{day}0\nUACN10 CYEG {day}1805\nEG\n{LIGHT}\n" for day in (15, 16))
    assert [(report.raw, report.time.day) for report in read(text)] == [(LIGHT, 15), (LIGHT, 16)]


@pytest.mark.parametrize(
    "text", ["", "[]", "ERROR: no results found for your query", "VALID,URGENT,REPORT\n"]
)
def test_an_empty_answer_has_no_reports(text):
    assert read(text) == []


@pytest.mark.parametrize("text", ["a,b\n1,2", "<html></html>", '[{"rawOb": "UA', '{"error": 1}', "hello"])
def test_anything_else_is_refused_by_name(text):
    with pytest.raises(InputError, match=r"reports\.txt"):
        read(text)


@pytest.mark.parametrize("form", ["{}", '[{{"rawOb": "{}", "obsTime": 1705341180}}]'])
def test_metars_are_not_taken_for_pilot_reports(form):
    with pytest.raises(InputError, match=r"reports\.txt: these are METARs"):
        read(form.format("METAR KDEN 151753Z 36010KT 3SM BR OVC010 M03/M04 A3001"))


def test_the_decode_command_keeps_order_and_needs_no_database(tmp_path, capsys):
    path = tmp_path / "reports.txt"
    path.write_text(f"{NEGATIVE}\r\n{LIGHT}\r\n{LIGHT}\r\n", encoding="utf-16")
    call_command("decode", str(path), "--date", "2024-01-15")
    lines = [json.loads(line) for line in capsys.readouterr().out.splitlines()]
    assert [line["icing_class"] for line in lines] == ["none", "light", "light"]
    assert lines[0]["time"] == "2024-01-15T18:10:00Z"
    with pytest.raises(CommandError, match=r"absent\.txt") as refusal:
        call_command("decode", str(tmp_path / "absent.txt"))
    assert refusal.value.returncode == 2
