"""The map, on the real scenes."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser import real

pytestmark = pytest.mark.browser

NEVADA_BY_DAY = f"/?time={real.DAY}&map=42.0,-115.0,5.2"


def facts(tab):
    rows = tab["#inspector .facts > div:visible"].all_inner_texts()
    return dict(row.split("\n") for row in rows)


def feet(text):
    return int(re.sub(r"\D", "", text))


def test_opens_on_the_newest_threat_and_offers_every_layer_and_time(new_tab, archive, device):
    tab = new_tab(archive, device).open("/")
    expect(tab["#clock"]).to_have_text(re.compile(r"10:27Z\s*1 Dec 2019\s*\d+ years old"))
    expect(tab["#notices .danger"]).to_contain_text("Stale data")
    expect(tab["#layer-title"]).to_have_text("Icing threat")
    for words in ("Moderate or greater icing", "Unknown:", "No icing seen", "No data"):
        expect(tab["#legend li"].filter(has_text=words)).to_be_in_viewport()
    expect(tab[".disclaimer"]).to_contain_text("does not replace")
    expect(tab[".disclaimer"]).to_be_in_viewport()
    tab.audit()

    tab.pick(*real.STORM_BY_NIGHT)
    expect(tab["#inspector .headline"]).to_have_text("Icing unknown")
    expect(tab["#inspector"]).to_contain_text("hides the air below")
    tab.button("Close details").click()

    tab["#layer-button"].click()
    offered = tab["#layer-groups input"].evaluate_all("inputs => inputs.map((input) => input.value)")
    layers = archive.get("/api/v1/layers/")["results"]
    assert sorted(offered) == sorted(layer["name"] for layer in layers)
    for_pilots = [layer["name"] for layer in layers if layer["for_pilots"]]
    assert offered[: len(for_pilots)] == for_pilots
    tab.audit()
    tab['[value="freezing_level"]'].click()
    expect(tab["#layer-button"]).to_have_text(re.compile(r"Freezing level\s+Feet MSL"))
    tab.expect_query(layer="freezing_level")

    tab["#time"].press("ArrowLeft")
    expect(tab["#clock"]).to_contain_text("20:00Z27 Oct 2019")
    expect(tab["#notices"]).to_contain_text("Past image")
    tab.button("Go to latest").click()
    expect(tab["#clock"]).to_contain_text("10:27Z")
    tab.expect_query(time=None)


def test_a_click_gives_the_column_and_a_link_reproduces_it(new_tab, archive, device):
    tab = new_tab(archive, device).open(f"{NEVADA_BY_DAY}&reports=off")
    tab.pick(*real.SUPERCOOLED_BY_DAY)
    expect(tab["#inspector .headline"]).to_have_text(re.compile("^(Light|Moderate or greater) icing"))
    column = facts(tab)
    assert feet(column["Icing base"]) < feet(column["Icing top"])
    assert column["Confidence"] == "Low"  # the image is years old
    assert "Freezing level" in column
    tab.audit()

    tab["#altitude"].fill("29000")
    expect(tab["#inspector"]).to_contain_text("At 29,000 ft: no icing seen.")
    inside_ft = round((feet(column["Icing base"]) + feet(column["Icing top"])) / 2, -3)
    tab["#altitude"].fill(f"{inside_ft:.0f}")
    expect(tab["#inspector"]).to_contain_text(re.compile(f"At {inside_ft:,.0f} ft: (light|moderate)"))
    tab.expect_query(altitude_ft=f"{inside_ft:.0f}")
    assert any("/tiles/" in url and f"altitude_ft={inside_ft:.0f}" in url for url in tab.settle().requests)

    view, words, pin = tab.query, tab["#inspector"].inner_text(), tab[".pin"].bounding_box()
    tab.page.reload()
    expect(tab["#inspector"]).to_have_text(words, use_inner_text=True)
    assert tab.settle().query == view
    assert tab[".pin"].bounding_box() == pytest.approx(pin, abs=2)


def test_reports_and_search(new_tab, archive, device):
    tab = new_tab(archive, device, color_scheme="dark").open(NEVADA_BY_DAY)
    expect(tab["#report-count"]).to_have_text("3")
    tab.settle().pick(*real.HIT_PLACE)
    expect(tab["#inspector .headline"]).to_have_text("Moderate rime icing")
    expect(tab["#inspector .raw-report"]).to_have_text(real.HIT)
    expect(tab["#inspector img"]).to_have_count(0)
    said = facts(tab)
    assert said["Reported layer"] == "9,000\N{EN DASH}11,000\N{NO-BREAK SPACE}ft"
    assert re.fullmatch("(Light|Moderate or greater) icing", said["In the column"])
    tab.audit()

    if device == "phone":
        tab.button("Search").click()
    tab["#search-text"].fill("qqqzzz")
    expect(tab["#search-message"]).to_have_text("No airport or navaid matches.")
    tab["#search-text"].fill("fresno")
    option = tab.page.get_by_role("option", name="KFAT")
    expect(option).to_be_visible()
    tab.audit()
    option.click()
    expect(tab["#inspector-title"]).to_contain_text("KFAT")
    expect(tab["#inspector .headline"]).to_have_text("No icing seen")
    expect(tab["#inspector .report-row"]).to_contain_text("No icing · 6,000")
    tab.wait_until(lambda: tab.centre == pytest.approx((36.78, -119.72), abs=0.02), "Fresno in the middle")


def test_by_keyboard_alone(new_tab, archive):
    tab = new_tab(archive).open(f"/?time={real.DAY}&map=35.167,-116.509,5&reports=off")
    press = tab.page.keyboard.press

    tab.tab_to("#theme")
    press("Enter")
    expect(tab["html"]).to_have_attribute("data-theme", "dark")

    tab.tab_to("#map canvas")
    press("Enter")
    expect(tab["#inspector .headline"]).to_have_text("No icing seen")
    press("Escape")
    expect(tab["#inspector"]).to_be_hidden()
    press("ArrowUp")
    tab.wait_until(lambda: tab.centre[0] > 36, "the map to move north")

    tab.tab_to("#altitude")
    press("ArrowUp")
    expect(tab["#layer-scope"]).to_have_text("At 1,000 ft MSL")

    tab.tab_to("#layer-button")
    for key in ("Enter", "ArrowDown", "Escape"):
        press(key)
    expect(tab["#layer-title"]).to_have_text("Icing top")
    expect(tab["#layer-button"]).to_be_focused()

    tab.tab_to("#search-text", "Shift+Tab")
    tab.page.keyboard.type("klas\n")
    expect(tab["#inspector-title"]).to_contain_text("KLAS")
    expect(tab["#inspector"]).to_be_focused()


def test_europe_on_a_tablet(new_tab, archive):
    (seviri,) = [scene for scene in archive.scenes() if scene["instrument"] == "seviri"]
    west, south, east, north = seviri["bounds"]
    tab = new_tab(archive, "tablet").open(f"/?time={seviri['id']}&region=us")
    expect(tab["#notices"]).to_contain_text("No data here")
    tab.page.get_by_label("Go to a region").click()
    tab.button("Europe").click()
    expect(tab["#notices"]).not_to_contain_text("No data here")
    tab.wait_until(lambda: tab.centre[1] > 0, "Europe in the address")
    for corner in ((30, -12.5), (55, 35)):
        x, y = tab.pixel_of(*corner)
        assert 0 < x < tab.page.viewport_size["width"]
        assert 0 < y < tab.page.viewport_size["height"]
    tab.pick((south + north) / 2, (west + east) / 2)
    expect(tab["#inspector .source-line"]).to_contain_text("Meteosat-10")
    tab.audit()
