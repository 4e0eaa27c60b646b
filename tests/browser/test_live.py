"""The map as time passes and things fail, on made-up weather: no real scene is recent."""

import itertools
import re
from datetime import datetime, timedelta

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.browser.made_up import CLEAR, ICING
from tests.browser.pages import WITHOUT_WEBGL, colours_of, has_colour
from tests.browser.site import Site

pytestmark = pytest.mark.browser

VIEW = "/?map=35,-68.2,4.9&heights=off&layer=blended_threat&altitude_ft=7000"
# Notes the colour at one spot in every frame that the map draws, and the clock beside it.
WATCH_FRAMES = """([x, y]) => {
    const canvas = document.querySelector("#map canvas"), {left, top} = canvas.getBoundingClientRect();
    const probe = new OffscreenCanvas(1, 1).getContext("2d"), request = requestAnimationFrame;
    const gl = canvas.getContext("webgl2"), clear = gl.clear;
    let hasDrawn = false;
    gl.clear = (mask) => { hasDrawn = true; clear.call(gl, mask); };
    window.seen = [];
    window.requestAnimationFrame = (draw) => request((time) => {
        hasDrawn = false;
        draw(time);
        if (!hasDrawn) return;
        probe.clearRect(0, 0, 1, 1);
        probe.drawImage(canvas, x - left, y - top, 1, 1, 0, 0, 1, 1);
        const rgb = [...probe.getImageData(0, 0, 1, 1).data].slice(0, 3);
        seen.push({rgb, time: document.querySelector("#clock-time").textContent});
    });
}"""


OWE_AN_IMAGE = """
from django.utils import timezone
from webapp.ingest import jobs
jobs.submit("first", timezone.now(), [])
"""


def is_moderate(pixels):
    return has_colour(pixels, "#c2187a")


def test_from_no_data_through_new_images_to_a_lost_server(live, new_tab):
    tab = new_tab(live, "phone")
    tab.page.add_init_script("const now = Date.now; window.aheadMs = 0; Date.now = () => now() + aheadMs")
    # The page's own half-minute poll, hurried.
    tab.page.add_init_script("const wait = setTimeout; setTimeout = (f, ms) => wait(f, Math.min(ms, 2000))")
    tab.open(VIEW)
    expect(tab["#notices .danger"]).to_contain_text("A blank map does not mean no icing.")
    live.shell(OWE_AN_IMAGE)
    for _ in tab.at_each_size():
        expect(tab["#notices progress"]).to_be_in_viewport(ratio=0.99)
        expect(tab["#notices"]).to_contain_text("Preparing the first image")
        expect(tab['#notices .danger, #clock[data-tone="danger"]']).to_have_count(0)
        tab.audit()

    live.publish(12, 6, 0)
    expect(tab["#clock"]).to_have_attribute("data-tone", "good")
    expect(tab["#clock-time"]).to_have_text(live.scenes()[0]["time"][11:16] + "Z")
    expect(tab["#notices .danger"]).to_have_count(0)
    tab.button("Severity").click()
    expect(tab["#notices"]).to_contain_text("NOAA's icing analysis and forecast: late or missing.")
    tab["#layer-button"].click()
    tab['input[value="blended_threat"]'].click()

    tab.settle().page.evaluate(WATCH_FRAMES, tab.pixel_of(*ICING))
    tab.button("Play the loop").click()
    tab.wait_until(lambda: len({frame["time"] for frame in tab.page.evaluate("seen")}) == 3, "the loop")
    tab.button("Pause the loop").click()
    assert [frame for frame in tab.settle().page.evaluate("seen") if not is_moderate(frame["rgb"])] == []
    # A jump whose tiles are slow shows no data meanwhile, which is dark, and never an all-clear.
    tab.button("Now").click()
    colours = [frame["rgb"] for frame in tab.settle().page.evaluate("seen")]
    assert all(is_moderate(rgb) or max(rgb) < 140 for rgb in colours), colours
    assert is_moderate(colours[-1])

    live.stop()
    expect(tab["#notices"]).to_contain_text("No answer from the server")
    tab.page.evaluate("aheadMs = 45 * 60_000")
    expect(tab["#notices"]).to_contain_text(re.compile(r"Stale data\. The newest image is \d+ min old"))
    expect(tab["#clock"]).to_have_attribute("data-tone", "danger")
    tab.pick(*CLEAR)
    expect(tab["#inspector"]).to_contain_text("The server is not answering.")

    live.start()
    expect(tab["#notices .danger"]).to_have_count(0)
    expect(tab["#inspector .headline"]).to_have_text("No icing seen")
    tab.forgive("net::ERR_(CONNECTION|EMPTY_RESPONSE)")


