import numpy as np
import pytest
from django.db import connection
from pyproj import Geod

from processing.observations.reports.types import Report
from tests.factories import NOON
from webapp.reports.models import Observation
from webapp.reports.queries import reports_near_path, within_radius

pytestmark = pytest.mark.django_db

SPHERE = Geod(a=6371008.7714, f=0)


def scatter(lats, lons):
    rows = [
        Observation.from_report(Report(str(number), time=NOON, lat=lat, lon=lon))
        for number, (lat, lon) in enumerate(zip(lats, lons, strict=True))
    ]
    Observation.objects.bulk_create(rows)


def scatter_over_the_globe():
    random = np.random.default_rng(4)
    lats, lons = random.uniform(-90, 90, 3000), random.uniform(-180, 180, 3000)
    scatter(lats.tolist(), lons.tolist())
    return lats, lons


@pytest.mark.database
def test_either_database_finds_the_rows_that_proj_does():
    lats, lons = scatter_over_the_globe()
    for lat, lon in [(41, -88), (0, 180), (52, -179.5), (89, 10), (-90, 0), (70, 179)]:
        metres = SPHERE.inv(np.full(lons.size, lon), np.full(lats.size, lat), lons, lats)[2]
        for radius_km in (70, 300, 1500, 9000, 20_000):
            found = within_radius(Observation.objects.all(), lat, lon, radius_km).values_list(
                "raw", flat=True
            )
            assert sorted(map(int, found)) == np.flatnonzero(metres <= radius_km * 1000).tolist()


@pytest.mark.database
def test_the_edge_of_the_circle_is_exact_to_a_metre():
    lons, lats, _ = SPHERE.fwd([-88] * 4, [41] * 4, [0, 0, 90, 90], [19_999, 20_001] * 2)
    scatter(lats, lons)
    assert sorted(row.raw for row in within_radius(Observation.objects.all(), 41, -88, 20)) == ["0", "2"]


@pytest.mark.database
def test_reports_near_a_path():
    scatter([41.1, 43.0, 41.0], [-90.0, -88.0, -86.0])
    found = reports_near_path([41] * 5, [-90, -89, -88, -87, -86], 20, NOON, NOON)
    assert sorted(row.raw for row in found) == ["0", "2"]


@pytest.mark.services
def test_postgis_uses_the_gist_index():
    if connection.vendor != "postgresql":
        pytest.skip("DATABASE_URL does not name a PostGIS database")
    scatter_over_the_globe()
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE reports_observation")
    assert "observation_position" in within_radius(Observation.objects.all(), 41, -88, 50).explain()
