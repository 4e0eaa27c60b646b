"""Input beyond each stated limit is refused, by a process that may take little memory or processor time."""

import gzip
import http.client
import json
import math
import os
import re
import resource
import select
import socket
import subprocess
import sys
from functools import partial
from urllib.parse import quote

import eccodes
import netCDF4
import numpy as np
import pytest

from processing.products.layers import LAYERS
from tests.readers.abi_writer import write_cmip
from tests.readers.imager_writers import write_goes_imager
from webapp.operations.services import python_module

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on memory")

MB = 2**20
# Beyond what the idle server has. Its threads' stacks count too.
SERVER_ALLOWANCE_BYTES = 200 * MB
COMMAND_CAP_BYTES = 1000 * MB
# Many times what a refusal takes, and far less than doing the work would.
REFUSAL_CPU_S = 2
COMMAND_CPU_S = 30

TWO_GB_OF_TEXT = gzip.compress(b"UA /OV DEN/TM 1800\n".ljust(MB)) * 2048
REPORT = "DEN UA /OV DEN/TM 1800/FL080/TP C172/IC LGT RIME\n"
DISK = "goes-16-full-disk-20180101T000000Z"
# One more than a time series of 25 layers, or a CSV file, may hold.
SCENES, ROWS = 2001, 100_001
LAYERS_25 = ",".join([name for name, layer in LAYERS.items() if layer.kind != "image"][:25])


def states(message, limit):
    """As a whole number: 10000 is no proof of a limit of 1000."""
    return re.search(rf"(?<![\d,.]){re.escape(limit)}(?![,.]?\d)", message)


def multiply(database, table, count, where="1", **changed):
    """Add copies of a table's first row. `changed` gives columns as SQL of the copy's number, n."""
    columns = [column[1] for column in database.execute(f"PRAGMA table_info({table})")]
    values = ", ".join(changed.get(column, f'"{column}"') for column in columns)
    database.execute(
        f"WITH RECURSIVE copies(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM copies WHERE n < {count}) "
        f"INSERT INTO {table} SELECT {values} FROM copies, (SELECT * FROM {table} WHERE {where} LIMIT 1)"
    )


@pytest.fixture(scope="module")
def capped(site):
    """The server with many reports, and many full disks, whose files a refusal has no need of."""
    with site.database() as database:
        cursor = database.execute("SELECT * FROM scenes_scene")
        row = dict(zip((column[0] for column in cursor.description), cursor.fetchone(), strict=True))
        manifest = json.loads(row["manifest"])
        manifest["grid"] |= {"x_edge": -5434894.885, "y_edge": 5434894.885, "rows": 5424, "columns": 5424}
        manifest |= {"id": DISK, "bounds": [-156.3, -81.4, 6.3, 81.4]}
        row |= {"id": DISK, "address": f"{DISK}~1-{manifest['token']}", "time": "2018-01-01 00:00:00"}
        row["manifest"] = json.dumps(manifest)
        database.execute(f"INSERT INTO scenes_scene VALUES ({','.join('?' * len(row))})", list(row.values()))
        earlier = {"id": "'copy-' || n", "time": "datetime(time, -n || ' days')"}
        multiply(database, "scenes_scene", SCENES - 2, f"id = '{DISK}'", **earlier)
        multiply(database, "reports_observation", ROWS, id="1000 + n", text_key="n")
        multiply(
            database, "reports_match", ROWS, "layer = 'icing_threat'", id="NULL", observation_id="1000 + n"
        )
    site.client.get("/api/v1/places/?q=DEN").raise_for_status()  # loads the gazetteer
    _, worker = site.server.processes
    worker.rlimit(resource.RLIMIT_DATA, (worker.memory_info().data + SERVER_ALLOWANCE_BYTES,) * 2)
    return site


@pytest.fixture
def server(capped):
    before, started_s = capped.server.processes, capped.server.cpu_s()
    yield capped
    assert capped.server.processes == before, "the worker died"
    assert capped.server.cpu_s() - started_s < REFUSAL_CPU_S


def ring(points, turns=1):
    """With more than one turn, it crosses itself all over."""
    angles = [2 * math.pi * turns * step / points for step in range(points)]
    corners = [[round(50 * math.cos(angle), 6), round(50 * math.sin(angle), 6)] for angle in angles]
    return {"type": "Polygon", "coordinates": [[*corners, corners[0]]]}


