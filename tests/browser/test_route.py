"""Flight briefings, on made-up weather with known answers. Most share one server and one page."""

import re
from datetime import UTC, datetime, timedelta
from urllib.parse import parse_qsl, urlsplit
from zoneinfo import ZoneInfo

import pytest
from playwright.sync_api import expect
from pyproj import Geod

from tests.browser import made_up
from tests.browser.pages import Tab
from tests.browser.site import Site

pytestmark = pytest.mark.browser

KDEN, KPUB, KLIC = (39.862, -104.673), (38.289, -104.497), (39.275, -103.666)
# Far from every report, and south of the SIGMET.
PLAINS = "37.5,-103.5 37.5,-102.3"
MODERATE = "#1c45b5"
HOSTILE = "DEN UA /OV 3920N10350W/TM {}/FLUNKN/TP PC12/IC MOD RIME/RM <img src=x onerror=alert(1)>"
# More than a sheet holds.
CHATTER = [
    f"COS UA /OV 385{i}N10400W/TM {{}}/FL1{i}0/TP B737/IC LGT RIME/RM {'IN CLIMB ' * 30}" for i in range(9)
]
METAR = "METAR KPUB {:%d%H%M}Z 00000KT 2SM -FZRA OVC008 M01/M02 A2992"
GPX = """<gpx xmlns="http://www.topografix.com/GPX/1/1" version="1.1"><rte>
<rtept lat="39.862" lon="-104.673"><name>KDEN</name></rtept>
<rtept lat="39.275" lon="-103.666"><name>KLIC</name></rtept>
</rte></gpx>"""


@pytest.fixture(scope="module")
def site(browser, tmp_path_factory):
    folder, now = tmp_path_factory.mktemp("briefing"), datetime.now(UTC)
    made = now - timedelta(minutes=5)
    (folder / "more.txt").write_text("\n".join(each.format(f"{made:%H%M}") for each in (HOSTILE, *CHATTER)))
    (folder / "metar.txt").write_text(METAR.format(made))
    with Site(folder, RIMECAST_LIVE="true") as site:
        done = site.run(
            "ingest", folder / "more.txt", folder / "metar.txt", *made_up.write_colorado(folder, now)
        )
        assert done.returncode == 0, done.stderr
        yield site.start()


@pytest.fixture(scope="module")
def tab(browser, site):
    tab = Tab(browser, "desktop", site.url, permissions=["clipboard-read", "clipboard-write"])
    yield tab
    tab.close()


def length_nm(*places):
    lats, lons = zip(*places, strict=True)
    return Geod(ellps="WGS84").line_length(lons, lats) / 1852


def shown_length_nm(tab):
    return int(re.search(r"(\d+) NM", tab["#route-title"].inner_text())[1])


def brief(tab, **fields):
    for name, value in fields.items():
        tab[f'#route-form [name="{name}"]'].fill(value)
    tab.button("Brief").click()
    tab.settle()


def test_a_typed_flight_is_briefed_at_every_size_and_on_one_sheet(tab):
    tab.open("/").button("Route").click()
    tab["#route-aircraft"].select_option("jet")
    brief(tab, path="kden dct klic to kpub", altitude_ft="FL130")
    expect(tab["#route-verdict"]).to_contain_text(re.compile("severe icing.*reported at KPUB.*SIGMET", re.I))
    expect(tab["#route-understood"]).to_contain_text("KDEN KLIC KPUB · No FAA tables")
    expect(tab["#route-ends li"].last).to_contain_text("-FZRA")
    expect(tab["#route-reports"]).to_contain_text("<img src=x")
    assert shown_length_nm(tab) == pytest.approx(length_nm(KDEN, KLIC, KPUB), abs=2)
    expect(tab['#cross-section [data-condition="moderate"]']).to_have_attribute("fill", MODERATE)
    for part in ("[data-terrain]", ".own-profile", "[data-advisory]", ".no-altitude", "[data-report] text"):
        assert tab[f"#cross-section {part}"].count() > 0, part
    watched = dict(parse_qsl(urlsplit(tab["#route-watch"].get_attribute("href")).query))
    assert watched.keys() == {"path", "altitude_ft", "departure", "aircraft", "speed_kt"}

    for device in tab.at_each_size():
        brief(tab)
        expect(tab["#route-verdict"]).to_be_in_viewport(ratio=0.99)
        panel, chart = tab["#route"].bounding_box(), tab["#map"].bounding_box()
        is_beside = (
            panel["x"] + panel["width"] <= chart["x"] + 1 or chart["x"] + chart["width"] <= panel["x"] + 1
        )
        assert is_beside or panel["y"] >= chart["y"] + chart["height"] - 1, device
        assert tab["#route"].evaluate("(panel) => panel.scrollWidth <= panel.clientWidth"), device
        tab[".plan-grid"].evaluate("(grid) => { grid.scrollIntoView(); grid.scrollTop = grid.scrollHeight; }")
        for part in ("thead th", "tbody tr:last-child th"):
            expect(tab[f".plan-grid {part}"].first).to_be_in_viewport(ratio=0.9)
        tab.audit()

    for paper in ("Letter", "A4"):
        assert len(re.findall(rb"/Type /Page\b", tab.page.pdf(format=paper))) == 1
    tab.page.emulate_media(media="print")
    expect(tab["#route-reports"]).to_contain_text(re.compile(r"And \d more"))
    for part in ("#route-verdict", "#cross-section", ".plan-grid td", "#route-understood", ".disclaimer"):
        expect(tab[part].last).to_be_visible()
    tab.page.emulate_media(media="null")


