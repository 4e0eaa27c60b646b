"""Middleware that answers tiles early. They need no session, user or search of the routes."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponseBase

from webapp.tiles.urls import OUTLOOK_TILE_ROUTE, TILE_ROUTE

Handler = Callable[[HttpRequest], HttpResponseBase]


def serve_tiles(get_response: Handler) -> Handler:
    def answer(request: HttpRequest) -> HttpResponseBase:
        for route in (TILE_ROUTE, OUTLOOK_TILE_ROUTE):
            if found := route.pattern.match(request.path_info.removeprefix("/")):
                tile: HttpResponseBase = route.callback(request, **found[2])
                return tile
        return get_response(request)

    return answer
