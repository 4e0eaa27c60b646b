"""Retake the pictures of the map and the briefing, from the GOES-17 scene of 2019-10-27 20:00Z.

Usage: python tools/take_screenshot.py FOLDER_OF_THAT_SCENE   (needs Chromium on the PATH)
"""

import argparse
import io
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PIL import Image
from playwright.sync_api import expect, sync_playwright

IMAGES = Path(__file__).parents[1] / "docs/images"
RIMECAST = [sys.executable, "-m", "webapp"]
VIEW = "?altitude_ft=15000&route=KEKO+KTWF&map=40.2,-117.6,5.7"
MADE_UP_REPORTS = (
    "EKO UA /OV 4135N11515W/TM 1940/FL170/TP PC12/IC MOD RIME 130-160",
    "TWF UA /OV 4215N11440W/TM 1950/FL080/TP C172/IC NEG",
)
SOFTWARE_WEBGL = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-gpu-compositing"]
PATIENCE_MS = 300_000
LABELS_SETTLE_MS = 3000


@contextmanager
def serving(env: dict[str, str]) -> Iterator[str]:
    """The address of a throwaway server."""
    up = [*RIMECAST, "up", "--port=0", "--no-sample"]
    with subprocess.Popen(up, env=env, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = re.search(r"http\S+", server.stdout.readline() if server.stdout else "")
            if not address:
                sys.exit("The server did not start.")
            yield address[0]
        finally:
            server.terminate()


def photograph(url: str, size_px: tuple[int, int], part: str, name: str) -> None:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=SOFTWARE_WEBGL)
        page = browser.new_page(
            viewport={"width": size_px[0], "height": size_px[1]},
            reduced_motion="reduce",
            timezone_id="America/Los_Angeles",
        )
        page.set_default_timeout(PATIENCE_MS)
        page.goto(url)
        page.locator(".plan-grid").wait_for()
        expect(page.locator('[aria-busy="true"]:visible')).to_have_count(0, timeout=PATIENCE_MS)
        page.wait_for_timeout(LABELS_SETTLE_MS)
        picture = Image.open(io.BytesIO(page.locator(part).screenshot()))
    picture.convert("RGB").save(IMAGES / name, optimize=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scene", type=Path)
    scene = parser.parse_args().scene
    own = ("RIMECAST_", "DATABASE_URL", "CELERY_BROKER_URL")
    env = {name: value for name, value in os.environ.items() if not name.startswith(own)}
    with tempfile.TemporaryDirectory() as home:
        env["RIMECAST_HOME"] = home
        subprocess.run([*RIMECAST, "ingest", scene], env=env, check=True)
        with serving(env) as address:
            photograph(address + VIEW, (1600, 1040), "body", "map.png")
            reports = Path(home, "reports.txt")
            reports.write_text("\n".join(MADE_UP_REPORTS))
            subprocess.run([*RIMECAST, "ingest", reports, "--date=2019-10-27"], env=env, check=True)
            photograph(address + VIEW, (1600, 1800), "#route-briefing", "briefing.png")


if __name__ == "__main__":
    main()
