"""What all of Rimecast's commands share: exit statuses, progress and argument types."""

import argparse
from collections.abc import Sequence
from datetime import UTC, date, datetime
from typing import Any, ClassVar

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import DatabaseError, DataError, IntegrityError

from processing.errors import InputError
from webapp.cli import BAD_INPUT_STATUS
from webapp.database_check import LOST_CATALOGUE, has_lost_catalogue
from webapp.schema_upgrade import migrate

DATE_ALONE = "A date alone means the midnight, UTC, that starts it: add T23:59:59Z to take in the whole day."


class RimecastCommand(BaseCommand):
    """A command whose bad input ends in one message and status 2.

    With ``needs_database``, the tables are created or brought up to date first, so that the
    command works in a new ``RIMECAST_HOME``.
    """

    needs_database: ClassVar[bool] = False
    # Only the command that rebuilds it may start beside a store that the database has forgotten.
    needs_catalogue: ClassVar[bool] = True
    # The checks import every view, which takes longer than many commands do.
    requires_system_checks: Sequence[str] = ()  # type: ignore[assignment]

    def create_parser(self, prog_name: str, subcommand: str, **kwargs: Any) -> CommandParser:
        self.suppressed_base_arguments = {
            "--version", "--verbosity", "--settings", "--pythonpath", "--no-color", "--force-color",
        }  # fmt: skip
        parser = super().create_parser(prog_name, subcommand, **kwargs)
        for argument in parser._actions:
            if argument.dest == "end" and argument.type is utc_time:
                argument.help = f"{argument.help or 'the end of the period'}. {DATE_ALONE}"
        return parser

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            if self.needs_database:
                _prepare_database()
                if self.needs_catalogue and has_lost_catalogue():
                    raise InputError(LOST_CATALOGUE)
            return super().execute(*args, **options)
        except InputError as error:
            raise CommandError(str(error), returncode=BAD_INPUT_STATUS) from error
        except (DataError, IntegrityError):
            raise
        except DatabaseError as error:
            raise CommandError(f"The database failed (see DATABASE_URL): {error}") from error
        except BrokenPipeError:
            raise
        except OSError as error:  # such as a full disk
            raise CommandError(str(error)) from error

    def progress(self, message: str) -> None:
        """Tell the user how the work goes, on standard error, which keeps the output clean for pipes."""
        self.stderr.write(message, style_func=str)
        self.stderr.flush()


def _prepare_database() -> None:
    try:
        migrate()
    except DatabaseError as error:
        raise CommandError(f"The database cannot be opened (see DATABASE_URL): {error}") from error


def utc_time(text: str) -> datetime:
    """An argparse type for ISO 8601 times. A time with no zone is UTC."""
    try:
        time = datetime.fromisoformat(text.strip().upper())
        return time.astimezone(UTC) if time.tzinfo else time.replace(tzinfo=UTC)
    except (ValueError, OverflowError):
        raise argparse.ArgumentTypeError(f"{text!r} is not a time such as 2019-10-27T20:00Z") from None


def calendar_date(text: str) -> date:
    """An argparse type for YYYY-MM-DD."""
    try:
        return date.fromisoformat(text.strip())
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a date such as 2019-10-27") from None
