import os
from typing import Any

from django.core.management.base import CommandParser
from django.db import connections

from processing.errors import InputError
from webapp.commands import RimecastCommand
from webapp.operations import listening, services


class Command(RimecastCommand):
    help = "Run one part of the system, for a container or a service manager."
    needs_database = True

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("role", choices=services.ROLES)
        parser.add_argument("--processes", type=int, help="web servers or workers to run on this machine")
        listening.add_address_arguments(parser)

    def handle(self, *args: Any, role: str, processes: int | None, host: str, port: int, **_: Any) -> None:
        if processes is not None and processes < 1:
            raise InputError("--processes must be at least 1")
        bind = f"fd://{listening.listen(host, port).detach()}" if role == "web" else ""
        command = services.command_line(role, bind, processes)
        connections.close_all()
        os.execv(command[0], command)
