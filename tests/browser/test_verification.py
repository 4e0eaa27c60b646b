"""The verification page."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.browser import real

pytestmark = pytest.mark.browser


def where_the_hit_is(box, padding_px=40):
    """The map fits the reports' box to its height, and the hit is that box's north-east corner."""
    (north, east), south, west = real.HIT_PLACE, 35.167, -120.35
    height_rad = np.ptp(np.arcsinh(np.tan(np.radians([north, south]))))
    scale = (box["height"] - 2 * padding_px) / height_rad
    return {"x": float(box["width"] + scale * np.radians(east - west)) / 2, "y": padding_px}


def test_scores_tables_charts_and_the_map_of_hits(new_tab, archive, device):
    tab = new_tab(archive, device).open("/verification/")
    expect(tab["#scores-note"]).to_contain_text("From 3 matched reports, with 95% intervals. That is too few")
    # Wilson's interval for one of two.
    expect(tab['[data-score="pody"]']).to_have_text(re.compile("50%9% to 91%, 2 reports"))
    expect(tab["#tables table"].first.locator("td")).to_have_text(["1", "0", "1", "1", "0", "0"])
    expect(tab["#series figure"].first.locator(".interval")).to_have_count(2)
    expect(tab["#water-path rect title"].first).to_contain_text("1 of 1")
    expect(tab["#outcomes-key"]).to_contain_text("Miss: 1False alarm: 0Hit: 1Rightly no icing: 1")
    tab.audit()

    tab["#outcomes canvas"].click(position=where_the_hit_is(tab["#outcomes canvas"].bounding_box()))
    expect(tab["#outcome"]).to_contain_text("Hit, 27 Oct 2019 19:55Z")
    expect(tab["#outcome .raw-report"]).to_contain_text("<img src=x")
    expect(tab["#outcome a"]).to_have_attribute("href", re.compile(r"^/\?time=goes-17.*&report=\d+"))

    tab['[name="daylight"]'].select_option("night")
    expect(tab["#paper-problem"]).to_have_text("No match passes these filters.")
    tab.expect_query(daylight="night")


def test_pages_with_nothing_to_show_say_how_to_get_something(live, new_tab):
    for device in ("desktop", "phone"):
        tab = new_tab(live, device).open("/verification/")
        expect(tab["#no-matches"]).to_be_visible()
        expect(tab["#no-matches"]).to_contain_text("rimecast backfill")
        expect(tab["#results"]).to_be_hidden()
        tab.audit()
        tab.open("/data/")
        expect(tab["#problem"]).to_contain_text("rimecast ingest")
        tab.audit()
