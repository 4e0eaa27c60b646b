"""The entry point that `rimecast service web` gives to gunicorn."""

from django.conf import settings

from webapp import wsgi
from webapp.operations.asgi_bridge import AsgiBridge
from webapp.operations.services import WEB_THREADS

application = AsgiBridge(wsgi.application, WEB_THREADS, settings.DATA_UPLOAD_MAX_MEMORY_SIZE)
