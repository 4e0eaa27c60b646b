import gzip
from collections import Counter
from datetime import UTC, datetime, timedelta
from itertools import permutations

import numpy as np
import pytest
from django.utils import timezone

from processing.errors import InputError
from processing.observations.advisories.records import AdvisoryProduct
from processing.outlook.contract import Points
from processing.verification.chances import CERTAIN
from tests.advisories.made_up import SQUARE, cache_file, gairmet, sigmet
from webapp.advisories import intake, storing
from webapp.advisories.models import AdvisoryListing, StoredAdvisory
from webapp.advisories.queries import in_force
from webapp.ingest.files import ingest
from webapp.verification.pair_advisories import advisory_codes

pytestmark = [pytest.mark.database, pytest.mark.django_db]
HOUR, MINUTE = timedelta(hours=1), timedelta(minutes=1)
FAR = tuple((x - 20, y) for x, y in SQUARE)


def at(hour, minute=0):
    return datetime(2026, 1, 10, hour, minute, tzinfo=UTC)


@pytest.fixture
def add(tmp_path):
    def add(*rows):
        source = "gairmets" if "GAIRMET" in rows[0] else "airsigmets"
        (path := tmp_path / "saved").write_bytes(gzip.compress(cache_file(source, rows).encode()))
        return " ".join(ingest([path]))

    return add


@pytest.fixture
def ask(client):
    def ask(time, **query):
        answer = client.get("/api/v1/advisories/", {"time": time, **query})
        assert answer.status_code == 200, answer.content
        return answer.json()

    return ask


def tops(time, known_at=None):
    return sorted(advisory.top_ft for advisory in in_force(time, time, known_at))


def statuses(answer):
    return [feed["status"] for feed in answer["feeds"].values()]


def test_every_real_form_is_read_once(shared, ask):
    first, again = (list(ingest([shared / "advisories"])) for _ in range(2))
    assert [line.split(": ")[1] for line in first] == [
        "16 advisories, 16 new",
        "14 advisories, 14 new, 9 for other hazards left out",
        "66 advisories, 66 new",
    ]
    assert all(", 0 new" in line for line in again)

    summer = ask("2026-07-21T02:30Z")
    kinds = Counter(item["kind"] for item in summer["results"])
    assert kinds == {"sigmet_convective": 16, "gairmet_ice": 3, "gairmet_freezing_level": 11}
    assert summer["complete"]
    # Two areas have the tag 1C, and the amended one does not replace the other.
    (montana,) = ask("2026-07-21T03:00Z", lat=47.3, lon=-111, altitude_ft=17_000)["results"]
    assert montana["text"] == "G-AIRMET 1C, amended: moderate icing from 17,000 ft to 26,000 ft."
    assert (montana["start"], montana["end"]) == ("2026-07-21T01:30:00Z", "2026-07-21T04:30:00Z")
    assert not ask("2026-07-21T03:00Z", lat=47.3, lon=-111, altitude_ft=16_500)["results"]
    (iowa,) = ask("2026-07-21T03:00Z", lat=41.5, lon=-92, altitude_ft=50_000)["results"]
    assert (iowa["name"], iowa["severity"], iowa["base_ft"]) == ("8C", "severe", None)
    assert [-93.495, 42.969] in iowa["geometry"]["coordinates"][0]

    (colorado,) = ask("2022-03-17T04:00Z", lat=39, lon=-107, altitude_ft=9000)["results"]
    assert (colorado["base_ft"], colorado["top_ft"], colorado["severity"]) == (8000, 18_000, "moderate")
    assert colorado["start"] == "2022-03-17T02:45:00Z"
    low = ask("2022-03-17T09:00Z", altitude_ft=1000)
    assert {(item["text"], item["geometry"]["type"]) for item in low["results"]} == {
        ("Freezing level at the surface.", "LineString"),
        ("Several freezing levels from the surface to 7,000 ft.", "Polygon"),
    }
    assert statuses(ask("2022-03-17T04:00Z")) == ["current", "missing"]
    assert statuses(ask("2022-03-17T12:00Z")) == ["stale", "missing"]


