"""Truth that comes as columns: TAMDAR probes, NIRSS profiles, research flights and icing logs."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date, datetime

from processing.core.geodesy import METRES_PER_FOOT
from processing.errors import InputError
from processing.observations.reports.columns import LAT_NAMES, LON_NAMES, TIME_NAMES, row_text, table_times
from processing.observations.reports.decoder import NOT_A_REPORT, tidy
from processing.observations.reports.icing_group import parse_icing
from processing.observations.reports.types import (
    INTENSITIES,
    MAX_HEIGHT_FT,
    TEMPERATURE_RANGE_C,
    IcingLayer,
    PositionRank,
    Report,
    ReportSource,
    plain_text,
)
from processing.textfiles import Table, has_columns, parse_table
from processing.textfiles.numbers import CELSIUS, FEET, LATITUDE, LONGITUDE, METRES, Units

_METRE_NAMES = ("altitude_m", "alt_m")
_FEET_NAMES = ("altitude_ft", "alt_ft", "altitude_feet", "altitude_ft_msl", "altitude")
_AIRCRAFT_NAMES = ("instrument", "site", "aircraft", "aircraft_type")
_ICING_NAMES = ("icing", "intensity", "icing_intensity", "ice")
_WHERE_AND_WHEN = (("time", *TIME_NAMES), LAT_NAMES, LON_NAMES)
_FILL_VALUES = (-999, -999.9, -9999, -9999.9, -99999, -32767)
# What a limit on the number of reports allows each profile, on average.
_ROWS_PER_PROFILE = 10
_LARGEST_DIAMETER_UM = 5000  # as large as raindrops grow

# While the probe is heated (H), cooling (C) or faulty (F) it cannot detect ice, which is not "no icing".
_TAMDAR_ICING = {
    "I": [IcingLayer()],
    "L": [IcingLayer()],
    "D": [IcingLayer("NEG")],
    "H": [],
    "C": [],
    "F": [],
}


def is_measurement_table(text: str) -> bool:
    return _form_of(text) is not None


def read_measurements(text: str, name: str, day: date | None, limit: int | None = None) -> Iterator[Report]:
    form = _form_of(text)
    if form is None:
        raise InputError(f"{name}: not a table of measurements")
    marker, reader = form
    max_rows = limit * _ROWS_PER_PROFILE if limit and reader is _nirss else limit
    return reader(parse_table(text, name, [*_WHERE_AND_WHEN, marker], max_rows), day)


def _rows(table: Table, day: date | None, source: ReportSource) -> Iterator[tuple[int, Report]]:
    """Each row with the fields that all the forms share."""
    times, names = table_times(table, day), table.texts(*_AIRCRAFT_NAMES)
    lats, lons = (
        _measured(table, LAT_NAMES, LATITUDE),
        _measured(table, LON_NAMES, LONGITUDE),
    )
    altitudes, temperatures = _altitudes_ft(table), _measured(table, ("temperature_c",), CELSIUS)
    for row, stamp in enumerate(times):
        time = stamp if isinstance(stamp, datetime) else None
        if abs(lats[row]) > 90 or not (math.isnan(lons[row]) or -180 <= lons[row] <= 360):
            raise table.error(row, f"there is no place at {lats[row]:g}, {lons[row]:g}")
        if abs(altitudes[row]) > MAX_HEIGHT_FT:
            raise table.error(row, f"an altitude is in feet, up to {MAX_HEIGHT_FT}")
        report = Report("", source, time, aircraft=plain_text(tidy(names[row])) or None)
        report.altitude_ft = None if math.isnan(altitudes[row]) else round(altitudes[row])
        if TEMPERATURE_RANGE_C[0] <= temperatures[row] <= TEMPERATURE_RANGE_C[1]:
            report.temperature_c = temperatures[row]
        elif not math.isnan(temperatures[row]):
            report.warnings.append(f"temperature: {temperatures[row]:g} C is not that of air")
        if math.isnan(lats[row] + lons[row]):
            report.warnings.append("position: none is given")
        else:
            report.lat, report.lon = lats[row], lons[row] - 360 if lons[row] > 180 else lons[row]
            report.position_rank = PositionRank.STATED
        if time is None:
            report.warnings.append("time: no date and time of day can be read")
            report.raw = f"({row_text(table, row)})"
        yield row, report


def _measured(table: Table, names: tuple[str, ...], units: Units) -> list[float]:
    return [
        math.nan if value in _FILL_VALUES else value for value in table.numbers(*names, units=units).tolist()
    ]


def _altitudes_ft(table: Table) -> list[float]:
    if table.has(*_METRE_NAMES) and not table.has(*_FEET_NAMES):
        return [metres / METRES_PER_FOOT for metres in _measured(table, _METRE_NAMES, METRES)]
    return _measured(table, _FEET_NAMES, FEET)


def _described(report: Report, reading: str) -> Report:
    """Give a row a raw text that is the same however its file spells it, so that it is stored once."""
    where = "" if report.lat is None else f"{report.lat:.4f} {report.lon:.4f}"
    height = "" if report.altitude_ft is None else f"{report.altitude_ft} FT"
    report.raw = tidy(" ".join(filter(None, (report.aircraft, where, height, reading, report.raw))))
    return report


def _tamdar(table: Table, day: date | None) -> Iterator[Report]:
    flags = [plain_text(flag).rstrip(".") for flag in table.texts("ice_flag")]
    for row, report in _rows(table, day, ReportSource.TAMDAR):
        if flags[row] not in _TAMDAR_ICING:
            report.warnings.append(f"icing: {flags[row]!r} is not one of {', '.join(_TAMDAR_ICING)}")
        report.icing = list(_TAMDAR_ICING.get(flags[row], []))
        yield _described(report, f"FLAG {flags[row]}")


def _nirss(table: Table, day: date | None) -> Iterator[Report]:
    """One observation for each profile, with a layer for each of its rows."""
    hazards = [plain_text(hazard) for hazard in table.texts("icing_hazard")]
    profiles: defaultdict[tuple[object, ...], list[Report]] = defaultdict(list)
    for row, gate in _rows(table, day, ReportSource.NIRSS):
        layers = parse_icing(hazards[row], gate.warnings)
        gate.icing = [
            IcingLayer(layer.intensity, None, gate.altitude_ft, gate.altitude_ft) for layer in layers
        ]
        profiles[gate.time, gate.lat, gate.lon].append(gate)
    for gates in profiles.values():
        profile = replace(
            gates[0],
            altitude_ft=None,
            temperature_c=None,
            icing=sorted(
                (layer for gate in gates for layer in gate.icing), key=lambda layer: layer.base_ft or 0
            ),
            warnings=sorted({warning for gate in gates for warning in gate.warnings}),
        )
        counts = {name: sum(layer.intensity == name for layer in profile.icing) for name in INTENSITIES}
        yield _described(
            profile, "PROFILE " + " ".join(f"{count}x{name}" for name, count in counts.items() if count)
        )


def _track(table: Table, day: date | None) -> Iterator[Report]:
    diameters = table.numbers("effective_diameter_um").tolist()
    for row, report in _rows(table, day, ReportSource.TRACK):
        if diameters[row] > _LARGEST_DIAMETER_UM:
            report.warnings.append(f"particle size: {diameters[row]:g} um is too large for cloud")
        elif diameters[row] > 0:
            report.effective_diameter_um = diameters[row]
        else:
            report.warnings.append("particle size: none is given")
        yield _described(report, f"DIAMETER {diameters[row]:g} UM")


def _icing_log(table: Table, day: date | None) -> Iterator[Report]:
    """Pilot reports that someone has already taken apart into columns."""
    groups = zip(table.texts(*_ICING_NAMES), table.texts("icing_type", "ice_type"), strict=True)
    texts = [plain_text(f"{intensity} {ice_type}") for intensity, ice_type in groups]
    for row, report in _rows(table, day, ReportSource.PIREP):
        report.icing = parse_icing(texts[row], report.warnings)
        yield _described(report, f"IC {texts[row]}")


def with_icing_read_again(report: Report) -> Report:
    """A row of a log, with its icing read anew from the text that `_icing_log` gave it."""
    text = re.search(r"(?:^| )IC ([^(]*)", report.raw)
    if text is None or report.source is not ReportSource.PIREP or NOT_A_REPORT in report.warnings:
        return report
    warnings = [warning for warning in report.warnings if not warning.startswith("icing:")]
    return replace(report, icing=parse_icing(text[1].strip(), warnings), warnings=warnings)


_Reader = Callable[[Table, date | None], Iterator[Report]]
_FORMS: tuple[tuple[tuple[str, ...], _Reader], ...] = (
    (("ice_flag",), _tamdar),
    (("icing_hazard",), _nirss),
    (("effective_diameter_um",), _track),
    (_ICING_NAMES, _icing_log),
)
MARKER_COLUMNS = tuple(names[0] for names, _ in _FORMS)


def _form_of(text: str) -> tuple[tuple[str, ...], _Reader] | None:
    # The product's own pixel tables have an `icing_intensity` too, and must never pass for truth.
    if not has_columns(text, _WHERE_AND_WHEN) or has_columns(text, ["icing_threat"]):
        return None
    return next((form for form in _FORMS if has_columns(text, [*_WHERE_AND_WHEN, form[0]])), None)
