from django.urls import path

from webapp.briefing import advisory_views, views
from webapp.briefing.flight import views as flight

urlpatterns = [
    path("api/v1/point/", views.PointView.as_view(), name="point"),
    path("api/v1/route/", views.RouteView.as_view(), name="route"),
    path("api/v1/advisories/", advisory_views.AdvisoriesView.as_view(), name="advisories"),
    path("api/v1/flight/", flight.FlightView.as_view(), name="flight"),
    path("api/v1/flight/options/", flight.FlightOptionsView.as_view(), name="flight-options"),
    path("api/v1/flight/plan-file/", flight.PlanFileView.as_view(), name="flight-plan-file"),
    path("api/v1/area/", views.AreaView.as_view(), name="area"),
    path("api/v1/places/", views.PlacesView.as_view(), name="places"),
]
