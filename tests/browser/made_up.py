"""Recent weather with known answers, for what the real scenes of 2019 cannot show."""

from datetime import UTC, datetime, timedelta

import numpy as np

from tests.advisories.made_up import cache_file, sigmet
from tests.factories import geostationary_grid, make_product
from tests.guidance.writer import grid_around, write_guidance

SIZE = 128
# Over open sea, where no outline or label covers the colours.
GRID = geostationary_grid(35.0, -69.0, SIZE, SIZE)
# One place well inside each quarter of the image, and one beyond it, as (lat, lon).
ICING, CLEAR, UNKNOWN, BAD_DATA = (35.8, -69.7), (35.8, -68.2), (34.2, -69.8), (34.2, -68.3)
OUTSIDE = (35.0, -66.6)
BASE_M, TOP_M = 1220, 2430  # just within 4,000 and 8,000 ft
# The eastern edge of the image is high ground.
MOUNTAIN, MOUNTAIN_M, MOUNTAIN_COLUMNS = (35.8, -67.68), 3000, 16

# NOAA's guidance over Colorado: moderate ice from 11,000 to 14,000 ft, gone after two hours.
DENVER, PUEBLO, PLAINS, ROCKIES = (39.81, -104.66), (38.29, -104.43), (39.0, -103.0), (39.1, -106.4)
ALAMOSA = (37.35, -105.82)
ICE_FT, ICE_HOURS, FORECAST_HOURS = (11_000, 14_000), 2, 6
SIGMET_AREA = ((-103.8, 38.6), (-102.2, 38.6), (-102.2, 41), (-103.8, 41), (-103.8, 38.6))
REPORTS = (
    "DEN UA /OV 3949N10440W/TM {}/FL070/TP C172/IC NEG",
    "DEN UUA /OV 3949N10440W/TM {}/FL130/TP B737/IC SEV CLR",
    "PUB UA /OV 3817N10426W/TM {}/FL350/TP B737/IC MOD RIME 080-120",
    "ALS UA /OV 3721N10549W/TM {}/FL160/TP PC12/IC NEG 120-160",
    "CYS UA /OV 4100N10440W/TM {}/FL350/TP B737/IC TRACE RIME 080-120",
)


def quarters(icing, clear=np.nan, unknown=np.nan, bad_data=np.nan):
    return np.kron([[icing, clear], [unknown, bad_data]], np.ones((SIZE // 2, SIZE // 2)))


def write_colorado(folder, now):
    """The files to ingest: an analysis, forecasts, reports, and a SIGMET with no word on G-AIRMETs."""
    cycle = now.replace(minute=0, second=0, microsecond=0)

    def weather(lat, lon, altitude_ft, time):
        has_ice = ICE_FT[0] <= altitude_ft <= ICE_FT[1] and time <= cycle + timedelta(hours=ICE_HOURS)
        return (0.7, 3, 0) if has_ice else (0, 0, 0)

    grid = grid_around(39, -104.5, size=48, step_m=12_000)
    files = [
        write_guidance(folder / f"{h}.grib2", cycle, h, weather, grid) for h in range(FORECAST_HOURS + 1)
    ]
    issued = sigmet(cycle, "SIGMET NOVEMBER 1 OCNL SEV RIME ICGIC", hours=2, area=SIGMET_AREA)
    (folder / "sigmets.xml").write_text(cache_file("airsigmets", [issued]))
    reported = now - timedelta(minutes=5)
    (folder / "reports.txt").write_text("\n".join(report.format(f"{reported:%H%M}") for report in REPORTS))
    return [*files, folder / "sigmets.xml", folder / "reports.txt", "--date", f"{reported:%Y-%m-%d}"]


def publish_weather(*minutes_ago, is_sample=False):
    """Runs inside the server's own environment."""
    from webapp.scenes.publishing import publish

    for minutes in minutes_ago:
        time = datetime.now(UTC).replace(microsecond=0) - timedelta(minutes=minutes)
        threat = quarters(5, 0, 1, -7)
        product = make_product(
            time,
            GRID,
            rgb=120,
            blended_threat=threat,
            icing_threat=threat,
            blended_source=0,
            blended_base=quarters(BASE_M),
            blended_top=quarters(TOP_M),
            icing_base=quarters(BASE_M),
            icing_top=quarters(TOP_M),
            liquid_water_path=quarters(600),
            unseen_top=quarters(np.nan, unknown=9000),
            freezing_level=900,
            terrain_height=np.where(np.arange(SIZE) < SIZE - MOUNTAIN_COLUMNS, 200, MOUNTAIN_M),
            parallax_east=0,
            parallax_north=0,
            quality=0,
        )
        publish(product, is_sample)
