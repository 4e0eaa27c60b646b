from django.urls import path

from webapp.scenes import views

urlpatterns = [
    path("api/v1/layers/", views.LayerList.as_view()),
    path("api/v1/scenes/", views.SceneList.as_view()),
    path("api/v1/scenes/<str:scene>/", views.SceneDetail.as_view()),
    path("api/v1/mosaics/", views.MosaicList.as_view()),
    path("api/v1/mosaics/<str:scene>/", views.MosaicDetail.as_view()),
]
