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


def test_opens_on_the_outlook_with_every_layer_and_image_a_step_away(new_tab, archive):
    tab = new_tab(archive, "phone").open("/?altitude=9000")
    expect(tab["#clock"]).to_have_text(re.compile(r"10:27Z\s*1 Dec 2019 03:27 MST\s*Image \d+ years old"))
    expect(tab["#notices .danger"]).to_contain_text("Stale data")
    expect(tab.button("Severity")).to_have_attribute("aria-pressed", "true")

    tab.pick(*real.STORM_BY_NIGHT)
    expect(tab["#inspector .headline"]).to_have_text("Icing unknown")
    tab.button("Close details").click()

    tab["#layer-button"].click()
    offered = tab["#layer-groups input"].evaluate_all("inputs => inputs.map((input) => input.value)")
    layers = [layer["name"] for layer in archive.get("/api/v1/layers/")["results"]]
    assert offered[:4] == ["severity", "chance", "large_drops_chance", "blended_threat"]
    assert sorted(offered[3:]) == sorted(layers)
    tab.audit()
    tab['input[value="freezing_level"]'].click()
    expect(tab[".layer-heading"]).to_have_text("Freezing level Feet MSL · Not by altitude")
    expect(tab[".ramp text"]).to_have_text(["0", "2k", "4k", "6k", "8k", "10k", "13k", "18k"])
    tab.expect_query(layer="freezing_level", altitude_ft="9000")

    tab["#time"].press("Home")
    tab.button("Earlier").click()
    expect(tab["#clock"]).to_contain_text("20:00Z27 Oct 2019")
    tab.button("Go to latest").click()
    expect(tab["#clock"]).to_contain_text("10:27Z")
    tab.expect_query(time=None)


def test_the_satellites_card_follows_the_altitude_and_a_link_reproduces_it(new_tab, archive):
    tab = new_tab(archive).open(f"{NEVADA_BY_DAY}&layer=blended_threat&reports=off")
    tab.pick(*real.SUPERCOOLED_BY_DAY)
    expect(tab["#inspector .headline"]).to_have_text(re.compile("^(Light|Moderate or greater) icing"))
    column = facts(tab)
    assert feet(column["Icing base"]) < feet(column["Icing top"])
    assert column["Confidence"] == "Low"  # the image is years old
    tab.page.get_by_text("Every layer here").click()
    for name in ("Icing top", "Icing base", "Freezing level", "Terrain"):
        heights = tab["#inspector .facts > div"].filter(has=tab[f'dt:text-is("{name}")']).locator("dd")
        first, second = map(feet, heights.all_inner_texts())
        assert first == second, name
    tab.page.get_by_text("Every layer here").click()

    inside_ft = round((feet(column["Icing base"]) + feet(column["Icing top"])) / 2, -3)
    for altitude_ft, words in (
        (29_000, "No icing seen"),
        (3000, "Below ground"),
        (inside_ft, "(Light|Moderate)"),
    ):
        tab["#altitude"].fill(f"{altitude_ft:.0f}")
        expect(tab["#inspector .verdict"]).to_have_text(re.compile(rf"At {altitude_ft:,.0f}\sft{words}"))
    tab.expect_query(altitude_ft=f"{inside_ft:.0f}")
    tab.audit()

    view, words, pin = tab.query, tab["#inspector"].inner_text(), tab[".pin"].bounding_box()
    tab.page.reload()
    expect(tab["#inspector"]).to_have_text(words, use_inner_text=True)
    assert tab.settle().query == view
    assert tab[".pin"].bounding_box() == pytest.approx(pin, abs=2)


def test_reports_and_search(new_tab, archive):
    tab = new_tab(archive, "phone", color_scheme="dark").open(f"{NEVADA_BY_DAY}&altitude_ft=10000")
    expect(tab["#report-count"]).to_have_text("3")
    tab.settle().pick(*real.HIT_PLACE)
    expect(tab["#inspector .headline"]).to_have_text("Moderate rime icing")
    expect(tab["#inspector .raw-report"]).to_have_text(real.HIT)
    expect(tab["#inspector img"]).to_have_count(0)
    said = facts(tab)
    assert said["Moderate"] == "9,000\N{EN DASH}11,000\N{NO-BREAK SPACE}ft"
    assert re.fullmatch("(Light|Moderate or greater) icing", said["In the column"])

    tab.button("Search").click()
    tab["#search-text"].fill("qqqzzz")
    expect(tab["#search-message"]).to_have_text("No airport or navaid matches.")
    tab["#search-text"].fill("fresno")
    option = tab.page.get_by_role("option", name="KFAT")
    expect(option).to_contain_text("Fresno, CA")
    tab.audit()
    option.click()
    expect(tab["#inspector-title"]).to_contain_text("KFAT")
    expect(tab["#inspector .headline"]).to_have_text("No icing expected")
    expect(tab["#inspector .report-row"]).to_contain_text("No icing · 6,000")
    tab.wait_until(lambda: tab.centre == pytest.approx((36.78, -119.72), abs=0.02), "Fresno in the middle")
    tab.audit()


def test_by_keyboard_alone(new_tab, archive):
    tab = new_tab(archive).open(f"/?time={real.DAY}&map=35.167,-116.509,5&reports=off&altitude_ft=9000")
    press = tab.page.keyboard.press

    tab.tab_to("#theme")
    press("Enter")
    expect(tab["html"]).to_have_attribute("data-theme", "dark")

    tab.tab_to("#map canvas")
    press("Enter")
    expect(tab["#inspector .headline"]).to_have_text("No icing expected")
    press("Escape")
    expect(tab["#inspector"]).to_be_hidden()
    press("ArrowUp")
    tab.wait_until(lambda: tab.centre[0] > 36, "the map to move north")

    tab.tab_to("#altitude")
    press("ArrowUp")
    expect(tab["#layer-scope"]).to_have_text("At 9,500 ft MSL")

    tab.tab_to("#layer-button")
    for key in ("Enter", "ArrowDown", "Escape"):
        press(key)
    expect(tab["#layer-title"]).to_have_text("Chance")
    expect(tab["#layer-button"]).to_be_focused()

    tab.tab_to("#search-text", "Shift+Tab")
    tab.page.keyboard.type("klas\n")
    expect(tab["#inspector-title"]).to_contain_text("KLAS")
    expect(tab["#inspector"]).to_be_focused()


def test_europe_on_a_tablet(new_tab, archive):
    (seviri,) = [scene for scene in archive.scenes() if scene["instrument"] == "seviri"]
    west, south, east, north = seviri["bounds"]
    tab = new_tab(archive, "tablet").open(f"/?time={seviri['id']}&region=us&layer=blended_threat")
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
