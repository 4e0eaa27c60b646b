"""``make run``, and a plain ``pip install`` with no extras, each give a working map."""

import csv
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys

import pytest
import xarray as xr

from tests.system.conftest import is_painted
from tests.system.stacks import ROOT, Embedded, descendants, expect_no_process_left

pytestmark = [pytest.mark.system, pytest.mark.xdist_group("install")]

UNITED_STATES_TILE = "2/0/1"


def run(*command, **options):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, **options).stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The work tree as a new repository: what git ignores is left out, as in a clone."""
    copy = tmp_path_factory.mktemp("repository")
    for name in run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT).split(
        "\0"
    ):
        if (ROOT / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(ROOT / name, copy / name)
    for arguments in (["init", "--quiet"], ["add", "."], ["commit", "--quiet", "--message=Copy"]):
        run("git", "-c", "user.name=Test", "-c", "user.email=test@example.org", *arguments, cwd=copy)
    return copy


@pytest.fixture(scope="module")
def environment(repository):
    """One for all the installs, because the dependencies take minutes. It lies where make looks for it."""
    folder = repository / ".venv"
    run(sys.executable, "-m", "venv", folder)
    yield folder
    shutil.rmtree(folder)


def install(environment, package):
    """Python compiles the few modules that it imports, which is far quicker than pip compiling all."""
    pip, pins = environment / "bin/pip", environment.parent / "requirements.txt"
    run(pip, "uninstall", "--quiet", "--yes", "rimecast")
    run(pip, "install", "--quiet", "--no-compile", "--constraint", pins, package)


def lend_kernels(repository):
    """The wheel's test compiles them from nothing. Numba takes these because the sources kept their times."""
    for path in ROOT.glob("processing/**/__pycache__/*.nb[ic]"):
        copy = repository / path.relative_to(ROOT)
        copy.parent.mkdir(exist_ok=True)
        shutil.copy(path, copy)


def expect_pages(stack):
    for page in ("/", "/data/", "/verification/", "/dispatch/login/", "/api/docs/", "/admin/login/"):
        files = re.findall(r'"(/static/[^"]+)"', stack.web.get(page).raise_for_status().text)
        assert files
        assert all(stack.web.get(file).is_success for file in files)
    assert "Traceback" not in stack.log


def expect_the_sample(stack):
    stack.wait_until(lambda: "The sample " in stack.log, "the sample")
    assert "The sample is on the map" in stack.log, stack.log
    assert [scene["sample"] for scene in stack.scenes()] == [True]
    assert is_painted(stack, UNITED_STATES_TILE)
    assert stack.get("/api/v1/route/", path="KORD KDEN")["samples"]
    example = stack.get("/api/v1/flight/options/")["example"]
    assert stack.get("/api/v1/flight/", **example)["verdict"] == "icing"
    expect_pages(stack)


def expect_the_commands(stack, command):
    """Those of the README that need no file but the sample. Each imports more than the map does."""

    def rimecast(line):
        return run(command, *shlex.split(line), env=stack.environment, cwd=stack.folder)

    assert "min in ice" in rimecast('brief "KAVP KBFD" --altitude-ft 7000 --no-plans')
    time = "2019-01-04T06:10Z"
    (stack.folder / "track.csv").write_text(f"time,lat,lon,altitude_ft\n{time},41.5,-77.5,7000\n")
    rimecast("sample track.csv --out answers.csv")
    [answer] = csv.DictReader((stack.folder / "answers.csv").read_text().splitlines())
    rimecast(f"export --start {time} --end {time} --bbox -78,41,-77,42 --resolution-deg 1 --out cube.nc")
    with xr.open_dataset(stack.folder / "cube.nc") as cube:
        assert cube.chance.sel(altitude=7000).item() == pytest.approx(float(answer["chance"]), abs=0.005)


def test_a_wheel_in_any_folder(repository, environment, tmp_path):
    run(environment / "bin/pip", "wheel", "--quiet", "--no-deps", "--wheel-dir", tmp_path, repository)
    install(environment, next(tmp_path.glob("rimecast-*.whl")))
    with Embedded(tmp_path, PYTHONPATH="") as stack:
        expect_the_sample(stack.start(command=[environment / "bin/rimecast", "up"]))
        expect_the_commands(stack, environment / "bin/rimecast")


def test_a_git_address_installs_every_file(repository, environment, tmp_path):
    """The sample is left out: it would compile the same files as the wheel's a second time."""
    install(environment, f"git+{repository.as_uri()}")
    packages = next(environment.glob("lib/*/site-packages"))
    for name in run("git", "ls-files", "processing", "webapp", "frontend", cwd=repository).splitlines():
        assert (packages / name).read_bytes() == (repository / name).read_bytes()
    with Embedded(tmp_path, PYTHONPATH="") as stack:
        expect_pages(stack.start("--no-sample", command=[environment / "bin/rimecast", "up"]))


def test_make_run(repository, environment, tmp_path):
    lend_kernels(repository)
    with Embedded(tmp_path, PYTHONPATH="", MAKEFLAGS="") as stack:
        expect_the_sample(stack.launch(["make", "--directory", repository, "run", "ARGS=--port 0"]))
        processes = descendants(stack.up)
        os.killpg(stack.up.pid, signal.SIGINT)  # as Ctrl-C does
        expect_no_process_left(processes)
    assert run("git", "status", "--porcelain", cwd=repository) == ""