def test_a_plan_is_applied_and_no_answer_stands_under_another_time(tab):
    tab.open(f"/?route={PLAINS}&altitude_ft=12000&aircraft=fast_single")
    expect(tab["#route-way-out"]).to_contain_text(
        re.compile(r"Climb to 1[45],\d00 ft.*Descend to (10|9),\d00 ft")
    )
    for _ in tab.at_each_size():
        ice = tab.settle()['#cross-section [data-condition="moderate"]']
        ice.scroll_into_view_if_needed()
        box = ice.bounding_box()
        for y, words in (
            (box["y"] + 1.5, "1[34],\\d00\\sft: Moderate icing"),
            (box["y"] + 1.5 * box["height"], "[89],\\d00\\sft: No icing expected"),
            (box["y"] + box["height"] - 1.5, "1[01],\\d00\\sft: Moderate icing"),
        ):
            tab.page.mouse.move(box["x"] + box["width"] / 2, y)
            expect(tab["#cross-section-reading"]).to_have_text(re.compile(rf"^2\d NM, \d\d:\d\dZ, {words}"))

    own = tab[".plan-grid [aria-current]"]
    assert tab['.plan-grid [tabindex="0"]'].all_inner_texts() == [own.inner_text()]
    own.focus()
    reached = [own.get_attribute("title")]
    for key in ("ArrowDown", "ArrowRight", "ArrowUp", "ArrowLeft", "ArrowDown"):
        tab.page.keyboard.press(key)
        reached.append(tab['.plan-grid [tabindex="0"]:focus'].get_attribute("title"))
    plans = [re.match(r"(\d+),000\sft at (\d\d)", title).groups() for title in reached]
    hour = int(plans[0][1])
    assert [(int(level), (int(at) - hour) % 24) for level, at in plans] == [
        (12, 0), (11, 0), (11, 1), (12, 1), (12, 0), (11, 0)
    ]  # fmt: skip
    tab.page.keyboard.press("Enter")
    expect(tab["#route-cruise"]).to_have_value("11000")
    expect(own).to_have_attribute("title", re.compile(r"^11,000"))

    tab.page.get_by_role("button", name=re.compile(r"^Brief [\d,]+\sft at")).click()
    expect(tab["#route-verdict"]).to_have_text("No icing is expected on this flight.")
    assert int(tab["#route-cruise"].input_value()) < made_up.ICE_FT[0]

    for _ in tab.at_each_size():
        held, title = [], tab.settle()["#route-title"].inner_text()
        tab.page.route("**/flight/?*", lambda route, _, held=held: held.append(route), times=1)
        tab.button("Later").click()
        expect(tab["#route-message"]).to_contain_text("Below is the earlier briefing")
        expect(tab["#route-message"]).to_be_in_viewport()
        tab.wait_until(lambda held=held: held, "the request")[0].abort()
        expect(tab["#route-message"]).to_contain_text("No briefing")
        expect(tab["#route-verdict"]).to_be_hidden()
        brief(tab)
        expect(tab["#route-title"]).to_contain_text(tab["#clock-time"].inner_text())
        assert tab["#route-title"].inner_text() != title
    tab.forgive("ERR_FAILED")

    # Beyond the forecast nothing is known, and nothing may read as none.
    late = datetime.now(UTC) + timedelta(hours=made_up.FORECAST_HOURS + 8)
    brief(tab, departure=f"{late:%H%M}z")
    expect(tab["#route-local"]).to_contain_text(f"{late.astimezone(ZoneInfo('America/Denver')):%H:%M} M")
    tab.expect_query(time=f"{late:%Y-%m-%dT%H%M}Z")
    expect(tab["#route-verdict"]).to_contain_text("unknown for the whole flight")
    expect(tab["#route-minutes dd"]).to_contain_text(["Unknown"] * 3)
    assert set(tab.settle()[".plan-grid strong"].all_text_contents()) == {"?"}
    assert "no icing" not in tab["#route"].inner_text().lower()


