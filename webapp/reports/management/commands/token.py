import re
from typing import Any

from django.contrib.auth.models import User
from django.core.management.base import CommandParser
from rest_framework.authtoken.models import Token

from processing.errors import InputError
from webapp.commands import RimecastCommand


class Command(RimecastCommand):
    help = "Print the token with which NAME may post reports, making it if there is none."
    needs_database = True

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name", metavar="NAME")
        parser.add_argument("--revoke", action="store_true", help="delete the token instead")

    def handle(self, *args: Any, **options: Any) -> None:
        name = options["name"]
        if not re.fullmatch(r"[\w.@+-]{1,150}", name):
            raise InputError(f"{name!r}: a name is up to 150 letters, digits and . @ + - _")
        if options["revoke"]:
            if not Token.objects.filter(user__username=name).delete()[0]:
                raise InputError(f"{name} has no token")
            return
        # With no password given, the account cannot sign in anywhere.
        user = User.objects.filter(username=name).first() or User.objects.create_user(name)
        self.stdout.write(Token.objects.get_or_create(user=user)[0].key)
