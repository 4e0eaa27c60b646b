"""Schemathesis makes requests from the schema, good and bad. RIMECAST_TEST_EXAMPLES asks for a longer run."""

import os
import subprocess
import sys

import pytest

SEED = os.environ.get("RIMECAST_TEST_SEED", "1")
EXAMPLES_PER_ROUTE = os.environ.get("RIMECAST_TEST_EXAMPLES", "15")
CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"


@pytest.mark.system
def test_no_request_gives_a_server_error_or_an_answer_outside_the_schema(site, tmp_path):
    command = [
        *(sys.executable, "-m", "schemathesis.cli", "run", f"{site.url}/api/schema/?format=json"),
        f"--checks={CHECKS}",
        "--phases=examples,coverage,fuzzing",
        f"--seed={SEED}",
        f"--max-examples={EXAMPLES_PER_ROUTE}",
        f"--header=Authorization: {site.headers['Authorization']}",
        "--generation-database=none",
        "--suppress-health-check=all",
        "--request-timeout=120",
        "--no-color",
    ]
    done = subprocess.run(command, env=site.environment, cwd=tmp_path, capture_output=True, text=True)
    print(done.stdout, done.stderr)
    assert done.returncode == 0
    assert " passed" in done.stdout
