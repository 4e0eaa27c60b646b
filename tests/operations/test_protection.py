import os
import subprocess
import sys
import time

import pytest

from webapp.operations.throttle import PerMinuteThrottle


def test_pages_carry_a_policy_that_allows_no_inline_script(client):
    for path in ("/", "/admin/login/", "/api/docs/"):
        policy = client.get(path)["Content-Security-Policy"]
        assert "default-src 'self';" in policy
        assert "script-src" not in policy


def test_a_client_over_the_limit_is_told_when_to_return_and_others_are_served(
    client, rf, settings, monkeypatch
):
    settings.REQUESTS_PER_MINUTE = 3
    monkeypatch.setattr(time, "time", lambda: 6015.0)

    def ask(address, **headers):
        return client.get("/api/v1/layers/", REMOTE_ADDR=address, headers=headers)

    assert [ask("127.0.0.2").status_code for _ in range(4)] == [200, 200, 200, 429]
    refused = ask("127.0.0.2", x_forwarded_for="127.0.0.9")
    assert (refused.status_code, refused["Retry-After"]) == (429, "45")
    assert ask("127.0.0.3").status_code == 200
    for number in range(400):
        PerMinuteThrottle().allow_request(
            rf.get("/", REMOTE_ADDR=f"127.1.{number // 256}.{number % 256}"), None
        )
    assert ask("127.0.0.2").status_code == 429, "A crowd must not make it forget"
    monkeypatch.setattr(time, "time", lambda: 6060.0)
    assert ask("127.0.0.2").status_code == 200


@pytest.mark.django_db
def test_tries_at_a_password_are_limited(client, monkeypatch):
    monkeypatch.setattr(time, "time", lambda: 12_000.0)
    form = {"username": "admin", "password": "forgotten"}
    assert [client.post("/admin/login/", form).status_code for _ in range(11)] == [200] * 10 + [429]
    assert client.get("/api/v1/layers/").status_code == 200


def test_an_unknown_host_name_is_refused(client):
    assert client.get("/api/v1/layers/", headers={"host": "elsewhere.example"}).status_code == 400


@pytest.mark.parametrize(("production", "is_clean"), [("true", True), ("", False)])
def test_the_production_settings_pass_the_deployment_check(production, is_clean):
    command = [sys.executable, "-m", "webapp", "check", "--deploy", "--fail-level=WARNING"]
    environment = os.environ | {"RIMECAST_PRODUCTION": production}
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert (done.returncode == 0) == is_clean, done.stderr
