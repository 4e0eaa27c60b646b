"""A page with a map costs seconds without a GPU, so each test is a whole walk through one path."""

import os
import shutil
from contextlib import ExitStack

import pytest
from playwright.sync_api import sync_playwright

from tests.browser import real
from tests.browser.pages import AXE, CHROMIUM_FLAGS, Tab
from tests.browser.site import Site


@pytest.fixture(scope="package")
def browser():
    chromium = os.environ.get("RIMECAST_TEST_CHROMIUM") or shutil.which("chromium")
    if not chromium or not AXE.exists():
        pytest.skip("needs Chromium on the PATH, and `npm ci`")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=CHROMIUM_FLAGS)


@pytest.fixture(scope="package")
def archive(browser, shared, tmp_path_factory):
    """A server that holds the real scenes, and some reports."""
    folder = tmp_path_factory.mktemp("archive")
    (folder / "reports.txt").write_text("\n".join(real.REPORTS + real.LATE_REPORTS))
    scenes = [path for pattern in real.SCENES for path in shared.glob(pattern)]
    with Site(folder) as site:
        done = site.run("ingest", *scenes, folder / "reports.txt", "--date", "2019-10-27")
        assert done.returncode == 0, done.stderr
        yield site.start()


@pytest.fixture
def live(browser, tmp_path):
    """A live server with no image. Name it before `new_tab`, so that it outlives the tabs."""
    with Site(tmp_path, RIMECAST_LIVE="true") as site:
        yield site.start()


@pytest.fixture(params=["desktop", "phone"])
def device(request):
    return request.param


@pytest.fixture
def new_tab(browser):
    """Opens tabs. Each must end with no console error and no request to another host."""
    with ExitStack() as tabs:

        def open_tab(site, device="desktop", **options):
            tab = Tab(browser, device, site.url, **options)
            tabs.callback(tab.close)
            return tab

        yield open_tab
