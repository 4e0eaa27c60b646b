"""The running system, as real processes on loopback."""

import os
import re
import signal
import subprocess
import sys
from contextlib import ExitStack, suppress
from pathlib import Path

import httpx
import psutil
import yaml

from tests import servers
from tests.feeds.providers import S3_KEYS
from tests.servers import wait_until

ROOT = Path(__file__).resolve().parents[2]
RIMECAST = str(Path(sys.executable).parent / "rimecast")
BRISK = {
    "RIMECAST_POLL_SECONDS": "1",
    "RIMECAST_JOB_LEASE_SECONDS": "6",
    "RIMECAST_JOB_RETRY_SECONDS": "1",
    "RIMECAST_JOB_MAX_ATTEMPTS": "5",
}


class Stack(ExitStack):
    """Feeds are off unless the environment given names a server."""

    def __init__(self, folder, **environment):
        super().__init__()
        self.folder, self.log_path, self.traps = folder, folder / "log", folder / "traps"
        self.traps.mkdir()
        self.environment = {**os.environ, "RIMECAST_HOME": str(folder / "home"), **BRISK, **environment}
        self.environment["RIMECAST_TEST_TRAPS"] = str(self.traps)

    @property
    def log(self):
        return self.log_path.read_text()

    def spawn(self, command, **environment):
        with self.log_path.open("a") as log:
            process = subprocess.Popen(
                command,
                env=self.environment | environment,
                cwd=self.folder,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
        self.callback(_end, process)
        return process

    def run(self, *arguments):
        command = [RIMECAST, *arguments]
        return subprocess.run(command, env=self.environment, capture_output=True, text=True, timeout=600)

    def shell(self, code):
        done = self.run("shell", "--no-imports", "--command", code)
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    def connect(self, url):
        self.url = url
        self.web = self.enter_context(httpx.Client(base_url=url, timeout=120, trust_env=False))

    def get(self, path, /, **query):
        return self.web.get(path, params=query or None).raise_for_status().json()

    def scenes(self):
        return self.get("/api/v1/scenes/")["results"]

    def metric(self, name):
        return float(re.search(rf"^{re.escape(name)} (.*)$", self.web.get("/metrics").text, re.MULTILINE)[1])

    def wait_until(self, condition, what):
        try:
            return wait_until(lambda: self.tend() or condition(), what)
        except AssertionError as error:
            raise AssertionError(f"{error}\n{self.log[-6000:]}") from None

    def tend(self):
        """What a service manager would do."""


class Embedded(Stack):
    """``rimecast up``: SQLite, the filesystem broker and a folder."""

    def start(self, *options, command=(RIMECAST, "up")):
        return self.launch([*command, "--port", "0", *options])

    def launch(self, command):
        self.log_path.write_text("")
        self.up = self.spawn(command)
        self.connect(self.wait_until(lambda: re.search(r"The map is at (\S+)", self.log), "the address")[1])
        return self

    def tend(self):
        assert self.up.poll() is None, f"It ended with status {self.up.returncode}"


class Distributed(Stack):
    """The commands of docker/compose.yaml on PostGIS, Redis and S3. Each process has a home of its own."""

    def start(self, s3):
        s3.create("products")
        self.redis = servers.Redis()
        self.redis.start()
        self.callback(lambda: self.redis.kill())
        self.environment |= S3_KEYS | {
            "DATABASE_URL": self.enter_context(servers.postgis()),
            "CELERY_BROKER_URL": self.redis.url,
            "RIMECAST_STORE_URL": "s3://products/rimecast",
            "RIMECAST_SECRET_KEY": "shared by all",
            "RIMECAST_LIVE": compose_services()["web"]["environment"]["RIMECAST_LIVE"],
            "AWS_ENDPOINT": s3.url,
            "AWS_ALLOW_HTTP": "true",
        }
        self.commands, self.processes = {}, {}
        for name, service in compose_services().items():
            if "build" in service and name not in ("web", "database"):
                for copy in range(service.get("deploy", {}).get("replicas", 1)):
                    self.commands[f"{name}-{copy}"] = _here(service["command"])
        self.use_new_web_server()
        return self

    def use_new_web_server(self):
        """Start one more, and send the test's requests to it."""
        port = servers.free_port()
        self.commands[f"web-{port}"] = _here(compose_services()["web"]["command"], port)
        self.connect(f"http://127.0.0.1:{port}/")
        self.wait_until(self._answers, "the web server")

    def close_down(self):
        """Their exit statuses after a SIGTERM, as from ``docker compose stop``."""
        for process in self.processes.values():
            process.terminate()
        return {process.wait(120) for process in self.processes.values()}

    def tend(self):
        for name, command in self.commands.items():
            if name not in self.processes or self.processes[name].poll() is not None:
                self.processes[name] = self.spawn(command, RIMECAST_HOME=str(self.folder / name))

    def _answers(self):
        with suppress(httpx.TransportError):
            return self.web.get("/healthz").is_success


def _here(command, port=None):
    """A container's command, for this machine's loopback."""
    changes = {"rimecast": RIMECAST, "0.0.0.0": "127.0.0.1", "8000": str(port)}
    return [changes.get(word, word) for word in command]


def compose_services():
    return yaml.safe_load((ROOT / "docker/compose.yaml").read_text())["services"]


def descendants(process):
    return psutil.Process(process.pid).children(recursive=True)


def expect_no_process_left(processes):
    def is_gone(process):
        try:
            return process.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    assert len(processes) >= 4
    wait_until(lambda: all(map(is_gone, processes)), "the processes to end", patience_s=60)


def _end(process):
    if process.poll() is None:
        process.terminate()
        with suppress(subprocess.TimeoutExpired):
            process.wait(60)
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()
