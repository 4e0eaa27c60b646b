import csv
import gzip
import io
from urllib.parse import urlencode

import pytest
from django.core.management import call_command

from tests.reports.conftest import ingest_text, pirep
from webapp.api import listing
from webapp.reports import posting
from webapp.reports.models import Observation

pytestmark = [pytest.mark.database, pytest.mark.django_db]

URL = "/api/v1/pireps/"


@pytest.fixture
def reports():
    ingest_text(
        pirep("LGT RIME 030-050", "1700", "040", aircraft="A"),
        pirep("MOD MX", "1800", "120", "4500N09300W", aircraft="B"),
        pirep("NEG", "1900", "UNKN", "5200N17900E", aircraft="C"),
        pirep(None, "2000", "080", "QQQZ", aircraft="D"),
    )
    ingest_text(pirep(aircraft="E", place="2000N15600W"), pirep(aircraft="F", place="QQQZ"), day=None)


def csv_rows(response):
    return list(csv.DictReader(io.StringIO(response.getvalue().decode())))


@pytest.mark.parametrize(
    ("query", "aircraft"),
    [
        ("", "ABCDEF"),
        ("start=2024-01-15T1800Z", "BCD"),
        ("end=2024-01-15T1800Z", "AB"),
        ("bbox=-95,40,-85,46", "AB"),
        ("bbox=170,40,-170,60", "C"),
        ("lat=41.1&lon=-88&radius_km=12", "A"),
        ("min_altitude_ft=6000&max_altitude_ft=12000", "BD"),
        ("intensity=mod,NEG", "BC"),
        ("icing_class=light&icing_class=none", "ACEF"),
        ("has_icing=false", "D"),
        ("source=tamdar", ""),
    ],
)
def test_filters(client, reports, query, aircraft):
    assert sorted(each["aircraft"] for each in client.get(f"{URL}?{query}").json()["results"]) == list(
        aircraft
    )


@pytest.mark.parametrize(
    "query",
    [
        "lat=41",
        "intensity=lots",
        "format=xml",
        "lat=nan&lon=0&radius_km=1",
        "limit=0",
        "min_altitude_ft=9000&max_altitude_ft=100",
    ],
)
def test_a_bad_query_is_a_400(client, query):
    assert client.get(f"{URL}?{query}").status_code == 400


def test_paging_reaches_the_undated_reports(client, reports):
    seen, address = [], f"{URL}?limit=1"
    while address:
        page = client.get(address).json()
        seen, address = seen + [each["aircraft"] for each in page["results"]], page["next"]
    assert (seen[:4], sorted(seen[4:])) == (list("DCBA"), list("EF"))


def test_geojson(client, reports):
    response = client.get(f"{URL}?format=geojson&start=2024-01-15T1900Z")
    assert response["Content-Type"] == "application/geo+json"
    geometries = [feature["geometry"] for feature in response.json()["features"]]
    assert geometries == [None, {"type": "Point", "coordinates": [179, 52]}]


def test_csv_is_whole_or_refused_and_can_be_ingested_again(client, reports, monkeypatch):
    rows = csv_rows(client.get(f"{URL}?format=csv"))
    assert (len(rows), rows[3]["icing"], rows[3]["lon"]) == (6, "LGT RIME 3000-5000", "-88.0")
    again = ingest_text(client.get(f"{URL}?format=csv").getvalue().decode(), day=None)
    assert (again.read, again.created) == (6, 0)
    monkeypatch.setattr(listing, "MAX_CSV_ROWS", 5)
    assert client.get(f"{URL}?format=csv").status_code == 400
    assert 'rel="next"' in client.get(f"{URL}?format=csv&limit=2")["Link"]


def test_a_report_s_text_stays_text(client, post):
    raw = "=1+1 " + pirep(aircraft="@SUM(A1)") + "/RM <script>alert(1)</script>"
    post({"raw": raw})
    [row] = csv_rows(client.get(f"{URL}?format=csv"))
    assert (row["raw"], row["aircraft"]) == ("'" + raw, "'@SUM(A1)")
    as_a_browser = client.get(URL, headers={"Accept": "text/html"})
    assert as_a_browser["Content-Type"] == "application/json"
    assert as_a_browser.json()["results"][0]["raw"] == raw


def test_posting_needs_a_token_that_has_not_been_revoked(client, capsys):
    def status(key):
        headers = {"Authorization": f"Token {key}"} if key else {}
        return client.post(URL, {"raw": pirep()}, "application/json", headers=headers).status_code

    call_command("token", "tower")
    key = capsys.readouterr().out.strip()
    assert [status(None), status("wrong"), status(key), status(key)] == [401, 401, 201, 200]
    call_command("token", "tower", "--revoke")
    assert status(key) == 401


@pytest.mark.parametrize(
    ("body", "content_type", "query"),
    [
        ({"raw": pirep(), "date": "2024-01-15"}, "application/json", ""),
        ([{"raw": pirep(), "date": "2024-01-15"}], "application/json", ""),
        ({"date": "2024-01-15", "reports": [pirep()]}, "application/json", ""),
        ({"raw": pirep(), "date": "2024-01-16T00:10Z"}, "application/json", ""),
        (pirep(), "text/plain", "?date=2024-01-15"),
        (gzip.compress(f"date;report\n2024-01-15;{pirep()}".encode(), mtime=0), "text/csv", ""),
        (urlencode({"raw": pirep(), "date": "2024-01-15"}), "application/x-www-form-urlencoded", ""),
    ],
)
def test_forms_of_a_post(client, post, body, content_type, query):
    [report] = post(body, content_type, query).json()["results"]
    assert (report["time"], report["icing_class"]) == ("2024-01-15T18:00:00Z", "light")
    assert client.get(f"{URL}{report['id']}/").json() == report


@pytest.mark.parametrize("bad", [{"raw": 5}, {"raw": ""}, {"raw": pirep(), "date": "soon"}, None])
def test_one_bad_item_stores_nothing(post, bad):
    response = post([{"raw": pirep()}, bad])
    assert (response.status_code, Observation.objects.count()) == (400, 0)
    assert "report 2" in response.json()["detail"]


@pytest.mark.parametrize(("padding", "status"), [(0, 201), (posting.MAX_POST_BYTES, 413)])
def test_a_chunked_post_has_no_declared_length(post, padding, status):
    stream = io.BytesIO(pirep().encode() + b" " * padding)
    chunked = {"wsgi.input": stream, "wsgi.input_terminated": True, "CONTENT_LENGTH": ""}
    assert post("", "text/plain", **chunked).status_code == status


def test_characters_that_no_database_takes(post):
    assert post({"raw": pirep(aircraft="C\x00\ud800")}).json()["results"][0]["aircraft"] == "C"


@pytest.mark.parametrize(
    "body",
    [
        pytest.param(lambda: b" " * (posting.MAX_POST_BYTES + 1), id="bytes"),
        pytest.param(lambda: gzip.compress(b" " * (posting.MAX_POST_BYTES + 1)), id="unpacked"),
        pytest.param(lambda: f"{pirep()}\n" * (posting.MAX_REPORTS_PER_POST + 1), id="reports"),
        pytest.param(lambda: pirep() + "\nA" * 2_000_000, id="stray lines"),
        pytest.param(lambda: pirep() + "/RM " + "X" * 5000, id="one report"),
    ],
)
def test_an_oversized_post_gets_413(post, body):
    assert (post(body(), "text/plain").status_code, Observation.objects.count()) == (413, 0)
