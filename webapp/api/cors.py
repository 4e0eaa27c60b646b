"""Let pages on other sites read what is public. Writing and the admin stay same-origin."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse, HttpResponseBase

PUBLIC_PREFIXES = ("/api/v1/", "/api/schema/", "/tiles/", "/stac", "/wmts")
# An account's own, though they lie under a public prefix.
PRIVATE_PREFIXES = ("/api/v1/flights",)
API_PREFIXES = (*PUBLIC_PREFIXES, "/healthz", "/metrics")
# These are reads that browsers send as POST.
READS_BY_POST = ("/stac/search", "/api/v1/icing/")
PREFLIGHT_MAX_AGE_S = 86_400


class PublicCorsMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        if not request.path_info.startswith(PUBLIC_PREFIXES) or request.path_info.startswith(
            PRIVATE_PREFIXES
        ):
            return self.get_response(request)
        methods = ["GET", "HEAD", "OPTIONS"]
        if request.path_info.startswith(READS_BY_POST):
            methods.append("POST")

        response: HttpResponseBase
        if request.method == "OPTIONS" and "HTTP_ACCESS_CONTROL_REQUEST_METHOD" in request.META:
            response = HttpResponse(status=204)
            response["Access-Control-Allow-Methods"] = ", ".join(methods)
            response["Access-Control-Allow-Headers"] = "Content-Type, If-None-Match, If-Range, Range"
            response["Access-Control-Max-Age"] = PREFLIGHT_MAX_AGE_S
        else:
            response = self.get_response(request)
        if request.method in methods:
            response["Access-Control-Allow-Origin"] = "*"
            response["Access-Control-Expose-Headers"] = "*"
        return response
