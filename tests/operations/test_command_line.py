"""Mistakes and mishaps end in one message, with no traceback."""

import os
import re
import subprocess
import sys

import pytest
from django.core.management import CommandError, call_command, get_commands

from tests.system.stacks import ROOT
from webapp.cli import FRONT_PAGE
from webapp.commands import RimecastCommand


def manage(*arguments, **environment):
    command = [sys.executable, ROOT / "manage.py", *arguments]
    done = subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)
    assert done.stderr.count("\n") == 1, done.stderr
    return done.returncode, done.stderr.strip()


def test_a_bad_setting():
    assert manage("verify", RIMECAST_POLL_SECONDS="often") == (
        2,
        "rimecast: RIMECAST_POLL_SECONDS is 'often', but must be a number from 1 to 3600",
    )


def test_a_mistyped_command():
    status, message = manage("injest")
    assert (status, 'Did you mean "ingest"?' in message) == (2, True)


def test_a_damaged_database_is_named_and_left_as_it_is(tmp_path):
    database = tmp_path / "rimecast.sqlite3"
    database.write_text("Not a database. " * 100)
    status, message = manage("verify", RIMECAST_HOME=str(tmp_path))
    assert (status, "database cannot be opened" in message) == (1, True)
    assert database.read_text() == "Not a database. " * 100


def test_a_full_disk():
    class Command(RimecastCommand):
        def handle(self, **_):
            raise OSError(28, "No space left on device")

    with pytest.raises(CommandError, match="No space left"):
        call_command(Command())


def test_the_front_page_lists_our_commands():
    ours = {name for name, app in get_commands().items() if app.startswith("webapp")}
    assert set(re.findall(r"^  (\w+)", FRONT_PAGE, re.MULTILINE)) == ours
