import gzip
import math
from datetime import UTC, datetime

import pytest

from processing.errors import InputError
from processing.textfiles import csv_lines, decode_text, parse_json, parse_table, parse_time, parse_xml
from processing.textfiles.numbers import LONGITUDE, parse_number

TEXT = "name,value\nMontréal,1.5\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(encoding, line_end):
    data = TEXT.replace("\n", line_end).encode(encoding)
    assert decode_text(data, "file") == decode_text(gzip.compress(data), "file") == TEXT


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        pytest.param(gzip.compress(b"a" * 5000), "larger than the limit", id="unpacks too large"),
        pytest.param(gzip.compress(TEXT.encode())[:-9], "cut short", id="truncated"),
        pytest.param(b"PK\x03\x04....", "save it as CSV", id="workbook"),
        pytest.param(bytes(range(256)), "not a text file", id="binary"),
    ],
)
def test_what_is_not_usable_text_is_refused(data, cause):
    with pytest.raises(InputError, match=f"upload: .*{cause}"):
        decode_text(data, "upload", limit_bytes=1000)


@pytest.mark.parametrize(
    "text",
    [
        "site,height_m\na,1234.5\nb,\n",
        "sep=;\nA title;;\n\n Site ;Height (m);\na;1.234,5;\n;;\nb;#N/A;\nTotal;1234,5;\n",
        'SITE\tHEIGHT M\nname\tmetres\n"a"\t1,234.5\nSITE\tHEIGHT M\nb\n',
    ],
)
def test_a_table_as_a_spreadsheet_saves_it(text):
    table = parse_table(text, "file", ["site", ("height_m", "height")])
    first, second = table.numbers("height_m")
    assert (table.texts("site"), first, math.isnan(second)) == (["a", "b"], 1234.5, True)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("a,c\n1,2", "no column named b"),
        ("a,b\n1,2\n\n1,two", "line 4: b: 'two' is not a number"),
        ("a,b\n1,2,5", "line 2 has more cells"),
        ('a,b\n"1,2\n3,4', "line 2: a quote is never closed"),
    ],
)
def test_a_bad_table_is_refused_with_its_line(text, cause):
    with pytest.raises(InputError, match=f"file: .*{cause}"):
        parse_table(text, "file", ["a", "b"]).numbers("b")


@pytest.mark.parametrize(
    "text",
    [
        *(
            "2024-01-14T16:48Z",
            "2024-01-14 22:18+0530",
            "2024/01/14 16:48",
            "14/01/2024 16:48",
            "14.1.24 1648",
        ),
        *("1/14/2024 4:48 PM", "14 Jan 2024 16:48 UTC", "2024-01-14 18:48 UTC+2", "202401141648"),
        *("1705250880", "1705250880000", "45305.7"),
    ],
)
def test_date_spellings(text):
    assert parse_time(text) == datetime(2024, 1, 14, 16, 48, tzinfo=UTC)


@pytest.mark.parametrize(
    "text", ["01/02/2024", "16:48", "Jan 2024", "2.02401E+11", "2024-01-14 16:48 XST", "9" * 99]
)
def test_a_doubtful_date_is_not_guessed(text):
    with pytest.raises(ValueError, match=r"day first|not a date"):
        parse_time(text)


def test_one_clear_date_settles_its_column():
    assert parse_table("day\n01/02/2024\n13/02/2024", "file", ["day"]).times("day")[0].month == 2


def test_a_column_that_shows_both_orders_settles_nothing():
    with pytest.raises(InputError, match=r"line 4.*day first or month first"):
        parse_table("day\n13/01/2024\n01/14/2024\n01/02/2024", "file", ["day"]).times("day")


@pytest.mark.parametrize("cell", ["-88.5", "(88.5)", "88.5-", "\u221288.5°", "88.5W", "88.5° w"])
def test_spellings_of_a_western_longitude(cell):
    assert parse_number(cell, units=LONGITUDE) == -88.5


@pytest.mark.parametrize("cell", ["-88.5 W", "88.5 N", "88.5 km", "W", "inf"])
def test_a_doubtful_number_is_refused(cell):
    with pytest.raises(ValueError, match=r"not a number|both a sign"):
        parse_number(cell, units=LONGITUDE)


def test_a_declared_code_page_and_split_accents():
    xml = '<?xml version="1.0" encoding="windows-1251"?><a>Лёд</a>'
    assert decode_text(xml.encode("cp1251"), "file") == xml
    assert decode_text("Montre\u0301al".encode(), "file") == "Montréal"


def test_documents():
    assert parse_json('{"a": 1}\n{"a": 2}\n', "file") == [{"a": 1}, {"a": 2}]
    assert parse_json("// exported today\n[1]", "file") == [1]
    assert parse_xml('<?xml version="1.0" encoding="UTF-16"?><a xmlns="urn:x"><b/></a>', "file")[0].tag == "b"
    with pytest.raises(InputError, match="nested too deeply"):
        parse_json("[" * 100_000, "file")
    with pytest.raises(InputError, match="not valid XML"):
        parse_xml('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "file")


def test_csv_output_starts_no_formula_and_leaves_numbers_alone():
    lines = list(csv_lines(["a"], [["=1+1", " -x", "a,b", -1.5, None, math.nan, True]]))
    assert lines[1] == "'=1+1,' -x,\"a,b\",-1.5,,,true\r\n"
