"""The sizes of what is stored, and a day's growth once thinned: `python -m benchmarks.sizing`.

Real files are ingested and thinned in a new installation, and their sizes scaled by pixels and grid points.
Only CIP and IFI are made up. docs/sizing.md gives the method.
"""

import argparse
import csv
import gzip
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import asdict, replace
from datetime import UTC, datetime, timedelta
from pathlib import Path
from statistics import mean
from typing import TYPE_CHECKING, Any

from benchmarks.inputs import SHARED
from benchmarks.web_rig import installation
from processing.core.grid import Grid
from processing.core.region import parse_region
from processing.nwp.files import read_model
from processing.products.layers import LAYERS

if TYPE_CHECKING:
    from webapp.scenes.models import Scene
    from webapp.scenes.sizing import MeasuredSizes

DATA = SHARED / "data"
# The Great Lakes' box is 11% of that of the contiguous United States.
TARGETS_GB = {None: 5.0, "contiguous-us": 5.0, "great-lakes": 0.7}
# `rimecast estimate` may be this far from what is measured now.
MAX_DRIFT = 0.1
GLOBAL_MODEL = "gfs.t12z.pgrbf120.2p5deg.grib2"
MODELS = ("gfs.t12z.pgrb2.0p25.f000", "nam.t00z.awp21100.tm00.grib2", GLOBAL_MODEL)
SCENES = {
    "california-day": datetime(2019, 10, 27, 20, tzinfo=UTC),
    "california-night": datetime(2019, 12, 1, 10, tzinfo=UTC),
}
# As if all the advisories at hand were issued anew each hour.
ADVISORY_ISSUES_A_DAY = 24


def _ingest(*paths: Path) -> None:
    from webapp.ingest.files import ingest

    for line in ingest(paths):
        print(f"  {line}"[:150], file=sys.stderr)


def _file_bytes(scene: "Scene") -> dict[str, int]:
    from webapp import store
    from webapp.rasters.stored import folder_of

    return {Path(entry.key).stem: entry.size_bytes for entry in store.listing(folder_of(scene.address))}


def _pixels(scene: "Scene") -> int:
    return scene.stored.grid.rows * scene.stored.grid.columns


def _images() -> dict[str, Any]:
    """A real model is given the scenes' times, as heights on climate alone would pack better."""
    from django.core.management import call_command

    from webapp.ancillary import model_store
    from webapp.rasters.kept_layers import THINNED_LAYERS
    from webapp.scenes.models import Scene

    model = next(read_model(DATA / "nwp" / GLOBAL_MODEL))
    for name, time in SCENES.items():
        model_store.keep(replace(model, valid_time=time, run_time=time), time)
        _ingest(*sorted((DATA / "abi" / name).glob("*.nc")))
    files = {scene: _file_bytes(scene) for scene in Scene.objects.all()}
    layers = {
        name: mean(own.get(name, 0) / _pixels(scene) for scene, own in files.items()) for name in LAYERS
    }
    analysis = mean(scene.analysis_bytes / _pixels(scene) for scene in files)

    call_command("thin", "--after-hours=0", stdout=sys.stderr)
    for scene, own in files.items():
        left = _file_bytes(scene)
        counted = sum(own[name] for name in THINNED_LAYERS) + scene.analysis_bytes + left["scene"]
        if sum(left.values()) != counted:
            sys.exit(
                f"Thinning left {sum(left.values()):,} bytes of {scene.id}, and {counted:,} are counted."
            )

    # The only real weather at hand that moves.
    _ingest(*sorted((DATA / "sequences/seviri-2023-12-20").glob("*.nc"))[:2])
    moving = Scene.objects.latest("time")
    own = _file_bytes(moving)
    motion = own[Path(moving.analysis_keys[1]).stem] / _pixels(moving)
    check = (sum(own[name] for name in THINNED_LAYERS) + moving.analysis_bytes) / _pixels(moving)
    counted_px = sum(layers[name] for name in THINNED_LAYERS) + analysis + motion
    print(f"A thinned pixel: {counted_px:.1f} bytes; on Meteosat's winter day, as a check, {check:.1f}.")
    return {"layers": layers, "analysis": analysis + motion, **_catalogue_rows(moving, own["scene"])}


def _catalogue_rows(scene: "Scene", manifest_bytes: int, count: int = 200) -> dict[str, Any]:
    from benchmarks.web_rig import earlier_copy
    from webapp.scenes.models import Job, Scene

    copies = [earlier_copy(scene, 10 + step) for step in range(count)]
    inputs = [
        f"noaa:noaa-goes17/ABI-L1b-RadC/2019/300/20/{path.name}"
        for path in (DATA / "abi/california-day").iterdir()
    ]
    jobs = [Job(key=copy.id, time=copy.time, inputs=inputs, scene_id=copy.id) for copy in copies]
    return {
        "scene_rows": _growth(lambda: Scene.objects.bulk_create(copies)) / count + manifest_bytes,
        "job_row": _growth(lambda: Job.objects.bulk_create(jobs)) / count,
    }


def _models() -> dict[str, Any]:
    from processing.outlook.model_cubes import model_cube
    from webapp.ancillary import model_archive

    cubes, profiles = [], []
    for name in MODELS:
        model = next(read_model(DATA / "nwp" / name))
        assert isinstance(model.grid, Grid)
        cubes.append(len(model_cube(model, model.grid)) / model.temperature_k[0].size)
        profiles.append(len(model_archive.to_bytes(model)) / model.temperature_k.size)
    print(f"A model cube: {', '.join(f'{size:.0f}' for size in cubes)} bytes a point.")
    return {"model_cube": mean(cubes), "model_profiles": mean(profiles)}


