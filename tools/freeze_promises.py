"""Record what this version promises, for tests/promises to hold every later version to.

It writes tests/promises/kept/VERSION/: the OpenAPI schema, a small store with its database, and the
API's answers about that store. The scene is a cut of the shipped sample; the rest is made up.
Run it just before a release. The folder of a released version is never changed.

usage: python -m tools.freeze_promises
"""

import json
import shutil
import sqlite3
import tempfile
from contextlib import closing
from datetime import UTC, datetime, timedelta
from pathlib import Path

import numpy as np
import xarray as xr
from django.db import connection
from django.test import Client

from benchmarks.web_rig import installation
from processing.core.arrays import float32
from processing.core.grid import Grid
from processing.nwp.fields import ModelFields
from processing.raster.projection import pixel_of
from processing.readers.imagery import read_scene
from processing.version import __version__
from tests.advisories.made_up import cache_file, gairmet
from tests.guidance.writer import grid_around, uniform, write_guidance

FOLDER = Path(__file__).resolve().parents[1] / "tests/promises/kept" / __version__
HALF_SIDE_PIXELS = 20
LAT, LON = 47.0, -76.0
TIME = datetime(2019, 1, 4, 6, tzinfo=UTC)
AROUND = ((-77, 46), (-75, 46), (-75, 48), (-77, 48), (-77, 46))
TEXT_FILES = {
    "reports.txt": f"UA /OV {LAT:.0f}00N{-LON:03.0f}00W/TM 0605/FL040/TP DH8A/IC LGT RIME/RM MADE UP\n",
    "metars.txt": "METAR KMSS 040553Z 24008KT 10SM OVC020 M02/M04 A2980\n",
    "gairmets.xml": cache_file("gairmets", [gairmet(TIME, TIME, area=AROUND)]),
}
FLIGHT = {
    "name": "MADE UP",
    "path": f"{LAT - 0.3},{LON} {LAT + 0.3},{LON}",
    "altitude_ft": 4000,
    "speed_kt": 120,
}
_POINT = f"/api/v1/icing/?lat={LAT}&lon={LON}&altitude_ft=4000"
# Of each answer, the parts that tell what was stored, as opposed to how a version presents it.
RECORDED = {
    "/api/v1/scenes/latest/": ("id", "time", "revision", "platform", "sector", "bounds", "provenance"),
    f"/api/v1/point/?lat={LAT}&lon={LON}": ("values",),
    "/api/v1/pireps/": ("results",),
    "/api/v1/matches/": ("results",),
    "/api/v1/verification/outlook/pairs/": ("results",),
    f"/api/v1/advisories/?time={TIME:%FT%TZ}": ("results",),
    f"{_POINT}&time={TIME:%FT%TZ}&sources=cip": ("chance", "severity"),
    f"{_POINT}&time={TIME + timedelta(hours=1):%FT%TZ}&sources=ifi": ("chance", "severity"),
}


def main() -> None:
    with installation() as home, tempfile.TemporaryDirectory() as scratch:
        _fill(Path(scratch))
        client = Client(headers={"Host": "localhost"})
        answers = {path: client.get(path).json() for path in RECORDED}
        recorded = {path: {name: answers[path][name] for name in names} for path, names in RECORDED.items()}
        if not all(part for answer in recorded.values() for part in answer.values()):
            raise SystemExit(f"Something was not stored: {recorded}")

        shutil.rmtree(FOLDER, ignore_errors=True)
        shutil.copytree(home / "store", FOLDER / "store")
        (FOLDER / "openapi.yaml").write_bytes(client.get("/api/schema/").content)
        (FOLDER / "answers.json").write_text(json.dumps(recorded, indent=1) + "\n")
        with closing(sqlite3.connect(connection.settings_dict["NAME"])) as database:
            (FOLDER / "database.sql").write_text("\n".join(database.iterdump()) + "\n")
    print(f"Wrote {FOLDER}")


def _fill(scratch: Path) -> None:
    from webapp.ancillary import cube_store, model_store
    from webapp.ingest.files import ingest
    from webapp.ingest.production import run_job
    from webapp.ingest.sample_scene import SAMPLE_FOLDER
    from webapp.verification.matching import match_owed
    from webapp.verification.pairing import pair_all

    _cut(sorted(SAMPLE_FOLDER.glob("*.nc")), scratch)
    for name, text in TEXT_FILES.items():
        (scratch / name).write_text(text)
    for step_h, chance in enumerate((0.6, 0.4)):
        weather, grid = uniform(chance), grid_around(LAT, LON, 20)
        write_guidance(scratch / f"guidance{step_h}.grib2", TIME, step_h, weather, grid)
    model_store.keep(_winter_air(), TIME)
    cube_store.keep(_winter_air(), TIME)
    # Through the queue, so that the job's inputs are in the store and not at a path of this machine.
    print(*ingest([scratch], queue=True, date=TIME.date()), sep="\n")
    run_job()
    match_owed()
    pair_all(print)
    _watch_a_flight()


def _watch_a_flight() -> None:
    from django.contrib.auth.models import User

    from webapp.alerts import boards, flights, rounds
    from webapp.alerts.serializers import WatchPlanSerializer

    board = boards.board_of(User.objects.create_user("made-up"))
    plan = WatchPlanSerializer(data=FLIGHT | {"departure": f"{TIME + timedelta(minutes=30):%FT%TZ}"})
    plan.is_valid(raise_exception=True)
    flights.put(board, flights.checked(plan.validated_data), "made-up")
    rounds.make_round()


def _cut(bands: list[Path], folder: Path) -> None:
    grid = read_scene(bands).grid
    assert isinstance(grid, Grid)
    centre = (int(position[0]) for position in pixel_of(grid, np.array([LAT]), np.array([LON])))
    rows, columns = (slice(middle - HALF_SIDE_PIXELS, middle + HALF_SIDE_PIXELS) for middle in centre)
    for band in bands:
        with xr.open_dataset(band, decode_cf=False) as whole:
            whole.isel(y=rows, x=columns).drop_encoding().to_netcdf(folder / band.name)


def _winter_air() -> ModelFields:
    grid = Grid("+proj=longlat +datum=WGS84", LON - 3, LAT - 3, 2, 2, 3, 3)
    pressure_hpa = float32([1000, 850, 700, 500, 300, 200, 100])
    temperature_k, height_m, humidity_percent = (
        float32(np.broadcast_to(np.reshape(profile, (-1, 1, 1)), (len(profile), *grid.shape)))
        for profile in (
            [271, 264, 258, 244, 222, 217, 215],
            [50, 1330, 2810, 5280, 8760, 11360, 15740],
            [85, 95, 50, 40, 30, 10, 5],
        )
    )
    return ModelFields(
        "made-up", TIME, TIME, grid, pressure_hpa, temperature_k, height_m, humidity_percent, {}
    )


if __name__ == "__main__":
    main()
