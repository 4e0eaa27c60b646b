"""The four kinds of process in a running system, and the command line of each."""

import sys

ROLES = ("web", "scenes", "chores", "scheduler")
# Threads share a process's decoded rasters. One chore is left beside two models' downloads and NOMADS'.
DEFAULT_PROCESSES = {"web": 2, "scenes": 1, "chores": 4}
# Half are for downloads and those that wait their turn, and half are always left to the map.
WEB_THREADS = 16
WEB_GRACE_S = 5
# Longer than clients and proxies keep an idle connection, or one may be closed just as it is reused.
WEB_KEEP_ALIVE_S = 75


def command_line(role: str, bind: str = "", processes: int | None = None) -> list[str]:
    if role == "scheduler":
        return python_module("celery", "--app=webapp", "--quiet", "beat")
    processes = processes or DEFAULT_PROCESSES[role]
    if role == "web":
        return python_module(
            "gunicorn",
            f"--bind={bind}",
            f"--workers={processes}",
            "--worker-class=asgi",
            "--asgi-lifespan=off",
            f"--graceful-timeout={WEB_GRACE_S}",
            f"--keep-alive={WEB_KEEP_ALIVE_S}",
            "--timeout=120",
            "--limit-request-line=8190",
            "--log-level=warning",
            "--no-control-socket",
            "--preload",
            "webapp.asgi",
        )
    return python_module(
        "celery",
        "--app=webapp",
        "--quiet",
        "worker",
        f"--queues={role}",
        f"--hostname={role}@%h",
        f"--concurrency={processes}",
        "--without-gossip",
        "--without-mingle",
        "--without-heartbeat",
    )


def python_module(name: str, *arguments: str) -> list[str]:
    # -P keeps a folder called webapp or processing in the working directory from shadowing ours.
    return [sys.executable, "-P", "-m", name, *arguments]
