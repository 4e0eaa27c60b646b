"""The points at which a report's pairs are worked out: itself and some of the air around it, at each lead."""

from collections.abc import Sequence

import numpy as np

from processing.core.geodesy import destination
from processing.outlook.contract import COLUMN_FT, Points
from processing.outlook.outlook import on_lattice
from webapp.verification.models import PairedReport
from webapp.verification.pair_layout import AIR_SAMPLES, LEADS_MIN, PLACES_A_LEAD

AIR_RADIUS_KM = 300.0
# Even at no lead, an input must come before the report.
CUTOFFS_S = np.maximum(np.array(LEADS_MIN) * 60.0, 1)


def points_of(rows: Sequence[PairedReport]) -> Points:
    """Places run as [report, lead, 1 + samples]."""
    time_s, lat, lon, altitude_ft = np.array(
        [(row.time_s, row.lat, row.lon, row.altitude_ft) for row in rows]
    ).T[:, :, None]
    # A report has the same samples whenever its pairs are made.
    draws = [np.random.default_rng(row.pk).random((3, AIR_SAMPLES)) for row in rows]
    bearing, area, height = np.stack(draws, axis=1)
    air_lat, air_lon = destination(lat, lon, 360 * bearing, AIR_RADIUS_KM * np.sqrt(area))
    air_ft = (np.arange(AIR_SAMPLES) + height) * (COLUMN_FT[-1] / AIR_SAMPLES)
    columns = (
        np.hstack([lat, air_lat])[:, None],
        np.hstack([lon, air_lon])[:, None],
        time_s[:, None],
        (time_s - CUTOFFS_S)[:, :, None],
        np.hstack([altitude_ft, air_ft])[:, None],
    )
    shape = (len(rows), len(LEADS_MIN), PLACES_A_LEAD)
    lat, lon, time_s, known_at_s, altitude_ft = (np.broadcast_to(each, shape).ravel() for each in columns)
    return on_lattice(Points(lat, lon, time_s, known_at_s, altitude_ft[None]))
