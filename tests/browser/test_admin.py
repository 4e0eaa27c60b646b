"""The pages behind a login that no other test opens."""

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser

PASSWORD = "rime on the wing"
PREPARE = f"""
from django.contrib.auth.models import User
from django.utils import timezone
from webapp.feeds.models import FeedState, Receipt
from webapp.scenes.models import Job
User.objects.create_superuser("chief", password="{PASSWORD}")
Job.objects.create(key="cut", time=timezone.now(), state=Job.State.FAILED, error="Band 13 is cut short")
FeedState.objects.create(name="pireps")
Receipt.objects.create(source="rap", key="a cycle")
"""
LISTS = ("scenes/job/", "scenes/scene/", "feeds/feedstate/", "feeds/receipt/")


def test_each_is_accessible_and_a_failed_job_can_be_tried_again(new_tab, archive):
    archive.shell(PREPARE)
    tab = new_tab(archive, "phone").open("/admin/")
    tab["#id_username"].fill("chief")
    tab["#id_password"].fill(PASSWORD)
    tab.button("Log in").click()
    expect(tab["#content-main .app-scenes"]).to_be_visible()
    scene = f"scenes/scene/{archive.scenes()[0]['id']}/change/"
    for path in ("/dispatch/password/", *(f"/admin/{page}" for page in ("", *LISTS, scene))):
        tab.open(path)
        for _ in tab.at_each_size():
            tab.audit()

    tab.open("/admin/scenes/job/cut/change/")
    for _ in tab.at_each_size():
        tab.button("Try again").click(trial=True)
        tab.audit()
