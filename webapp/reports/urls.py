from django.urls import path

from webapp.reports import views

urlpatterns = [
    path("api/v1/pireps/", views.ReportList.as_view()),
    path("api/v1/pireps/<int:id>/", views.ReportDetail.as_view()),
]
