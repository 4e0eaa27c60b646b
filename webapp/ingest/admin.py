"""The catalogue and the jobs in Django's admin. Rows are changed only through actions."""

from typing import TYPE_CHECKING, Any

from django.contrib import admin
from django.contrib.admin.utils import unquote
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.utils import timezone

from webapp.ingest.jobs import keys_of, reopen
from webapp.ingest.tasks import wake_worker
from webapp.scenes import retention
from webapp.scenes.models import Job, Scene

if TYPE_CHECKING:
    _ModelAdmin = admin.ModelAdmin[Any]
else:
    _ModelAdmin = admin.ModelAdmin


class _ActionsOnly(_ModelAdmin):
    ordering = ("-time",)
    show_full_result_count = False

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return [field.name for field in self.opts.fields]

    def _reopen(self, request: HttpRequest, jobs: QuerySet[Job]) -> None:
        count = reopen(jobs)
        wake_worker()
        self.message_user(request, f"Jobs queued: {count}.")


@admin.register(Scene)
class SceneAdmin(_ActionsOnly):
    list_display = ("id", "time", "revision", "size_bytes", "published_at")
    list_filter = ("platform", "sector")
    search_fields = ("id",)
    actions = ("reprocess",)

    @admin.action(description="Reprocess as a new revision", permissions=["change"])
    def reprocess(self, request: HttpRequest, scenes: QuerySet[Scene]) -> None:
        self._reopen(request, Job.objects.filter(key__in=keys_of(scenes)))

    def delete_model(self, request: HttpRequest, obj: Scene) -> None:
        retention.remove(obj.pk, obj.address, timezone.now())

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[Scene]) -> None:
        for scene in queryset:
            self.delete_model(request, scene)


@admin.register(Job)
class JobAdmin(_ActionsOnly):
    list_display = ("key", "time", "state", "attempts", "error", "finished_at")
    list_filter = ("state",)
    search_fields = ("key", "error")
    actions = ("try_again",)

    @admin.action(description="Try again", permissions=["change"])
    def try_again(self, request: HttpRequest, jobs: QuerySet[Job]) -> None:
        self._reopen(request, jobs)

    def changeform_view(
        self, request: HttpRequest, object_id: str | None = None, *args: Any, **options: Any
    ) -> HttpResponse:
        if request.method != "POST" or "try_again" not in request.POST:
            return super().changeform_view(request, object_id, *args, **options)
        if not self.has_change_permission(request):
            raise PermissionDenied
        # Only if it is still set aside: a second click must not take it from its worker.
        self._reopen(request, Job.objects.filter(key=unquote(object_id or ""), state=Job.State.FAILED))
        return HttpResponseRedirect(request.get_full_path())

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False
