"""Retake the README's picture: the outlook from the GOES-17 scene of 2019-10-27 20:00Z, with a flight.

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

OUTPUT = Path(__file__).parents[1] / "docs/images/map.png"
VIEW = "?altitude_ft=15000&route=KEKO+KTWF&map=40.2,-117.6,5.7"
SOFTWARE_WEBGL = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"]
PATIENCE_MS = 300_000
LABELS_SETTLE_MS = 3000


@contextmanager
def serving(scene: Path) -> Iterator[str]:
    """The address of a throwaway server that holds the scene."""
    rimecast = [sys.executable, "-m", "webapp"]
    own = ("RIMECAST_", "DATABASE_URL", "CELERY_BROKER_URL")
    with tempfile.TemporaryDirectory() as home:
        env = {name: value for name, value in os.environ.items() if not name.startswith(own)}
        env["RIMECAST_HOME"] = home
        subprocess.run([*rimecast, "ingest", str(scene)], env=env, check=True)
        up = [*rimecast, "up", "--port=0", "--no-sample"]
        with subprocess.Popen(up, env=env, stdout=subprocess.PIPE, text=True) as server:
            try:
                address = re.search(r"http\S+", server.stdout.readline() if server.stdout else "")
                if not address:
                    sys.exit("The server did not start.")
                yield address[0]
            finally:
                server.terminate()


def photograph(url: str) -> bytes:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=SOFTWARE_WEBGL)
        page = browser.new_page(
            viewport={"width": 1600, "height": 1040},
            reduced_motion="reduce",
            timezone_id="America/Los_Angeles",
        )
        page.set_default_timeout(PATIENCE_MS)
        page.goto(url)
        page.locator("#cross-section svg.chart").wait_for()
        expect(page.locator('[aria-busy="true"]:visible')).to_have_count(0, timeout=PATIENCE_MS)
        page.wait_for_timeout(LABELS_SETTLE_MS)
        return page.screenshot()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scene", type=Path)
    with serving(parser.parse_args().scene) as address:
        picture = Image.open(io.BytesIO(photograph(address + VIEW)))
    OUTPUT.parent.mkdir(exist_ok=True)
    picture.convert("RGB").save(OUTPUT, optimize=True)


if __name__ == "__main__":
    main()
