from django.urls import path

from webapp.outlook import views

urlpatterns = [
    path("api/v1/icing/", views.IcingView.as_view()),
    path("api/v1/outlook/", views.OverviewView.as_view()),
]
