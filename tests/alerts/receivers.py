"""A mail server and a webhook on loopback, which keep what they are sent."""

import email
import email.policy
import json
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

from aiosmtpd.controller import Controller

from tests.servers import free_port


@contextmanager
def mail_server():
    received = []

    class Handler:
        async def handle_DATA(self, server, session, envelope):
            received.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
            return "250 OK"

    server = Controller(Handler(), "127.0.0.1", free_port(), server_hostname="localhost", ready_timeout=60)
    server.start()
    url = f"mailto://127.0.0.1:{server.port}?smtp=127.0.0.1&from=rimecast@example.org&to=desk@example.org"
    try:
        yield SimpleNamespace(url=url, received=received)
    finally:
        server.stop()


@contextmanager
def webhook():
    """It answers with `status`, and calls `on_receipt` between taking a message and answering."""
    hook = SimpleNamespace(received=[], status=200, on_receipt=lambda: None)

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            message = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
            if hook.status == 200:
                hook.received.append(message)
                hook.on_receipt()
            self.send_response(hook.status)
            self.end_headers()

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        hook.url = f"json://127.0.0.1:{server.server_port}/secret-path"
        try:
            yield hook
        finally:
            server.shutdown()
