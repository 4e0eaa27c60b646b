from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from webapp.feeds.models import FeedState, Receipt


class RecordAdmin(admin.ModelAdmin[Any]):
    """Rows that the feeds write. Deleting one makes its feed try again."""

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


@admin.register(FeedState)
class FeedStateAdmin(RecordAdmin):
    list_display = ("name", "newest_data_at", "finished_at", "due_at", "failures_in_a_row", "error")


@admin.register(Receipt)
class ReceiptAdmin(RecordAdmin):
    list_display = ("source", "key", "created_at", "error")
    list_filter = ("source", ("error", admin.EmptyFieldListFilter))
    search_fields = ("key",)