@pytest.mark.parametrize(
    ("base", "extra", "base_ft", "words"),
    [
        ("SFC00", "", 0, "from the surface to"),
        ("null00", "", None, "icing up to"),
        ("-1", '<fzl_altitude min_ft_msl="3000" max_ft_msl="7000"/>', 3000, "level (as low as 3,000 ft)"),
        ("FZL", "<fzl_altitude><min_ft_msl>SFC00</min_ft_msl></fzl_altitude>", 0, "as low as the surface"),
        ("FZL00", "", None, "from the freezing level to"),
    ],
)
def test_bases(add, base, extra, base_ft, words):
    add(gairmet(at(2, 45), at(6), base=base, extra=extra))
    (advisory,) = in_force(at(6), at(6))
    assert advisory.base_ft == base_ft
    assert words in advisory.text
    covered = advisory.covers(42, [[-88], [-80]], at(6).timestamp(), [100, 3000, 12_000, 12_001, np.nan])
    assert covered.tolist() == [[not base_ft, True, True, False, True], [False] * 5]


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_gairmet_amendments_and_cancellations_in_any_order(add, order):
    files = [
        [gairmet(at(2, 45), at(6), top="10000"), gairmet(at(2, 45), at(6), top="20000", area=FAR)],
        [gairmet(at(5), at(6), status="AMD", top="11000")],
        [gairmet(at(6), at(6), status="CAN")],
    ]
    for number in order:
        add(*files[number])
    assert [tops(at(*time)) for time in ((4, 29), (4, 30), (5,), (6,), (7, 30))] == [
        [],
        [10_000, 20_000],
        [11_000, 20_000],
        [20_000],
        [],
    ]
    assert tops(at(7), known_at=at(4)) == [10_000, 20_000]
    assert tops(at(7), known_at=at(2)) == []


def test_a_routine_issue_replaces_the_last_and_an_amendment_its_original_in_the_same_file(add):
    add(gairmet(at(2, 45), at(9), "1C", top="10000"), gairmet(at(2, 45), at(9), "2W", top="20000", area=FAR))
    add(gairmet(at(8, 45), at(9), "3C", top="13000"), gairmet(at(8, 45), at(9), "3C", "COR", top="14000"))
    assert (tops(at(8)), tops(at(9))) == ([10_000, 20_000], [14_000])


@pytest.mark.parametrize("step", [1, -1])
def test_sigmets_end_at_the_next_of_their_series_or_at_a_cancellation(add, step):
    rows = [
        sigmet(at(1), "SIGMET NOVEMBER 1 VALID UNTIL 100500\nOCNL SEV RIME ICGICIP BLW 100.", top="10000"),
        sigmet(at(1), "SIGMET OSCAR 1 VALID UNTIL 100500", top="20000"),
        sigmet(at(2), "SIGMET NOVEMBER 2 VALID UNTIL 100600", top="11000"),
        sigmet(at(2, 30), "CHIN WS 100230 COR\nSIGMET NOVEMBER 2 VALID UNTIL 100600", top="12000"),
        sigmet(at(3), "CANCEL SIGMET NOVEMBER 2. CONDS HV ENDED.", hazard="", hours=0, area=()),
        sigmet(at(0, 55), "CONVECTIVE SIGMET 1C", "CONVECTIVE", 2, top="30000"),
        sigmet(at(0, 55), "CONVECTIVE SIGMET 1E", "CONVECTIVE", 2, top="40000"),
        sigmet(at(1, 55), "CONVECTIVE SIGMET 2C", "CONV", 2, top="31000"),
    ]
    for row in rows[::step]:
        add(row)
    assert tops(at(1)) == [10_000, 20_000, 30_000, 40_000]
    assert tops(at(2)) == [11_000, 20_000, 31_000, 40_000]
    assert tops(at(2, 55)) == [12_000, 20_000, 31_000]
    assert tops(at(4)) == [20_000]
    assert tops(at(4), known_at=at(2, 59)) == [12_000, 20_000]


def test_a_lone_storm_has_its_diameter_and_an_area_may_cross_180_degrees(add, ask):
    add(
        sigmet(at(1), "CONVECTIVE SIGMET 1W ISOL TS D20 MOV LTL", "CONVECTIVE", area=((-110, 40),)),
        sigmet(at(1), "SIGMET INDIA 1", area=((178, 50), (-178, 50), (-178, 54), (178, 54))),
    )
    storm, ice = in_force(at(2), at(2))
    assert storm.covers([40 + 9 / 60, 40 + 11 / 60], -110, at(2).timestamp()).tolist() == [True, False]
    assert ice.covers(52, [179, -179, 0, -177], at(2).timestamp()).tolist() == [True, True, False, False]
    boxes = ("-179,51,-170,52", "170,51,-170,52", "-170,30,170,60", "0,0,10,60")
    names = [[item["name"] for item in ask("2026-01-10T02:00Z", bbox=box)["results"]] for box in boxes]
    assert names == [["INDIA 1"], ["INDIA 1"], ["1W"], []]


def test_a_text_copied_from_a_web_page_keeps_its_words_apart(add):
    add(sigmet(at(2), "SIGMET\xa0PAPA\xa01\tVALID"))
    assert [(each.name, each.raw) for each in in_force(at(3), at(3))] == [("PAPA 1", "SIGMET PAPA 1 VALID")]


