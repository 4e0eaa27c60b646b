"""Every setting, read from the environment. docs/deployment.md explains each variable."""

from pathlib import Path
from typing import Any

import dj_database_url
from django.core.exceptions import ImproperlyConfigured

from webapp import environment as env

# Where things are kept

_user_data = Path(env.text("XDG_DATA_HOME", "~/.local/share"))
HOME = env.folder("RIMECAST_HOME", _user_data / "rimecast")
STORE_URL = env.matching(
    "RIMECAST_STORE_URL",
    (HOME / "store").as_uri(),
    r"(s3://|file://|(?!.*://)).+",
    "a folder, a file:// address or an s3:// address",
)

try:
    _database = dj_database_url.parse(
        env.text("DATABASE_URL", "sqlite:///" + (HOME / "rimecast.sqlite3").as_uri()[7:]),
        conn_max_age=300,
        conn_health_checks=True,
    )
except ValueError:
    _database = {}
if "sqlite" in _database.get("ENGINE", ""):
    _database["OPTIONS"] = {
        "timeout": 60,
        # A transaction that turns from reading to writing cannot wait for the lock, so take it first.
        "transaction_mode": "IMMEDIATE",
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=NORMAL",
    }
elif "postg" in _database.get("ENGINE", ""):
    # postgis:// would select GeoDjango, which needs system libraries.
    _database["ENGINE"] = "django.db.backends.postgresql"
    _database["OPTIONS"] = {"connect_timeout": 10, **_database.get("OPTIONS", {})}
else:
    # The value is not repeated, as it may hold a password.
    raise ImproperlyConfigured("DATABASE_URL must be a postgres:// or sqlite:// address")
DATABASES = {"default": _database}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

# Scenes, the mosaic and retention

SEAM_LONGITUDE = env.number("RIMECAST_SEAM_LONGITUDE", -99, -180, 180)
STALE_AFTER_MINUTES = env.number("RIMECAST_STALE_AFTER_MINUTES", 30)
MAX_IMAGE_AGE_MINUTES = env.number("RIMECAST_MAX_IMAGE_AGE_MINUTES", 60)
RETENTION_DAYS = env.number("RIMECAST_RETENTION_DAYS", 7, most=36_500)
DISK_BUDGET_GB = env.number("RIMECAST_DISK_BUDGET_GB", 20)
RASTER_CACHE_MB = env.count("RIMECAST_RASTER_CACHE_MB", 256, least=16)
JOB_LEASE_SECONDS = env.number("RIMECAST_JOB_LEASE_SECONDS", 60, least=1)
JOB_MAX_ATTEMPTS = env.count("RIMECAST_JOB_MAX_ATTEMPTS", 3)
JOB_RETRY_SECONDS = env.number("RIMECAST_JOB_RETRY_SECONDS", 15)

# Matching reports to scenes

MATCH_RADIUS_KM = env.number("RIMECAST_MATCH_RADIUS_KM", 20, 1, 200)
MATCH_WINDOW_MINUTES = env.number("RIMECAST_MATCH_WINDOW_MINUTES", 30, 1, 360)

# Feeds

LIVE = env.flag("RIMECAST_LIVE")

# Web server

PRODUCTION = env.flag("RIMECAST_PRODUCTION")
DEBUG = env.flag("RIMECAST_DEBUG")
SECRET_KEY = env.text("RIMECAST_SECRET_KEY") or env.kept_secret(HOME / "secret_key")
_public_hosts = env.words("RIMECAST_ALLOWED_HOSTS")
ALLOWED_HOSTS = [*_public_hosts, "localhost", "127.0.0.1", "[::1]"]
_proxy_count = env.count("RIMECAST_PROXY_COUNT", 0, least=0)
if _proxy_count:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = PRODUCTION
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = PRODUCTION
SECURE_HSTS_SECONDS = 30 * 86400 if PRODUCTION else 0
SECURE_REDIRECT_EXEMPT = [r"^healthz$", r"^metrics$"]
DATA_UPLOAD_MAX_MEMORY_SIZE = 10 * 2**20

# A server that answers only its own machine has one user, whose scripts may ask as fast as it answers.
REQUESTS_PER_MINUTE = env.count("RIMECAST_REQUESTS_PER_MINUTE", 1200 if _public_hosts else 60_000)

INSTALLED_APPS = [
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "rest_framework",
    "rest_framework.authtoken",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "webapp.scenes",
    "webapp.tiles",
    "webapp.downloads",
    "webapp.stac",
    "webapp.ancillary",
    "webapp.reports",
    "webapp.briefing",
    "webapp.feeds",
    "webapp.operations",
    "frontend",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "webapp.operations.protection.content_security_policy",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "webapp.api.cors.PublicCorsMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]
ROOT_URLCONF = "webapp.urls"
WSGI_APPLICATION = "webapp.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ]
        },
    }
]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
USE_I18N = False
TIME_ZONE = "UTC"

# Static files are served from the installed packages, so there is no collection step.
STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["rest_framework.authentication.TokenAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticatedOrReadOnly"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": ["rest_framework.parsers.JSONParser"],
    "DEFAULT_THROTTLE_CLASSES": ["webapp.operations.throttle.PerMinuteThrottle"],
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "DEFAULT_PAGINATION_CLASS": "webapp.api.paging.Paging",
    "EXCEPTION_HANDLER": "webapp.api.errors.handle",
    "NUM_PROXIES": _proxy_count,
}
SPECTACULAR_SETTINGS: dict[str, Any] = {
    "TITLE": "Rimecast",
    "DESCRIPTION": "In-flight aircraft icing from satellite images. It supplements an official briefing.",
    "VERSION": "1",
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {"deepLinking": True, "validatorUrl": None},
}

# Workers

CELERY_BROKER_URL = env.text("CELERY_BROKER_URL", "filesystem://")
CELERY_BROKER_TRANSPORT_OPTIONS: dict[str, Any] = {"socket_connect_timeout": 5}
if CELERY_BROKER_URL.startswith("filesystem:"):
    _messages = HOME / "broker" / "messages"
    _messages.mkdir(parents=True, exist_ok=True)
    CELERY_BROKER_TRANSPORT_OPTIONS = {
        "data_folder_in": str(_messages),
        "data_folder_out": str(_messages),
        "control_folder": str(_messages.parent / "control"),
        "polling_interval": 0.2,
    }
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
# The database says what is owed and how it ended, so a message is only a nudge.
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_PROC_ALIVE_TIMEOUT = 60

# Logs

_log_level = env.choice("RIMECAST_LOG_LEVEL", "info", ("debug", "info", "warning", "error")).upper()
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "line": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s", "datefmt": "%Y-%m-%dT%H:%M:%SZ"}
    },
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "line"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "webapp": {"level": _log_level},
        "processing": {"level": _log_level},
        "django": {"handlers": [], "level": "WARNING"},
        # A visitor's mistake is not the operator's news.
        "django.request": {"level": "ERROR"},
    },
}
