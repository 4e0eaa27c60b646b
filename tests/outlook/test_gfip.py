"""Against the answers of NOAA's own code for 1,074 real columns."""

from datetime import UTC, datetime

import numpy as np
import pandas as pd
import pytest

from processing.icing.gfip.diagnosis import diagnose
from processing.nwp.fields import OutlookField
from processing.outlook.answers import Status
from processing.outlook.contract import Points
from tests.weather.made_up import ICAO_HPA, ICAO_K, ICAO_M
from webapp.ancillary import intake
from webapp.ancillary.forecasts import model_source
from webapp.outlook.finding import outlook_for

NOAA_CLASS_LIMITS = (0.08, 0.21, 0.37, 0.67)
VALID = datetime(2011, 1, 15, 12, tzinfo=UTC)


@pytest.fixture
def table(shared):
    return pd.read_csv(shared / "guidance/gfip-2011-01-15T12.csv.gz")


def expect_agreement(table, potential, classes):
    counts = (potential > 0.05) | (table.potential > 0.05)
    apart = np.abs(classes - np.digitize(table.severity, NOAA_CLASS_LIMITS))[counts]
    assert counts.sum() > 2500
    assert (np.abs(potential - table.potential)[counts] <= 0.05).mean() > 0.99
    assert (apart == 0).mean() > 0.97
    assert (apart <= 1).mean() > 0.99


def test_on_the_tables_own_columns(table):
    ours = np.zeros((2, len(table)))
    for levels, rows in table.groupby(table.groupby(["lat", "lon"]).lat.transform("size")):
        given = {name: np.float32(rows[name].to_numpy().reshape(-1, levels).T[::-1]) for name in rows}
        found = diagnose(
            given["lat"][0],
            *(given[name] for name in ("pressure_hpa", "height_m", "temperature_k", "humidity_percent")),
            {
                OutlookField.OMEGA_PA_S: given["omega_pa_s"],
                OutlookField.CLOUD_WATER_G_KG: given["condensate_g_kg"],
                OutlookField.PRECIPITATION_MM_H: given["precipitation_mm_h"][0],
            },
        )
        ours[:, rows.index] = [values[::-1].T.ravel() for values in (found.potential, found.severity)]
    expect_agreement(table, ours[0], np.digitize(ours[1], NOAA_CLASS_LIMITS))


@pytest.mark.django_db
def test_through_the_grib_file_and_its_stored_cube(shared, table):
    intake.ingest(shared / "nwp/gfs.t12z.pgrbf120.2p5deg.grib2")
    ones = np.ones(len(table))
    altitude_ft = np.float32(table.height_m / 0.3048)[None]
    points = Points(
        table.lat.to_numpy(), table.lon.to_numpy(), ones * VALID.timestamp(), ones * np.inf, altitude_ft
    )
    source = model_source(VALID, VALID, None)
    estimate = source.estimate(points)
    assert (estimate.weight == 1).all()
    expect_agreement(table, estimate.chance[0], np.rint(estimate.severity[0]))
    answers = outlook_for(VALID, VALID).at(points).each(np.ravel)
    is_scored = (answers.status == Status.OK) & ((answers.chance > 0.05) | (table.potential > 0.05))
    apart = np.abs(answers.severity - np.digitize(table.severity, NOAA_CLASS_LIMITS))[is_scored]
    assert (np.abs(answers.chance - table.potential)[is_scored] <= 0.05).mean() > 0.99
    assert (apart == 0).mean() > 0.85
    assert (apart <= 1).mean() > 0.99
    assert np.abs(source.temperature_c(points)[0] + 273.15 - table.temperature_k).mean() < 0.2


def test_a_thunderstorm_is_graded_by_its_own_signs():
    """Two saturated columns, 14 K warmer at the ground than the standard; it rains hard from one."""
    kelvin = ICAO_K + np.interp(ICAO_M, (0, 5000), (14, 8))
    profiles = (
        np.float32(np.tile(values[:, None], 2))
        for values in (ICAO_HPA, ICAO_M, kelvin, [100] * 10 + 0 * ICAO_K)
    )
    storm = {
        OutlookField.CONVECTIVE_PRECIPITATION_MM_H: np.float32([0, 5]),
        OutlookField.CAPE_J_KG: np.float32([3000] * 2),
    }
    calm, stormy = diagnose(np.float32([35, 35]), *profiles, storm).severity[4]
    assert calm < 0.67 < stormy
