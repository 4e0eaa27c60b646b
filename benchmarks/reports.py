"""Radius queries and a month's scores over a million matched reports, on PostGIS.

python -m benchmarks reports
python -m tests.servers python -m benchmarks.reports --reports 50000

It works in a test database of its own on the server that DATABASE_URL names. The peer is the same request
with the database's indexes switched off.
"""

import argparse
import os
import random
import statistics
import sys
import time
from collections.abc import Iterable

import django
from django.db import connection
from django.test import Client

from processing.observations.reports.types import REPORT_DECODER_VERSION

RADIUS_LIMIT_MS = 50
SCORES_LIMIT_MS = 1000

# A year of reports over the contiguous United States, every one matched in both layers.
_FILL_OBSERVATIONS = """
    INSERT INTO reports_observation (source, raw, text_key, time, listed_time, lat, lon, position_rank,
        altitude_ft, urgent, aircraft, sky, icing, found_ice, intensity, warnings, known_at, posted,
        decoder_version)
    SELECT 'pirep', 'ORD UA /OV ORD090010/TM 1800/FL050/TP C208/IC ' || intensity, md5(n::text), time, time,
        25 + 24 * random(), -125 + 58 * random(), 2, 5000, false, 'C208', '[]',
        jsonb_build_array(jsonb_build_object('intensity', intensity, 'type', null, 'base_ft', null,
            'top_ft', null)),
        intensity <> 'NEG', intensity, '[]', time, false, %(version)s
    FROM (
        SELECT n, timestamptz '2024-01-01 00:00Z' + n::float / %(count)s * interval '366 days' AS time,
            (ARRAY['NEG', 'TRC', 'LGT', 'LGT-MOD', 'MOD', 'SEV'])[1 + floor(6 * random())] AS intensity
        FROM generate_series(1, %(count)s) AS n
    ) AS made
"""
_FILL_MATCHES = """
    INSERT INTO reports_match (observation_id, layer, scene, scene_revision, scene_time, source, time, lat,
        lon, region, is_day, found_ice, reported_intensity, verdict, intensity, verdict_at_altitude,
        is_scored, overcast_supercooled, pixels, icing_pixels, moderate_pixels, unknown_pixels,
        liquid_water_path, optical_depth, effective_radius, cloud_temperature)
    SELECT id, layer, 'goes-16-conus-20240115T180000Z', 1, time, source, time, lat, lon, 'north_central',
        random() < 0.6, found_ice, intensity,
        (ARRAY['icing', 'no_icing', 'unknown'])[1 + floor(3 * random())],
        (ARRAY['light', 'moderate_or_greater'])[1 + floor(2 * random())],
        (ARRAY['icing', 'no_icing', 'unknown'])[1 + floor(3 * random())],
        true, random() < 0.3, 190, 100, 10, 20, 1500 * random(), 20, 11, 263
    FROM reports_observation, unnest(ARRAY['icing_threat', 'blended_threat']) AS layer
"""


def fill(count: int) -> None:
    with connection.cursor() as cursor:
        cursor.execute("SELECT setseed(0.5)")
        cursor.execute(_FILL_OBSERVATIONS, {"count": count, "version": REPORT_DECODER_VERSION})
        cursor.execute(_FILL_MATCHES)
        cursor.execute("VACUUM ANALYZE")


def use_indexes(enabled: bool) -> None:
    with connection.cursor() as cursor:
        for kind in ("indexscan", "bitmapscan"):
            cursor.execute(f"SET enable_{kind} = {enabled}")


def times_ms(addresses: Iterable[str]) -> list[float]:
    client, times = Client(headers={"Host": "localhost"}), []
    for address in addresses:
        start = time.perf_counter()
        response = client.get(address)
        times.append((time.perf_counter() - start) * 1000)
        if response.status_code != 200 or not response.json()["results"]:
            raise RuntimeError(f"{address} gave status {response.status_code} and no results")
    return times


def measure(name: str, addresses: list[str], limit_ms: float) -> bool:
    times_ms(addresses[:1])
    times = times_ms(addresses)
    use_indexes(False)
    peer = statistics.median(times_ms(addresses[:3]))
    use_indexes(True)
    median = statistics.median(times)
    print(
        f"{name}: median {median:.1f} ms, slowest {max(times):.1f} ms (limit {limit_ms} ms); "
        f"{peer / median:.1f} x as fast as with no index"
    )
    return median < limit_ms


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--reports", type=int, default=1_000_000)
    count = parser.parse_args().reports
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "webapp.settings")
    django.setup()
    if connection.vendor != "postgresql":
        parser.error("DATABASE_URL must name a PostGIS server")
    places = random.Random(0)
    # Wider for a smaller table, so that each circle holds about as many reports.
    radii_km = [radius_km * (1_000_000 / count) ** 0.5 for radius_km in (20, 100, 500)]
    centres = [f"lat={places.uniform(28, 46)}&lon={places.uniform(-120, -72)}" for _ in range(50)]
    months = [f"/api/v1/verification/?start=2024-{n:02}-01&end=2024-{n + 1:02}-01" for n in range(1, 12)]
    name = connection.settings_dict["NAME"]
    connection.creation.create_test_db(verbosity=0, serialize=False)
    try:
        fill(count)
        print(f"{count} reports, {2 * count} matches")
        holds = [
            measure(
                f"Reports within {km:.0f} km",
                [f"/api/v1/pireps/?{centre}&radius_km={km}" for centre in centres],
                RADIUS_LIMIT_MS,
            )
            for km in radii_km
        ]
        holds.append(measure("A month's scores", months, SCORES_LIMIT_MS))
    finally:
        connection.creation.destroy_test_db(name, verbosity=0)
    return 0 if all(holds) else 1


if __name__ == "__main__":
    sys.exit(main())
