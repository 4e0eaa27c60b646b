"""A browser tab that remembers everything that went wrong in it."""

import io
import re
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import numpy as np
from PIL import Image
from playwright.sync_api import expect

from tests.servers import wait_until

AXE = Path(__file__).resolve().parents[2] / "node_modules/axe-core/axe.min.js"
DEVICES = {
    "desktop": {"viewport": {"width": 1280, "height": 800}},
    "tablet": {"viewport": {"width": 820, "height": 1100}, "has_touch": True, "is_mobile": True},
    "phone": {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True},
    "sideways": {"viewport": {"width": 844, "height": 390}, "has_touch": True, "is_mobile": True},
}
CHROMIUM_FLAGS = [
    "--use-angle=swiftshader",
    "--enable-unsafe-swiftshader",
    # Only WebGL needs the emulated GPU. The rest of the page is far cheaper without it.
    "--disable-gpu-rasterization",
    "--disable-gpu-compositing",
    # Chromium would load its own address bar, as a web page, for each tab.
    "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,PreloadTopChromeWebUI",
    "--disable-quic",
    "--host-resolver-rules=MAP * ~NOTFOUND , EXCLUDE 127.0.0.1",
]
PATIENCE_MS = 120_000
WITHOUT_WEBGL = """
    const getContext = HTMLCanvasElement.prototype.getContext;
    HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
        return kind.includes("webgl") ? null : getContext.call(this, kind, ...rest);
    };
"""
TWO_FRAMES = "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"
MAPS_FIT = """() => [...document.querySelectorAll(".maplibregl-canvas")].every((canvas) => {
    const {clientWidth, clientHeight} = canvas.closest(".maplibregl-map");
    return !clientHeight || (canvas.clientWidth === clientWidth && canvas.clientHeight === clientHeight);
})"""
IS_ON_THE_MAP = """([x, y]) => document.elementFromPoint(x, y)?.matches("#map canvas")"""
MAPLIBRE_TILE_PX = 512
ADDRESS_PAUSE_MS = 200
MAX_TAB_STOPS = 30
WIDEST_PATTERN_PX = 16  # the no-data dots spread out between whole zoom levels

expect.set_options(timeout=PATIENCE_MS)


def colours_of(page, spots, size_px):
    """The colours on screen in a square round each (x, y), as [pixel, RGB]."""
    screen = np.asarray(Image.open(io.BytesIO(page.screenshot())).convert("RGB"), float)
    corners = np.rint(np.subtract(spots, size_px / 2)).astype(int)
    return [screen[y : y + size_px, x : x + size_px].reshape(-1, 3) for x, y in corners]


def luminance(pixels):
    """WCAG's relative luminance, as a mean over [pixel, RGB]."""
    share = np.asarray(pixels) / 255
    linear = np.where(share <= 0.04045, share / 12.92, ((share + 0.055) / 1.055) ** 2.4)
    return float(np.mean(linear @ (0.2126, 0.7152, 0.0722)))


def contrast(first, second):
    darker, lighter = sorted(map(luminance, (first, second)))
    return (lighter + 0.05) / (darker + 0.05)


def is_patterned(pixels):
    return np.ptp(pixels.mean(axis=1)) > 20


def has_colour(pixels, colour):
    return np.abs(np.median(np.reshape(pixels, (-1, 3)), axis=0) - list(bytes.fromhex(colour[1:]))).max() < 30


