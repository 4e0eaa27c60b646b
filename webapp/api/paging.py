"""Paging by cursor, whose cost does not grow with the table as an offset's or a count's does."""

from typing import Any

from django.core.exceptions import ValidationError
from rest_framework.pagination import CursorPagination
from rest_framework.request import Request

from processing.errors import InputError

DEFAULT_PAGE_SIZE = 100
MAX_PAGE_SIZE = 1000


class Paging(CursorPagination):
    page_size = DEFAULT_PAGE_SIZE
    max_page_size = MAX_PAGE_SIZE
    page_size_query_param = "limit"
    ordering = ("-time", "-pk")
    # Rows that share one time are stepped through by offset; a cutoff would repeat a page for ever.
    offset_cutoff = 10_000_000

    def get_ordering(self, request: Request, queryset: Any, view: Any) -> tuple[str, ...]:
        return tuple(getattr(view, "ordering", self.ordering))

    def get_page_size(self, request: Request) -> int:
        text = request.query_params.get("limit") or str(self.page_size)
        if not (text.isascii() and text.isdigit() and len(text) < 10 and 1 <= int(text) <= MAX_PAGE_SIZE):
            raise InputError(f"limit: give a whole number from 1 to {MAX_PAGE_SIZE}.")
        return int(text)

    def paginate_queryset(self, queryset: Any, request: Request, view: Any = None) -> list[Any] | None:
        try:
            return super().paginate_queryset(queryset, request, view)
        except (ValidationError, OverflowError) as error:
            raise InputError("cursor: use the `next` address of an earlier page.") from error

    def get_schema_operation_parameters(self, view: Any) -> list[dict[str, Any]]:
        cursor, limit = super().get_schema_operation_parameters(view)
        limit["schema"] |= {"minimum": 1, "maximum": MAX_PAGE_SIZE, "default": self.page_size}
        return [cursor, limit]
