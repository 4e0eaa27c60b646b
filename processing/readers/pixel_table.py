"""Tables of unrelated pixels, one to a row. Only the columns named here are ever read."""

import logging
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import numpy as np

from processing.core.arrays import Floats, Integers, float32
from processing.core.bands import Role
from processing.core.geodesy import wrap_longitude
from processing.core.geometry import sun_angles, sun_distance_au, view_angles
from processing.core.pixels import Pixels
from processing.readers.counts import CALIBRATION_YEAR, COUNT_CALIBRATIONS, MAX_COUNT
from processing.readers.instruments import Instrument
from processing.readers.platforms import instrument_of_platform, platform_name, station_lon
from processing.readers.plausible import PLAUSIBLE_KELVIN
from processing.textfiles import Table, numbers, read_table

LATITUDE, LONGITUDE = ("lat", "latitude"), ("lon", "longitude")
REQUIRED_COLUMNS = ("time", LATITUDE, LONGITUDE, "platform", Role.BT_11.value)
COUNT_COLUMN = "count_0_64"
# Each row gets a column of air, of several kilobytes, while its group is retrieved.
GROUP_ROWS = 20_000

# What each column can hold, and in what unit. A value beyond its range is a fill value or a fault.
_KELVIN, _FRACTION = (*PLAUSIBLE_KELVIN, "kelvin"), (-0.1, 3.0, "fractions")
_KNOWN = {
    "elevation_m": (-450.0, 9000.0, "metres"),
    "snow": (0.0, 1.0, "0 or 1"),
    "air_temperature_k": (170.0, 340.0, "kelvin"),
    "surface_pressure_hpa": (300.0, 1100.0, "hPa"),
    "precipitable_water_cm": (0.0, 12.0, "cm"),
}
_RANGES = {
    **{role.value: _FRACTION if role.is_reflectance else _KELVIN for role in Role},
    **_KNOWN,
    "solar_zenith": (0.0, 180.0, "degrees"),
    "solar_azimuth": (-180.0, 360.0, "degrees"),
    "view_zenith": (0.0, 90.0, "degrees"),
    "view_azimuth": (-180.0, 360.0, "degrees"),
    "bt_11_std3x3": (0.0, 100.0, "kelvin"),
    COUNT_COLUMN: (0.0, MAX_COUNT, "10-bit counts"),
}
_FILL_BELOW = -998.0
_TRUTH_VALUES = {"true": "1", "yes": "1", "false": "0", "no": "0"}

logger = logging.getLogger(__name__)


@dataclass(frozen=True, eq=False)
class PixelTable:
    """Each row's time, satellite and place, and those that can be retrieved, in groups of one satellite."""

    times: list[datetime | None]
    platforms: list[str]
    lat: Floats
    lon: Floats
    time_s: Floats
    groups: list[tuple[Integers, Pixels]]

    def __len__(self) -> int:
        return len(self.times)


def read_pixel_table(path: Path) -> PixelTable:
    """A row with no time, place or satellite, or which its satellite cannot see, is in no group."""
    table = read_table(path, REQUIRED_COLUMNS)
    times = table.times("time")
    lat, lon = _position(table, LATITUDE, -90, 90), _position(table, LONGITUDE, -180, 360)
    written = table.texts("platform")
    usual = {name: "" if numbers.is_missing(name) else platform_name(name) for name in set(written)}
    platforms = [usual[name] for name in written]
    columns = {name: _plausible(table, name) for name in _RANGES if table.has(name)}
    time_s = np.array([np.nan if time is None else time.timestamp() for time in times])

    # As objects: an array of strings would give every row the room of the longest.
    platform_of_row = np.array(platforms, object)
    groups = []
    for platform in sorted(set(platforms) - {""}):
        instrument = instrument_of_platform(platform)
        if instrument is None:
            row = platforms.index(platform)
            raise table.error(
                row, f"{written[row]!r} is not a known satellite, such as GOES-16 or Meteosat-10"
            )
        rows = np.flatnonzero((platform_of_row == platform) & np.isfinite(time_s + lat + lon))
        view = _view(platform, lat[rows], lon[rows], time_s[rows])
        is_visible = (view[0] < 90) | np.isfinite(columns.get("view_zenith", lat * np.nan)[rows])
        visible_rows, visible_view = rows[is_visible], view[:, is_visible]
        for first in range(0, len(visible_rows), GROUP_ROWS):
            rows, view = visible_rows[first : first + GROUP_ROWS], visible_view[:, first : first + GROUP_ROWS]
            own = {name: values[rows] for name, values in columns.items()}
            if np.isfinite(own.get(COUNT_COLUMN, np.nan)).any():
                _require_calibration(table, platform, rows[np.isfinite(own[COUNT_COLUMN])], times)
            groups.append(
                (rows, _pixels(platform, instrument, own, time_s[rows], lat[rows], lon[rows], view))
            )
    return PixelTable(times, platforms, lat, lon, time_s, groups)


