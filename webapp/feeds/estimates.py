"""What the live feeds download and compute in a day, from measured sizes. docs/sizing.md gives the method."""

import math
from typing import NamedTuple

from processing.core.grid import Window
from processing.core.region import Region
from webapp.feeds import registry
from webapp.feeds.forecasts import SCHEDULES
from webapp.feeds.guidance import LAST_STEP
from webapp.feeds.partial_files import HEAD_BYTES, TAIL_BYTES
from webapp.feeds.periods import HOUR
from webapp.scenes import sizing
from webapp.scenes.sizing import Workload


class _Band(NamedTuple):
    fineness: int  # its pixels along one of 2 km
    day_bytes: float  # for each pixel of 2 km
    night_bytes: float
    is_reflective: bool = False


# Of real mesoscale files. Band 13 is there in case 14 fails.
_BANDS = {
    2: _Band(4, 16.3, 10.3, True),
    4: _Band(1, 0.75, 0.42, True),
    5: _Band(2, 4.3, 1.4, True),
    6: _Band(1, 1.04, 0.21, True),
    7: _Band(1, 1.27, 0.96),
    9: _Band(1, 0.9, 1.0),
    **dict.fromkeys((11, 13, 14, 15), _Band(1, 1.36, 1.42)),
    16: _Band(1, 1.04, 1.22),
}
_CHUNK_SIDES = {"conus": 250, "full-disk": 226, "mesoscale": 250}
# The header of each file, and for a part of one the nodes of its index too.
_HEADER_BYTES, _PART_HEADER_BYTES = 62e3, HEAD_BYTES + TAIL_BYTES + 30e3
# The sun is within 5 degrees of the horizon, or above it, somewhere in a region.
_LIT_SHARE = 0.6
# NOAA's mask and the like, as its one real file is, for each of six products.
_CLOUD_PRODUCT_BYTES = 6 * 0.94
# One file's entry in a listing. An hour and a half of scans is listed at each poll, on average.
_ENTRY_BYTES, _LISTED_MINUTES, _LISTED_BANDS = 330, 90, 16
# The fields that are fetched, by real indexes. HRRR's are RAP's, times its points.
_MODEL_STEP_BYTES = {"rap": 5.9e6, "gfs": 125e6, "hrrr": 74e6}
# A day's fetches of the hours around the present, which each new cycle replaces.
_PRESENT_STEPS = {"rap": 96, "hrrr": 96, "gfs": 20}
_REPORTS_BYTES, _METARS_BYTES = 118e3, 341e3

# Processor seconds.
_SCENE_S, _PIXEL_S = 0.6, 3.6e-6
_MODEL_READ_S, _MODEL_POINT_S = {"rap": 1.5, "gfs": 3.3, "hrrr": 4.8}, 22e-6
_GUIDANCE_DECODING_S, _GUIDANCE_STORING_S = 2.9, 2.0
_REPORTS_S, _METARS_S = 0.8, 1.0


class DailyLoad(NamedTuple):
    download_bytes: float
    cpu_s: float


def daily_loads(
    work: Workload, poll_s: float, has_cloud_products: bool, has_reports: bool
) -> dict[str, DailyLoad]:
    """By feed. One that has nothing to do is left out."""
    loads = {
        f"GOES-{satellite.title()} {sector}": _images(work, satellite, sector, poll_s, has_cloud_products)
        for satellite in work.satellites
        for sector in work.sectors
    }
    for model in work.models:
        steps = model_steps_a_day(model, work)
        step_s = _MODEL_READ_S[model] + _MODEL_POINT_S * sizing.model_points(model, work.region)
        loads[model.upper()] = DailyLoad(steps * _MODEL_STEP_BYTES[model], steps * step_s)
    for product in work.guidance:
        hours = min(math.floor(work.forecast_hours) + 2, LAST_STEP // HOUR)
        files = 24 if product == "cip" else 24 / work.forecast_every_hours * hours
        file_s = _GUIDANCE_DECODING_S + _GUIDANCE_STORING_S * sizing.guidance_share(work.region)
        loads[product.upper()] = DailyLoad(files * sizing.GUIDANCE_FILE_BYTES[product], files * file_s)
    if has_reports:
        reports, metars = 24 * HOUR / registry.REPORTS_PERIOD, 24 * HOUR / registry.METARS_PERIOD
        loads["Reports and METARs"] = DailyLoad(
            reports * _REPORTS_BYTES + metars * _METARS_BYTES, reports * _REPORTS_S + metars * _METARS_S
        )
    return loads


def model_steps_a_day(model: str, work: Workload) -> float:
    schedule = SCHEDULES[model]
    cycle_hours = schedule.cycle_period / HOUR
    hours = min(work.forecast_hours + cycle_hours * (cycle_hours > 1), schedule.longest_lead / HOUR)
    cycles = 24 / max(cycle_hours, work.forecast_every_hours)
    return _PRESENT_STEPS[model] + bool(work.forecast_hours) * cycles * hours / (schedule.valid_period / HOUR)


def scan_bytes(satellite: str, sector: str, region: Region | None) -> float:
    """The mean of day and night. Mesoscale sectors move, so both are taken to lie within the region."""
    whole_pixels = sizing.image_pixels(satellite, sector, None)
    if region is None or sector == "mesoscale":
        a_pixel = sum(band.day_bytes + band.night_bytes for band in _BANDS.values()) / 2
        return whole_pixels * a_pixel + len(_BANDS) * _HEADER_BYTES
    if not (window := sizing.image_window(satellite, sector, region)):
        return _PART_HEADER_BYTES
    total = len(_BANDS) * _PART_HEADER_BYTES
    for band in _BANDS.values():
        a_pixel = (
            _LIT_SHARE * band.day_bytes if band.is_reflective else (band.day_bytes + band.night_bytes) / 2
        )
        total += a_pixel * min(_in_chunks(window, _CHUNK_SIDES[sector] / band.fineness), whole_pixels)
    return total


def _in_chunks(window: Window, side: float) -> float:
    """The pixels of all the chunks that a window touches."""
    return math.prod(side * (math.ceil(part.stop / side) - part.start // side) for part in window)


def _images(
    work: Workload, satellite: str, sector: str, poll_s: float, has_cloud_products: bool
) -> DailyLoad:
    scan_minutes, sectors = sizing.SCAN_MINUTES[sector], 2 if sector == "mesoscale" else 1
    scans = 1440 / max(scan_minutes, work.every_minutes)
    pixels = sizing.image_pixels(satellite, sector, work.region)
    size_bytes = scan_bytes(satellite, sector, work.region)
    size_bytes += pixels * _CLOUD_PRODUCT_BYTES * (has_cloud_products and sector != "mesoscale")
    listing_bytes = _ENTRY_BYTES * _LISTED_BANDS * sectors * _LISTED_MINUTES / scan_minutes
    cpu_s = sectors * _SCENE_S + pixels * _PIXEL_S if pixels else 0.0
    return DailyLoad(scans * size_bytes + 86_400 / poll_s * listing_bytes, scans * cpu_s)
