"""The ``rimecast`` command: Django's management commands, with a short front page."""

import os
import sys
from importlib.metadata import version

from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line

BAD_INPUT_STATUS = 2
INTERRUPTED_STATUS = 130

FRONT_PAGE = """\
Usage: rimecast COMMAND [OPTIONS]

  up         Run the map on this machine; with --live, keep it current
  ingest     Publish imagery, or store model files, reports and navaid tables
  backfill   Fetch and process a past period
  retrieve   Turn one scene into netCDF, or a pixel table into CSV
  compare    Score two results against each other
  decode     Print pilot reports as JSON lines
  verify     Print the skill tables
  token      Manage the tokens that allow posting reports
  service    Run one part of the system, for a container or a service manager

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
    try:
        # Django would hide a bad setting behind "Unknown command".
        __import__(os.environ["DJANGO_SETTINGS_MODULE"])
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
