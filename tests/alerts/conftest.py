"""The flight runs due north over the sea: 240 NM at 120 kt, so each degree of latitude takes 30 minutes."""

from datetime import UTC, datetime, timedelta

import pytest
from django.contrib.auth.models import Group, User
from django.test import Client
from django.utils import timezone

from processing.outlook.outlook import Outlook
from tests.alerts import receivers
from tests.briefing.made_up_weather import MadeUpWeather
from webapp.alerts.boards import boards_of
from webapp.alerts.rounds import make_round
from webapp.briefing.flight import weather
from webapp.rasters.changes import note_change

FLIGHTS = "/api/v1/flights/"
CSRF_TOKEN = "a" * 32


class Clock:
    def __init__(self):
        self.now = datetime.now(UTC).replace(hour=12, minute=0, second=0, microsecond=0) + timedelta(days=1)

    def run(self, minutes, **round_options):
        """With a round of the watch every five minutes."""
        for _ in range(minutes // 5):
            self.now += timedelta(minutes=5)
            make_round(**round_options)


class Desk:
    """A dispatcher who has logged in."""

    def __init__(self, name, clock, group=None):
        self.account, self.clock = User.objects.create_user(name), clock
        self.web = Client(enforce_csrf_checks=True, headers={"x-csrftoken": CSRF_TOKEN})
        self.web.cookies["csrftoken"] = CSRF_TOKEN
        if group:
            self.account.groups.add(Group.objects.get_or_create(name=group)[0])
        self.board = boards_of(self.account)[0]
        self.web.force_login(self.account)

    def send(self, method, path, body=None):
        return getattr(self.web, method)(FLIGHTS + path, body, content_type="application/json")

    def plan(self, leaves_in_minutes=120, **changes):
        departure = self.clock.now + timedelta(minutes=leaves_in_minutes)
        plan = {"name": "RC1", "path": "30,-60 34,-60", "altitude_ft": 9000, "aircraft": "piston_single"}
        return plan | {"departure": departure.isoformat()} | changes

    def add(self, **changes):
        response = self.send("post", "", self.plan(**changes))
        assert response.status_code == 201, response.content
        return response.json()

    def get(self, path=""):
        response = self.web.get(FLIGHTS + path)
        assert response.status_code == 200, response.content
        return response.json()

    @property
    def row(self):
        (row,) = self.get()["results"]
        return row

    @property
    def titles(self):
        return [alert["title"] for alert in reversed(self.get("alerts/")["results"])]


@pytest.fixture
def clock(monkeypatch, settings):
    clock = Clock()
    monkeypatch.setattr(timezone, "now", lambda: clock.now)
    settings.LIVE, settings.ALERT_QUIET_MINUTES = True, 0
    return clock


@pytest.fixture
def desk(db, clock):
    return Desk("ann", clock)


@pytest.fixture
def sky(monkeypatch, db):
    """Sets the weather, as a new input would. It starts clear."""

    def make(*blocks):
        source = MadeUpWeather(blocks)
        monkeypatch.setattr(weather, "outlook_for", lambda *_: Outlook({"ifi": source}, source))
        note_change()

    make()
    return make


@pytest.fixture
def hook():
    with receivers.webhook() as hook:
        yield hook
