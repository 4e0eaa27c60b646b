"""A file of METARs to observations that are dated and placed."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time
from enum import StrEnum

from processing.errors import InputError
from processing.observations.clock import LONGEST_AHEAD, resolve_day_time
from processing.observations.metars.decode import DecodedMetar, decode_metar
from processing.observations.metars.forms import Record, records_in
from processing.observations.metars.observations import MetarObservation, StationSite

SiteFinder = Callable[[str], StationSite | None]
"""Gives the site of a station from its identifier."""

# aviationweather.gov writes latitude -99.99 and elevation 9999 for a station that it cannot place.
_AIRFIELD_ELEVATIONS_M = (-450.0, 6000.0)
_NOON = time(12, tzinfo=UTC)


class Unusable(StrEnum):
    NOT_A_METAR = "not readable as a METAR"
    NO_DATE = "undated (give --date)"
    IN_FUTURE = "dated in the future"
    NO_SITE = "from stations of unknown position"


@dataclass
class Reading:
    observations: list[MetarObservation] = field(default_factory=list)
    left_out: Counter[Unusable] = field(default_factory=Counter)


def read_metars(
    text: str, name: str, find_site: SiteFinder, day: date | None = None, now: datetime | None = None
) -> Reading:
    """The observations in a file's text. `day` dates the reports that carry only a day of the month."""
    reading = Reading()
    skipped: list[str] = []
    records = records_in(text, name, skipped)
    if skipped and not records:
        raise InputError(skipped[0])
    for record in records:
        outcome = _observation(record, find_site, day)
        if isinstance(outcome, Unusable):
            reading.left_out[outcome] += 1
        elif now is not None and outcome.time > now + LONGEST_AHEAD:
            reading.left_out[Unusable.IN_FUTURE] += 1
        else:
            reading.observations.append(outcome)
    if records and reading.left_out[Unusable.NOT_A_METAR] == len(records):
        raise InputError(f"{name}: none of its {len(records)} records holds the text of a METAR")
    reading.left_out.update(Unusable.NOT_A_METAR for _ in skipped)
    return reading


def _observation(record: Record, find_site: SiteFinder, day: date | None) -> MetarObservation | Unusable:
    metar = decode_metar(record.raw)
    if metar is None:
        return Unusable.NOT_A_METAR
    observed = _time_of(metar, record, day)
    if observed is None:
        return Unusable.NO_DATE
    site = _site_of(metar, record, find_site)
    if site is None:
        return Unusable.NO_SITE
    return MetarObservation(
        metar.raw,
        metar.station,
        observed,
        site,
        metar.ceiling_agl_ft,
        metar.freezing_precipitation,
        metar.large_drops,
        metar.cloud_base_agl_ft,
        metar.correction,
    )


def _time_of(metar: DecodedMetar, record: Record, day: date | None) -> datetime | None:
    """The report's own day and time, in the month that its file or the user gives.

    A spreadsheet may have cut the file's times to dates, or moved them to local time.
    """
    reference = record.time or (datetime.combine(day, _NOON) if day else None)
    return resolve_day_time(metar.day, metar.hour, metar.minute, reference) if reference else None


def _site_of(metar: DecodedMetar, record: Record, find_site: SiteFinder) -> StationSite | None:
    lowest_m, highest_m = _AIRFIELD_ELEVATIONS_M
    is_placed = abs(record.lat) <= 90 and -180 <= record.lon <= 360
    if is_placed and lowest_m <= record.elevation_m <= highest_m:
        return StationSite(
            record.lat, record.lon - 360 if record.lon > 180 else record.lon, record.elevation_m
        )
    return find_site(metar.station)
