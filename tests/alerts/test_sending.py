import os
import signal
import subprocess
import sys
from datetime import timedelta

import pytest

from tests.alerts import receivers
from tests.briefing.made_up_weather import Block
from webapp.alerts import sending
from webapp.alerts.duties import on_duty
from webapp.alerts.models import Delivery

pytestmark = pytest.mark.database


def test_mail_and_webhook_get_the_same_alert_and_a_name_stays_text(desk, sky, hook):
    name = "<b>Zoë</b> & =1+1 @everyone"
    with receivers.mail_server() as mail:
        places = [desk.board.destinations.create(name=to.url[:4], url=to.url) for to in (mail, hook)]
        sky(Block())
        flight = desk.add(name=name)
        for place in places * 2:
            sending.send_to(place.pk)
    (letter,), (posted,), (alert,) = mail.received, hook.received, desk.get("alerts/")["results"]
    title = "<b>Zoë</b> & =1+1 @\u200beveryone: over its limit"
    assert (letter["Subject"], posted["title"]) == (title, title)
    assert [part.get_content_type() for part in letter.walk()] == ["text/plain"]
    assert letter["Rimecast-Alert-Id"] == posted["id"] == alert["id"]
    assert alert["id"] in letter.get_content()
    assert (posted["flight"], posted["kind"]) == (flight["id"], "warning")
    assert [each["state"] for each in alert["deliveries"]] == ["sent", "sent"]
    assert desk.send("post", "", desk.plan(name="A\r\nBcc: x@example.org")).status_code == 400


def test_a_destination_down_for_ten_minutes_loses_nothing_and_shows_on_the_board(desk, sky, hook, clock):
    place = desk.board.destinations.create(name="ops", url=hook.url)
    hook.status = 503
    sky(Block())
    desk.add()
    for tick in range(120):
        if tick == 60:
            sky(Block(large_drops=0.5))
            desk.send("post", "", desk.plan(leaves_in_minutes=115))
        sending.send_to(place.pk)
        clock.now += timedelta(seconds=5)
    assert desk.row["undelivered"] == desk.get("account/")["boards"][0]["destinations"][0]["undelivered"] == 2
    assert Delivery.objects.order_by("pk")[0].attempts == 8, "Waits of 15, 30 and 60 s, then of 120"
    assert "127.0.0.1:" + hook.url.rpartition(":")[2] not in str(desk.get("alerts/")) + str(
        desk.get("account/")
    )
    hook.status = 200
    clock.now += timedelta(minutes=2)
    sending.send_to(place.pk)
    assert [each["title"] for each in hook.received] == ["RC1: over its limit", "RC1: large drops"]
    assert desk.row["undelivered"] == 0


def test_a_claimed_row_and_a_duty_go_to_one_worker(desk, sky, hook):
    place = desk.board.destinations.create(name="ops", url=hook.url)
    sky(Block())
    desk.add()
    assert [sending.claim(place.pk) is None for _ in range(2)] == [False, True]
    with on_duty("sending") as first, on_duty("sending") as second:
        assert (first, second) == (True, False)


def test_the_test_button_sends_one_message_and_cannot_flood(desk, hook):
    place = desk.board.destinations.create(name="ops", url=hook.url)
    assert [desk.send("post", f"destinations/{place.pk}/test/").status_code for _ in range(2)] == [202, 429]
    sending.send_to(place.pk)
    assert [each["title"] for each in hook.received] == ["ann: test message"]


PREPARE = """
from django.contrib.auth.models import User
from webapp.schema_upgrade import migrate
migrate()
from webapp.alerts import boards, messages
board = boards.board_of(User.objects.create_user("ann"))
board.destinations.create(name="ops", url=sys.argv[1])
for number in range(20):
    messages.queue_alert(board, "warning", str(number), "")
"""
# Two threads that heed no duty race for the rows.
WORK = """
import threading, time
from webapp.alerts import models, sending
def work():
    while models.Delivery.objects.exclude(state="sent").exists():
        sending.send_to(models.Destination.objects.get().pk)
        time.sleep(0.05)
threads = [threading.Thread(target=work) for _ in range(int(sys.argv[2]))]
[thread.start() for thread in threads]
[thread.join() for thread in threads]
"""


@pytest.mark.system
def test_a_worker_killed_in_mid_send_causes_the_only_repeat_though_others_race(hook, tmp_path, request):
    environment = os.environ | {"RIMECAST_HOME": str(tmp_path), "RIMECAST_JOB_LEASE_SECONDS": "4"}

    def start(code, threads):
        script = f"import sys, django; django.setup()\n{code}"
        worker = subprocess.Popen([sys.executable, "-c", script, hook.url, str(threads)], env=environment)
        request.addfinalizer(worker.kill)
        return worker

    hook.on_receipt = lambda: len(hook.received) == 3 and doomed.kill()
    doomed = start(PREPARE + WORK, 1)
    assert doomed.wait(90) == -signal.SIGKILL
    racers = [start(WORK, 2) for _ in range(2)]
    assert [racer.wait(90) for racer in racers] == [0, 0]
    assert sorted(int(each["title"]) for each in hook.received) == sorted([*range(20), 2])
    assert len({each["id"] for each in hook.received}) == 20
