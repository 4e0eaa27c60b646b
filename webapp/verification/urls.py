from django.urls import path

from webapp.verification import outlook_views, views

urlpatterns = [
    path("api/v1/matches/", views.MatchList.as_view()),
    path("api/v1/verification/", views.Verification.as_view()),
    path("api/v1/verification/outlook/", outlook_views.ScoreboardView.as_view()),
    path("api/v1/verification/outlook/pairs/", outlook_views.PairList.as_view()),
]