def _guidance(folder: Path) -> dict[str, Any]:
    """On a tenth of NOAA's grid, with all its levels."""
    from tests.guidance import writer
    from webapp.guidance.models import GuidanceCube

    path, grid = folder / "cip.grib2", writer.grid_around(39, -102, 448)
    writer.write_guidance(path, SCENES["california-day"], 0, writer.storms, grid, ground_ft=writer.mountains)
    _ingest(path)
    return {"guidance_cube": GuidanceCube.objects.get().size_bytes / path.stat().st_size}


def _growth(change: Callable[[], object]) -> int:
    """Of the SQLite file, with its indexes."""
    from django.db import connection

    def used_bytes() -> int:
        with connection.cursor() as cursor:
            pages, free, size = (
                cursor.execute(f"PRAGMA {name}").fetchone()[0]
                for name in ("page_count", "freelist_count", "page_size")
            )
        return int((pages - free) * size)

    before = used_bytes()
    change()
    return used_bytes() - before


def _records() -> dict[str, Any]:
    from processing.outlook.evidence import EVIDENCE_ROWS
    from webapp.metars.models import Metar
    from webapp.reports.models import Match, Observation
    from webapp.reports.storing import MATCHABLE
    from webapp.scenes.sizing import METARS_AN_HOUR
    from webapp.verification import pair_layout
    from webapp.verification.pair_queue import USABLE

    # The cache holds each station's latest report.
    metar_bytes = _growth(lambda: _ingest(DATA / "metar/cache_2026-04-28_metars.xml"))
    stations = Metar.objects.values("station").distinct().count()
    metars_a_day = metar_bytes / Metar.objects.count() * stations * METARS_AN_HOUR * 24

    row_bytes = _growth(lambda: _ingest(DATA / "reports/awc/cache_2026-04-28a_aircraftreports.xml"))
    rows = Observation.objects.exclude(time=None)
    row_bytes, times = row_bytes // rows.count(), sorted(rows.values_list("listed_time", flat=True))
    per_day = timedelta(days=1) / (times[-1] - times[0])
    pilots, silent = rows.filter(MATCHABLE).count() * per_day, rows.exclude(MATCHABLE).count() * per_day
    # That hour has few reports of ice. A real month gives the busiest day, and pairs count as unpacked.
    icing = max(_icing_reports_by_day(), rows.filter(USABLE).count() * per_day)
    pair_bytes = pair_layout.PLACES_A_REPORT * (4 * EVIDENCE_ROWS + 2 * 2 * len(pair_layout.PAIR_SOURCES))
    match_bytes = 2 * 16 * len(Match._meta.fields)
    print(f"{stations:,} stations; a day: {pilots:,.0f} PIREPs, {icing:,.0f} of ice, {silent:,.0f} AIREPs.")

    return {
        "metars_a_day": metars_a_day,
        "reports_a_day": max(pilots, icing) * (row_bytes + match_bytes) + icing * pair_bytes,
        "silent_aireps_a_day": silent * row_bytes,
        "advisories_a_day": ADVISORY_ISSUES_A_DAY
        * _growth(lambda: _ingest(*sorted((DATA / "advisories").iterdir()))),
    }


def _icing_reports_by_day() -> int:
    """The most in one day of April 2020."""
    with gzip.open(DATA / "reports/iem/2020-04_pireps.csv.gz", "rt", errors="replace") as file:
        days = Counter(row["VALID"][:8] for row in csv.DictReader(file) if "/IC" in (row["REPORT"] or ""))
    return max(days.values())


def _report(sizes: "MeasuredSizes") -> Iterator[bool]:
    from webapp.scenes.sizing import Workload, forecast_bytes, stored_bytes_a_day

    for name, target_gb in TARGETS_GB.items():
        work = Workload(parse_region(name) if name else None)
        whole, thinned = (stored_bytes_a_day(work, is_thinned, sizes) for is_thinned in (False, True))
        print(f"\n{name or 'Both sectors':16}{'whole':>8}{'thinned':>9}  GB a day")
        for part in whole:
            print(f"{part:16}{whole[part] / 1e9:8.2f}{thinned[part] / 1e9:9.2f}")
        total_gb, estimate_gb = (
            sum(parts.values()) / 1e9 for parts in (thinned, stored_bytes_a_day(work, True))
        )
        print(f"{'all':16}{sum(whole.values()) / 1e9:8.2f}{total_gb:9.2f}  Target: {target_gb}")
        print(f"Forecasts take a steady {forecast_bytes(work, sizes) / 1e9:.1f} GB besides.")
        print(f"The sizes in webapp/scenes/sizing.py give {estimate_gb:.2f}.")
        yield total_gb <= target_gb and abs(estimate_gb / total_gb - 1) <= MAX_DRIFT


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", action="store_true", help="also print them, for webapp/scenes/sizing.py")
    arguments = parser.parse_args()
    with installation(), tempfile.TemporaryDirectory() as folder:
        from webapp.scenes.sizing import MeasuredSizes

        sizes = MeasuredSizes(**_records(), **_models(), **_guidance(Path(folder)), **_images())
        if arguments.sizes:
            print(asdict(sizes))
        sys.exit(not all(list(_report(sizes))))


if __name__ == "__main__":
    main()
