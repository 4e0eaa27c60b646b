from django.urls import path

from webapp.downloads import outlook_views, views

urlpatterns = [
    path("api/v1/scenes/<str:scene>/data.nc", views.NetCdf.as_view()),
    path("api/v1/scenes/<str:scene>/statistics/", views.Statistics.as_view()),
    path("api/v1/scenes/<str:scene>/<slug:layer>.tif", views.Cog.as_view()),
    path("api/v1/scenes/<str:scene>/<slug:layer>.png", views.ProductImage.as_view()),
    path("api/v1/series.csv", views.Series.as_view()),
    path("api/v1/loop/<slug:layer>.gif", views.Loop.as_view()),
    path("api/v1/export.nc", outlook_views.NetCdfExport.as_view()),
    path("api/v1/export.zarr.zip", outlook_views.ZarrExport.as_view()),
    path("api/v1/areas.geojson", outlook_views.GeoJsonAreas.as_view()),
    path("api/v1/areas.kmz", outlook_views.KmzAreas.as_view()),
]
