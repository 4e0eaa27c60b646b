"""The outlook on the map, on made-up weather with known answers. One server and one page serve every test."""

import re
from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from tests.browser import made_up
from tests.browser.made_up import BAD_DATA, CLEAR, DENVER, MOUNTAIN, OUTSIDE, PLAINS, PUEBLO, ROCKIES, UNKNOWN
from tests.browser.pages import Tab, contrast, has_colour, is_patterned
from tests.browser.site import Site

pytestmark = pytest.mark.browser

COLORADO = "/?map=38.8,-104.6,5"
MODERATE = "#1c45b5"
NOW = datetime.now(UTC)
LATER = NOW.replace(minute=0) + timedelta(hours=5)


@pytest.fixture(scope="module")
def tab(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("outlook")
    with Site(folder, RIMECAST_LIVE="true") as site:
        done = site.run("ingest", *made_up.write_colorado(folder, datetime.now(UTC)))
        assert done.returncode == 0, done.stderr
        site.start().publish(0)
        tab = Tab(browser, "desktop", site.url)
        yield tab
        tab.close()


def close_card(tab):
    tab.button("Close details").click()
    tab.settle()


def test_one_headline_for_the_altitude_at_every_size(tab):
    tab.open(f"{COLORADO}&altitude=12500")
    for device in tab.at_each_size():
        for words in ("Severe", "No icing expected", "Unknown", "No data", "Below ground"):
            expect(tab[f'#legend li:text-is("{words}")']).to_be_in_viewport(ratio=1)
        for selector in ("#layer-note", ".disclaimer", "#time", "#altitude"):
            expect(tab[selector]).to_be_in_viewport(ratio=0.99)
        assert tab["#time"].bounding_box()["width"] > 340, device
        assert len(tab["#time-ticks span"].all_inner_texts()) >= 3, device
        assert has_colour(tab.settle().pixels_at(PLAINS)[0], MODERATE), device

        tab.pick(*PLAINS)
        expect(tab["#inspector .verdict"]).to_have_text("At 12,500 ftModerate icing")
        expect(tab["#inspector .verdict"]).to_be_in_viewport(ratio=1)
        expect(tab["#inspector .sources tr"]).to_contain_text(
            [re.compile(r"NOAA \w+:00Z, \d+ min oldModerate")]
        )
        expect(tab["#inspector"]).to_contain_text("Chances are estimates")
        if device != "desktop":
            card, chart = tab["#inspector"].bounding_box(), tab["#map"].bounding_box()
            is_beside = card["x"] + card["width"] <= chart["x"] + 1
            assert is_beside or card["y"] >= chart["y"] + chart["height"] - 1, device
            assert chart["height"] > 200, device
        tab.audit()
        close_card(tab)

    tab.pick(*PLAINS)
    tab["#altitude"].fill("20000")
    expect(tab["#inspector .verdict"]).to_have_text("At 20,000 ftNo icing expected")
    tab.button("Chance").click()
    tab.expect_query(layer="chance", altitude_ft="20000")


def expect_gaps_to_stand_out(no_icing, ground, *missing):
    assert not is_patterned(no_icing)
    for gap in (ground, *missing):
        assert is_patterned(gap)
        assert contrast(gap, no_icing) >= 3
    # Brown against grey: red less blue, which every common colour blindness keeps.
    assert min((ground - gap).mean(axis=0) @ (1, 0, -1) for gap in missing) > 50


def test_gaps_stand_3_to_1_against_no_icing(tab):
    tab.open("/?map=39,-102.6,4.4&altitude_ft=6500&reports=off&advisories=off")
    for _ in tab.at_each_size():
        expect_gaps_to_stand_out(*tab.settle().pixels_at(PLAINS, ROCKIES, (39, -99.5)))
        tab.pick(*ROCKIES)
        expect(tab["#inspector .headline"]).to_have_text("Below ground")
        close_card(tab)

    tab.open("/?map=35,-68.1,5.5&altitude_ft=6500&layer=blended_threat")
    for _ in tab.at_each_size():
        unknown, *others = tab.settle().pixels_at(UNKNOWN, (35.8, -68.6), MOUNTAIN, BAD_DATA, OUTSIDE)
        assert is_patterned(unknown)
        expect_gaps_to_stand_out(*others)
    for place, words in ((BAD_DATA, "(No|Bad) .*data"), (MOUNTAIN, "Below ground"), (CLEAR, "No icing seen")):
        tab.pick(*place)
        expect(tab["#inspector .headline"]).to_have_text(re.compile(words))


def test_reports_at_one_place_are_listed_worst_first_and_stand_at_their_ice(tab):
    # So far out that a label of the usual place would cover its neighbour's mark.
    tab.open("/?map=39.2,-104.6,3.8&advisories=off")
    layer, clear_layer = "8,000\N{EN DASH}12,000", "12,000\N{EN DASH}16,000"
    for device in tab.at_each_size():
        # A mark is white where it is near the chosen altitude, and lets the map through where it is not.
        tab["#altitude"].fill("30000")
        (faint,) = tab.settle().pixels_at(PUEBLO)
        tab["#altitude"].fill("10000")
        (full,) = tab.settle().pixels_at(PUEBLO)
        assert full.std(axis=0).mean() > 1.5 * faint.std(axis=0).mean(), device

        tab["#report-key summary"].click()
        expect(tab["#report-list .report-row"]).to_contain_text(
            [
                "Severe",
                f"Moderate rime icing · {layer}",
                f"Trace rime icing · {layer}",
                "No icing",
                "No icing",
            ]
        )
        expect(tab["#report-list"]).to_contain_text(f"No icing · {clear_layer}")
        tab["#report-key summary"].click()

        for place, words in (
            (made_up.ALAMOSA, "No icing"),
            (PUEBLO, "Moderate rime icing"),
            (DENVER, "Severe clear icing"),
        ):
            tab.settle().pick(*place)
            expect(tab["#inspector .headline"]).to_have_text(words)
        expect(tab["#inspector .report-row"]).to_contain_text(
            ["Severe clear icing · 13,000", "No icing · 7,000"]
        )
        close_card(tab)


def test_everything_follows_the_time(tab):
    tab.open(f"{COLORADO}&altitude_ft=12500&point={PLAINS[0]},{PLAINS[1]}")
    bands = tab["#time-bands span"].evaluate_all(
        "bands => bands.map((band) => [band.dataset.basis, getComputedStyle(band).backgroundImage])"
    )
    assert [basis for basis, _ in bands] == ["past", "observed", "nowcast", "forecast", "none"]
    assert len({look for _, look in bands[1:]}) == 4
    expect(tab["#advisory-count"]).to_have_text("1, and maybe more")
    expect(tab["#inspector"]).to_contain_text("SIGMET in force here")
    expect(tab["#inspector .advisories"]).to_contain_text("No G-AIRMETs were received")
    tab["#altitude"].fill("18000")
    expect(tab["#advisory-count"]).to_have_text("not known")
    expect(tab["#inspector .advisories"]).to_contain_text("At other altitudes:SIGMET")
    tab["#altitude"].fill("12500")

    for _ in tab.at_each_size():
        start = tab.settle()["#time"].input_value()
        tab.button("Play the loop").click()
        expect(tab["#time"]).not_to_have_value(start)
        tab.button("Pause the loop").click()
        time = tab.settle()["#clock-time"].inner_text()
        expect(tab["#inspector .validity"]).to_contain_text(time)
        for part in ("#clock-time", "#clock-age", "#inspector .validity"):
            expect(tab[part]).to_be_in_viewport(ratio=0.99)
    tab.wait_until(lambda: tab.query.get("time", "").endswith(time.replace(":", "")), "the time in the link")

    tab.open(f"{COLORADO}&altitude_ft=12500&time={LATER:%Y-%m-%dT%H:%MZ}&point=39.5,-103")
    expect(tab["#clock"]).to_have_text(re.compile(rf"{LATER:%H}:00Z.*M[SD]T\s*Forecast \+\d"))
    expect(tab["#inspector .verdict"]).to_contain_text("No icing expected")
    expect(tab["#report-count"]).to_have_text("none yet")
    expect(tab["#inspector .advisory-list"]).to_have_count(0)
    assert not has_colour(tab.pixels_at((38.5, -105))[0], MODERATE)
    tab["#time"].press("End")
    expect(tab["#notices"]).to_contain_text("No forecast for that time")
    expect(tab["#inspector .headline"]).to_have_text("No data")
    tab.open(f"/?layer=blended_threat&time={LATER:%Y-%m-%dT%H%MZ}")
    expect(tab["#notices"]).to_have_text(re.compile("^That time is still ahead"))
    for _ in tab.at_each_size():
        expect(tab["#notices .notice"]).to_be_in_viewport(ratio=0.99)
    expect(tab['#time-bands :is([data-basis="nowcast"], [data-basis="forecast"])']).to_have_count(0)


def test_a_link_shows_what_was_known_then(tab):
    known_at = f"{NOW - timedelta(hours=2):%Y-%m-%dT%H:%M}:00Z"
    del tab.requests[:]
    tab.open(
        f"{COLORADO}&altitude=12500&time={datetime.now(UTC):%Y-%m-%dT%H%MZ}&known_at={known_at}&point=39,-103"
    )
    expect(tab["#notices"]).to_contain_text("As known at")
    expect(tab["#inspector .headline"]).to_have_text("No data")
    expect(tab["#report-count"]).to_have_text("none yet")
    tiles = [url for url in tab.requests if "/tiles/" in url]
    assert tiles
    assert all(f"known_at={known_at}" in url for url in tiles)
    tab.button("Go to latest").click()
    expect(tab["#inspector .headline"]).to_have_text("Moderate icing")
    tab.expect_query(known_at=None, time=None)


def test_a_tile_that_is_slow_or_fails_is_never_an_all_clear(tab):
    tab.open(f"{COLORADO}&altitude_ft=20000&advisories=off")
    held = []
    tab.page.route(
        "**/tiles/outlook/**",
        lambda route: held.append(route) if held is not None else route.fulfill(status=503),
    )
    tab["#altitude"].fill("12500")
    expect(tab["#layer-scope"]).to_have_text("At 12,500 ft MSL")
    expect(tab["#veil-text"]).to_be_visible()
    tab.wait_until(lambda: held, "a tile to be asked for")
    assert is_patterned(tab.pixels_at(PLAINS)[0])

    waiting, held = held, None
    for route in waiting:
        route.fulfill(status=503)
    expect(tab["#notices"]).to_contain_text("Part of the map did not load")
    assert is_patterned(tab.settle().pixels_at(PLAINS)[0])

    tab.page.unroute_all()
    tab.page.evaluate("dispatchEvent(new Event('online'))")
    tab.wait_until(lambda: has_colour(tab.pixels_at(PLAINS)[0], MODERATE), "the tiles again")
    expect(tab["#notices .danger"]).to_have_count(0)
    tab.forgive("status of 503")
