"""The verification page on a simulated season, and on made-up matches that share a place."""

import csv
import io
import re
from urllib.parse import parse_qsl, urlsplit

import pytest
from playwright.sync_api import expect

from tests.browser.site import Site

pytestmark = pytest.mark.browser
SCREENS = {"desktop": (1280, 800), "phone": (390, 844), "sideways": (844, 390)}


def fill_server():
    """Runs inside the server's own environment."""
    from datetime import timedelta

    from django.utils import timezone

    from tests.factories import NOON, make_product
    from tests.reports.conftest import STRATUS, ingest_text, pirep
    from tests.scoreboard.season import run_season, usual_sources
    from webapp.scenes.publishing import publish
    from webapp.scenes.retention import remove
    from webapp.verification.learning import learn

    run_season(usual_sources(), days=25, a_day=40)
    learn()
    clear = STRATUS | {"icing_threat": 0, "blended_threat": 0}
    publish(make_product(NOON - timedelta(hours=2), **STRATUS))
    pruned = publish(make_product(NOON - timedelta(hours=4), **clear))
    publish(make_product(NOON, **clear))
    ingest_text(
        pirep("NEG", level="060"),
        pirep("SEV RIME 100-120", level="350"),
        pirep("LGT RIME", "1400"),
        pirep("LGT RIME", "1600", level="UNKN"),
        pirep("MOD RIME", "1600", level="150"),
    )
    remove(pruned.id, pruned.address, timezone.now())


@pytest.fixture(scope="module")
def season(browser, tmp_path_factory):
    with Site(tmp_path_factory.mktemp("season")) as site:
        site.start().shell("from tests.browser.test_scoreboard import fill_server; fill_server()")
        yield site


@pytest.fixture(params=SCREENS)
def tab(request, season, new_tab):
    width, height = SCREENS[request.param]
    device = "desktop" if request.param == "desktop" else "phone"
    return new_tab(season, device, viewport={"width": width, "height": height}).open("/verification/")


def link_query(link):
    return dict(parse_qsl(urlsplit(link.get_attribute("href")).query))


def test_the_page_answers_first_and_each_miss_opens_the_map_as_it_was_known(tab, season):
    expect(tab["#headline"]).to_contain_text(
        re.compile(r"the outlook was better than CIP by 0\.\d+ and better")
    )
    expect(tab["#headline"]).to_be_in_viewport(ratio=1)
    expect(tab["#rivals li"].last).to_contain_text("Too few reports")
    expect(tab["#board-notes"]).to_contain_text("may already have seen")
    expect(tab["#curves .source.outlook"]).to_have_count(3)

    tab['[name="lead_minutes"]'].select_option("60")
    tab['[name="threshold"]'].select_option("0.3")
    tab['[name="split"]'].select_option("altitude")
    expect(tab["#headline"]).to_contain_text("60 minutes ahead")
    expect(tab["#misses-note"]).to_contain_text("under 30%")
    expect(tab["#split tbody th"].first).to_have_text("0–5,000 ft")  # noqa: RUF001
    board = season.web.get("/api/v1/verification/outlook/?days=30&lead_minutes=60&threshold=0.3").json()
    expect(tab["#together td"].first).to_contain_text(f"{board['together']['scores'][0]['auc']['value']:.3f}")
    miss, query = board["misses"][0], link_query(tab["#misses a"].first)
    assert [query[name] for name in ("time", "known_at", "altitude_ft")] == [
        miss["time"], miss["known_at"], str(miss["altitude_ft"])
    ]  # fmt: skip
    expect(tab["#misses li"].first).to_contain_text("No longer kept")
    tab.audit()

    tab['[name="from"]'].fill("2024-01-20")
    tab['[name="to"]'].fill("2024-01-10")
    expect(tab["#problem"]).to_have_text("No scores. From is after To.")
    expect(tab["#scoreboard, #results, #rivals"].locator("visible=true")).to_have_count(0)
    tab['[name="to"]'].fill("2024-01-21")
    expect(tab["#headline"]).to_contain_text("too few reports to say")


def test_the_papers_misses_are_listed_and_follow_the_product_and_scope(tab, season):
    expect(tab["#water-note"]).to_contain_text("No threshold clearly splits light from moderate")
    canvas = tab["#outcomes canvas"]
    canvas.click(position={"x": canvas.bounding_box()["width"] / 2, "y": canvas.bounding_box()["height"] / 2})
    expect(tab["#outcome strong"]).to_have_text(["Miss", "Miss", "Hit", "Hit", "Rightly no icing"])
    misses = tab["#match-misses li"]
    expect(misses).to_have_text(
        [re.compile("11,000.*Open on the map.*SEV"), re.compile("no longer kept.*LGT")]
    )
    tab.audit()

    tab['[name="layer"]'].select_option("icing_threat")
    tab['[name="scope"]'].select_option("altitude")
    expect(tab["#scores-note"]).to_contain_text("From 4 matched reports")
    expect(misses).to_have_count(3)
    rows = csv.DictReader(io.StringIO(season.web.get(tab["#matches-csv"].get_attribute("href")).text))
    assert sorted(row["outcome"] for row in rows) == ["correct_negative", "miss", "miss", "miss"]

    tab["#matches-csv"].focus()
    tab.tab_to("#match-misses a")
    query = link_query(tab[":focus"])
    assert (query["layer"], query["altitude_ft"]) == ("icing_threat", "11000")
