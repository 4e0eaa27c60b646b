import csv
import json
from contextlib import suppress
from datetime import UTC, date, datetime
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from processing.errors import InputError
from processing.observations.metars.files import Unusable, read_metars
from processing.observations.metars.forms import holds_metars
from processing.observations.metars.observations import MetarObservation, StationSite
from processing.textfiles import read_head, read_text

RAW = "KAAA 312353Z 27010KT 4SM -FZDZ OVC012 M02/M03 A2992"
SITE = StationSite(41.5, -88.25, 200.0)
EXPECTED = MetarObservation(
    RAW, "KAAA", datetime(2023, 12, 31, 23, 53, tzinfo=UTC), SITE, 1200, True, True, 1200
)
JSON_REPORT = {"rawOb": RAW, "obsTime": 1704066780, "lat": 41.5, "lon": -88.25, "elev": 200}
COLUMNS = "raw_text,observation_time,latitude,longitude,elevation_m"
FORMS = {
    "cache CSV": f"No errors\n1 results\n{COLUMNS}\n{RAW},2023-12-31T23:53:00Z,41.5,-88.25,200\n",
    "spreadsheet": f"{COLUMNS.replace(',', ';')}\n\n{RAW};31.12.2023;41,5;-88,25;200\n",
    "unplaced": f"{COLUMNS}\n{RAW},2023-12-31T23:53:00Z,-99.99,-99.99,9999\n",
    "Iowa Mesonet": f"station,valid,metar\nAAA,2023-12-31 23:53,{RAW}\n",
    "XML": f"<response><data><METAR><raw_text>{RAW}</raw_text>"
    "<observation_time>2023-12-31T23:53:00.000Z</observation_time></METAR></data></response>",
    "JSON": json.dumps([JSON_REPORT]),
    "one JSON report": json.dumps({**JSON_REPORT, "clouds": [{"base": 1200}]}),
    "wrapped JSON": json.dumps({"data": [JSON_REPORT]}),
    "cycle file": f"2023/12/31 23:53\n{RAW}\n",
}
BULLETIN = f"\x01\n001\nSAUS70 KWBC 010000\nMETAR\n{RAW[:30]}\n     {RAW[30:]}=\nKBBB 312353Z NIL=\n\x03"


def read(text, day=None):
    return read_metars(text, "metars", {"KAAA": SITE}.get, day)


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_observation(form):
    assert holds_metars(FORMS[form])
    assert read(FORMS[form]).observations == [EXPECTED]


@pytest.mark.parametrize(
    "text", [BULLETIN, BULLETIN.replace("\n", "\n\n"), f"{RAW}\n", f"My reports\n\n{RAW.lower()}"]
)
def test_plain_text_is_dated_across_the_end_of_the_year(text):
    assert holds_metars(text)
    assert read(text, date(2024, 1, 1)).observations == [EXPECTED]


def test_what_is_left_out_is_counted():
    assert read(BULLETIN).left_out == {Unusable.NO_DATE: 1}
    assert read(RAW.replace("KAAA", "KZZZ"), date(2024, 1, 1)).left_out == {Unusable.NO_SITE: 1}


def test_forecasts_are_not_observations():
    forecast = "KAAA 311730Z 3118/0118 27010KT P6SM OVC005"
    assert not holds_metars(forecast)
    assert read(f"{forecast}\n{RAW}", date(2024, 1, 1)).observations == [EXPECTED]


@pytest.mark.parametrize("text", ["", "[]", "<response><data/></response>"])
def test_an_empty_answer_holds_no_reports(text):
    assert read(text).observations == []


@pytest.mark.parametrize(
    "text",
    [
        FORMS["XML"][:-20],
        FORMS["JSON"][:-5],
        "[1, 2]",
        "saved\n" + FORMS["JSON"],
        '[{"a": 1}]',
        f"raw_text,latitude\n{RAW},41\n",
    ],
)
def test_bad_files_are_refused_by_name(text):
    with pytest.raises(InputError, match=r"^metars: "):
        read(text)


@settings(max_examples=300, deadline=None, derandomize=True, database=None)
@given(
    st.sampled_from([*FORMS.values(), BULLETIN]), st.integers(0, 200), st.integers(0, 9), st.text(max_size=8)
)
def test_damaged_files_never_give_an_impossible_place(form, position, cut, inserted):
    with suppress(InputError):
        for seen in read(form[:position] + inserted + form[position + cut :], date(2024, 1, 1)).observations:
            assert abs(seen.site.lat) <= 90
            assert abs(seen.site.lon) <= 180


def test_only_metars_are_recognised(shared):
    recognised = {path for path in shared.rglob("*") if path.is_file() and holds_metars(read_head(path))}
    assert recognised == {*(shared / "metar").iterdir(), *shared.glob("faults/metar*")}


@pytest.mark.parametrize(
    ("name", "count"), [("api_2026-07-21_metar.json", 3), ("wmo_bulletin_METAR.txt", 10)]
)
def test_real_files_are_read_whole(shared, name, count):
    reading = read_metars(read_text(shared / "metar" / name), name, lambda _: SITE, date(2017, 5, 15))
    assert (len(reading.observations), reading.left_out) == (count, {})


def awc_layers(path):
    """Each report's text, with the (cover, base) pairs that aviationweather.gov decoded from it."""
    if path.suffix == ".xml":
        for report in ElementTree.parse(path).iter("METAR"):
            skies = report.iter("sky_condition")
            yield (
                report.findtext("raw_text"),
                [(sky.get("sky_cover"), sky.get("cloud_base_ft_agl")) for sky in skies],
            )
        return
    header, *rows = csv.reader(path.read_text().splitlines()[5:])
    covers = [index for index, name in enumerate(header) if name == "sky_cover"]
    for row in rows:
        vertical_ft = row[header.index("vert_vis_ft")]
        yield row[0], [(row[at], vertical_ft if row[at] == "OVX" else row[at + 1]) for at in covers]


@pytest.mark.parametrize("name", ["adds_2022-10-22_metars.cache.csv", "cache_2026-04-28_metars.xml"])
def test_ceilings_agree_with_aviationweather_gov(shared, name):
    path = shared / "metar" / name
    reading = read_metars(read_text(path), name, lambda _: SITE)
    ours = {seen.raw: seen.ceiling_agl_ft for seen in reading.observations}
    agree = [
        ours.get(" ".join(raw.upper().split()), "unread")
        == min((int(base) for cover, base in layers if base and cover in ("BKN", "OVC", "OVX")), default=None)
        for raw, layers in awc_layers(path)
    ]
    assert len(agree) > 4000
    assert sum(agree) / len(agree) >= 0.995
