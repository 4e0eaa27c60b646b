"""The store on a bucket that is slow, or silent."""

import os
import time

import pytest
from werkzeug.wrappers import Response

from tests.feeds.providers import S3_KEYS, Provider, serving
from webapp import store

HEADERS = {"ETag": '"1"', "Last-Modified": "Mon, 15 Jan 2024 18:00:00 GMT"}


class SlowBucket(Provider):
    """A byte after each pause."""

    pauses_s = ()

    def answer(self, request):
        def trickle():
            for pause_s in self.pauses_s:
                time.sleep(pause_s)
                yield b"x"

        if request.method == "PUT":
            request.get_data()
            return Response(b"".join(trickle())[:0], headers=HEADERS)
        return Response(trickle(), headers=HEADERS | {"Content-Length": len(self.pauses_s)})


@pytest.fixture
def bucket(settings, monkeypatch):
    monkeypatch.setattr(store, "STALL_LIMIT_S", 1)
    monkeypatch.setattr(store, "MAX_RETRIES", 0)
    with serving(SlowBucket()) as bucket:
        for name, text in (S3_KEYS | {"AWS_ENDPOINT": bucket.url, "AWS_ALLOW_HTTP": "true"}).items():
            monkeypatch.setenv(name, text)
        settings.STORE_URL = "s3://bucket/prefix"
        store._connect.cache_clear()
        yield bucket
    store._connect.cache_clear()


def test_a_transfer_may_outlast_the_stall_limit(bucket):
    bucket.pauses_s = [0.1] * 15
    assert store.get("file") == b"x" * 15
    store.put("file", bytes(500_000))


def test_a_stalled_transfer_fails(bucket):
    bucket.pauses_s = [0, 4]
    with pytest.raises(store.StoreError):
        store.get("file")


def test_plain_http_names_the_setting_that_allows_it(bucket, monkeypatch):
    monkeypatch.delenv("AWS_ALLOW_HTTP")
    with pytest.raises(store.StoreError, match="AWS_ALLOW_HTTP=true"):
        store.get("file")


def test_blank_keys_do_not_reach_the_client(bucket, monkeypatch):
    monkeypatch.setenv("AWS_ACCESS_KEY_ID", "")
    monkeypatch.setenv("AWS_SECRET_ACCESS_KEY", " ")
    # No client is made, as it would go looking for the machine's role.
    monkeypatch.setattr(store, "from_url", lambda url, **options: set(os.environ))
    assert store._connect("s3://bucket", 0, 1) & set(S3_KEYS) == {"AWS_REGION"}
