"""Route briefings, on the real day scene."""

import math
import re

import pytest
from playwright.sync_api import expect
from pyproj import Geod

from tests.browser import real

pytestmark = pytest.mark.browser

KRNO = (39.499, -119.768)
OUTSIDE = "44,-105"


def length_nm(*places):
    lats, lons = zip(*places, strict=True)
    return Geod(ellps="WGS84").line_length(lons, lats) / 1852


def shown_length_nm(tab):
    return int(tab["#route-facts"].inner_text().partition(" NM")[0].replace(",", ""))


def test_a_typed_route_is_briefed_and_prints_on_one_page(new_tab, archive, device):
    tab = new_tab(archive, device).open(f"/?time={real.DAY}")
    tab.button("Route").click()
    tab["#route-text"].fill("krno..zzzzq")
    tab.button("Brief").click()
    expect(tab["#route-message"]).to_contain_text("Unknown waypoint: ZZZZQ")
    tab.forgive("status of 400")

    tab["#route-text"].fill(f"krno dct 42.25, -114.83 {OUTSIDE}")
    tab["#route-text"].press("Enter")
    expect(tab["#route-verdict"]).to_have_text(re.compile(r"Icing along \d+ NM.*No data along \d+ NM"))
    assert shown_length_nm(tab) == pytest.approx(length_nm(KRNO, real.HIT_PLACE, (44, -105)), rel=0.005)
    for part in (".terrain", ".freezing-line", ".cloud", '[data-threat="-9"]', "[data-report]"):
        assert tab[f"#cross-section {part}"].count() > 0, part
    expect(tab["#route-reports .raw-report"].first).to_have_text(real.HIT)  # the worst
    tab.audit()

    answer = archive.get(f"/api/v1/route/?path=KRNO+42.25,-114.83+{OUTSIDE}&scene={real.DAY}")
    worst = max(answer["summary"], key=lambda level: level["icing_nm"])
    tab.button(f"Show {worst['altitude_ft']:,} feet").click()
    miles = math.floor(worst["icing_nm"] + 0.5)
    expect(tab["#route-verdict"]).to_contain_text(f"At {worst['altitude_ft']:,} ft: {miles} NM of icing")
    tab.expect_query(altitude_ft=str(worst["altitude_ft"]), route=f"KRNO DCT 42.25,-114.83 {OUTSIDE}")

    for paper in ("Letter", "A4"):
        assert len(re.findall(rb"/Type /Page\b", tab.page.pdf(format=paper))) == 1
    tab.page.emulate_media(media="print")
    expect(tab["#route-reports"]).to_contain_text("And 4 more reports")
    for part in ("#clock", "#notices", "#cross-section", "#route-table tr:last-child td", ".disclaimer"):
        expect(tab[part].last).to_be_visible()


def test_a_drawn_route_snaps_to_airports(new_tab, archive, device):
    tab = new_tab(archive, device).open(f"/?time={real.DAY}&map=39.5,-118.5,5&route=")
    tab.page.wait_for_load_state("networkidle")  # the airports come after the weather
    tab.button("Draw on the map").click()
    tab.settle().pick(*KRNO)
    expect(tab["#route-text"]).to_have_value("KRNO")
    tab.settle().pick(39.9, -117.8)
    expect(tab["#route-title"]).to_contain_text("KRNO")
    assert shown_length_nm(tab) == pytest.approx(length_nm(KRNO, (39.9, -117.8)), abs=3)

    tab.button("Undo the last waypoint").click()
    expect(tab["#route-text"]).to_have_value("KRNO")
    expect(tab["#cross-section"]).to_be_hidden()
    tab.button("Close the route").click()
    tab.expect_query(route=None)