def _position(table: Table, names: tuple[str, ...], low: float, high: float) -> Floats:
    values = table.numbers(*names, units=numbers.LATITUDE if names == LATITUDE else numbers.LONGITUDE)
    values[values <= _FILL_BELOW] = np.nan
    if (wrong := np.flatnonzero((values < low) | (values > high))).size:
        raise table.error(int(wrong[0]), f"{names[0]} is {values[wrong[0]]:g}, outside {low} to {high}")
    return values


def _plausible(table: Table, name: str) -> Floats:
    """A few values out of range are bad data. Most of a column out of range is the wrong unit."""
    low, high, unit = _RANGES[name]
    if name == "snow":
        (index, *_) = table.indices(name)
        for cells in table.rows:
            if index < len(cells):
                cells[index] = _TRUTH_VALUES.get(cells[index].lower(), cells[index])
    values = table.numbers(name)
    values[values <= _FILL_BELOW] = np.nan
    wrong = np.flatnonzero((values < low) | (values > high))
    if wrong.size:
        error = table.error(
            int(wrong[0]), f"{name} is {values[wrong[0]]:g}, outside {low:g} to {high:g} ({unit})"
        )
        if wrong.size > max(np.isfinite(values).sum() / 2, 1):
            raise error
        logger.warning("%s; %d such values are taken as missing", error, wrong.size)
    values[wrong] = np.nan
    return float32(values)


def _view(platform: str, lat: Floats, lon: Floats, time_s: Floats) -> Floats:
    """[zenith and azimuth, row]. A polar orbiter is taken to be overhead."""
    station = station_lon(platform, time_s)
    if station is None:
        return np.zeros((2, len(lat)), np.float32)
    return float32(view_angles(float32(lat), float32(lon), station))


def _require_calibration(table: Table, platform: str, rows: Integers, times: list[datetime | None]) -> None:
    for row in rows:
        time = times[row]
        if platform not in COUNT_CALIBRATIONS or time is None or time.year != CALIBRATION_YEAR:
            known = " and ".join(COUNT_CALIBRATIONS)
            cause = f"{COUNT_COLUMN} is calibrated only for {known} in {CALIBRATION_YEAR}; give refl_0_64"
            raise table.error(int(row), cause)


def _pixels(
    platform: str,
    instrument: Instrument,
    columns: dict[str, Floats],
    time_s: Floats,
    lat: Floats,
    lon: Floats,
    view: Floats,
) -> Pixels:
    def column(name: str, otherwise: Floats | float = np.nan) -> Floats:
        stated = columns.get(name, np.full(len(lat), np.nan))
        return float32(np.where(np.isnan(stated), otherwise, stated))

    lat, lon = float32(lat), float32(wrap_longitude(lon))
    sun = sun_angles(lat, lon, time_s)
    solar_zenith = column("solar_zenith", sun[0])
    measured = {role: column(role.value) for role in instrument.channels}
    if COUNT_COLUMN in columns and platform in COUNT_CALIBRATIONS:
        cosine = np.where(solar_zenith < 90, np.cos(np.radians(solar_zenith)), np.nan)
        at_1_au = COUNT_CALIBRATIONS[platform].reflectance_at_1_au(columns[COUNT_COLUMN])
        measured[Role.REFL_0_64] = column(Role.REFL_0_64, at_1_au * sun_distance_au(time_s) ** 2 / cosine)
    measured = {
        role: values for role, values in measured.items() if role is Role.BT_11 or np.isfinite(values).any()
    }
    return Pixels(
        channels={role: instrument.channels[role] for role in measured},
        measured=measured,
        time_s=time_s,
        lat=lat,
        lon=lon,
        solar_zenith=solar_zenith,
        solar_azimuth=column("solar_azimuth", sun[1]),
        view_zenith=column("view_zenith", view[0]),
        view_azimuth=column("view_azimuth", view[1]),
        window_texture_k=column("bt_11_std3x3"),
        flagged=np.zeros(len(lat), bool),
        known={name: columns[name] for name in _KNOWN if name in columns},
    )
