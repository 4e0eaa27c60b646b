from typing import Any

from django.conf import settings
from django.contrib.auth.mixins import LoginRequiredMixin
from django.utils.decorators import method_decorator
from django.views.decorators.cache import never_cache
from django.views.generic import TemplateView


class MapPage(TemplateView):
    template_name = "frontend/map.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        # The page must call an image stale by itself, for when the server stops answering.
        return super().get_context_data(stale_after_minutes=settings.STALE_AFTER_MINUTES, **kwargs)


@method_decorator(never_cache, name="dispatch")
class DispatchPage(LoginRequiredMixin, TemplateView):
    template_name = "frontend/dispatch.html"
