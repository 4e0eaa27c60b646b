"""What can be checked of the pins, the migrations and the container files without installing or building."""

import re
import subprocess
import sys
import tomllib

import pytest
from django.core.management import call_command
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.system.stacks import ROOT, compose_services


@pytest.mark.parametrize(
    ("file", "extras"), [("requirements.txt", []), ("requirements-dev.txt", ["satpy", "dev"])]
)
def test_the_requirements_pin_what_the_project_ranges(file, extras):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    pins = re.findall(r"^([\w.-]+)==(\S+)", (ROOT / file).read_text(), re.MULTILINE)
    lines = project["dependencies"] + [
        line for extra in extras for line in project["optional-dependencies"][extra]
    ]
    for wanted in map(Requirement, lines):
        versions = [version for name, version in pins if name == canonicalize_name(wanted.name)]
        assert versions or wanted.name == "rimecast", wanted
        assert all(version in wanted.specifier for version in versions), wanted


@pytest.mark.django_db
def test_every_model_change_has_its_migration(capsys):
    call_command("makemigrations", check=True, dry_run=True)
    assert "No changes" in capsys.readouterr().out


def test_the_image_copies_what_exists_and_does_not_run_as_root():
    dockerfile = (ROOT / "docker/Dockerfile").read_text()
    sent = (ROOT / "docker/Dockerfile.dockerignore").read_text().split()
    sources = [
        name for line in re.findall(r"^COPY (?!--)(.*)", dockerfile, re.M) for name in line.split()[:-1]
    ]
    assert {"processing", "webapp", "frontend"} <= set(sources)
    assert all((ROOT / name).exists() and f"!{name}" in sent for name in sources)
    assert int(re.findall(r"^USER (\d+)", dockerfile, re.M)[-1]) > 0


def test_the_compose_file_follows_the_compose_specification():
    command = [sys.executable, "-m", "check_jsonschema", "--builtin-schema=vendor.compose-spec"]
    done = subprocess.run([*command, ROOT / "docker/compose.yaml"], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


def test_the_compose_services_share_no_disk_and_open_only_the_web_port_on_loopback():
    services = compose_services()
    assert [name for name, service in services.items() if "volumes" in service] == ["database"]
    assert [port for service in services.values() for port in service.get("ports", [])] == [
        "127.0.0.1:8000:8000"
    ]
    for service in (service for service in services.values() if "build" in service):
        assert (ROOT / "docker" / service["build"]["context"] / service["build"]["dockerfile"]).is_file()
    for service in (service for service in services.values() if "env_file" in service):
        assert all("healthcheck" in services[name] for name in service["depends_on"])
        assert "@database/" in service["environment"]["DATABASE_URL"]
        assert "//broker/" in service["environment"]["CELERY_BROKER_URL"]


def test_the_example_environment_names_every_variable_that_compose_needs():
    needed = set(re.findall(r"\$\{(\w+)", (ROOT / "docker/compose.yaml").read_text()))
    assert needed <= set(re.findall(r"^(\w+)=", (ROOT / "docker/example.env").read_text(), re.M))
