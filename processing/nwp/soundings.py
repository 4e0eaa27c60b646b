"""Radiosondes as models of one column: ARM's netCDF, and the University of Wyoming's text and CSV."""

import re
from datetime import datetime
from pathlib import Path

import netCDF4
import numpy as np

from processing.core.arrays import Floats, float32
from processing.core.humidity import ZERO_CELSIUS_K, humidity_from_dewpoint
from processing.core.netcdf_files import open_netcdf
from processing.errors import InputError
from processing.nwp.assembly import TEMPERATURE_RANGE_K, check_plausible
from processing.nwp.fields import ModelFields, Station, SurfaceField
from processing.nwp.grouping import LEVEL_RANGE_HPA, levels_shortfall
from processing.nwp.netcdf import check_whole
from processing.nwp.netcdf_axes import as_floats, read_times
from processing.textfiles import has_columns, parse_table, parse_time, read_text

MAX_SOUNDING_BYTES = 20 * 2**20  # an ascent with a row for every second has under 1 MB
MAX_ARM_SAMPLES = 1_000_000
# Profiles are used at steps of 200 m, so a sonde's samples every few metres only cost memory.
MIN_STEP_M = 25.0
_ARM_VARIABLES = ("pres", "alt", "tdry", "dp")
_WYOMING_COLUMNS = ("PRES", "HGHT", "TEMP", "DWPT")
_TABLE_COLUMNS = (
    ("PRES", "pressure_hPa"),
    ("HGHT", "geopotential height_m"),
    ("TEMP", "temperature_C"),
    ("DWPT", "dew point temperature_C"),
)
_HEADER = re.compile(r"^[ \t]*PRES[ \t]+HGHT[ \t]+TEMP[ \t]+DWPT.*$", re.MULTILINE | re.IGNORECASE)
_NUMBER = re.compile(r"[-+]?\d+(?:[.,]\d*)?")
_TITLE_TIME = re.compile(r"Observations at (\d\d)Z (\d\d? [a-z]{3} \d{4})", re.IGNORECASE)
_PLAIN = str.maketrans("\u2212\xa0", "- ")  # the minus and the space of text copied from a web page
_MISSING_BELOW = -900.0  # -999 and -9999
_AIR_RANGE_C = (TEMPERATURE_RANGE_K[0] - ZERO_CELSIUS_K, TEMPERATURE_RANGE_K[1] - ZERO_CELSIUS_K)
_RANGES = {
    "pressures": (0.0, LEVEL_RANGE_HPA[1], "hPa"),
    "heights": (_MISSING_BELOW, 60_000.0, "m"),
    "temperatures": (*_AIR_RANGE_C, "C"),
    "dewpoints": (-150.0, _AIR_RANGE_C[1], "C"),
}


def holds_arm_sounding(dataset: netCDF4.Dataset) -> bool:
    return all(name in dataset.variables for name in (*_ARM_VARIABLES, "time", "lat", "lon"))


def is_text_sounding(text: str) -> bool:
    return bool(_HEADER.search(text.translate(_PLAIN))) or has_columns(text, _TABLE_COLUMNS[:3])


def read_arm_sounding(path: Path) -> ModelFields:
    with open_netcdf(path) as dataset:
        check_whole(dataset, path)
        shapes = {dataset[name].shape for name in (*_ARM_VARIABLES, "time")}
        if len(shapes) > 1 or dataset["time"].ndim != 1 or not 0 < dataset["time"].size <= MAX_ARM_SAMPLES:
            raise InputError(f"{path}: a sounding needs one series of 1 to {MAX_ARM_SAMPLES:,} samples")
        rows = np.column_stack([as_floats(dataset[name][:]) for name in _ARM_VARIABLES])
        station = _station(path, as_floats(dataset["lat"][:]), as_floats(dataset["lon"][:]))
        return _column(path, rows, read_times(dataset["time"], path)[0], station)


def read_text_sounding(path: Path) -> ModelFields:
    text = read_text(path, MAX_SOUNDING_BYTES).translate(_PLAIN)
    headers = list(_HEADER.finditer(text))
    if len(headers) > 1:
        raise InputError(f"{path}: it holds {len(headers)} soundings; save each in a file of its own")
    time, lat, lon = _title_time(text, path), _noted(text, "latitude"), _noted(text, "longitude")
    if headers and "\t" not in headers[0][0]:
        rows = _spaced_rows(headers[0][0], text[headers[0].end() :], path)
    else:
        table = parse_table(text, str(path), _TABLE_COLUMNS[:3])
        rows = np.column_stack([table.numbers(*names) for names in _TABLE_COLUMNS])
        if table.has("time"):
            time = next(filter(None, table.times("time")), time)
        lat, lon = np.append(lat, table.numbers("latitude")), np.append(lon, table.numbers("longitude"))
    return _column(path, rows, time, _station(path, lat, lon))