EXPORT = "/api/v1/export.nc?start=2019-01-04T06:00Z&end=2019-01-04T09:00Z"
JSON, JSON_ROUTES = {"Content-Type": "application/json"}, ("/api/v1/icing/", "/api/v1/flights/")
SCHEDULE = "name,route,altitude_ft,departure\n"
QUERIES = {
    "page size": ("/api/v1/scenes/?limit=1001", 400, "1000"),
    "page of reports": ("/api/v1/pireps/?limit=999999999", 400, "1000"),
    "frames": ("/api/v1/mosaics/?limit=289", 400, "288"),
    "zoom": ("/tiles/latest/rgb/15/0/0.png", 404, "14"),
    "vast zoom": ("/tiles/latest/rgb/99999999999/0/0.png", 404, "14"),
    "mosaic": (f"/tiles/{','.join([DISK + '~1-00000000'] * 33)}/rgb/0/0/0.png", 400, "32"),
    "subset": (f"/api/v1/scenes/{DISK}/data.nc", 400, "250,000,000"),
    "statistics": (f"/api/v1/scenes/{DISK}/statistics/?bbox=-180,-90,180,90", 400, "8,000,000"),
    "statistics of many layers": (
        f"/api/v1/scenes/{DISK}/statistics/?bbox=-100,-25,-50,25&layers={LAYERS_25}",
        400,
        "100,000,000",
    ),
    "time series": (f"/api/v1/series.csv?lat=47&lon=-76&layers={LAYERS_25}", 400, "50,000"),
    "reports as CSV": ("/api/v1/pireps/?format=csv", 400, "100000"),
    "matches as CSV": ("/api/v1/matches/?format=csv", 400, "100000"),
    "page of CSV": ("/api/v1/pireps/?format=csv&limit=100001", 400, "1000"),
    "image size": ("/api/v1/scenes/latest/rgb.png?width=100000", 400, "3000"),
    "loop size": ("/api/v1/loop/rgb.gif?width=1201", 400, "1200"),
    "loop frames": ("/api/v1/loop/rgb.gif?frames=100000", 400, "48"),
    "route length": ("/api/v1/route/?path=" + "0,0 0,170 " * 40, 400, "8,000"),
    "waypoints": ("/api/v1/route/?path=" + "DEN ORD " * 51, 400, "100"),
    "route text": ("/api/v1/route/?path=" + "A" * 3001, 400, "3000"),
    "corridor": ("/api/v1/route/?path=DEN ORD&corridor_nm=5000", 400, "50"),
    "flight length": ("/api/v1/flight/?altitude_ft=9000&path=0,0 0,170&speed_kt=700", 400, "8,000"),
    "flight time": ("/api/v1/flight/?altitude_ft=9000&path=0,0 0,120&speed_kt=30", 400, "48"),
    "export times": (f"{EXPORT}&bbox=0,0,1,1&step_minutes=1", 400, "100"),
    "export cells": (f"{EXPORT}&bbox=-180,-90,180,90&resolution_deg=0.1", 400, "1,000,000"),
    "export altitudes": (f"{EXPORT}&bbox=0,0,1,1&altitudes_ft=0:30000:1", 400, "128"),
    "areas": ("/api/v1/areas.geojson?bbox=-180,-90,180,90&altitude_ft=9000", 400, "16,000,000"),
    "scoreboard days": ("/api/v1/verification/outlook/?days=999999", 400, "3660"),
}
BODIES = {
    "unpacked size": ("/api/v1/pireps/", lambda: TWO_GB_OF_TEXT, 413, "5 MB"),
    "reports": ("/api/v1/pireps/", lambda: REPORT * 90_000, 413, "10000"),
    "reports in JSON": ("/api/v1/pireps/", lambda: json.dumps(["A"] * MB), 413, "10000"),
    "rows": ("/api/v1/pireps/", lambda: f"date,report\n,{REPORT}" + ",A\n" * MB, 413, "10000"),
    "measurements": ("/api/v1/pireps/", lambda: "time,lat,lon,ice_flag\n" + ",1\n" * MB, 413, "10000"),
    "profiles": ("/api/v1/pireps/", lambda: "time,lat,lon,icing_hazard\n" + ",1\n" * MB, 413, "100000"),
    "short rows of a wide table": (
        "/api/v1/pireps/",
        lambda: "time,lat,lon,icing_hazard" + ",x" * 996 + "\n" + ",1\n" * MB,
        413,
        "100000",
    ),
    "report length": ("/api/v1/pireps/", lambda: json.dumps({"raw": REPORT + "A" * 4 * MB}), 413, "4000"),
    "search size": ("/stac/search", lambda: " " * (2 * MB + 1), 413, "2 MB"),
    "search in chunks": ("/stac/search", lambda: iter([b" " * MB, b" " * MB, b"{}"]), 413, "2 MB"),
    "ids": ("/stac/search", lambda: json.dumps({"ids": ["a"] * 400_000}), 400, "500"),
    "points": ("/stac/search", lambda: json.dumps({"intersects": ring(20_001)}), 400, "20,000"),
    "crossings": ("/stac/search", lambda: json.dumps({"intersects": ring(19_001, 9_500)}), 400, "not valid"),
    "icing points": ("/api/v1/icing/", lambda: json.dumps([{}] * 400_000), 400, "10,000"),
    "icing periods": (
        "/api/v1/icing/",
        lambda: json.dumps([{"lat": 0, "lon": 0, "time": f"{year}-01-01"} for year in range(1920, 2021)]),
        400,
        "100",
    ),
    "JSON size": ("/api/v1/icing/", lambda: "[]".ljust(5 * MB + 1), 413, "5 MB"),
    "nesting of points": ("/api/v1/icing/", lambda: "[" * MB, 400, "nested too deeply"),
    "nesting of a flight": ("/api/v1/flights/", lambda: "[" * MB, 400, "nested too deeply"),
    "plan size": ("/api/v1/flight/plan-file/", lambda: " " * (2 * MB + 1), 413, "2 MB"),
    "plan unpacked": ("/api/v1/flight/plan-file/", lambda: TWO_GB_OF_TEXT[:MB], 400, "2 MB"),
    "schedule unpacked": ("/api/v1/flights/schedule/", lambda: TWO_GB_OF_TEXT[:MB], 400, "1 MB"),
    "schedule rows": ("/api/v1/flights/schedule/", lambda: SCHEDULE + "A,B,1,2\n" * 100_000, 400, "2000"),
    "nesting": ("/stac/search", lambda: "[" * MB, 400, "JSON"),
    "nesting of reports": ("/api/v1/pireps/", lambda: "[" * MB, 400, "nested too deeply"),
    "nesting in a string": (
        "/stac/search",
        lambda: json.dumps({"intersects": "[" * MB + "]" * 999_000}),
        400,
        "GeoJSON",
    ),
}


