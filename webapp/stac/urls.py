from django.urls import path

from webapp.stac import views

urlpatterns = [
    path("stac/", views.Landing.as_view()),
    path("stac/conformance", views.Conformance.as_view()),
    path("stac/collections", views.Collections.as_view()),
    path("stac/collections/<slug:collection>", views.Collection.as_view()),
    path("stac/collections/<slug:collection>/items", views.Items.as_view()),
    path("stac/collections/<slug:collection>/items/<slug:item>", views.Item.as_view()),
    path("stac/search", views.Search.as_view()),
]
