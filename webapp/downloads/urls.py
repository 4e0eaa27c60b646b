from django.urls import path

from webapp.downloads import views

urlpatterns = [
    path("api/v1/scenes/<str:scene>/data.nc", views.NetCdf.as_view()),
    path("api/v1/scenes/<str:scene>/statistics/", views.Statistics.as_view()),
    path("api/v1/scenes/<str:scene>/<slug:layer>.tif", views.Cog.as_view()),
    path("api/v1/scenes/<str:scene>/<slug:layer>.png", views.ProductImage.as_view()),
    path("api/v1/series.csv", views.Series.as_view()),
    path("api/v1/loop/<slug:layer>.gif", views.Loop.as_view()),
]
