"""Gives a report its date. Its text has only the hour and minute, and a bulletin only adds the day."""

from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta

EARLY_HEADING = timedelta(hours=3)
"""A collective is headed with the hour at which it opens, so its reports can be later than its heading."""

LONGEST_AHEAD = timedelta(hours=1)
"""Clocks differ, and METARs are sent early. An observation dated further ahead of the present is misdated."""

_DAY = timedelta(days=1)


@dataclass(frozen=True)
class Dating:
    """What a report's source says about when it was made. The first that is known is used."""

    observed: datetime | None = None
    issued: datetime | None = None
    day: date | None = None
    is_rough: bool = False
    """Whether `observed` is from someone's own sheet, and so perhaps local time or the time of receipt."""

    def resolve(self, clock: time | None, warnings: list[str]) -> datetime | None:
        """The report's time, given the `clock` in its text."""
        if self.observed is not None:
            return self._check_observed(self.observed, clock, warnings)
        if clock is None:
            return None
        if self.issued is not None:
            latest = self.issued + EARLY_HEADING
            resolved = datetime.combine(latest.date(), clock, UTC)
            return resolved if resolved <= latest else resolved - _DAY
        if self.day is not None:
            return datetime.combine(self.day, clock, UTC)
        warnings.append("time: the text has no date, and none was given")
        return None

    def _check_observed(self, observed: datetime, clock: time | None, warnings: list[str]) -> datetime:
        observed = observed.replace(second=0, microsecond=0)
        if clock is None or clock == observed.time():
            return observed
        gap = (datetime.combine(observed.date(), clock, UTC) - observed + _DAY / 2) % _DAY - _DAY / 2
        if self.is_rough:
            warnings.append(f"time: the sheet says {observed:%H:%M}; the text's {clock:%H:%M} is used")
            return observed + gap
        warnings.append(f"time: the text says {clock:%H:%M}; the source's {observed:%H:%M} is used")
        return observed


def parse_clock(digits: str) -> time | None:
    """HHMM. 2400 is read as the day's last minute, so that it keeps its date."""
    if not (len(digits) == 4 and digits.isascii() and digits.isdigit()):
        return None
    hour, minute = (23, 59) if digits == "2400" else (int(digits[:2]), int(digits[2:]))
    return time(hour, minute) if hour < 24 and minute < 60 else None


def resolve_day_time(day: int, hour: int, minute: int, reference: datetime) -> datetime | None:
    """The time with this day of the month, hour and minute that is nearest to `reference`."""
    candidates = []
    for months in (-1, 0, 1):
        year, month = divmod(reference.year * 12 + reference.month - 1 + months, 12)
        try:
            candidates.append(datetime(year, month + 1, day, hour, minute, tzinfo=UTC))
        except ValueError:
            continue
    return min(candidates, key=lambda candidate: abs(candidate - reference), default=None)
