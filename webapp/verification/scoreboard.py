"""The scoreboard: the stored pairs, scored and split."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

import numpy as np
from django.db.models import QuerySet

from processing.core.arrays import Array
from processing.observations.reports.types import INTENSITIES
from processing.outlook.thresholds import ICE_CHANCE
from processing.textfiles import format_time
from processing.verification.chances import CERTAIN
from processing.verification.resampling import DAY_S
from processing.verification.rivals import Cases, SideBySide
from processing.verification.scores import CONFIDENCE
from webapp.verification import pair_layout as layout
from webapp.verification import scoreboard_words
from webapp.verification.fit_records import fit_summary
from webapp.verification.misses import worst_misses
from webapp.verification.models import PairedReport
from webapp.verification.pair_selection import PairSelection, is_moderate

SPLITS = ("lead", "daylight", "altitude", "region", "cloud")
# Unless others are asked for, these stand side by side. Reports alone answer too seldom.
USUAL_SOURCES = ("outlook", "cip", "ifi", "advisory", "satellite", "model")
ALTITUDE_BANDS_FT = (0, 5000, 10_000, 15_000, 20_000)
_BAND_NAMES = ("0-5000", "5000-10000", "10000-15000", "15000-20000", "20000+")


@dataclass(frozen=True)
class Question:
    event: str = "any"
    lead_minutes: int = 0
    threshold: float = ICE_CHANCE
    source: Sequence[str] = ()


def scoreboard(selection: PairSelection, question: Question) -> dict[str, Any]:
    period = selection.with_period()
    pairs = _Pairs(period.reports(), question)
    cases, threshold = pairs.at(question.lead_minutes), round(question.threshold * CERTAIN)

    def table(some: Cases, *, with_curves: bool = False) -> dict[str, Any]:
        names = question.source or some.usually_answering(USUAL_SOURCES)
        return SideBySide(some, names).table(threshold, with_curves=with_curves)

    splits = {"lead": [{"group": str(lead), **table(pairs.at(lead))} for lead in layout.LEADS_MIN]}
    for name, (groups, labels) in pairs.groups.items():
        splits[name] = [
            {"group": label, **table(cases.take(groups == number))} for number, label in labels.items()
        ]
    count = len(cases.time_s)
    first, last = (
        datetime.fromtimestamp(float(pick(cases.time_s)), UTC) if count else None for pick in (np.min, np.max)
    )
    answer = {
        "start": (start := period.start or first) and format_time(start),
        "end": (end := period.end or last) and format_time(end),
        "event": question.event,
        "lead_minutes": question.lead_minutes,
        "threshold": threshold / CERTAIN,
        "confidence": CONFIDENCE,
        "reports": count,
        "observed": int(cases.observed.sum()),
        "days": len(np.unique(cases.time_s // DAY_S)),
        "owed": PairedReport.objects.exclude(ticket=None).count(),
        "rivals": [SideBySide(cases, ["outlook", name]).duel() for name in layout.PAIR_SOURCES[1:]],
        "together": table(cases, with_curves=True),
        "no_answer": [
            {
                "source": name,
                "lead_minutes": lead,
                "share": float((codes > CERTAIN).mean()) if count else None,
            }
            for lead in layout.LEADS_MIN
            for name, codes in pairs.at(lead).chances.items()
        ],
        "splits": splits,
        "misses": worst_misses(pairs.missed(cases, threshold), question.event, question.lead_minutes),
        **fit_summary(),
    }
    headline = scoreboard_words.headline(answer, start, end, selection.days)
    return {"headline": headline, "notes": scoreboard_words.notes(answer), **answer}


class _Pairs:
    """The selected reports that say whether the event happened, as arrays."""

    def __init__(self, reports: QuerySet[PairedReport], question: Question) -> None:
        self._event = layout.EVENTS.index(question.event)
        if question.event == "moderate":
            reports = reports.exclude(intensity=None)
        names = (
            "pk",
            "time_s",
            "found_ice",
            "intensity",
            "is_day",
            "altitude_ft",
            "region",
            "cloud",
            "chances",
            "air",
        )
        rows = list(reports.values_list(*names))
        columns = {name: [row[number] for row in rows] for number, name in enumerate(names)}
        self._ids, self._time_s = np.array(columns["pk"], int), np.array(columns["time_s"], float)
        ranks = {None: 0} | {name: rank for rank, name in enumerate(INTENSITIES)}
        self._intensity = np.array([ranks[name] for name in columns["intensity"]], int)
        self._observed = np.array(columns["found_ice"], bool)
        if question.event == "moderate":
            self._observed = np.array([is_moderate(name) for name in INTENSITIES], bool)[self._intensity]
        chances = layout.read_codes(columns["chances"], *layout.CHANCES_SHAPE)[:, :, self._event]
        self._chances = np.ascontiguousarray(chances.transpose(1, 2, 0))
        air = layout.read_codes(columns["air"], *layout.CHANCES_SHAPE, layout.AIR_SAMPLES)[:, :, self._event]
        self._air = np.ascontiguousarray(air.transpose(1, 2, 0, 3))
        band = np.digitize(columns["altitude_ft"], ALTITUDE_BANDS_FT[1:])
        # Each report's group, and the names of the groups that have any.
        self.groups = {
            "daylight": _groups(1 - np.array(columns["is_day"], int), ("day", "night")),
            "altitude": _groups(band, _BAND_NAMES),
            "region": _named_groups(columns["region"], sorted(set(columns["region"]))),
            "cloud": _named_groups(columns["cloud"], layout.CLOUD_SITUATIONS),
        }

    def at(self, lead_minutes: int) -> Cases:
        lead = layout.LEADS_MIN.index(lead_minutes)
        chances, air = (
            dict(zip(layout.PAIR_SOURCES, codes[lead], strict=True)) for codes in (self._chances, self._air)
        )
        return Cases(self._time_s, self._observed, chances, air)

    def missed(self, cases: Cases, threshold: int) -> list[int]:
        """The reports of the event that the outlook answered with no warning: the worst ice first."""
        chance = cases.chances["outlook"]
        index = np.flatnonzero(cases.observed & (chance < threshold))
        order = np.lexsort((-self._time_s[index], chance[index], -self._intensity[index]))
        return list(self._ids[index[order]].tolist())


def _groups(numbers: Array, labels: Sequence[str]) -> tuple[Array, dict[int, str]]:
    return numbers, {number: labels[number] for number in np.unique(numbers).tolist()}


def _named_groups(names: list[str], labels: Sequence[str]) -> tuple[Array, dict[int, str]]:
    numbers = {label: number for number, label in enumerate(labels)}
    return _groups(np.array([numbers[name] for name in names], int), labels)