class Tab:
    def __init__(self, browser, device, origin, **options):
        self.origin, self.device = origin.rstrip("/"), device
        # Not UTC, so that a time shown in the device's own zone fails.
        defaults = {"timezone_id": "America/Denver", "reduced_motion": "reduce"}
        self.context = browser.new_context(**DEVICES[device] | defaults | options)
        self.context.set_default_timeout(PATIENCE_MS)
        self.page = self.context.new_page()
        self.errors, self.requests = [], []
        self.page.on("console", lambda message: message.type == "error" and self.errors.append(message.text))
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.context.on("request", lambda request: self.requests.append(request.url))

    def __getitem__(self, selector):
        return self.page.locator(selector)

    def open(self, path):
        self.page.goto(self.origin + path)
        return self.settle()

    def settle(self):
        expect(self['[aria-busy="true"]:visible']).to_have_count(0)
        return self

    def at_each_size(self):
        """Turns one page into each screen, which is far quicker than opening it three times."""
        first = self.page.viewport_size
        for device in ("phone", "sideways", "desktop"):
            self.page.set_viewport_size(DEVICES[device]["viewport"])
            self.wait_until(lambda: self.page.evaluate(MAPS_FIT), "the map to take its new size")
            self.page.evaluate(TWO_FRAMES)
            yield device
        self.page.set_viewport_size(first)

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def wait_until(self, condition, what):
        """Playwright hears from the browser only while it is being called."""
        return wait_until(lambda: self.page.wait_for_timeout(1) or condition(), what)

    @property
    def query(self):
        return dict(parse_qsl(urlsplit(self.page.evaluate("location.href")).query, keep_blank_values=True))

    def expect_query(self, **wanted):
        self.wait_until(
            lambda: all(self.query.get(name) == value for name, value in wanted.items()),
            f"{wanted} in the address",
        )

    @property
    def camera(self):
        """Latitude, longitude and zoom."""
        return tuple(map(float, self.wait_until(lambda: self.query.get("map"), "a view").split(",")))

    @property
    def centre(self):
        return self.camera[:2]

    def pixel_of(self, lat, lon):
        """Where a place is on the page, by Web Mercator and the view in the address."""
        centre_lat, centre_lon, zoom = self.camera
        box = self["#map"].bounding_box()
        scale = MAPLIBRE_TILE_PX * 2**zoom / (2 * np.pi)
        north, centre_north = np.arcsinh(np.tan(np.radians([lat, centre_lat])))
        return (
            float(box["x"] + box["width"] / 2 + scale * np.radians(lon - centre_lon)),
            float(box["y"] + box["height"] / 2 - scale * (north - centre_north)),
        )

    def pick(self, lat, lon):
        # The address lags the view. The page's timers fire in order, so this one follows its.
        self.page.evaluate(f"new Promise((done) => setTimeout(done, {ADDRESS_PAUSE_MS}))")
        press = self.page.mouse.click if self.device == "desktop" else self.page.touchscreen.tap
        press(*self.pixel_of(lat, lon))

    def pixels_at(self, *places):
        spots = [self.pixel_of(*place) for place in places]
        hidden = [spot for spot in spots if not self.page.evaluate(IS_ON_THE_MAP, spot)]
        assert not hidden, f"Off the screen or under a panel: {hidden}"
        return colours_of(self.page, spots, WIDEST_PATTERN_PX)

    def tab_to(self, selector, key="Tab"):
        for _ in range(MAX_TAB_STOPS):
            self.page.keyboard.press(key)
            if self.page.evaluate("(selector) => document.activeElement.matches(selector)", selector):
                return
        raise AssertionError(f"The keyboard does not reach {selector}")

    def audit(self):
        """No serious finding of axe-core, and nothing wider than the screen."""
        if not self.page.evaluate("'axe' in window"):
            self.page.evaluate(AXE.read_text())
        # To preload imported style sheets it would write inline styles, which the pages forbid.
        found = self.settle().page.evaluate("axe.run({resultTypes: ['violations'], preload: false})")
        serious = [
            (finding["id"], [(node["target"], node["failureSummary"]) for node in finding["nodes"][:3]])
            for finding in found["violations"]
            if finding["impact"] in ("serious", "critical")
        ]
        assert not serious, serious
        assert self.page.evaluate("document.documentElement.scrollWidth") <= self.page.viewport_size["width"]

    def forgive(self, pattern):
        """Chromium logs every refused request, even one that the test asked for."""
        self.errors[:] = [error for error in self.errors if not re.search(pattern, error)]

    def close(self):
        self.context.close()
        own = (f"{self.origin}/", f"blob:{self.origin}/", "data:")
        outside = [url for url in self.requests if not url.startswith(own)]
        assert not outside, outside
        assert not self.errors, self.errors