def test_errors_are_named_beside_their_field_and_files_and_drawing_fill_it(tab):
    tab.open("/?map=39.3,-104.2,6&route=")
    for fields, name, words in (
        ({"path": "KDEN V81 KPUB", "altitude_ft": "9000"}, "path", "V81 looks like an airway"),
        ({"path": "KDEN KPUB", "altitude_ft": "9"}, "altitude_ft", "Cruise: Give feet"),
        ({"altitude_ft": "9,000", "departure": "2570"}, "departure", "Departure: Give Zulu"),
    ):
        brief(tab, **fields)
        expect(tab[f'[name="{name}"]']).to_have_accessible_description(re.compile(words))
        expect(tab["#route [aria-invalid]"]).to_have_attribute("name", name)
    tab.button("Speed and rates").click()
    brief(tab, departure="", speed_kt="9")
    expect(tab["#route-figures-error"]).to_contain_text("Airspeed:")
    tab.audit()
    brief(tab, speed_kt="")

    for name, text in (("notes.txt", "Buy milk"), ("plan.gpx", GPX)):
        tab["#route-file"].set_input_files({"name": name, "mimeType": "text/xml", "buffer": text.encode()})
        if name == "notes.txt":
            expect(tab["#route-path-error"]).to_contain_text("notes.txt was not opened")
    expect(tab["#route-title"]).to_contain_text("KDEN to KLIC")
    tab.forgive("status of 400")

    tab.button("Draw on the map").click()
    tab.settle().pick(39.6, -104.0)
    expect(tab["#route-title"]).to_contain_text("KDEN to WP3")
    assert shown_length_nm(tab) == pytest.approx(length_nm(KDEN, KLIC, (39.6, -104.0)), abs=3)
    tab.button("Undo the last waypoint").click()
    expect(tab["#route-text"]).to_have_value("KDEN KLIC")
    tab.button("Close the route").click()
    tab.expect_query(route=None)


def test_an_old_link_opens_and_a_pinned_one_says_when_its_inputs_are_gone(tab, site):
    tab.open("/?layer=blended_threat&route=KDEN+KPUB&corridor_nm=10")
    expect(tab["#route-cautions"]).to_contain_text("No cruise altitude was given")
    for feet, _ in enumerate(tab.at_each_size(), 11):
        tab["#route-cruise"].fill(f"{feet}000")
        tab.button("Copy pinned link").click(delay=50)
        expect(tab["#route-pinned-link"]).to_have_value(re.compile(f"altitude_ft={feet}000.*corridor_nm=10"))
        expect(tab["#route-pinned-words"]).to_contain_text("Copied.")
    link, verdict = tab.page.evaluate("navigator.clipboard.readText()"), tab["#route-verdict"].text_content()

    tab.open(link.removeprefix(tab.origin))
    expect(tab["#route-cautions"]).to_contain_text("Pinned to what was known at")
    expect(tab["#route-verdict"]).to_have_text(verdict)
    site.shell("from webapp.reports.models import Observation; Observation.objects.all().delete()")
    tab.page.reload()
    expect(tab["#route-verdict"]).to_contain_text("inputs of this pinned briefing are gone")
    tab.button("Use all that is known now").click()
    tab.expect_query(known_at=None, inputs=None)
    expect(tab["#route-verdict"]).not_to_contain_text("pinned")


def test_one_tap_on_a_first_run_briefs_the_example(browser, tmp_path, new_tab):
    with Site(tmp_path) as first_run:
        assert first_run.run("ingest", "--sample").returncode == 0
        tab = new_tab(first_run.start(), "phone").open("/")
        tab.button("Brief an example flight").tap()
        expect(tab["#route-verdict"]).to_contain_text(re.compile(r"\d+ min in ice"))
        expect(tab["#route-verdict"]).to_be_in_viewport(ratio=0.99)
        expect(tab["#route-title"]).to_contain_text("4 Jan 2019 06:00Z")
        expect(tab["#cross-section .freezing-line"].last).to_be_attached()
        tab.settle().page.close()
