import io
import re
import time

import pytest
from django.core.management import CommandError, call_command
from django.test import Client

from tests.alerts.conftest import FLIGHTS, Desk
from tests.briefing.made_up_weather import Block
from webapp.alerts.models import WatchedFlight
from webapp.alerts.urls import urlpatterns

pytestmark = pytest.mark.database

PASSWORD = "rime on the wing"


def every_request(ids):
    """Each method of each route, so that a new one is tried too."""
    for pattern in urlpatterns:
        route = str(pattern.pattern)
        kind = next((kind for kind in ("destinations", "tokens") if kind in route), "flights")
        for method in ("get", "post", "patch", "delete"):
            if hasattr(pattern.callback.view_class, method):
                yield method, "/" + route.replace("<int:id>", str(ids[kind])), "<int:id>" in route


def test_no_route_gives_one_accounts_things_to_another_or_to_nobody(desk, sky, clock):
    place = desk.board.destinations.create(name="SECRET desk", url="json://127.0.0.1:9/SECRET")
    sky(Block())
    flight, token = desk.add(name="SECRET"), desk.send("post", "tokens/", {"name": "SECRET"}).json()
    other = Desk("bob", clock, group="rivals")
    other.account.is_superuser = other.account.is_staff = True
    other.account.save()
    requests = list(every_request({"flights": flight["id"], "destinations": place.pk, "tokens": token["id"]}))
    assert len(requests) == 13
    for method, path, names_a_thing in requests:
        for web, refusal in ((Client(), 401), (other.web, 404 if names_a_thing else None)):
            for query in ("", "?format=csv", "?ended=true", f"?board={desk.board.pk}"):
                body = (
                    {} if method == "get" else {"data": {"through": 99}, "content_type": "application/json"}
                )
                response = getattr(web, method)(path + query, headers={"origin": "http://testserver"}, **body)
                assert response.status_code == (refusal or response.status_code), (method, path)
                assert b"SECRET" not in response.getvalue()
                assert "no-store" in response["Cache-Control"]
                assert "Access-Control-Allow-Origin" not in response
    assert other.send("post", "", other.plan(board=desk.board.pk)).status_code == 400
    assert (desk.row["change_count"], desk.titles) == (1, ["SECRET: over its limit"])
    preflight = Client().options(FLIGHTS, headers={"access-control-request-method": "GET"})
    assert "Access-Control-Allow-Origin" not in preflight


def test_a_group_shares_a_board_until_one_leaves(sky, clock):
    ann, bob = (Desk(name, clock, group="ops") for name in ("ann", "bob"))
    ann.add(name="shared")
    ann.add(name="private", board=ann.get("account/")["boards"][1]["id"])
    assert bob.row["name"] == "shared"
    bob.account.groups.clear()
    assert bob.get()["results"] == []


def test_a_token_opens_only_the_board_and_only_until_it_is_revoked(desk, sky):
    token = desk.send("post", "tokens/", {"name": "script"}).json()
    script = Client(enforce_csrf_checks=True, headers={"authorization": f"Bearer {token['key']}"})
    assert script.post(FLIGHTS, desk.plan(), content_type="application/json").status_code == 201
    assert script.post(FLIGHTS + "tokens/", {"name": "x"}, content_type="application/json").status_code == 403
    assert script.post("/api/v1/pireps/", "x", content_type="text/plain").status_code == 401
    assert token["key"] not in str(desk.get("tokens/"))
    desk.send("delete", f"tokens/{token['id']}/")
    assert script.get(FLIGHTS).status_code == 401


def account(monkeypatch, *arguments, password=PASSWORD):
    monkeypatch.setattr("sys.stdin", io.StringIO(password + "\n"))
    call_command("account", *arguments, stdout=io.StringIO())


def test_the_command_makes_an_account_whose_login_is_guarded(db, monkeypatch, settings):
    settings.SESSION_COOKIE_SECURE = settings.CSRF_COOKIE_SECURE = True
    with pytest.raises(CommandError, match="too short"):
        account(monkeypatch, "ann", password="ice")
    account(monkeypatch, "ann", "--group", "ops")
    web, form = Client(enforce_csrf_checks=True), {"username": "ann", "password": PASSWORD}
    page = web.get("/dispatch/?path=KDEN+KORD", follow=True)
    assert web.post("/dispatch/login/", form).status_code == 403
    hidden = dict(re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', page.text))
    assert web.post("/dispatch/login/", form | hidden)["Location"] == "/dispatch/?path=KDEN+KORD"
    assert all(web.cookies[name]["secure"] for name in ("sessionid", "csrftoken"))
    assert "no-store" in web.get("/dispatch/")["Cache-Control"]
    assert [board["name"] for board in web.get(FLIGHTS + "account/").json()["boards"]] == ["ops", "ann"]
    assert web.post(FLIGHTS, {}, content_type="application/json").status_code == 403
    account(monkeypatch, "ann", "--disable")
    assert web.get(FLIGHTS).status_code == 401


def test_tries_at_a_password_are_limited(db, client, monkeypatch):
    monkeypatch.setattr(time, "time", lambda: 24_000.0)
    form = {"username": "ann", "password": "forgotten"}
    assert [client.post("/dispatch/login/", form).status_code for _ in range(11)] == [200] * 10 + [429]


def test_the_public_pages_set_no_cookie(desk):
    for path in ("/", "/data/", "/verification/", "/api/v1/layers/"):
        for web in (Client(), desk.web):
            response = web.get(path)
            assert (response.status_code, dict(response.cookies)) == (200, {})
            assert "Cookie" not in response.get("Vary", "")


def test_only_the_command_defines_a_destination(desk, sky, hook):
    assert "no field 'url'" in desk.send("post", "", desk.plan(url=hook.url)).json()["detail"]
    with pytest.raises(CommandError, match="Apprise address"):
        call_command("destination", "ops", "nonsense://x", "--account", "ann")
    call_command("destination", "ops", hook.url, "--account", "ann", stdout=io.StringIO())
    sky(Block())
    desk.add()
    call_command("destination", "ops", "--account", "ann", "--remove")
    (delivery,) = desk.get("alerts/")["results"][0]["deliveries"]
    assert (delivery["destination"], delivery["state"]) == ("ops", "failed")


def test_the_limit_of_flights_counts_those_on_the_board(desk, sky, settings):
    settings.FLIGHTS_PER_BOARD = 1
    flight = desk.add()
    assert "at most 1 flights" in desk.send("post", "", desk.plan(name="RC2")).json()["detail"]
    desk.send("delete", f"{flight['id']}/")
    desk.add(name="RC2")
    assert WatchedFlight.objects.get(name="RC1").removed_by == "ann"
