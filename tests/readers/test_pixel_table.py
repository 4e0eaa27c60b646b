import csv
import io
import tracemalloc

import numpy as np
import pytest

from processing.core.bands import Role
from processing.errors import InputError
from processing.options import Options
from processing.products.quality import Quality
from processing.readers.pixel_table import read_pixel_table
from processing.retrieval.api import retrieve_table

HEADER = "time,lat,lon,platform,bt_11"
ROW = "2024-01-15T18:00:00Z,41.5,-88.25,GOES-16,262.5"
ANGLES = ("solar_zenith", "solar_azimuth", "view_zenith", "view_azimuth")


@pytest.fixture
def table(tmp_path):
    def write(*lines):
        path = tmp_path / "pixels.csv"
        path.write_text("\n".join(lines), encoding="utf-8")
        return path

    return write


def results(path):
    return list(csv.DictReader(io.StringIO("".join(retrieve_table(path, None, None, Options())))))


def test_absent_angles_are_computed_as_noaa_has_them(shared, table):
    with (shared / "pixels/goes16-january-2019.csv").open() as file:
        rows = list(csv.DictReader(file))[::40]
    path = table(HEADER, *(",".join(row[name] for name in HEADER.split(",")) for row in rows))
    ((_, pixels),) = read_pixel_table(path).groups
    for name in ANGLES:
        apart = (getattr(pixels, name) - [float(row[name]) for row in rows] + 180) % 360 - 180
        # The table's sun is that of the moment its line was scanned, minutes from the stated time.
        assert np.median(np.abs(apart)) < 1, name


def test_each_satellite_gets_its_own_bands_and_rows(table):
    meteosat = "2024-01-15T12:00Z,50,8,msg3,270,280"
    groups = read_pixel_table(table(f"{HEADER},bt_3_9", meteosat, f"{ROW},270", meteosat)).groups
    assert [rows.tolist() for rows, _ in groups] == [[1], [0, 2]]
    assert [pixels.channels[Role.BT_3_9].gas_band for _, pixels in groups] == [None, "seviri-3.9"]


def test_a_table_saved_by_a_european_spreadsheet_reads_the_same(table):
    path = table(
        "\ufeffPixels",
        "Platform;Time;Latitude;Longitude;BT_11;snow",
        "goes 16;15.01.2024 18:00;41,5;271,75;262,5;TRUE",
    )
    ((_, pixels),) = read_pixel_table(path).groups
    assert (pixels.lat[0], pixels.lon[0], pixels.band(Role.BT_11)[0], pixels.hint("snow")[0]) == (
        41.5,
        -88.25,
        262.5,
        1,
    )
    assert pixels.time_s[0] == 1705341600


def test_counts_follow_the_mended_equation_of_the_wave_cloud_paper(table):
    # The sun is 1 AU away on 4 April.
    rows = [f"1996-04-04T20:00Z,40,-104,{platform},230,60,300" for platform in ("GOES-8", "NOAA-14")]
    groups = read_pixel_table(table(f"{HEADER},solar_zenith,count_0_64", *rows)).groups
    reflectances = [pixels.band(Role.REFL_0_64)[0] for _, pixels in groups]
    assert reflectances == pytest.approx([183.0 / 526.9 / 0.5, 31.07 / 100 / 0.5], rel=2e-3)


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        (["time,lat,lon,platform", ROW[:-6]], "no column named bt_11"),
        ([HEADER, ROW, ROW.replace("41.5", "141.5")], "line 3: lat is 141.5"),
        ([HEADER, ROW.replace("GOES-16", "Sputnik")], "line 2: 'Sputnik' is not a known satellite"),
        ([HEADER, ROW.replace("262.5", "cold")], "line 2: bt_11: 'cold' is not a number"),
        ([HEADER, *[ROW.replace("262.5", "-10.5")] * 2], r"line 2: bt_11 is -10.5.*kelvin"),
        ([HEADER, *[ROW.replace("262.5", "1e300")] * 2], r"line 2: bt_11 is 1e\+300"),
        ([f"{HEADER},refl_0_64", *[f"{ROW},55"] * 2], r"refl_0_64 is 55.*fractions"),
        ([f"{HEADER},count_0_64", f"{ROW},300"], "calibrated only for GOES-8 and NOAA-14 in 1996"),
    ],
)
def test_a_bad_table_is_refused_with_the_line_and_the_cause(table, lines, cause):
    with pytest.raises(InputError, match=cause):
        read_pixel_table(table(*lines))


def test_one_long_cell_does_not_take_room_in_every_row(table):
    path = table(HEADER, *[ROW] * 500, ROW.replace("GOES-16", "Z" * 100_000))
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="not a known satellite"):
            read_pixel_table(path)
        _, peak_bytes = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak_bytes < 50e6


def test_rows_that_cannot_be_retrieved_keep_their_place_as_bad_data(table):
    spoilt = [
        ROW.replace(old, new)
        for old, new in (("262.5", ""), ("262.5", "-999"), ("41.5", ""), ("-88.25", "100"))
    ]
    cold = ROW.replace("262.5", "220")
    first, *bad, last = results(table(HEADER, cold, *spoilt, cold))
    assert first == last
    assert first["cloud_mask"] == "1"
    assert [(row["icing_threat"], row["blended_threat"], row["icing_mask"]) for row in bad] == [
        ("-7", "-7", "")
    ] * 4


def test_reference_columns_change_nothing(table):
    plain = results(table(HEADER, ROW))
    assert results(table(f"{HEADER},ref_type,ref_optical_depth", f"{ROW},supercooled,not a number")) == plain


def test_a_table_with_no_rows_gives_a_header_alone(table):
    (header,) = retrieve_table(table(HEADER), None, None, Options())
    assert "icing_threat" in header.strip().split(",")


def test_a_model_serves_the_rows_that_it_covers_and_the_rest_are_flagged(shared, table):
    over_austria = "2020-07-21T13:00Z,48.5,15,Meteosat-11,230"
    path = table(HEADER, ROW, over_austria, over_austria.replace("2020-07-21T13:00Z", ""))
    lines = retrieve_table(path, shared / "nwp/gfs.t12z.pgrb2.0p25.f000", None, Options())
    far, near, _ = csv.DictReader(lines)
    assert [int(row["quality"]) & Quality.NO_MODEL_DATA for row in (far, near)] == [Quality.NO_MODEL_DATA, 0]
