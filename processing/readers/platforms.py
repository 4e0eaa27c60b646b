"""Satellites: their usual names, their imagers, and where the geostationary ones stood."""

import re
from datetime import UTC, datetime

import numpy as np
from numpy.typing import ArrayLike

from processing.core.arrays import Floats
from processing.core.bands import Role
from processing.readers.instruments import ABI, AHI, AVHRR, GOES_IMAGER, MODIS, SEVIRI, VIIRS, Instrument

_INSTRUMENTS = {
    **{f"GOES-{number}": GOES_IMAGER for number in range(8, 16)},
    **{f"GOES-{number}": ABI for number in range(16, 20)},
    **{f"Meteosat-{number}": SEVIRI for number in range(8, 12)},
    **{f"NOAA-{number}": AVHRR for number in range(6, 20)},
    **dict.fromkeys(("TIROS-N", "Metop-A", "Metop-B", "Metop-C"), AVHRR),
    **dict.fromkeys(("Himawari-8", "Himawari-9"), AHI),
    **dict.fromkeys(("Terra", "Aqua"), MODIS),
    **dict.fromkeys(("Suomi-NPP", "NOAA-20", "NOAA-21"), VIIRS),
}
_BUILT_WITHOUT = {
    Role.BT_12: ("TIROS-N", "NOAA-6", "NOAA-8", "NOAA-10", "GOES-12", "GOES-13", "GOES-14", "GOES-15"),
    Role.BT_13_3: ("GOES-8", "GOES-9", "GOES-10", "GOES-11"),
}
_OTHER_NAMES = {
    **{f"G{number}": f"GOES-{number}" for number in range(8, 20)},
    **{f"MSG{number}": f"Meteosat-{number + 7}" for number in range(1, 5)},
    **{"JPSS1": "NOAA-20", "JPSS2": "NOAA-21", "NPP": "Suomi-NPP", "SNPP": "Suomi-NPP"},
    **{"EOSTERRA": "Terra", "EOSAQUA": "Aqua"},
}
# Nominal longitudes, each from its date on; unverified. They serve only input that gives no position.
_STATIONS: dict[str, dict[str, float]] = {
    "GOES-8": {"1994-04-13": -75.0},
    "GOES-9": {"1995-05-23": -135.0, "2003-04-01": 155.0},
    "GOES-10": {"1997-04-25": -135.0, "2006-10-01": -60.0},
    "GOES-11": {"2000-05-03": -135.0},
    "GOES-12": {"2001-07-23": -75.0, "2010-05-10": -60.0},
    "GOES-13": {"2006-05-24": -105.0, "2010-04-14": -75.0},
    "GOES-14": {"2009-06-27": -105.0},
    "GOES-15": {"2010-03-04": -89.5, "2011-12-06": -135.0, "2018-11-07": -128.0},
    "GOES-16": {"2016-11-19": -89.5, "2017-12-11": -75.2},
    "GOES-17": {"2018-03-01": -89.5, "2018-11-13": -137.2},
    "GOES-18": {"2022-03-01": -89.5, "2022-06-06": -137.0},
    "GOES-19": {"2024-06-25": -89.5, "2025-04-01": -75.2},
    "Meteosat-8": {"2002-08-28": -3.4, "2008-05-01": 9.5, "2013-04-09": 3.5, "2016-09-21": 41.5},
    "Meteosat-9": {"2005-12-21": 0.0, "2013-04-09": 9.5, "2018-03-20": 3.5, "2022-04-20": 45.5},
    "Meteosat-10": {"2012-07-05": 0.0, "2018-03-20": 9.5, "2023-03-21": 0.0},
    "Meteosat-11": {"2015-07-15": 0.0, "2023-03-21": 9.5},
    "Himawari-8": {"2014-10-07": 140.7},
    "Himawari-9": {"2016-11-02": 140.7},
}


def _key(name: str) -> str:
    return re.sub(r"[^A-Z0-9]|(?<!\d)0+(?=\d)", "", name.upper())


_NAMES = {_key(name): name for name in _INSTRUMENTS} | _OTHER_NAMES


def platform_name(written: str) -> str:
    """The usual spelling: "goes16" is GOES-16. An unknown name keeps its letters and digits."""
    last = written.rpartition(">")[2].strip()  # some archives give a whole keyword hierarchy
    return _NAMES.get(_key(last)) or re.sub(r"[^A-Za-z0-9]+", "-", last).strip("-")


def instrument_of_platform(platform: str) -> Instrument | None:
    return _INSTRUMENTS.get(platform)


def roles_of_platform(platform: str) -> frozenset[Role]:
    """The bands that a whole image from this satellite holds. Of an unknown one, any might be missing."""
    instrument = instrument_of_platform(platform)
    if instrument is None:
        return frozenset(Role)
    # AVHRR sends 1.6 um only in place of 3.7 um.
    absent = {Role.REFL_1_6} if instrument is AVHRR else set()
    absent |= {role for role, platforms in _BUILT_WITHOUT.items() if platform in platforms}
    return frozenset(instrument.channels.keys() - absent)


def station_lon(platform: str, time_s: ArrayLike) -> Floats | None:
    """The longitude of a geostationary satellite at each time; None for any other."""
    if platform not in _STATIONS:
        return None
    stations = _STATIONS[platform]
    moves_s = [datetime.fromisoformat(day).replace(tzinfo=UTC).timestamp() for day in list(stations)[1:]]
    return np.asarray(np.array(list(stations.values()))[np.searchsorted(moves_s, time_s, side="right")])