def _spaced_rows(header: str, body: str, path: Path) -> Floats:
    """Blank cells are missing values, so each number belongs to the column whose right edge it shares."""
    edges = [name.end() for name in re.finditer(r"\S+", header)]
    distinct_edges = set(edges)
    rows = []
    for line in body.splitlines():
        words = list(re.finditer(r"\S+", line))
        if len(words) < 3 or not _NUMBER.fullmatch(words[0][0]) or "Observations" in line:
            continue
        if all(word.end() in distinct_edges for word in words):
            cells = {word.end(): word[0] for word in words}
            texts = [cells.get(edge, "-9999") for edge in edges[: len(_WYOMING_COLUMNS)]]
        elif len(words) == len(edges):
            texts = [word[0] for word in words[: len(_WYOMING_COLUMNS)]]
        else:
            continue  # out of line and incomplete, so its numbers could belong to any column
        if not all(_NUMBER.fullmatch(text) for text in texts):
            raise InputError(f"{path}: the row {line.strip()[:40]!r} has a value that is not a number")
        rows.append([float(text.replace(",", ".")) for text in texts])
    return np.array(rows).reshape(-1, len(_WYOMING_COLUMNS))


def _title_time(text: str, path: Path) -> datetime | None:
    if not (title := _TITLE_TIME.search(text)):
        return None
    try:
        return parse_time(f"{title[2]} {title[1]}:00")
    except ValueError as error:
        raise InputError(f"{path}: {title[0]!r} is not a date") from error


def _noted(text: str, name: str) -> Floats:
    return np.array(re.findall(rf"Station {name}: *(-?\d+\.?\d*)", text), np.float64)


def _station(path: Path, lats: Floats, lons: Floats) -> Station:
    """The first position, which is that of the launch."""
    lats, lons = lats[np.isfinite(lats)], lons[np.isfinite(lons)]
    if not len(lats) or not len(lons):
        return Station(None, None)
    if abs(lats[0]) > 90 or abs(lons[0]) > 360:
        raise InputError(f"{path}: latitude {lats[0]:g}, longitude {lons[0]:g} is not on the Earth")
    return Station(float(lats[0]), float(lons[0]))


def _column(path: Path, rows: Floats, time: datetime | None, station: Station) -> ModelFields:
    """From rows of pressure (hPa), height (m), temperature and dewpoint (C), in any order."""
    rows = np.where(rows < _MISSING_BELOW, np.nan, rows)
    rows = rows[np.isfinite(rows[:, :3]).all(axis=1) & (rows[:, 0] > 0)]
    # Before thinning, where one wild row would displace the good ones.
    for values, (name, (low, high, unit)) in zip(rows.T, _RANGES.items(), strict=True):
        if (wrong := values[(values < low) | (values > high)]).size:
            raise InputError(f"{path}: {name} such as {wrong[0]:g} {unit} are not those of air")
    kept: list[Floats] = []
    for row in rows[np.argsort(-rows[:, 0], kind="stable")]:
        if not kept or (row[1] >= kept[-1][1] + MIN_STEP_M and row[0] < kept[-1][0]):
            kept.append(row)
    if reason := levels_shortfall([float(row[0]) for row in kept], "temperature"):
        raise InputError(f"{path}: {reason}")
    pressure_hpa, height_m, celsius, dewpoint_celsius = np.array(kept).T[:, :, None, None]
    temperature_k = float32(celsius + ZERO_CELSIUS_K)
    check_plausible(path, temperature_k, height_m)
    humidity = float32(
        np.clip(humidity_from_dewpoint(temperature_k, dewpoint_celsius + ZERO_CELSIUS_K), 0, 100)
    )
    surface = {
        SurfaceField.TERRAIN_M: float32(height_m[0]),
        SurfaceField.AIR_TEMPERATURE_K: temperature_k[0],
        SurfaceField.AIR_HUMIDITY_PERCENT: humidity[0],
    }
    levels_hpa = float32(pressure_hpa.ravel())
    return ModelFields(
        "sounding", time, time, station, levels_hpa, temperature_k, float32(height_m), humidity, surface
    )
