"""All routes. Each app spells out its own in full."""

from django.contrib import admin
from django.urls import include, path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from webapp.api.errors import no_such_route, server_error
from webapp.api.schema import Generator

handler404 = no_such_route
handler500 = server_error

admin.site.site_header = admin.site.site_title = "Rimecast"

urlpatterns = [
    path("", include("webapp.tiles.urls")),
    path("", include("webapp.outlook.urls")),
    path("", include("webapp.briefing.urls")),
    path("", include("webapp.alerts.urls")),
    path("", include("webapp.downloads.urls")),
    path("", include("webapp.scenes.urls")),
    path("", include("webapp.reports.urls")),
    path("", include("webapp.verification.urls")),
    path("", include("webapp.stac.urls")),
    path("", include("webapp.operations.urls")),
    path("", include("frontend.urls")),
    path("api/schema/", SpectacularAPIView.as_view(generator_class=Generator), name="schema"),
    # The split view serves its script as a file, which the content security policy requires.
    path(
        "api/docs/",
        SpectacularSwaggerSplitView.as_view(url_name="schema", template_name="frontend/api-docs.html"),
        name="api-docs",
    ),
    path("admin/", admin.site.urls),
]
