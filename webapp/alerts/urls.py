from django.urls import path

from webapp.alerts import account_views, flight_views

urlpatterns = [
    path("api/v1/flights/", flight_views.WatchedFlightList.as_view()),
    path("api/v1/flights/<int:id>/", flight_views.WatchedFlightDetail.as_view()),
    path("api/v1/flights/<int:id>/acknowledge/", flight_views.AcknowledgementView.as_view()),
    path("api/v1/flights/schedule/", flight_views.ScheduleView.as_view()),
    path("api/v1/flights/account/", account_views.AccountView.as_view()),
    path("api/v1/flights/alerts/", account_views.AlertList.as_view()),
    path("api/v1/flights/destinations/<int:id>/test/", account_views.DestinationTestView.as_view()),
    path("api/v1/flights/tokens/", account_views.BoardTokenList.as_view()),
    path("api/v1/flights/tokens/<int:id>/", account_views.BoardTokenDetail.as_view()),
]
