from django.urls import path

from webapp.tiles import views, wmts

urlpatterns = [
    path("tiles/<str:scene>/<str:layer>/<int:z>/<int:x>/<int:y>.png", views.TileImage.as_view()),
    path("tiles/<str:scene>/<str:layer>/tilejson.json", views.TileJson.as_view()),
    path("wmts/", wmts.service),
    path("wmts/1.0.0/WMTSCapabilities.xml", wmts.service),
]
