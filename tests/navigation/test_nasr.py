import io
import zipfile
from datetime import UTC, date, datetime

import pytest
from django.utils import timezone

from processing.errors import InputError
from processing.navigation.nasr import cycle_at
from processing.navigation.route_tables import parse_route_table
from tests.feeds.conftest import poll
from tests.feeds.providers import Provider, serving
from webapp.feeds import nasr
from webapp.ingest.files import ingest
from webapp.reports.intake import ingest_bytes
from webapp.reports.models import Observation

pytestmark = pytest.mark.django_db

TABLES = {
    "FIX_BASE.csv": "EFF_DATE,FIX_ID,LAT_DECIMAL,LONG_DECIMAL\n{day},AAAAA,40,-100\n{day},BBBBB,41,-100\n"
    "{day},CCCCC,41,-99\n",
    "AWY_BASE.csv": "EFF_DATE,AWY_ID,AIRWAY_STRING\n{day},V900,AAAAA BBBBB CCCCC\n",
    "APT_BASE.csv": "EFF_DATE,ARPT_ID,ICAO_ID,ARPT_NAME,LAT_DECIMAL,LONG_DECIMAL\n"
    "{day},9ZZ9,,NEW FIELD,41,-98\n",
}
PATH = {"path": "AAAAA V900 CCCCC 9ZZ9"}


def zipped(names=TABLES, day="2026/05/14"):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in names:
            archive.writestr(name, TABLES[name].format(day=day))
    return data.getvalue()


def load(folder, data):
    (folder / "tables_CSV.zip").write_bytes(data)
    return "".join(ingest([folder / "tables_CSV.zip"]))


@pytest.mark.parametrize(
    "zips", [[TABLES], [[name] for name in reversed(TABLES)]], ids=["whole", "by subject"]
)
def test_the_zip_gives_routes_their_airways_and_reports_their_fixes(client, tmp_path, zips):
    ingest_bytes(b"LBF UA /OV BBBBB/TM 1200/FL080/TP C182/IC MOD RIME", "report", date(2026, 5, 20))
    assert "V900 looks like an airway" in client.get("/api/v1/route/", PATH).json()["detail"]
    for names in zips:
        load(tmp_path, zipped(names))
    route = client.get("/api/v1/route/", PATH).json()
    assert [each["name"] for each in route["waypoints"]] == ["AAAAA", "BBBBB", "CCCCC", "9ZZ9"]
    assert (route["understood"], route["tables"]["effective"]) == (PATH["path"], "2026-05-14")
    assert Observation.objects.values_list("lat", "lon").get() == (41, -100)


def test_an_older_cycle_does_not_replace_a_newer(tmp_path):
    load(tmp_path, zipped())
    assert load(tmp_path, zipped(day="2026/04/16")).count("not used") == 3


def test_a_cut_zip_is_refused_by_name(tmp_path):
    with pytest.raises(InputError, match=r"tables_CSV\.zip: the zip is damaged"):
        load(tmp_path, zipped()[:200])


@pytest.mark.parametrize(
    ("time", "cycle"),
    [("2026-07-09T09:01", "2026-07-09"), ("2026-07-09T09:00", "2026-06-11"), ("2026-10-28", "2026-10-01")],
)
def test_cycles(time, cycle):
    assert cycle_at(datetime.fromisoformat(time).replace(tzinfo=UTC)).isoformat() == cycle


def test_the_feed_fetches_each_cycle_once(client, settings, monkeypatch):
    with serving(Provider()) as faa:
        settings.LIVE, settings.FAA_URL = True, faa.url
        faa.files["/webContent/28DaySub/extra/01_Oct_2026_CSV.zip"] = zipped(day="2026/10/01")
        monkeypatch.setattr(timezone, "now", lambda: datetime(2026, 10, 5, tzinfo=UTC))
        assert poll("nasr").error == ""
        assert nasr.poll() is None
        assert len(faa.requests) == 1
        assert client.get("/api/v1/route/", PATH).json()["tables"]["is_current"]

        monkeypatch.setattr(timezone, "now", lambda: datetime(2026, 10, 30, tzinfo=UTC))
        assert "29_Oct_2026_CSV.zip: status 404" in poll("nasr").error
    tables = client.get("/api/v1/route/", PATH).json()["tables"]
    assert (tables["age_days"], tables["is_current"]) == (29, False)


@pytest.mark.parametrize("retyped", ["kayoh.kayoh8", "KAYOH.KAYOH8.", "\uff2bAYOH.KAYOH8"])
def test_a_retyped_code_does_not_split_its_procedure(retyped):
    rows = [
        f"{code},BODY,MAIN,{n},FIX{n}" for n, code in enumerate(["KAYOH.KAYOH8", retyped, "KAYOH.KAYOH8"])
    ]
    text = "\n".join(["STAR_COMPUTER_CODE,ROUTE_PORTION_TYPE,ROUTE_NAME,POINT_SEQ,POINT", *rows])
    (strand,) = parse_route_table(text, "STAR_RTE.csv").strands
    assert (strand.name, strand.points) == ("KAYOH8", ["FIX0", "FIX1", "FIX2"])