@pytest.mark.parametrize(("path", "status", "limit"), QUERIES.values(), ids=QUERIES)
def test_a_query_beyond_its_limit(server, path, status, limit):
    response = server.client.get(path)
    assert response.status_code == status
    assert states(response.json()["detail"], limit), response.text


@pytest.mark.parametrize(("path", "content", "status", "limit"), BODIES.values(), ids=BODIES)
def test_a_body_beyond_its_limit(server, path, content, status, limit):
    headers = server.headers | (JSON if path in JSON_ROUTES else {})
    response = server.client.post(path, content=content(), headers=headers)
    assert response.status_code == status
    assert states(response.json()["detail"], limit), response.text


@pytest.mark.parametrize(
    ("path", "limit"),
    [
        ("/api/v1/pireps/", b"5 MB"),
        ("/stac/search", b"2 MB"),
        ("/api/v1/icing/", b"5 MB"),
        ("/api/v1/flight/plan-file/", b"2 MB"),
        ("/api/v1/flights/schedule/", b"1 MB"),
    ],
)
def test_a_vast_upload_is_refused_before_it_is_sent(server, path, limit):
    connection = http.client.HTTPConnection("127.0.0.1", server.server.port, timeout=60)
    connection.request("POST", path, headers=server.headers | JSON | {"Content-Length": str(100_000 * MB)})
    response = connection.getresponse()
    assert response.status == 413
    assert limit in response.read()
    connection.close()


