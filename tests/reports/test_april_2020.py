"""A whole month of real reports."""

import re
import zipfile

import pytest

from processing.navigation.gazetteer import with_faa_places
from processing.navigation.place_tables import parse_faa_table
from processing.observations.clock import Dating
from processing.observations.reports.files import parse_reports
from processing.observations.reports.types import PositionRank
from processing.textfiles import decode_text, read_text

ICING_TAG = re.compile(r"/ ?IC")
SAYS_NOTHING = re.compile(r"/IC (?:N/?A|UNKN|UNDEFINED)\b")


@pytest.fixture(scope="module")
def reports(shared):
    with zipfile.ZipFile(shared / "navigation/14_May_2026_CSV.zip") as tables:
        texts = {name: decode_text(tables.read(name), name) for name in ("NAV_BASE.csv", "FIX_BASE.csv")}
    places = with_faa_places([place for name in texts for place in parse_faa_table(texts[name], name).places])
    header, *lines = read_text(shared / "reports/iem/2020-04_pireps.csv.gz").split("\n")
    text = "\n".join([header, *filter(ICING_TAG.search, lines)])
    return list(parse_reports(text, "april", Dating(), places))


def test_few_groups_that_say_something_have_no_class(reports):
    stated = [report for report in reports if not SAYS_NOTHING.search(report.raw)]
    assert len(stated) > 4000
    assert sum(report.intensity is None for report in stated) < 0.01 * len(stated)


def test_few_icing_reports_cannot_be_placed_from_their_text(reports):
    icing = [report for report in reports if report.icing]
    assert sum(report.position_rank < PositionRank.TEXT for report in icing) < 0.025 * len(icing)
