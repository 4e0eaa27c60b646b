"""A plain ``pip install``, with no extras, gives a working map in any folder."""

import re
import shutil
import subprocess
import sys

import pytest

from tests.system.conftest import is_painted
from tests.system.stacks import ROOT, Embedded

pytestmark = pytest.mark.system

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
            shutil.copy(ROOT / name, copy / name)
    for arguments in (["init", "--quiet"], ["add", "."], ["commit", "--quiet", "--message=Copy"]):
        run("git", "-c", "user.name=Test", "-c", "user.email=test@example.org", *arguments, cwd=copy)
    return copy


@pytest.fixture(scope="module")
def programs(tmp_path_factory):
    """One environment for both installs, because the dependencies take minutes."""
    folder = tmp_path_factory.mktemp("environment")
    run(sys.executable, "-m", "venv", folder)
    yield folder / "bin"
    shutil.rmtree(folder)


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_installed_package_shows_the_sample(source, repository, programs, tmp_path):
    package = f"git+{repository.as_uri()}"
    if source == "wheel":
        run(programs / "pip", "wheel", "--quiet", "--no-deps", "--wheel-dir", tmp_path, repository)
        package = next(tmp_path.glob("rimecast-*.whl"))
    run(programs / "pip", "uninstall", "--quiet", "--yes", "rimecast")
    run(programs / "pip", "install", "--quiet", "--constraint", repository / "requirements.txt", package)

    with Embedded(tmp_path, PYTHONPATH="") as stack:
        stack.start(command=[programs / "rimecast", "up"])
        stack.wait_until(lambda: "The sample " in stack.log, "the sample")
        assert "The sample is on the map" in stack.log
        assert is_painted(stack, UNITED_STATES_TILE)
        for page in ("/", "/api/docs/", "/admin/login/"):
            files = re.findall(r'"(/static/[^"]+)"', stack.web.get(page).raise_for_status().text)
            assert files
            assert all(stack.web.get(file).is_success for file in files)
        assert stack.get("/api/v1/route/", path="KORD KDEN")["samples"]
        assert "Traceback" not in stack.log
