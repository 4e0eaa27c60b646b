"""A region against the whole of CONUS, in a warm worker: from the bucket to the stored scene and its motion.

python -m benchmarks.region [--runs N]
"""

import argparse
import logging
import os
import sys
import time
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from django.conf import settings

from benchmarks.scan_bucket import ScanBucket, scan_bucket, write_scan
from benchmarks.web_rig import installation
from processing.core.region import parse_region

MUST, AIM = 0.2, 0.12
# The first is a tenth of the contiguous states' box. The second holds a tenth of the sector's pixels.
REGIONS = ("great-lakes", "-98,35,-80,47.3")
FIRST_SCAN = datetime(2025, 10, 27, 17, 11, tzinfo=UTC)
# They warm the worker, and give the next scans a motion.
UNTIMED_SCANS = 2


class Spent(NamedTuple):
    seconds: float
    cpu_s: float
    download_mb: float
    requests: int
    stored_mb: float


def _spent(bucket: ScanBucket, scan_time: datetime, region: str | None) -> Spent:
    from webapp.feeds import goes
    from webapp.ingest.production import run_job
    from webapp.scenes.models import Job, Scene

    settings.REGION = parse_region(region) if region else None
    (scan,) = goes.find_scans("east", scan_time, scan_time)
    scan.submit(queue=False)
    bucket.answers_bytes.clear()
    started_s, started_cpu_s = time.perf_counter(), time.process_time()
    scene = run_job(scan.job_key)
    took = time.perf_counter() - started_s, time.process_time() - started_cpu_s
    if scene is None:
        sys.exit(Job.objects.get(key=scan.job_key).error)
    scene = Scene.objects.get(pk=scene.pk)
    stored_mb = (scene.size_bytes + scene.analysis_bytes) / 1e6
    return Spent(*took, sum(bucket.answers_bytes) / 1e6, len(bucket.answers_bytes), stored_mb)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=3, help="the quickest counts")
    times = [FIRST_SCAN + timedelta(minutes=5 * n) for n in range(UNTIMED_SCANS + parser.parse_args().runs)]
    os.environ |= dict.fromkeys(("NO_PROXY", "no_proxy"), "127.0.0.1")
    with installation() as home, scan_bucket() as bucket:
        from webapp.scenes.models import Scene

        logging.disable(logging.INFO)
        settings.NOAA_URL = bucket.url
        for scan_time in times:
            bucket.publish(write_scan(home, scan_time, -75.0))
        best = {}
        for region in (None, *REGIONS):
            Scene.objects.all().delete()
            best[region] = min([_spent(bucket, each, region) for each in times][UNTIMED_SCANS:])
    whole = best[None]
    for region, spent in best.items():
        ratios = [ours / theirs for ours, theirs in zip(spent, whole, strict=True)]
        print(
            f"{region or 'All of CONUS'}: {spent.seconds:.2f} s ({ratios[0]:.3f} x), "
            f"{spent.cpu_s:.2f} s of CPU ({ratios[1]:.3f} x); {spent.download_mb:.1f} MB ({ratios[2]:.2f} x) "
            f"in {spent.requests} requests; {spent.stored_mb:.1f} MB stored ({ratios[4]:.2f} x)"
        )
    print(f"Target: a region in at most {MUST} x the time; the aim is {AIM} x.")
    sys.exit(any(best[region].seconds > MUST * whole.seconds for region in REGIONS))


if __name__ == "__main__":
    main()
