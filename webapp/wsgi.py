"""The entry point for WSGI servers."""

import os

from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

from webapp.rasters.heap import share_one_heap

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "webapp.settings")

share_one_heap()
application = get_wsgi_application()

# Import the views now: the first visitor does not wait, and threads do not race to import them.
get_resolver().url_patterns  # noqa: B018
