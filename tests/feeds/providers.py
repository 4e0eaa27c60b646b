"""Loopback stand-ins for NOAA's buckets and the report services, with faults on demand."""

import logging
import threading
from contextlib import contextmanager
from dataclasses import dataclass, field

import boto3
from moto.moto_server.werkzeug_app import create_backend_app
from moto.s3.models import s3_backends
from werkzeug.serving import make_server
from werkzeug.wrappers import Request, Response

CUT = "cut"
S3_KEYS = {"AWS_ACCESS_KEY_ID": "test", "AWS_SECRET_ACCESS_KEY": "test", "AWS_REGION": "us-east-1"}


@dataclass
class Fault:
    """The next ``times`` GET requests whose address holds ``text`` get a status, or half their body."""

    text: str
    answer: int | str
    times: int = 1
    spares: int = 0  # requests let through first
    headers: dict = field(default_factory=dict)


class Provider:
    """Serves ``files`` by path, and records the requests."""

    def __init__(self):
        self.files, self.faults, self.requests = {}, [], []

    def answer(self, request):
        return Response(self.files[request.path]) if request.path in self.files else Response(status=404)

    def asked_for(self, text):
        return [request for request in self.requests if text in request.url and request.method == "GET"]

    @Request.application
    def __call__(self, request):
        self.requests.append(request)
        for fault in self.faults:
            if fault.times and fault.text in request.url and request.method == "GET":
                fault.spares -= 1
                if fault.spares >= 0:
                    continue
                fault.times -= 1
                if fault.answer != CUT:
                    return Response(status=fault.answer, headers=fault.headers)
                whole = self.answer(request)
                body = whole.get_data()
                whole.response = [body[: len(body) // 2]]
                return whole
        return self.answer(request)


class Buckets(Provider):
    """S3, by moto."""

    def __init__(self):
        super().__init__()
        self.moto = create_backend_app("s3")
        s3_backends.reset()
        self.sent_bytes = 0
        self.lock = threading.Lock()  # moto is not safe in threads

    def answer(self, request):
        with self.lock:
            answer = Response.from_app(self.moto, request.environ, buffered=True)
            self.sent_bytes += len(answer.get_data()) if request.method == "GET" else 0
            return answer

    def create(self, *names):
        self.client = boto3.client(
            "s3", "us-east-1", endpoint_url=self.url, aws_access_key_id="test", aws_secret_access_key="test"
        )
        for name in names:
            self.client.create_bucket(Bucket=name, ACL="public-read")

    def put(self, address, content):
        bucket, _, key = address.partition("/")
        self.client.put_object(Bucket=bucket, Key=key, Body=content, ACL="public-read")

    def keys(self, bucket, prefix):
        listing = self.client.list_objects_v2(Bucket=bucket, Prefix=prefix)
        return [entry["Key"] for entry in listing.get("Contents", [])]

    def put_all(self, files):
        for address, content in files.items():
            self.put(address, content)


@contextmanager
def serving(provider):
    logging.getLogger("werkzeug").setLevel(logging.ERROR)
    server = make_server("127.0.0.1", 0, provider, threaded=True)
    provider.url = f"http://127.0.0.1:{server.port}"
    thread = threading.Thread(target=server.serve_forever, kwargs={"poll_interval": 0.02})
    thread.start()
    try:
        yield provider
    finally:
        server.shutdown()
        thread.join()


@contextmanager
def noaa_buckets():
    with serving(Buckets()) as buckets:
        buckets.create(
            *(f"noaa-goes{number}" for number in range(16, 20)), "noaa-rap-pds", "noaa-gfs-bdp-pds"
        )
        yield buckets
