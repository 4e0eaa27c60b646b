"""The three pages. They are shells: everything that they show comes from the public API."""

from django.urls import path
from django.views.generic import RedirectView, TemplateView

from frontend.views import MapPage

urlpatterns = [
    path("", MapPage.as_view(), name="map-page"),
    path(
        "verification/",
        TemplateView.as_view(template_name="frontend/verification.html"),
        name="verification-page",
    ),
    path("data/", TemplateView.as_view(template_name="frontend/data.html"), name="data-page"),
    path("favicon.ico", RedirectView.as_view(url="/static/frontend/icon.svg")),
]
