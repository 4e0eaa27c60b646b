"""The pages. They are shells: everything that they show comes from the API."""

from django.contrib.auth.views import LoginView, LogoutView, PasswordChangeView
from django.urls import path
from django.views.generic import RedirectView, TemplateView

from frontend.views import DispatchPage, MapPage

urlpatterns = [
    path("", MapPage.as_view(), name="map-page"),
    path(
        "verification/",
        TemplateView.as_view(template_name="frontend/verification.html"),
        name="verification-page",
    ),
    path("data/", TemplateView.as_view(template_name="frontend/data.html"), name="data-page"),
    path("dispatch/", DispatchPage.as_view(), name="dispatch-page"),
    path("dispatch/login/", LoginView.as_view(template_name="frontend/login.html"), name="dispatch-login"),
    path("dispatch/logout/", LogoutView.as_view(next_page="dispatch-login"), name="dispatch-logout"),
    path(
        "dispatch/password/",
        PasswordChangeView.as_view(template_name="frontend/password.html", success_url="/dispatch/"),
        name="dispatch-password",
    ),
    path("favicon.ico", RedirectView.as_view(url="/static/frontend/icon.svg")),
]
