from django.urls import path

from webapp.verification import views

urlpatterns = [
    path("api/v1/matches/", views.MatchList.as_view()),
    path("api/v1/verification/", views.Verification.as_view()),
]
