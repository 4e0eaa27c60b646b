from datetime import date

import pytest

from tests.reports.conftest import pirep, read, utc


@pytest.mark.parametrize(
    ("given", "heading", "clock", "expected"),
    [
        (date(2024, 1, 15), "151800", "1755", utc(2024, 1, 15, 17, 55)),
        (date(2024, 1, 15), "151800", "1840", utc(2024, 1, 15, 18, 40)),
        (date(2024, 3, 1), "010005", "2358", utc(2024, 2, 29, 23, 58)),
        (date(2024, 1, 1), "010005", "2358", utc(2023, 12, 31, 23, 58)),
        (date(2024, 1, 31), "312300", "0002", utc(2024, 2, 1, 0, 2)),
        (date(2024, 5, 1), "302350", "2345", utc(2024, 4, 30, 23, 45)),
        (date(2023, 12, 31), "010100", "0050", utc(2024, 1, 1, 0, 50)),
    ],
)
def test_a_heading_carries_reports_across_midnight_and_month_ends(given, heading, clock, expected):
    bulletin = f"123\nUBUS01 KMSC {heading}\n{pirep(clock=clock)}=\n"
    broadcast = f"PIREP ORD {heading}Z {pirep(clock=clock)}"
    assert [report.time for text in (bulletin, broadcast) for report in read(text, given)] == [expected] * 2


def test_with_no_date_the_time_is_null():
    [report] = read(pirep(), day=None)
    assert report.time is None
    assert report.warnings == ["time: the text has no date, and none was given"]


@pytest.mark.parametrize("clock", ["2561", "18O0", "180", ""])
def test_a_garbled_time_is_null(clock):
    [report] = read(pirep(clock=clock))
    assert report.time is None
    assert report.warnings[0].startswith("time:")


def test_a_sheet_in_local_time_gives_way_to_the_text():
    [report] = read(f"time,report\n2024-01-14 20:30,{pirep(clock='0230')}")
    assert report.time == utc(2024, 1, 15, 2, 30)
    assert "the sheet says 20:30" in report.warnings[0]
