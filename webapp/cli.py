"""The ``rimecast`` command: Django's management commands, with a short front page."""

import atexit
import gc
import os
import sys
from difflib import get_close_matches
from importlib.metadata import version

import django
from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line, get_commands

BAD_INPUT_STATUS = 2
INTERRUPTED_STATUS = 130
OBJECTS_BETWEEN_COLLECTIONS = 100_000

FRONT_PAGE = """\
Usage: rimecast COMMAND [OPTIONS]

  up                  Run the map on this machine; with --live, keep it current
  estimate            Print a day's download, disk and CPU for the present settings
  ingest              Publish imagery, or store model files, reports and navaid tables
  backfill            Fetch and process a past period
  reprocess           Make new revisions of published scenes
  sample              Give the outlook for each row of a flight track
  export              Write the outlook, or layers, on a regular grid as netCDF or Zarr
  repair              Mend damaged scenes, and rebuild the catalogue from the store
  thin                Thin old images to one every 30 minutes, and to fewer layers
  retrieve            Turn one scene into netCDF, or a pixel table into CSV
  compare             Score two results against each other
  compare_multilayer  Compare the multilayer methods on one scene
  brief               Brief a flight for icing
  decode              Print pilot reports as JSON lines
  verify              Print the skill tables; with --outlook, the scoreboard
  fits                List, learn, pin or undo the outlook's calibration
  account             Make or change an account for the dispatch board
  destination         Say where a board's alerts go
  token               Manage the tokens that allow posting reports
  service             Run one part of the system, for a container or a service manager

"rimecast COMMAND --help" explains one command; "rimecast help" lists them all."""


def main() -> None:
    arguments = sys.argv[1:]
    if arguments in ([], ["-h"], ["--help"]):
        print(FRONT_PAGE)
    elif arguments in (["--version"], ["version"]):
        print(version("rimecast"))
    else:
        _run_command()


def _run_command() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "webapp.settings")
    # Imports make a million objects that live to the end. Searching them for garbage, on the way and
    # again at exit, would take over a second.
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
    try:
        # Left to itself, Django would hide a bad setting behind "Unknown command".
        django.setup()
        _refuse_unknown(sys.argv[1])
        execute_from_command_line(["rimecast", *sys.argv[1:]])
        sys.stdout.flush()
    except ImproperlyConfigured as error:
        print(f"rimecast: {error}", file=sys.stderr)
        sys.exit(BAD_INPUT_STATUS)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED_STATUS)
    except BrokenPipeError:
        # The reader, such as `head`, has seen enough. Python flushes again at exit: give it a sink.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _refuse_unknown(command: str) -> None:
    known = [*get_commands(), "help"]
    if command not in known:
        guess = "".join(f' Did you mean "{name}"?' for name in get_close_matches(command, known, n=1))
        print(f'rimecast: there is no command "{command}".{guess} See "rimecast --help".', file=sys.stderr)
        sys.exit(BAD_INPUT_STATUS)
