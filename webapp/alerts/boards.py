"""Who sees which board."""

from django.contrib.auth.models import Group, User
from django.db.models import Q, QuerySet

from processing.errors import InputError
from webapp.alerts.models import Board


def visible_to(account: User) -> QuerySet[Board]:
    """Every route starts from this. A superuser sees no more than anyone else."""
    return Board.objects.filter(Q(account=account) | Q(group__in=account.groups.all()))


def boards_of(account: User) -> list[Board]:
    """Its groups' boards by name, then its own. The first takes new flights unless told otherwise."""
    return [*map(board_of, account.groups.order_by("name")), board_of(account)]


def board_of(owner: User | Group) -> Board:
    if isinstance(owner, Group):
        return Board.objects.get_or_create(group=owner)[0]
    return Board.objects.get_or_create(account=owner)[0]


def chosen_board(account: User, board_id: int | None) -> Board:
    for board in boards_of(account):
        if board_id in (None, board.pk):
            return board
    raise InputError(f"board: you have no board {board_id}.")
