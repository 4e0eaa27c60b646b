import csv
import io

import pytest
from django.core.management import call_command
from sklearn import metrics

from tests.scoreboard.season import MadeUpSource, run_season, usual_sources
from webapp.verification.scoreboard_schema import SCOREBOARD

pytestmark = [pytest.mark.database, pytest.mark.django_db]
BOARD, PAIRS = "/api/v1/verification/outlook/", "/api/v1/verification/outlook/pairs/"


def pairs_of(client, **query):
    content = client.get(PAIRS, {"format": "csv", **query}).getvalue().decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(content)))


def test_the_scoreboard_of_a_season_is_scikit_learns_on_the_pairs_served(client, capsys):
    run_season(usual_sources(), days=12, a_day=30)
    for event, observed, chance in (
        ("any", "observed", "chance"),
        ("moderate", "observed_moderate", "moderate_chance"),
    ):
        board = client.get(BOARD, {"event": event, "lead_minutes": 30}).json()
        assert set(board) == set(SCOREBOARD["properties"])
        assert [row["source"] for row in board["together"]["scores"]] == [
            "outlook", "cip", "ifi", "satellite", "model"
        ]  # fmt: skip
        for row in board["together"]["scores"]:
            pairs = pairs_of(client, source=row["source"], lead_minutes=30)
            columns = [[float(pair[name]) for pair in pairs] for name in (observed, chance)]
            assert row["auc"]["value"] == pytest.approx(metrics.roc_auc_score(*columns))
            assert row["brier"]["value"] == pytest.approx(metrics.brier_score_loss(*columns))

    board = client.get(BOARD, {"days": 10}).json()
    assert board["headline"].startswith(
        "From 2024-01-02 to 2024-01-12, at finding ice, the outlook was better"
    )
    assert board["headline"].endswith("Too few reports compare it with the G-AIRMETs.")
    assert any("CIP" in note and "already have seen" in note for note in board["notes"])
    shares = {(each["source"], each["lead_minutes"]): each["share"] for each in board["no_answer"]}
    assert (shares["cip", 60], shares["cip", 120], shares["ifi", 1080]) == (0, 1, 0)
    for split in ("daylight", "altitude", "region", "cloud"):
        assert sum(group["reports"] for group in board["splits"][split]) == board["reports"]
    night = client.get(BOARD, {"days": 10, "daylight": "night"}).json()
    assert night["together"]["scores"][0]["auc"] == board["splits"]["daylight"][1]["scores"][0]["auc"]
    call_command("verify", "--outlook", "--group-by", "region")
    assert "ROC area by region" in capsys.readouterr().out


def test_pages_hold_every_pair_once_and_filters_choose_reports(client):
    run_season({"ifi": MadeUpSource()}, days=2, a_day=6)
    address, ids = f"{PAIRS}?limit=50", []
    while address:
        page = client.get(address).json()
        address, ids = page["next"], ids + [pair["id"] for pair in page["results"]]
        assert len(page["results"]) == 50 or not address
    assert ids == [pair["id"] for pair in pairs_of(client)]
    assert len(set(ids)) == 12 * 64
    everything = pairs_of(client, source="ifi", lead_minutes=0)
    for query, keeps in (
        ({"bbox": "-90,30,-80,50"}, lambda pair: float(pair["lon"]) >= -90),
        ({"min_altitude_ft": 9000}, lambda pair: int(pair["altitude_ft"]) >= 9000),
        ({"region": "north_central"}, lambda pair: pair["region"] == "north_central"),
        ({"start": "2024-01-02"}, lambda pair: pair["time"] >= "2024-01-02"),
        ({"report_source": "airep"}, lambda pair: False),
        ({"overcast_supercooled": "true", "layer": "icing_threat"}, lambda pair: False),
        ({"lwp_screening": "true"}, lambda pair: True),
    ):
        assert pairs_of(client, source="ifi", lead_minutes=0, **query) == list(filter(keeps, everything))


def test_no_pairs_is_said_plainly(client, capsys):
    for event in ("any", "moderate"):
        board = client.get(BOARD, {"days": 30, "event": event}).json()
        assert (board["reports"], board["together"]["winner"], board["fit"]) == (0, None, None)
    call_command("verify", "--outlook")
    assert "no scored pilot reports" in capsys.readouterr().out


@pytest.mark.parametrize(
    "query",
    [
        "lead_minutes=45",
        "source=radar",
        "days=3&start=2024-01-01",
        "start=2024-02-01&end=2024-01-01",
        "days=0",
    ],
)
def test_bad_queries_are_refused(client, query):
    assert {client.get(f"{route}?{query}").status_code for route in (BOARD, PAIRS)} == {400}
    assert client.get(f"{PAIRS}?cursor=12-3").status_code == 400
