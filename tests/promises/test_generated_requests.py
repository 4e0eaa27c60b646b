"""Schemathesis makes requests from the schema, good and bad. RIMECAST_TEST_EXAMPLES asks for a longer run."""

import json
import os
import subprocess
import sys
from collections import Counter
from datetime import UTC, datetime
from pathlib import Path

import pytest

from tests.advisories.made_up import cache_file, gairmet, sigmet
from tests.alerts.receivers import webhook
from tests.guidance.writer import grid_around, uniform, write_guidance

SEED = os.environ.get("RIMECAST_TEST_SEED", "1")
EXAMPLES_PER_ROUTE = os.environ.get("RIMECAST_TEST_EXAMPLES", "15")
CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"
# Those of the kept scene.
TIME = datetime(2019, 1, 4, 6, tzinfo=UTC)
AREA = ((-77, 46), (-75, 46), (-75, 48), (-77, 48), (-77, 46))
CSRF_TOKEN = "a" * 32
PREPARATION = """
from django.contrib.auth.models import User
from django.core.management import call_command
from django.test import Client

call_command("ingest", {folder!r})
call_command("verify", outlook=True)
call_command("destination", "Desk", {hook!r}, account="tester")
client = Client()
client.force_login(User.objects.get(username="tester"))
print(client.cookies["sessionid"].value)
"""


@pytest.fixture
def login(site, tmp_path):
    """Its headers. The kept store gains guidance, advisories, scored pairs, and a board with flights."""
    (folder := tmp_path / "inputs").mkdir()
    write_guidance(folder / "cip.grib2", TIME, 0, uniform(0.6), grid_around(47, -76))
    (folder / "gairmets.xml").write_text(cache_file("gairmets", [gairmet(TIME, TIME, area=AREA)]))
    (folder / "sigmets.xml").write_text(cache_file("airsigmets", [sigmet(TIME, "SIGMET PAPA 1", area=AREA)]))
    with webhook() as hook:
        code = PREPARATION.format(folder=str(folder), hook=hook.url)
        session = site.run("shell", "--no-imports", "--command", code).split()[-1]
        headers = {"Cookie": f"sessionid={session}; csrftoken={CSRF_TOKEN}", "X-CSRFToken": CSRF_TOKEN}
        for name in ("RC0", "RC1"):
            plan = {"name": name, "path": "47,-76.2 47,-75.8", "altitude_ft": 4000}
            site.client.post("/api/v1/flights/", json=plan, headers=headers).raise_for_status()
        site.client.post("/api/v1/flights/tokens/", json={"name": "A"}, headers=headers).raise_for_status()
        assert site.client.get("/api/v1/verification/outlook/pairs/").json()["results"]
        yield headers


@pytest.mark.system
def test_no_request_gives_a_server_error_or_an_answer_outside_the_schema(site, login, tmp_path):
    # Schemathesis itself would wait only 10 s for it.
    schema = site.client.get("/api/schema/?format=json").raise_for_status().json()
    (tmp_path / "schema.json").write_text(json.dumps(schema))
    command = [
        *(sys.executable, "-m", "schemathesis.cli", "run", "schema.json", f"--url={site.url}"),
        f"--checks={CHECKS}",
        "--phases=examples,coverage,fuzzing",
        f"--seed={SEED}",
        f"--max-examples={EXAMPLES_PER_ROUTE}",
        "--generation-database=none",
        "--suppress-health-check=all",
        "--request-timeout=120",
        "--no-color",
    ]
    (board,) = site.client.get("/api/v1/flights/account/", headers=login).json()["boards"]
    flights = site.client.get("/api/v1/flights/", headers=login).json()["results"]
    environment = site.environment | {
        "RIMECAST_TEST_IDS": json.dumps([board["id"], *sorted(flight["id"] for flight in flights)]),
        "SCHEMATHESIS_HOOKS": str(Path(__file__).with_name("generated_hooks.py")),
        "RIMECAST_TEST_HEADERS": json.dumps([login, site.headers]),
        "RIMECAST_TEST_SCENE": site.client.get("/api/v1/scenes/latest/").json()["id"],
    }
    done = subprocess.run(command, env=environment, cwd=tmp_path, capture_output=True, text=True)
    print(done.stdout, done.stderr)
    assert done.returncode == 0
    assert " passed" in done.stdout

    answers = Counter(tuple(line.rsplit(" ", 1)) for line in (tmp_path / "statuses").read_text().splitlines())
    operations = {
        f"{method.upper()} {path}" for path, methods in schema["paths"].items() for method in methods
    }
    assert operations - {operation for operation, status in answers if status.startswith("2")} == set()
