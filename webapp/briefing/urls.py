from django.urls import path

from webapp.briefing import advisory_views, views

urlpatterns = [
    path("api/v1/point/", views.PointView.as_view(), name="point"),
    path("api/v1/route/", views.RouteView.as_view(), name="route"),
    path("api/v1/advisories/", advisory_views.AdvisoriesView.as_view(), name="advisories"),
    path("api/v1/area/", views.AreaView.as_view(), name="area"),
    path("api/v1/places/", views.PlacesView.as_view(), name="places"),
]