def test_an_address_beyond_its_limit(server):
    def status(line_bytes):
        path = "/api/v1/layers/?x=".ljust(line_bytes - len("GET  HTTP/1.1"), "a")
        return server.client.get(path).status_code

    assert (status(8190), status(8191), status(60_000)) == (200, 414, 414)


def test_a_stac_page_beyond_its_limit_is_cut_short(server):
    assert len(server.client.get("/stac/search?limit=999999999").json()["features"]) == 250


def enlarge(path, side):
    """Make a netCDF image declare that many pixels a side. It stays small, since none is written."""
    with netCDF4.Dataset("small", memory=path.read_bytes()) as small, netCDF4.Dataset(path, "w") as vast:
        vast.setncatts(small.__dict__)
        for name, dimension in small.dimensions.items():
            vast.createDimension(name, side if len(dimension) > 1 else 1)
        for name, source in small.variables.items():
            copy = vast.createVariable(name, source.dtype, source.dimensions, zlib=bool(source.ndim))
            copy.setncatts({key: value for key, value in source.__dict__.items() if key != "_FillValue"})
            if source.size == 1:
                copy[...] = source[...]


def abi_image(folder):
    enlarge(write_cmip(folder, 14, [[280, 280]] * 2), 60_000)


def goes_imager(folder, band, side):
    write_goes_imager(folder)
    enlarge(next(folder.glob(f"*BAND_{band:02}.nc")), side)


def cf_image(folder, side):
    with netCDF4.Dataset(folder / "image.nc", "w") as file:
        for name in "yx":
            file.createDimension(name, side)
        for name in ("latitude", "longitude"):
            file.createVariable(name, "f4", ("y", "x"), zlib=True).standard_name = name
        band = file.createVariable("IR_108", "f4", ("y", "x"), zlib=True)
        band.setncatts({"sensor": "seviri", "platform_name": "Meteosat-10", "units": "K"})
        band.wavelength = ["9.8", "10.8", "11.8", "um"]
        band.setncatts({"start_time": "2013-11-12 08:30:00", "end_time": "2013-11-12 08:42:00"})
        band.setncatts({"calibration": "brightness_temperature", "coordinates": "latitude longitude"})


def model(folder, side, times):
    axes = {"time": (times, "hours since 2000-01-01"), "level": (10, "hPa")}
    axes |= {"latitude": (side, "degrees_north"), "longitude": (side, "degrees_east")}
    with netCDF4.Dataset(folder / "model.nc", "w") as file:
        for name, (size, units) in axes.items():
            file.createDimension(name, size)
            file.createVariable(name, "f8", name).units = units
            file[name][:] = np.linspace(0, 80, size)
        for name in "tz":
            file.createVariable(name, "f4", tuple(axes), zlib=True)


def grib_model(folder):
    message = eccodes.codes_grib_new_from_samples("regular_ll_pl_grib2")
    eccodes.codes_set_key_vals(message, {"shortName": "t", "Ni": 60_000, "Nj": 60_000})
    (folder / "model.grib2").write_bytes(eccodes.codes_get_message(message))
    eccodes.codes_release(message)


def arm_sounding(folder):
    with netCDF4.Dataset(folder / "sonde.nc", "w") as file:
        file.createDimension("time", 2_000_000_000)
        for name in ("pres", "alt", "tdry", "dp", "time", "lat", "lon"):
            file.createVariable(name, "f4", "time", zlib=True)


def microwave(folder):
    with netCDF4.Dataset(folder / "water.nc", "w") as file:
        file.createDimension("footprint", 2_000_000_000)
        for name in ("liquid_water_path", "water_temperature", "rain", "lat", "lon", "time"):
            file.createVariable(name, "f4", "footprint", zlib=True)


def text(folder, content):
    (folder / "file.txt.gz").write_bytes(content)


