"""One place in full: its answer, its column, and each source's own word."""

from dataclasses import replace
from datetime import UTC, datetime

import numpy as np

from processing.core.arrays import Floats, missing
from processing.outlook.answers import SOURCE_NAMES, Answers
from processing.outlook.column import freezing_levels_ft, likely_layer, worst_level, worst_of
from processing.outlook.contract import COLUMN_FT, Points
from processing.outlook.outlook import Outlook, on_lattice
from processing.outlook.records import Record, as_records
from processing.outlook.thresholds import LIKELY_CHANCE
from processing.textfiles import format_time

_PROFILE_NAMES = ("status", "chance", "moderate_chance", "large_drops", "severity", "temperature_c")
# A model that is too warm overrules their ice, but must not put "no icing" in their mouths.
_NEEDS_NO_MODEL = ("cip", "ifi", "metar", "pirep")
SOURCE_TITLES = {
    "satellite": "The satellite",
    "cip": "NOAA's icing analysis (CIP)",
    "ifi": "NOAA's icing forecast (IFI)",
    "model": "The weather model",
    "metar": "An airport report",
    "pirep": "A pilot report",
}


def explain(outlook: Outlook, point: Points) -> Record:
    """For one place at one altitude, or at NaN for the worst of its column."""
    altitude_ft = float(point.altitude_ft[0, 0])
    levels_ft = np.append(COLUMN_FT, np.nan_to_num(altitude_ft))[:, None]
    point = on_lattice(replace(point, altitude_ft=levels_ft))
    ground_ft = outlook.ground_ft(point.lat, point.lon)
    estimates = outlook.estimates(point)
    answers = outlook.combined(estimates, point)
    answer = _summary(answers, altitude_ft, ground_ft)

    words = []
    for name in SOURCE_NAMES:
        if name in estimates and np.isfinite(input_s := float(estimates[name].input_time_s[0])):
            speaker = replace(outlook, atmosphere=None) if name in _NEEDS_NO_MODEL else outlook
            own = speaker.combined({name: estimates[name]}, point, alone=True)
            word = _summary(replace(own, temperature_c=answers.temperature_c), altitude_ft, ground_ft)
            del word["sources"]
            age_minutes = round((float(point.time_s[0]) - input_s) / 60)
            time = format_time(datetime.fromtimestamp(round(input_s), UTC))
            words.append({"source": name, "time": time, "age_minutes": age_minutes, **word})
    column = answers.each(lambda values: values[:-1])
    levels = as_records(column, missing(len(COLUMN_FT)), missing(len(COLUMN_FT)))
    return answer | {
        "ground_ft": round(float(ground_ft[0])),
        "freezing_levels_ft": _freezing_levels(column.temperature_c[:, 0], float(ground_ft[0])),
        "profile": [
            {"altitude_ft": int(feet), **{name: level[name] for name in _PROFILE_NAMES}}
            for feet, level in zip(COLUMN_FT, levels, strict=True)
        ],
        "by_source": words,
        "notes": _outside(outlook, point) or _disagreements(answer, words),
    }


def _summary(answers: Answers, altitude_ft: float, ground_ft: Floats) -> Record:
    column = answers.each(lambda values: values[:-1])
    answer = answers.each(lambda values: values[-1:])
    if np.isnan(altitude_ft):
        level = worst_level(column)
        answer, altitude_ft = worst_of(column, level), float(COLUMN_FT[level[0]])
    return next(as_records(answer, *likely_layer(column.chance, np.array([altitude_ft]), ground_ft)))


def _freezing_levels(temperature_c: Floats, ground_ft: float) -> list[int] | None:
    """The ground is the first, if the air on it is freezing. None with no model."""
    known = temperature_c[np.isfinite(temperature_c)]
    if not known.size:
        return None
    levels = [ground_ft] * bool(known[0] <= 0) + freezing_levels_ft(temperature_c, COLUMN_FT)
    return [int(round(level, -2)) for level in levels]


def _outside(outlook: Outlook, point: Points) -> list[str]:
    if outlook.region is None or outlook.region.holds(point.lat, point.lon).all():
        return []
    return ["This place is outside the region that this server covers."]


def _disagreements(answer: Record, words: list[Record]) -> list[str]:
    if (answer["chance"] or 0) >= LIKELY_CHANCE:
        return []
    return [
        f"{SOURCE_TITLES[word['source']]} says that ice is likely here, though the outlook does not."
        for word in words
        if (word["chance"] or 0) >= LIKELY_CHANCE
    ]
