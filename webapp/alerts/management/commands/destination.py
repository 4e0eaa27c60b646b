import re
import sys
from typing import Any

from django.contrib.auth.models import Group, User
from django.core.management.base import CommandParser
from django.db import transaction

from processing.errors import InputError
from webapp.alerts.boards import board_of
from webapp.alerts.models import MAX_NAME_CHARACTERS, Board, DeliveryState, Destination
from webapp.alerts.transport import service_for
from webapp.commands import RimecastCommand

MAX_URL_CHARACTERS = 4000


class Command(RimecastCommand):
    help = "Say where a board's alerts go. With no NAME, list the destinations."
    needs_database = True

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name", metavar="NAME", nargs="?", help="what the board calls it")
        parser.add_argument(
            "url", metavar="URL", nargs="?", help="an Apprise address; - reads standard input"
        )
        owner = parser.add_mutually_exclusive_group()
        owner.add_argument("--account", help="the account whose own board it serves")
        owner.add_argument("--group", help="the group whose board it serves")
        parser.add_argument("--remove", action="store_true", help="delete it instead")

    def handle(self, *args: Any, name: str | None, url: str | None, remove: bool, **options: Any) -> None:
        if name is None:
            for each in Destination.objects.order_by("board", "name"):
                owner = "group" if each.board.group_id else "account"
                self.stdout.write(f"{owner} {each.board.name}\t{each.name}\t{each.url.partition('://')[0]}")
            return
        board = _board(options["account"], options["group"])
        if remove:
            _remove(board, name)
            return
        if not re.fullmatch(rf"[\w .@#+-]{{1,{MAX_NAME_CHARACTERS}}}", name):
            raise InputError(f"NAME is up to {MAX_NAME_CHARACTERS} letters, digits, spaces and . @ # + - _")
        url = sys.stdin.readline(MAX_URL_CHARACTERS + 1).strip() if url == "-" else url
        if url and len(url) > MAX_URL_CHARACTERS:
            raise InputError(f"URL is up to {MAX_URL_CHARACTERS:,} characters")
        # The address is not repeated, as it may hold a password.
        if not url or (service := service_for(url)) is None:
            raise InputError("URL must be an Apprise address, such as mailtos://... or jsons://host/path")
        board.destinations.update_or_create(name=name, defaults={"url": url})
        self.stdout.write(
            f"Alerts of {board.name} go to {name} ({service.service_name}). Test it on the board."
        )


def _board(account: str | None, group: str | None) -> Board:
    if not (account or group):
        raise InputError("Name the board, with --account or --group.")
    owner = (User.objects.filter(username=account) if account else Group.objects.filter(name=group)).first()
    if owner is None:
        kind = "account" if account else "group"
        raise InputError(f'There is no {kind} {account or group}. "rimecast account" makes one.')
    return board_of(owner)


@transaction.atomic
def _remove(board: Board, name: str) -> None:
    if (destination := board.destinations.filter(name=name).first()) is None:
        raise InputError(f"{board.name} has no destination {name}.")
    owed = destination.deliveries.filter(state=DeliveryState.WAITING)
    owed.update(state=DeliveryState.FAILED, claim="", error="The destination was removed.")
    destination.delete()
