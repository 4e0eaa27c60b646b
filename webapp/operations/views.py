from http import HTTPStatus

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, generate_latest

from webapp.api.errors import answers_errors
from webapp.operations import health
from webapp.operations.metrics import SystemCollector


@require_safe
@never_cache
def healthz(request: HttpRequest) -> HttpResponse:
    """A stopped feed is no reason for a load balancer to drop this server. A monitor asks with ?strict."""
    is_strict = request.GET.get("strict") is not None
    report = health.report(is_strict)
    is_failing = report["status"] != "ok" if is_strict else report["status"] == "down"
    return JsonResponse(report, status=HTTPStatus.SERVICE_UNAVAILABLE if is_failing else HTTPStatus.OK)


@require_safe
@never_cache
@answers_errors
def metrics(request: HttpRequest) -> HttpResponse:
    return HttpResponse(generate_latest(SystemCollector()), content_type=CONTENT_TYPE_PLAIN_0_0_4)
