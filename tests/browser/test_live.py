"""The map as time passes and things fail, on made-up weather: no real scene is recent."""

import itertools
import re

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.browser.made_up import BAD_DATA, CLEAR, ICING, OUTSIDE, UNKNOWN
from tests.browser.pages import WITHOUT_WEBGL, colours_of
from tests.browser.site import Site

pytestmark = pytest.mark.browser

VIEW = "/?map=35,-68.2,4.9&heights=off"
MODERATE_RGB = (194, 24, 122)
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


def is_moderate(rgb):
    return np.abs(np.subtract(rgb, MODERATE_RGB)).max() < 30


def is_patterned(pixels):
    return np.ptp(pixels.mean(axis=1)) > 20


def test_from_no_data_through_new_images_to_a_lost_server(live, new_tab, device):
    tab = new_tab(live, device)
    tab.page.add_init_script("const now = Date.now; window.aheadMs = 0; Date.now = () => now() + aheadMs")
    # The page's own half-minute poll, hurried.
    tab.page.add_init_script("const wait = setTimeout; setTimeout = (f, ms) => wait(f, Math.min(ms, 5000))")
    tab.open(VIEW)
    expect(tab["#clock"]).to_have_text("No image")
    expect(tab["#notices .danger"]).to_contain_text("A blank map does not mean no icing.")
    tab.audit()

    live.publish(12, 6, 0)
    expect(tab["#clock"]).to_have_attribute("data-tone", "good")
    expect(tab["#time"]).to_have_attribute("max", "2")
    expect(tab["#clock-time"]).to_have_text(live.scenes()[0]["time"][11:16] + "Z")
    expect(tab["#notices .danger"]).to_have_count(0)
    icing, clear, *gaps = tab.settle().pixels_at(ICING, CLEAR, UNKNOWN, BAD_DATA, OUTSIDE)
    assert is_moderate(np.median(icing, axis=0))
    assert not is_patterned(clear)
    assert all(map(is_patterned, gaps))
    assert abs(gaps[0].mean() - gaps[1].mean()) > 20

    tab.page.evaluate(WATCH_FRAMES, tab.pixel_of(*ICING))
    tab.button("Play the loop").click()
    tab.wait_until(lambda: len({frame["time"] for frame in tab.page.evaluate("seen")}) == 3, "the loop")
    tab.button("Pause the loop").click()
    tab.button("Latest").click()
    assert [frame for frame in tab.settle().page.evaluate("seen") if not is_moderate(frame["rgb"])] == []

    live.stop()
    expect(tab["#notices"]).to_contain_text("No answer from the server")
    tab.page.evaluate("aheadMs = 45 * 60_000")
    expect(tab["#notices"]).to_contain_text(re.compile(r"Stale data\. The newest image is \d+ min old"))
    expect(tab["#clock"]).to_have_attribute("data-tone", "danger")
    tab.pick(*CLEAR)
    expect(tab["#inspector"]).to_contain_text("The server is not answering.")
    tab.audit()

    live.start()
    expect(tab["#notices .danger"]).to_have_count(0)
    expect(tab["#inspector .headline"]).to_have_text("No icing seen")
    tab.forgive("net::ERR_(CONNECTION|EMPTY_RESPONSE)")


def test_a_threat_tile_that_fails_is_no_data_and_not_an_all_clear(live, new_tab, device):
    live.publish(0)
    tab = new_tab(live, device)
    tab.page.route("**/tiles/*/blended_threat/**", lambda route: route.fulfill(status=503))
    tab.open(VIEW)
    expect(tab["#notices"]).to_contain_text("Part of the map did not load")
    assert all(map(is_patterned, tab.settle().pixels_at(ICING, CLEAR)))

    tab.page.unroute_all()
    tab.page.evaluate("dispatchEvent(new Event('online'))")
    tab.wait_until(lambda: is_moderate(np.median(tab.pixels_at(ICING)[0], axis=0)), "the tiles again")
    expect(tab["#notices .danger"]).to_have_count(0)
    tab.forgive("status of 503")


@pytest.fixture(scope="module")
def sample(browser, tmp_path_factory):
    with Site(tmp_path_factory.mktemp("sample")) as site:
        site.start().publish(0, is_sample=True)
        yield site


def open_without_webgl(tab, path):
    tab.page.add_init_script(WITHOUT_WEBGL)
    tab.open(path)
    expect(tab["img.still-image"]).to_be_visible()
    tab.forgive("WebGL")
    return tab


def test_without_webgl_the_sample_is_a_still_image_and_routes_work(new_tab, sample, device):
    tab = open_without_webgl(new_tab(sample, device), "/?route=35.8,-69.7+35.8,-68.2")
    expect(tab["#notices"]).to_contain_text("no WebGL")
    expect(tab["#notices"]).to_contain_text(re.compile(r"Sample from \d+ \w+ \d{4} \d\d:\d\dZ\. Not current"))
    expect(tab["#clock-age"]).to_have_text("Sample")
    expect(tab["#route-verdict"]).to_contain_text("within 4,000\N{EN DASH}8,000 ft")
    tab.audit()


def test_a_mangled_address_falls_back(new_tab, sample):
    address = "/?layer=<b>&altitude_ft=-1e9&map=1,2&point=91,0&report=1.5&corridor_nm=x&region=__proto__"
    tab = open_without_webgl(new_tab(sample), address)
    expect(tab["#layer-button"]).to_have_text(re.compile(r"Icing threat\s+Worst at any altitude"))
    expect(tab["#inspector"]).to_be_hidden()
    tab.open("/?time=yesterday")
    expect(tab["#notices"]).to_contain_text("No image at that time")
    tab.forgive("WebGL|status of 404")


def test_the_threat_colours_survive_colour_blindness(new_tab, sample):
    tab = open_without_webgl(new_tab(sample), "/")
    boxes = [swatch.bounding_box() for swatch in tab['#legend .swatch:has([fill^="#"])'].all()]
    assert len(boxes) == 5
    middles = [(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2) for box in boxes]
    tools = tab.context.new_cdp_session(tab.page)
    for kind in ("protanopia", "deuteranopia", "tritanopia"):
        tools.send("Emulation.setEmulatedVisionDeficiency", {"type": kind})
        colours = [pixels.mean(axis=0) for pixels in colours_of(tab.page, middles, 4)]
        assert min(np.linalg.norm(a - b) for a, b in itertools.combinations(colours, 2)) > 50, kind
