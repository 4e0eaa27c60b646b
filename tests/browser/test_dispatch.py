"""The whole chain, with real workers: a new image, the row on the board, the mail server and the webhook."""

import subprocess
import time
from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from tests.alerts import receivers, skies
from tests.browser.site import Site
from tests.system.stacks import RIMECAST

pytestmark = pytest.mark.browser

NAME, PASSWORD = "<img src=x> RC1", "rime on the wing"
WITHIN_S = 30


@pytest.fixture
def desk(browser, tmp_path):
    with Site(tmp_path, RIMECAST_LIVE="true") as site:
        site.mail, site.hook = (
            site.enter_context(receivers.mail_server()),
            site.enter_context(receivers.webhook()),
        )
        command = [RIMECAST, "account", "ann"]
        subprocess.run(command, env=site.environment, input=PASSWORD, text=True, check=True)
        for name, receiver in (("mail", site.mail), ("hook", site.hook)):
            assert site.run("destination", name, receiver.url, "--account", "ann").returncode == 0
        site.spawn([RIMECAST, "service", "chores", "--processes=2"])
        site.spawn([RIMECAST, "service", "scheduler"])
        site.shell("from tests.alerts.skies import publish_image; publish_image(False, minutes_ago=5)")
        yield site.start()


def test_ice_on_a_clear_flight_turns_its_row_and_sends_one_message(desk, new_tab):
    leaves = datetime.now(UTC) + timedelta(minutes=10)
    tab = new_tab(desk).open(f"/dispatch/?path={skies.PATH}&altitude_ft=8000&departure={leaves:%FT%TZ}")
    tab.audit()
    tab["[name=username]"].fill("ann")
    tab["[name=password]"].fill(PASSWORD)
    tab.button("Log in").click()
    expect(tab["#flight-form [name=departure]"]).to_have_value(f"{leaves:%FT%R}")
    tab["#flight-form [name=name]"].fill(NAME)
    tab.audit()
    tab.button("Watch").click()
    expect(tab[".flight .badge"]).to_have_text("Within limit")
    expect(tab[".flight h2"]).to_have_text(NAME)

    tab.button("Send test: hook").click()
    expect(tab["#alerts"]).to_contain_text("Sent to hook")
    desk.hook.received.clear()

    publish = (
        "from tests.alerts.skies import publish_image; print(publish_image(True).published_at.timestamp())"
    )
    published_s = float(desk.shell(publish))
    expect(tab[".flight .badge"]).to_have_text("Over limit")
    tab.wait_until(lambda: desk.mail.received and desk.hook.received, "the messages")
    print(f"From publication to the row and both messages: {time.time() - published_s:.1f} s")
    assert time.time() - published_s < WITHIN_S
    for _ in tab.at_each_size():
        tab.audit()
    tab.page.set_viewport_size({"width": 390, "height": 760})

    tab.button(f"Acknowledge: {NAME}").click()
    expect(tab[".change"]).to_have_count(0)
    tab.button(f"Record: {NAME}").click()
    expect(tab["#record"]).to_contain_text("Acknowledged by ann")
    tab.audit()
    (letter,), (posted,) = desk.mail.received, desk.hook.received
    assert letter["Subject"] == posted["title"] == f"{NAME}: over its limit"

    tab.page.keyboard.press("Escape")
    tab.context.set_offline(True)
    tab.page.clock.set_fixed_time(datetime.now(UTC) + timedelta(minutes=1))
    expect(tab["#problem"]).to_contain_text("This board is stale")
    tab.forgive("ERR_INTERNET_DISCONNECTED")
