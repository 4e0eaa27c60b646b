from django.urls import path

from webapp.tiles import outlook_views, views, wmts

TILE_ROUTE = path("tiles/<str:scene>/<str:layer>/<int:z>/<int:x>/<int:y>.png", views.TileImage.as_view())
OUTLOOK_TILE_ROUTE = path(
    "tiles/outlook/<str:time>/<str:layer>/<int:z>/<int:x>/<int:y>.png", outlook_views.OutlookTile.as_view()
)

urlpatterns = [
    OUTLOOK_TILE_ROUTE,
    TILE_ROUTE,
    path("tiles/<str:scene>/<str:layer>/tilejson.json", views.TileJson.as_view()),
    path("wmts/", wmts.service),
    path("wmts/1.0.0/WMTSCapabilities.xml", wmts.service),
]
