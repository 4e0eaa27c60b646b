"""The bridge behind the real server, with one thread, so that a client who holds it would show."""

import http.client
import socket
import time
from contextlib import ExitStack

import pytest

from benchmarks.web_rig import serving
from webapp.operations import services

SITE = """
import django.conf, django.core.wsgi, django.http, django.urls
from webapp.operations.asgi_bridge import AsgiBridge

django.conf.settings.configure(ROOT_URLCONF="site_", ALLOWED_HOSTS=["*"], LOGGING_CONFIG=None)
open_streams = []

def endless():
    open_streams.append(1)
    try:
        while True:
            yield bytes(2**18)
    finally:
        open_streams.pop()

def failing():
    yield b"start"
    raise OSError("the store went away")

def view(request, name):
    if name in ("endless", "failing"):
        return django.http.StreamingHttpResponse(globals()[name]())
    if int(request.META.get("CONTENT_LENGTH", 0)) > 1000:
        return django.http.HttpResponse("long", status=413, headers={"Content-Length": 4})
    forwarded = request.META.get("HTTP_X_FORWARDED_FOR")
    return django.http.HttpResponse(f"{name} {request.body.decode()} {forwarded} {len(open_streams)}")

urlpatterns = [django.urls.path("<name>", view)]
application = AsgiBridge(django.core.wsgi.get_wsgi_application(), 1, 1000)
"""


@pytest.fixture(scope="module")
def port(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    (folder / "site_.py").write_text(SITE)

    def command(descriptor):
        return [
            *services.command_line("web", f"fd://{descriptor}", 1)[:-1],
            f"--pythonpath={folder}",
            "site_",
        ]

    with serving(command) as server:
        yield server.port


def ask(port, method, path, body=None, **headers):
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
    try:
        connection.request(method, path, body, headers)
        response = connection.getresponse()
        return response.status, response.read().decode()
    finally:
        connection.close()


def test_clients_that_neither_read_nor_finish_sending_hold_no_thread(port):
    with ExitStack() as clients:
        for start in ("GET /endless", "GET /endless", "POST /echo"):
            client = clients.enter_context(socket.create_connection(("127.0.0.1", port), timeout=60))
            length = "Content-Length: 9\r\n" * start.startswith("POST")
            client.sendall(f"{start} HTTP/1.1\r\nHost: here\r\n{length}\r\n".encode())
            while not length and not client.recv(1000).endswith(b"\0"):
                pass
        assert ask(port, "GET", "/caf%C3%A9") == (200, "café  None 2")
    deadline = time.monotonic() + 60
    while not ask(port, "GET", "/count")[1].endswith(" 0"):
        assert time.monotonic() < deadline, "the abandoned answers were never closed"
        time.sleep(0.2)


def test_a_chunked_body_arrives_whole(port):
    assert ask(port, "POST", "/echo", iter([b"ab", b"cd"]))[1].startswith("echo abcd ")


@pytest.mark.parametrize("body", [bytes(20_000_000), [bytes(1_000_000)] * 20], ids=["declared", "chunked"])
def test_a_client_that_sends_too_much_hears_why(port, body):
    assert ask(port, "POST", "/echo", body) == (413, "long")


def test_an_answer_that_fails_midway_does_not_look_complete(port):
    with pytest.raises(http.client.IncompleteRead):
        ask(port, "GET", "/failing")


def test_a_header_with_underscores_does_not_pass_for_a_proxys(port):
    assert " None " in ask(port, "GET", "/echo", X_Forwarded_For="127.0.0.9")[1]