def test_a_storms_width_ends_at_the_pole(add):
    add(sigmet(at(2), "CONVECTIVE SIGMET 8C LINE TS 20 NM WIDE", "CONVECTIVE", area=((-90, 89), (-90, 90))))
    assert in_force(at(3), at(3))[0].geometry.bounds[3] == 90


def test_a_bad_row_costs_only_itself_but_the_list_is_then_not_called_whole(add, ask):
    bad = gairmet(at(2, 45), at(3), top="high")
    with pytest.raises(InputError, match="saved: advisory 1: 'high' is not a height"):
        add(bad)
    assert "1 unreadable" in add(bad, gairmet(at(2, 45), at(3)))
    answer = ask("2026-01-10T03:00Z")
    assert (len(answer["results"]), answer["complete"]) == (1, False)


def test_none_in_force_differs_from_a_missing_or_stale_feed(ask, settings, monkeypatch):
    def poll(time, *rows):
        monkeypatch.setattr(timezone, "now", lambda: time)
        intake.ingest_feed(cache_file("airsigmets", rows).encode(), "feed", AdvisoryProduct.SIGMET)
        frozen = cache_file(
            "gairmets", [gairmet(at(2, 45), at(hour), hazard="IFR") for hour in (3, 6, 9, 12)]
        )
        intake.ingest_feed(frozen.encode(), "feed", AdvisoryProduct.GAIRMET)

    settings.LIVE = True
    assert statuses(ask("")) == ["missing", "missing"]
    poll(at(3), sigmet(at(2), "SIGMET PAPA 1"))
    poll(at(3, 5))
    quiet = ask("now")
    assert (quiet["results"], quiet["complete"], quiet["notice"]) == ([], True, None)
    assert (tops(at(3, 2)), tops(at(4), known_at=at(3, 2)), tops(at(2), at(2))) == ([16_000], [16_000], [])
    assert statuses(ask("2026-01-10T09:00Z")) == ["current", "not_issued"]

    monkeypatch.setattr(timezone, "now", lambda: at(3, 40))
    assert statuses(ask("now")) == ["stale", "stale"]
    assert "out of date" in ask("now")["notice"]
    poll(at(10))
    assert statuses(ask("now")) == ["stale", "current"]
    assert statuses(ask("2026-01-10T06:00Z")) == ["stale", "stale"]
    with pytest.raises(InputError, match="feed"):
        intake.ingest_feed(b"<html>Sorry</html>", "feed", AdvisoryProduct.SIGMET)


def test_a_sigmet_that_is_listed_again_changes_no_earlier_answer(monkeypatch):
    def answers(times):
        lat, lon, time_s = (np.full(len(times), each) for each in (42.0, -88.0, at(4).timestamp()))
        known_at_s = np.array([time.timestamp() for time in times])
        points = Points(
            lat=lat,
            lon=lon,
            time_s=time_s,
            altitude_ft=np.full((1, len(times)), 9000.0),
            known_at_s=known_at_s,
        )
        scored = advisory_codes(points)[0] == CERTAIN
        assert scored.tolist() == [bool(tops(at(4), time)) for time in times]
        return scored.tolist()

    is_listed = [True, False, False, True, False, True]
    polls = [at(3, 5 * number) for number in range(len(is_listed))]
    for count, time in enumerate(polls, 1):
        monkeypatch.setattr(timezone, "now", lambda time=time: time)
        rows = [sigmet(at(2), "SIGMET PAPA 1")] * is_listed[count - 1]
        intake.ingest_feed(cache_file("airsigmets", rows).encode(), "feed", AdvisoryProduct.SIGMET)
        assert answers(polls[:count]) == is_listed[:count]
        assert bool(tops(at(4))) == is_listed[count - 1]
    assert tops(at(3, 7)) == [16_000], "With hindsight, it was in force all along"
    assert storing.prune(at(7)) == 1


@pytest.mark.parametrize("query", ["lat=40", "time=soon", "lat=91&lon=0", "bbox=1,2", "altitude_ft=nan"])
def test_a_bad_query_is_refused(client, query):
    assert client.get(f"/api/v1/advisories/?{query}").status_code == 400


def test_pruning_goes_by_the_time_of_storing(add):
    add(gairmet(at(2, 45), at(3)))
    assert storing.prune(timezone.now() - HOUR) == 0
    assert storing.prune(timezone.now() + MINUTE) == 1
    assert not StoredAdvisory.objects.exists()
    assert not AdvisoryListing.objects.exists()
