"""Input beyond each stated limit is refused, by a process that may take little memory or processor time."""

import gzip
import http.client
import json
import math
import os
import resource
import select
import socket
import subprocess
import sys
from urllib.parse import quote

import netCDF4
import pytest

from tests.readers.abi_writer import write_cmip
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


@pytest.fixture(scope="module")
def capped(site):
    """The server with a full disk in its catalogue, whose files a refusal has no need of."""
    with site.database() as database:
        cursor = database.execute("SELECT * FROM scenes_scene")
        row = dict(zip((column[0] for column in cursor.description), cursor.fetchone(), strict=True))
        manifest = json.loads(row["manifest"])
        manifest["grid"] |= {"x_edge": -5434894.885, "y_edge": 5434894.885, "rows": 5424, "columns": 5424}
        manifest |= {"id": DISK, "bounds": [-156.3, -81.4, 6.3, 81.4]}
        row |= {"id": DISK, "address": f"{DISK}~1-{manifest['token']}", "time": "2018-01-01 00:00:00"}
        row["manifest"] = json.dumps(manifest)
        database.execute(f"INSERT INTO scenes_scene VALUES ({','.join('?' * len(row))})", list(row.values()))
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


QUERIES = {
    "page size": ("/api/v1/scenes/?limit=1001", 400, "1000"),
    "page of reports": ("/api/v1/pireps/?limit=999999999", 400, "1000"),
    "frames": ("/api/v1/mosaics/?limit=289", 400, "288"),
    "zoom": ("/tiles/latest/rgb/15/0/0.png", 404, "14"),
    "vast zoom": ("/tiles/latest/rgb/99999999999/0/0.png", 404, "14"),
    "mosaic": (f"/tiles/{','.join([DISK + '~1-00000000'] * 33)}/rgb/0/0/0.png", 400, "32"),
    "subset": (f"/api/v1/scenes/{DISK}/data.nc", 400, "250,000,000"),
    "statistics": (f"/api/v1/scenes/{DISK}/statistics/?bbox=-180,-90,180,90", 400, "8,000,000"),
    "image size": ("/api/v1/scenes/latest/rgb.png?width=100000", 400, "3000"),
    "loop size": ("/api/v1/loop/rgb.gif?width=1201", 400, "1200"),
    "loop frames": ("/api/v1/loop/rgb.gif?frames=100000", 400, "48"),
    "route length": ("/api/v1/route/?path=" + "0,0 0,170 " * 40, 400, "8,000"),
    "waypoints": ("/api/v1/route/?path=" + "DEN ORD " * 51, 400, "100"),
    "route text": ("/api/v1/route/?path=" + "A" * 3001, 400, "3000"),
    "corridor": ("/api/v1/route/?path=DEN ORD&corridor_nm=5000", 400, "50"),
}
BODIES = {
    "unpacked size": ("/api/v1/pireps/", lambda: TWO_GB_OF_TEXT, 413, "5 MB"),
    "reports": ("/api/v1/pireps/", lambda: REPORT * 90_000, 413, "10"),
    "report length": ("/api/v1/pireps/", lambda: json.dumps({"raw": REPORT + "A" * 4 * MB}), 413, "4000"),
    "search size": ("/stac/search", lambda: " " * (2 * MB + 1), 413, "2 MB"),
    "search in chunks": ("/stac/search", lambda: iter([b" " * MB, b" " * MB, b"{}"]), 413, "2 MB"),
    "ids": ("/stac/search", lambda: json.dumps({"ids": ["a"] * 400_000}), 400, "500"),
    "points": ("/stac/search", lambda: json.dumps({"intersects": ring(20_001)}), 400, "20,000"),
    "crossings": ("/stac/search", lambda: json.dumps({"intersects": ring(19_001, 9_500)}), 400, "not valid"),
    "nesting": ("/stac/search", lambda: json.dumps({"intersects": "[" * MB + "]" * 999_000}), 400, "GeoJSON"),
}


@pytest.mark.parametrize(("path", "status", "limit"), QUERIES.values(), ids=QUERIES)
def test_a_query_beyond_its_limit(server, path, status, limit):
    response = server.client.get(path)
    assert response.status_code == status
    assert limit in response.json()["detail"]


@pytest.mark.parametrize(("path", "content", "status", "limit"), BODIES.values(), ids=BODIES)
def test_a_body_beyond_its_limit(server, path, content, status, limit):
    response = server.client.post(path, content=content(), headers=server.headers)
    assert response.status_code == status
    assert limit in response.json()["detail"]


@pytest.mark.parametrize(("path", "limit"), [("/api/v1/pireps/", b"5 MB"), ("/stac/search", b"2 MB")])
def test_a_vast_upload_is_refused_before_it_is_sent(server, path, limit):
    connection = http.client.HTTPConnection("127.0.0.1", server.server.port, timeout=60)
    connection.request("POST", path, headers=server.headers | {"Content-Length": str(100_000 * MB)})
    response = connection.getresponse()
    assert response.status == 413
    assert limit in response.read()
    connection.close()


def vast_image(folder):
    """A small file that declares 60,000 x 60,000 pixels."""
    path = folder / "vast.nc"
    with (
        netCDF4.Dataset(write_cmip(folder, 14, [[280, 280]] * 2)) as small,
        netCDF4.Dataset(path, "w") as vast,
    ):
        vast.setncatts(small.__dict__)
        for name in small.dimensions:
            vast.createDimension(name, 60_000)
        for name, source in small.variables.items():
            copy = vast.createVariable(name, source.dtype, source.dimensions, zlib=bool(source.ndim))
            copy.setncatts({key: value for key, value in source.__dict__.items() if key != "_FillValue"})
        vast["band_id"][...] = 14
    return path


def vast_text(folder):
    (folder / "reports.txt.gz").write_bytes(TWO_GB_OF_TEXT)
    return folder / "reports.txt.gz"


@pytest.mark.parametrize(("make", "limit"), [(vast_image, "22000"), (vast_text, "256 MB")])
def test_a_file_beyond_its_limit(site, tmp_path, make, limit):
    shell = f'ulimit -d {COMMAND_CAP_BYTES // 1024}; ulimit -t {COMMAND_CPU_S}; exec "$@"'
    command = ["sh", "-c", shell, "sh", *python_module("webapp", "ingest", str(make(tmp_path)))]
    # OpenBLAS sets memory aside for each core.
    environment = site.environment | {"OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert done.returncode == 2, done.stderr
    assert limit in done.stderr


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
            parameters = operations["get"].get("parameters", [])
            required = {one["name"]: usual.get(one["name"], "1") for one in parameters if one.get("required")}
            for one in (one for one in parameters if one["schema"].get("type") == "string"):
                for name in names:
                    values = required | {one["name"]: name}
                    path = route.format_map({key: quote(value, safe="") for key, value in values.items()})
                    statuses.add(site.client.get(path, params=values).status_code)
        for name in names:
            entity = (
                f'<!DOCTYPE r [<!ENTITY e SYSTEM "{name}">]><response><raw_text>&e;</raw_text></response>'
            )
            for body in (name, entity, json.dumps({"raw": name, "url": name, "intersects": name})):
                for path in ("/api/v1/pireps/", "/stac/search"):
                    statuses.add(site.client.post(path, content=body, headers=site.headers).status_code)
        assert select.select([listener], [], [], 0)[0] == []
    assert {400, 404} <= statuses <= {200, 201, 400, 404}
