import time
from datetime import UTC, datetime

import numpy as np
import pytest

from processing.atmosphere.profiles import HEIGHTS_M
from processing.atmosphere.weather import profiles_at
from processing.errors import InputError
from processing.nwp.fields import Station
from processing.nwp.files import models_for_points, read_model

ARM = "soundings/sgpsondewnpnC1.b1.20190101.053200.cdf"
LAUNCH_S = datetime(2019, 1, 1, 5, 32, tzinfo=UTC).timestamp()
LISTING = """\
<H2>72645 GRB Green Bay Observations at 12Z 03 Feb 2021</H2>
<PRE>
-----------------------------------
   PRES   HGHT   TEMP   DWPT   DRCT
    hPa     m      C      C     deg
-----------------------------------
 1000.0    120
  988.0    214   -6.0   -6.0    200
  925.0    730  -10.0  -12.0    210
  900.0    940                  220
  850.0   1390   -4.0           230
  700.0   2900  -12.0  -30.0    250
  500.0   5400  -28.0  -40.0    260
</PRE>
   Station latitude: 44.50
   Station longitude: -88.11
"""
TABLE = """\
time,longitude,latitude,pressure_hPa,geopotential height_m,temperature_C,dew point temperature_C
2021-02-03 12:00:00,-88.11,44.50,988.0,214,-6.0,-6.0
2021-02-03 12:02:00,-88.10,44.51,925.0,730,-10.0,-12.0
2021-02-03 12:04:00,-88.08,44.52,850.0,1390,-4.0,
2021-02-03 12:09:00,-88.01,44.55,700.0,2900,-12.0,-30.0
2021-02-03 12:17:00,-87.90,44.58,500.0,5400,-28.0,-40.0
"""


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "ascent.txt").write_text(text, encoding)
    (sounding,) = read_model(tmp_path / "ascent.txt")
    return sounding


def test_the_arm_sonde_keeps_its_inversion_near_the_site_and_is_not_used_far_away(shared):
    lat, lon = np.array([36.6, 36.6]), np.array([-97.5, -105.0])
    profiles = profiles_at(lat, lon, LAUNCH_S, models_for_points([shared / ARM], lat, lon, LAUNCH_S))
    celsius = profiles.temperature_k[0, HEIGHTS_M <= 2400] - 273.15
    assert HEIGHTS_M[celsius.argmin()] == 1400
    assert celsius.min() == pytest.approx(-11, abs=0.7)
    assert celsius.max() - celsius.min() == pytest.approx(13, abs=1.5)
    assert profiles.from_model.tolist() == [True, False]


def test_a_sonde_from_another_day_is_refused(shared):
    with pytest.raises(InputError, match=r"24\.0 hours"):
        models_for_points([shared / ARM], np.array([36.6]), np.array([-97.5]), LAUNCH_S + 86400)


def test_a_listing_with_no_date_or_place_is_used_with_a_warning(shared, caplog):
    lat, lon = np.array([50.0]), np.array([10.0])
    models = models_for_points([shared / "soundings/jan20_sounding.txt"], lat, lon, LAUNCH_S)
    assert profiles_at(lat, lon, LAUNCH_S, models).from_model.all()
    assert "no date" in caplog.text
    assert "no position" in caplog.text


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (LISTING, "utf-8"),
        (LISTING.replace("\n", "\r\n"), "utf-16"),
        (LISTING.replace(" ", "\xa0").replace("\xa0-", "\xa0\u2212"), "utf-8-sig"),
        (TABLE, "utf-8"),
        (TABLE.replace(",", ";").replace(".", ","), "cp1252"),
    ],
    ids=["listing", "from Notepad", "from a browser", "table", "from a German spreadsheet"],
)
def test_wyoming_forms_read_alike_and_a_blank_cell_is_not_filled_from_the_next(tmp_path, text, encoding):
    sounding = read(tmp_path, text, encoding)
    assert (sounding.label, sounding.grid) == ("sounding 2021-02-03T12:00Z", Station(44.5, -88.11))
    assert sounding.temperature_k.ravel() - 273.15 == pytest.approx([-6, -10, -4, -12, -28], abs=1e-3)
    assert sounding.humidity_percent.ravel()[:3] == pytest.approx([100, 85.3, np.nan], abs=0.3, nan_ok=True)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (LISTING * 2, "holds 2 soundings"),
        (LISTING.replace("-12.0  -30", "-1x.0  -30"), "not a number"),
        (LISTING.split("  700.0")[0], "not enough for a profile"),
        (LISTING.replace("03 Feb", "31 Feb"), "is not a date"),
        (LISTING.replace("44.50", "144.50"), "not on the Earth"),
        (TABLE.replace("-28.0", "245.15"), "not those of air"),
        (TABLE.replace("-28.0", "1e300"), r"temperatures such as 1e\+300"),
        (TABLE.replace("850.0", "8500"), "pressures such as 8500"),
        (TABLE.replace("1390", "139000"), "heights such as 139000"),
        (TABLE.replace("-30.0", "243.15"), "dewpoints such as 243.15"),
        (TABLE.replace("-30.0", "-243.04"), "dewpoints such as -243.04"),
    ],
    ids=["two", "typo", "short", "date", "place", "kelvin", "vast", "pressure", "height", "wet", "dry"],
)
def test_a_bad_sounding_is_refused_with_its_cause(tmp_path, text, cause):
    with pytest.raises(InputError, match=rf"ascent\.txt.*{cause}"):
        read(tmp_path, text)


def test_a_pressure_that_repeats_is_one_level(tmp_path):
    sounding = read(tmp_path, TABLE + "2021-02-03 12:18:00,-87.90,44.58,500.0,5500,-29.0,-40.0")
    assert sounding.pressure_hpa.tolist() == [988, 925, 850, 700, 500]


def test_a_very_wide_listing_is_refused_quickly(tmp_path):
    more, started_s = "    1" * 60_000, time.thread_time()
    with pytest.raises(InputError):
        read(tmp_path, f"PRES HGHT TEMP DWPT{more}\n1000 1000 1000 1000{more}")
    assert time.thread_time() - started_s < 3  # in quadratic time it takes 20 s
