import re
import sys
from getpass import getpass
from typing import Any

from django.contrib.auth.models import Group, User
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.core.management.base import CommandParser
from django.db import transaction
from rest_framework.authtoken.models import Token

from processing.errors import InputError
from webapp.alerts.boards import boards_of
from webapp.alerts.models import BoardToken
from webapp.commands import RimecastCommand


class Command(RimecastCommand):
    help = (
        "Make an account for the dispatch board, or change one. "
        "Its password is asked for, or read from standard input."
    )
    needs_database = True

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name", metavar="NAME")
        parser.add_argument("--group", action="append", default=[], help="share this group's board")
        parser.add_argument("--leave", action="append", default=[], metavar="GROUP", help="leave this group")
        change = parser.add_mutually_exclusive_group()
        change.add_argument("--password", action="store_true", help="set a new password, and enable it")
        change.add_argument("--disable", action="store_true", help="end its logins and revoke its tokens")

    def handle(self, *args: Any, name: str, group: list[str], leave: list[str], **options: Any) -> None:
        for each in (name, *group):
            if not re.fullmatch(r"[\w.@+-]{1,150}", each):
                raise InputError(f"{each!r}: a name is up to 150 letters, digits and . @ + - _")
        account = User.objects.filter(username=name).first() or User(username=name)
        if options["disable"] and not account.pk:
            raise InputError(f"There is no account {name}.")
        for each in leave:
            if not account.pk or not account.groups.filter(name=each).exists():
                raise InputError(f"{name} is not in the group {each}.")
        if options["disable"]:
            account.is_active = False
            account.set_unusable_password()
        elif (
            options["password"] or not account.pk or (account.is_active and not account.has_usable_password())
        ):
            account.is_active = True
            account.set_password(_new_password(account))
        with transaction.atomic():
            account.save()
            account.groups.add(*(Group.objects.get_or_create(name=each)[0] for each in group))
            account.groups.remove(*Group.objects.filter(name__in=leave))
            if not account.is_active:
                BoardToken.objects.filter(account=account).delete()
                Token.objects.filter(user=account).delete()
        boards = ", ".join(board.name for board in boards_of(account))
        state = f"can log in at /dispatch/. Boards: {boards}" if account.is_active else "is disabled"
        self.stdout.write(f"{name} {state}.")


def _new_password(account: User) -> str:
    if sys.stdin.isatty():
        password = getpass("Password: ")
        if password != getpass("Again: "):
            raise InputError("The two passwords differ.")
    else:
        password = sys.stdin.readline().rstrip("\r\n")
    try:
        validate_password(password, account)
    except ValidationError as error:
        raise InputError(" ".join(error.messages)) from None
    return password