SOUNDING = gzip.compress(b"   PRES   HGHT   TEMP   DWPT\n".ljust(MB)) * 200
WIDE_TABLE = gzip.compress(b"time,lat,lon,ice_flag" + b",x" * 997 + b"\n" + b"1\n" * 50 * MB)
FILES = {
    "ABI": (abi_image, "22000"),
    "other imager": (partial(cf_image, side=7_746), "60,000,000"),
    "other imager, vast": (partial(cf_image, side=200_000), "60,000,000"),
    "other imager's window band": (partial(goes_imager, band=4, side=30_000), "60,000,000"),
    "other imager's finer band": (partial(goes_imager, band=1, side=60_000), "960,000,000"),
    "model grid": (partial(model, side=60_000, times=1), "30,000,000"),
    "model grid in GRIB": (grib_model, "30,000,000"),
    "model fields": (partial(model, side=10, times=50_001), "500,000"),
    "footprints": (microwave, "20,000,000"),
    "text": (partial(text, content=TWO_GB_OF_TEXT), "256 MB"),
    "advisories": (partial(text, content=gzip.compress(b"<GAIRMET>".ljust(MB)) * 200), "32 MB"),
    "sounding": (partial(text, content=SOUNDING), "20 MB"),
    "sounding in netCDF": (arm_sounding, "1,000,000"),
    "columns": (partial(text, content=WIDE_TABLE), "1000 columns"),
}


@pytest.mark.parametrize(("write", "limit"), FILES.values(), ids=FILES)
def test_a_file_beyond_its_limit(site, tmp_path, write, limit):
    write(tmp_path)
    assert_refused(site, limit, "ingest", *tmp_path.iterdir())


def test_a_pixel_table_beyond_its_limit(site, tmp_path):
    text(
        tmp_path,
        gzip.compress(
            b"time,lat,lon,platform,bt_11\n" + b"2019-01-01T00:00Z,45,-90,G16,260\n" * 3_000_000, 1
        ),
    )
    assert_refused(site, "1,000,000", "retrieve", *tmp_path.iterdir(), "--out", tmp_path / "result.csv")


def assert_refused(site, limit, *arguments):
    shell = f'ulimit -d {COMMAND_CAP_BYTES // 1024}; ulimit -t {COMMAND_CPU_S}; exec "$@"'
    command = ["sh", "-c", shell, "sh", *python_module("webapp", *map(str, arguments))]
    # OpenBLAS sets memory aside for each core.
    environment = site.environment | {"OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=600)
    assert done.returncode == 2, done.stderr
    assert states(done.stderr, limit), done.stderr


def test_no_request_makes_the_server_open_a_file_or_an_address(site, tmp_path):
    """Opening the pipe would hold a request until it timed out, and the listener would hear of a visit."""
    pipe = tmp_path / "scene.tif"
    os.mkfifo(pipe)
    usual = {"scene": "latest", "layer": "rgb", "collection": "rimecast", "bbox": "-77,46,-75,48"}
    usual |= {"lat": "47", "lon": "-76", "path": "47,-76 47.1,-76"}
    with socket.create_server(("127.0.0.1", 0)) as listener:
        url = f"http://127.0.0.1:{listener.getsockname()[1]}/scene.tif"
        names = (str(pipe), "../" * 12 + str(pipe), pipe.as_uri(), url, f"/vsicurl/{url}")
        statuses = set()
        for route, operations in site.client.get("/api/schema/?format=json").json()["paths"].items():
            parameters = operations.get("get", {}).get("parameters", [])
            required = {one["name"]: usual.get(one["name"], "1") for one in parameters if one.get("required")}
            for one in (one for one in parameters if one["schema"].get("type") == "string"):
                for name in names:
                    values = required | {one["name"]: name}
                    path = route.format_map({key: quote(value, safe="") for key, value in values.items()})
                    statuses.add(site.client.get(path, params=values, headers=site.headers).status_code)
        for name in names:
            entity = (
                f'<!DOCTYPE r [<!ENTITY e SYSTEM "{name}">]><response><raw_text>&e;</raw_text></response>'
            )
            for body in (name, entity, json.dumps({"raw": name, "url": name, "intersects": name})):
                for path in ("/api/v1/pireps/", "/stac/search"):
                    statuses.add(site.client.post(path, content=body, headers=site.headers).status_code)
        assert select.select([listener], [], [], 0)[0] == []
    assert {400, 404} <= statuses <= {200, 201, 400, 403, 404}  # a token may not manage tokens
