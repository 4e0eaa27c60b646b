"""The data page. Its snippets are run as they stand."""

import json
import re
import subprocess
import sys

import pytest
import xarray as xr
from PIL import Image
from playwright.sync_api import expect

from tests.browser import real

pytestmark = pytest.mark.browser

NEVADA = {"West": "-116", "South": "41", "East": "-114", "North": "43"}


def fill(tab, **fields):
    for label, value in fields.items():
        field = tab.page.get_by_label(label, exact=True)
        field.fill(value)
        field.blur()


def download(tab):
    with tab.page.expect_download() as event:
        tab.button("Download").click()
    return event.value.path()


def run_snippet(tab, title, folder, ending=""):
    code = tab[f'[data-snippet="{title}"] code'].text_content() + ending
    shell = [sys.executable, "-c"] if title == "Python" else ["sh", "-c"]
    return subprocess.run(
        [*shell, code], cwd=folder, check=True, capture_output=True, text=True
    ).stdout.strip()


def test_copy_takes_what_was_just_typed(new_tab, archive):
    tab = new_tab(archive, permissions=["clipboard-read", "clipboard-write"]).open("/data/")
    fill(tab, **NEVADA)
    for west, _ in enumerate(tab.at_each_size(), -119):
        tab.page.get_by_label("West", exact=True).fill(str(west))
        tab.button("Copy curl").click(delay=50)
        expect(tab.button("Copy curl")).to_have_text("Copied")
        assert f"bbox={west},41" in tab.page.evaluate("navigator.clipboard.readText()")


def test_a_subset_is_the_same_by_button_curl_and_python(new_tab, archive, device, tmp_path):
    tab = new_tab(archive, device).open("/data/")
    fill(tab, From="2019-10-27T19:00", To="2019-10-27T20:00")
    expect(tab["#scene option"]).to_contain_text(["27 Oct 2019 20:00Z"])
    fill(tab, West="-116")
    expect(tab["#result-note"]).to_contain_text("all four edges")
    expect(tab.button("Download")).to_be_disabled()
    fill(tab, **NEVADA)
    tab.page.get_by_label("Icing base", exact=True).uncheck()
    expect(tab['[data-snippet="Citation"]']).to_contain_text("GOES-17 ABI, 27 Oct 2019 20:00Z")
    tab.audit()

    with xr.open_dataset(download(tab), engine="netcdf4") as subset:
        assert "blended_base" not in subset
        threat = subset["blended_threat"].load()
    assert 0 < threat.size < 150 * 150
    assert (threat > 1).any()
    run_snippet(tab, "curl", tmp_path)
    with xr.open_dataset(next(tmp_path.glob("*.nc"))) as subset:
        assert subset["blended_threat"].equals(threat)
    assert run_snippet(tab, "Python", tmp_path, "\nprint(data.blended_threat.size)") == str(threat.size)

    request = tab['[data-snippet="curl"] code'].text_content()
    tab.page.reload()
    expect(tab['[data-snippet="curl"] code']).to_have_text(request)

    tab["#area-map canvas"].click(position={"x": 120, "y": 90})
    expect(tab["#area-hint"]).to_have_text("Now pick the opposite corner.")
    tab["#area-map canvas"].click(position={"x": 200, "y": 170})
    tab.wait_until(lambda: tab.query["west"] != NEVADA["West"], "the drawn box")
    west, south, east, north = (float(tab.query[edge.lower()]) for edge in NEVADA)
    assert -135 < west < east < -105
    assert 25 < south < north < 48


def test_every_other_format_downloads(new_tab, archive, device, tmp_path):
    tab = new_tab(archive, device).open("/data/?product=cog&start=2019-10-27T19:00&end=2019-10-27T20:00")
    assert run_snippet(tab, "Python", tmp_path, "\nprint(data.shape)") == "(1, 500, 500)"

    tab['[value="series"]'].check()
    expect(tab["#result-note"]).to_have_text("Pick a point.")
    fill(tab, Latitude=str(real.CLEAR_BY_DAY[0]), Longitude=str(real.CLEAR_BY_DAY[1]))
    assert run_snippet(tab, "Python", tmp_path, "\nprint(data.blended_threat.tolist())") == "[0]"

    tab['[value="statistics"]'].check()
    fill(tab, **NEVADA)
    assert "blended_threat" in json.loads(download(tab).read_text())["layers"]
    for product, kind in (("image", "PNG"), ("loop", "GIF")):
        tab[f'[value="{product}"]'].check()
        with Image.open(download(tab)) as image:
            assert image.format == kind

    tab['[value="outlook"]'].check()
    fill(tab, **{"Altitudes, ft": "9000:3000"})
    expect(tab.button("Download")).to_be_disabled()
    fill(tab, **{"Altitudes, ft": "9000,12000"})
    expect(tab["#result-size"]).to_have_text("2 times, 2 altitudes, 100 × 100 cells of 0.02°")  # noqa: RUF001
    tab.audit()
    with xr.open_dataset(download(tab), engine="netcdf4") as cube:
        assert cube.chance.shape == (2, 2, 100, 100)
    tab['[value="areas"]'].check()
    fill(tab, At="2019-10-27T20:00")
    assert any(area["id"] == "light" for area in json.loads(download(tab).read_text())["features"])

    tab['[value="netcdf"]'].check()
    fill(tab, West="10", East="11")
    tab.button("Download").click()
    expect(tab["#download-problem"]).to_contain_text("box")
    tab.forgive("status of 4")

    for link in tab[".services a"].all():
        assert archive.web.get(link.get_attribute("href")).is_success


def test_nothing_wrong_is_quietly_taken(new_tab, archive):
    tab = new_tab(archive).open("/data/?scene=goes-99&west=abc&layers=blended_threat,nonesuch")
    expect(tab["#link-problem"]).to_contain_text(re.compile("goes-99.*west=abc, layers=nonesuch"))
    expect(tab.button("Download")).to_be_disabled()

    (day,) = archive.get("/api/v1/scenes/?start=2019-10-27T19:00Z&end=2019-10-27T21:00Z")["results"]
    tab.open(f"/data/?scene={day['id']}")
    for _ in tab.at_each_size():
        expect(tab["#result-note"]).to_have_text(f"{day['id']}.nc")
        fill(tab, From="2019-10-28T00:00", **NEVADA | {"West": "-114", "East": "-116"})
        expect(tab["#period-problem"]).to_contain_text("From is after To")
        expect(tab["#area-problem"]).to_contain_text("West lies east of East")
        expect(tab.button("Download")).to_be_disabled()
        tab.audit()
        fill(tab, From="2019-10-27T19:00", West="170", East="-114")  # across the antimeridian
    with xr.open_dataset(download(tab), engine="netcdf4") as subset:
        assert (subset["blended_threat"] > 1).any()

    tab['[value="series"]'].check()
    fill(tab, Latitude="-60", Longitude="100")
    tab.button("Download").click()
    expect(tab["#download-problem"]).to_contain_text("image")
    fill(tab, Latitude=str(real.CLEAR_BY_DAY[0]), Longitude=str(real.CLEAR_BY_DAY[1]))
    assert "blended_base [m]" in download(tab).read_text().splitlines()[0]
    tab.forgive("status of 404")


def test_the_pages_that_libraries_draw_are_accessible(new_tab, archive, device):
    tab = new_tab(archive, device)
    for path, part in (("/api/docs/", ".opblock"), ("/admin/login/", "#login-form")):
        expect(tab.open(path)[part].first).to_be_visible()
        tab.audit()
