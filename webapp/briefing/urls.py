from django.urls import path

from webapp.briefing import views

urlpatterns = [
    path("api/v1/point/", views.PointView.as_view(), name="point"),
    path("api/v1/route/", views.RouteView.as_view(), name="route"),
    path("api/v1/area/", views.AreaView.as_view(), name="area"),
    path("api/v1/places/", views.PlacesView.as_view(), name="places"),
]
