"""A simulated season with known truth. Its sources are made up, but its reports are really paired."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from unittest import mock

import numpy as np

from processing.observations.reports.types import IcingLayer, Report
from processing.outlook.contract import Estimate
from processing.outlook.outlook import Outlook, on_lattice
from tests.guidance.conftest import points

FIRST_DAY = datetime(2024, 1, 1, tzinfo=UTC)


def weather(lat, lon, time_s, altitude_ft, seed=0):
    """A chance of ice that changes from place to place and day to day. Another seed is unrelated weather."""
    day, scale = time_s // 86_400, 1 + 0.7 * seed
    waves = np.sin(scale * (lon * 1.3 + day * 1.7)) + np.sin(scale * (lat * 1.9 + day * 2.9))
    waves = waves + 0.3 * np.sin(scale * day * 0.9) + 0.3 * np.sin(scale * altitude_ft / 1500)
    return 1 / (1 + np.exp(-2 * waves))


@dataclass
class MadeUpSource:
    seed: int = 0  # 0 knows the truth
    blur: float = 0  # the share of its chance that is unrelated weather
    reach_min: float = np.inf

    def estimate(self, at):
        own, other = (weather(at.lat, at.lon, at.time_s, at.altitude_ft, seed) for seed in (self.seed, 9))
        lead_min, ones = (at.time_s - at.known_at_s) / 60, np.ones((1, 1), np.float32)
        blur = self.blur + (1 - self.blur) * np.clip(lead_min / 3000, 0, 1) * (self.blur > 0)
        chance = ((1 - blur) * own + blur * other).astype(np.float32)
        speaks = lead_min <= self.reach_min
        input_time_s = np.where(speaks, at.known_at_s, np.nan)
        return Estimate(speaks[None] * ones, chance, 1 + 2 * chance, ones, ones * np.nan, input_time_s)


def season_reports(days, a_day, first_day=FIRST_DAY, seed=0):
    """Each day's reports lie within six hours, over the central plains."""
    random, count = np.random.default_rng(seed), days * a_day
    minutes = np.repeat(np.arange(days), a_day) * 1440 + random.integers(19 * 60, 24 * 60, count)
    time_s = first_day.timestamp() + 60 * minutes
    lat, lon = random.uniform(31, 47, count).round(2), random.uniform(-99, -83, count).round(2)
    altitude_ft = random.integers(30, 170, count) * 100
    at = on_lattice(points(time_s, altitude_ft[None], lat, lon))
    truth = weather(at.lat, at.lon, time_s, altitude_ft)
    for number, (has_ice, is_moderate) in enumerate((random.random((2, count)) < [truth, truth / 2]).T):
        intensity = "NEG" if not has_ice else "MOD" if is_moderate else "LGT"
        time, feet = first_day + timedelta(minutes=int(minutes[number])), int(altitude_ft[number])
        yield Report(
            f"UA /OV SIM{seed}{number}/TM {time:%H%M}/FL{feet // 100:03}/TP T{number}/IC {intensity}",
            time=time,
            lat=float(lat[number]),
            lon=float(lon[number]),
            altitude_ft=feet,
            aircraft=f"T{number}",
            icing=[IcingLayer(intensity)],
        )


def run_season(sources, days=30, a_day=40, first_day=FIRST_DAY, seed=0, posted=False):
    from webapp.reports.storing import store
    from webapp.verification import pairing
    from webapp.verification.matching import match_owed

    store(season_reports(days, a_day, first_day, seed), posted=posted)
    match_owed()
    with mock.patch.object(pairing, "outlook_for", return_value=Outlook(sources)):
        pairing.pair_owed()


def usual_sources():
    return {
        "satellite": MadeUpSource(blur=0.15, reach_min=120),
        "cip": MadeUpSource(blur=0.5, reach_min=60),
        "ifi": MadeUpSource(blur=0.55),
        "model": MadeUpSource(blur=0.7),
    }