@pytest.fixture(scope="module")
def sample(browser, tmp_path_factory):
    with Site(tmp_path_factory.mktemp("sample")) as site:
        site.start().publish(0, is_sample=True)
        yield site


def open_without_webgl(tab, path):
    tab.page.add_init_script(WITHOUT_WEBGL)
    tab.open(path)
    expect(tab[".still-image"]).to_be_visible()
    tab.forgive("WebGL")
    return tab


def test_without_webgl_the_sample_is_a_still_image(new_tab, sample):
    tab = open_without_webgl(new_tab(sample, "phone"), "/?altitude_ft=7000&point=35.8,-68.2")
    expect(tab["#notices"]).to_contain_text("no WebGL")
    expect(tab["#notices"]).to_contain_text(re.compile(r"Sample from \d+ \w+ \d{4} \d\d:\d\dZ\. Not current"))
    expect(tab["#clock-age"]).to_have_text("Sample")
    expect(tab["#inspector .scope"]).to_have_text("At 7,000 ft")
    tab.audit()


def test_the_nowcast_is_marked_only_as_far_as_the_satellite_alone_answers(new_tab, sample):
    tab, image_time = new_tab(sample), datetime.fromisoformat(sample.scenes()[0]["time"])
    for minutes, badge, meaning in (
        (94, "Nowcast", "Chance of ice"),
        (100, "No data", "No source can tell"),
    ):
        time = f"{image_time + timedelta(minutes=minutes):%FT%RZ}"
        open_without_webgl(tab, f"/?time={time}&altitude_ft=7000&point={ICING[0]},{ICING[1]}")
        expect(tab["#clock-age"]).to_contain_text(badge)
        expect(tab["#inspector .meaning"]).to_contain_text(meaning)
    expect(tab["#notices .danger"]).to_contain_text("No forecast for that time")


def test_a_mangled_address_falls_back(new_tab, sample):
    address = "/?layer=<b>&altitude_ft=-1e9&map=1,2&point=91,0&report=1.5&corridor_nm=x&region=__proto__"
    tab = open_without_webgl(new_tab(sample), address)
    expect(tab[".layer-heading"]).to_contain_text("Severity Worst at any altitude")
    expect(tab["#inspector"]).to_be_hidden()
    for name in ("time", "known_at"):
        tab.open(f"/?{name}=yesterday&layer=blended_threat")
        expect(tab["#notices"]).to_contain_text(f"“{name}” was not understood")
    tab.forgive("WebGL|status of 404")


def test_the_colours_survive_colour_blindness(new_tab, sample):
    tab = new_tab(sample)
    tools = tab.context.new_cdp_session(tab.page)
    for layer in ("severity", "chance", "large_drops_chance", "blended_threat"):
        open_without_webgl(tab, f"/?layer={layer}&altitude_ft=7000")
        swatches = tab['#legend .swatch:has([fill^="#"], [fill*="speckle"])'].all()
        boxes = [swatch.bounding_box() for swatch in swatches]
        assert len(boxes) >= 5
        middles = [(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2) for box in boxes]
        for kind in ("protanopia", "deuteranopia", "tritanopia"):
            tools.send("Emulation.setEmulatedVisionDeficiency", {"type": kind})
            colours = [pixels.mean(axis=0) for pixels in colours_of(tab.page, middles, 4)]
            assert min(np.linalg.norm(a - b) for a, b in itertools.combinations(colours, 2)) > 50, (
                layer,
                kind,
            )
