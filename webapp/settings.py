"""Every setting, read from the environment. docs/deployment.md explains each variable."""

from pathlib import Path
from typing import Any, get_args

import dj_database_url
import django_stubs_ext
from django.core.exceptions import ImproperlyConfigured

from processing.options import IcingFormula, MaskMethod, MultilayerMethod, Options
from webapp import environment as env
from webapp.rasters.kept_layers import chosen_layers

# Lets classes such as ModelAdmin take type arguments at run time.
django_stubs_ext.monkeypatch()

# Where things are kept

_user_data = Path(env.text("XDG_DATA_HOME", "~/.local/share"))
HOME = env.folder("RIMECAST_HOME", _user_data / "rimecast")
STORE_URL = env.store_address("RIMECAST_STORE_URL", HOME / "store")

try:
    _database = dj_database_url.parse(
        env.text("DATABASE_URL", env.sqlite_url(HOME / "rimecast.sqlite3")),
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

# The retrieval

_usual = Options()
RETRIEVAL_OPTIONS = Options(
    icing_formula=env.choice("RIMECAST_ICING_FORMULA", _usual.icing_formula, get_args(IcingFormula)),
    heavy_water_path_g_m2=env.number("RIMECAST_HEAVY_WATER_PATH_G_M2", 0) or None,
    cloud_mask=env.choice("RIMECAST_CLOUD_MASK", _usual.cloud_mask, get_args(MaskMethod)),
    multilayer=env.choice("RIMECAST_MULTILAYER", _usual.multilayer, get_args(MultilayerMethod)),
)

# What is covered

REGION = env.region("RIMECAST_REGION")
_divisors_of_an_hour = [str(minutes) for minutes in range(61) if not minutes or 60 % minutes == 0]
# 0 takes every scan.
IMAGE_EVERY_MINUTES = int(env.choice("RIMECAST_IMAGE_EVERY_MINUTES", "0", _divisors_of_an_hour))

# Scenes, the mosaic and retention

_century_minutes = 36_500 * 1440
SEAM_LONGITUDE = env.number("RIMECAST_SEAM_LONGITUDE", -99, -180, 180)
STALE_AFTER_MINUTES = env.number(
    "RIMECAST_STALE_AFTER_MINUTES", max(30, IMAGE_EVERY_MINUTES + 15), maximum=_century_minutes
)
MAX_IMAGE_AGE_MINUTES = env.number(
    "RIMECAST_MAX_IMAGE_AGE_MINUTES", max(60, IMAGE_EVERY_MINUTES + 30), maximum=_century_minutes
)
RETENTION_DAYS = env.number("RIMECAST_RETENTION_DAYS", 7, minimum=0.05, maximum=36_500)
DISK_BUDGET_GB = env.number("RIMECAST_DISK_BUDGET_GB", 20)
try:
    KEPT_LAYERS = chosen_layers(env.words("RIMECAST_LAYERS", "all"))
except ValueError as error:
    raise ImproperlyConfigured(f"RIMECAST_LAYERS: {error}") from None
THIN_AFTER_HOURS = env.number_or_off("RIMECAST_THIN_AFTER_HOURS", 1, _century_minutes / 60)
AIREP_RETENTION_DAYS = env.number_or_off("RIMECAST_AIREP_RETENTION_DAYS", 0.25, 36_500)
RASTER_CACHE_MB = env.count("RIMECAST_RASTER_CACHE_MB", 256, minimum=16)
DATA_LICENSE = env.matching(
    "RIMECAST_DATA_LICENSE", "CC0-1.0", r"[A-Za-z0-9.+-]{1,64}", "an SPDX id, or other"
)
JOB_LEASE_SECONDS = env.number("RIMECAST_JOB_LEASE_SECONDS", 60, minimum=1, maximum=86_400)
JOB_MAX_ATTEMPTS = env.count("RIMECAST_JOB_MAX_ATTEMPTS", 3)
JOB_RETRY_SECONDS = env.number("RIMECAST_JOB_RETRY_SECONDS", 15)

# Matching reports to scenes

MATCH_RADIUS_KM = env.number("RIMECAST_MATCH_RADIUS_KM", 20, 1, 200)
MATCH_MINUTES = env.number("RIMECAST_MATCH_MINUTES", 30, 1, 360)
_intensities = ("TRC", "TRC-LGT", "LGT", "LGT-MOD", "MOD", "MOD-SEV", "SEV")
MODERATE_FROM = env.choice("RIMECAST_MODERATE_FROM", "LGT-MOD", _intensities)
LEARN_FROM_POSTED = env.flag("RIMECAST_LEARN_FROM_POSTED")
TRACK_EMISSIVITY = env.number("RIMECAST_TRACK_EMISSIVITY", 0.85, maximum=1)

# Feeds

LIVE = env.flag("RIMECAST_LIVE")
NOAA_URL = env.feed_address("RIMECAST_NOAA_URL", "https://s3.us-east-1.amazonaws.com")
AWC_URL = env.feed_address("RIMECAST_AWC_URL", "https://aviationweather.gov")
IEM_URL = env.feed_address("RIMECAST_IEM_URL", "https://mesonet.agron.iastate.edu")
FAA_URL = env.feed_address("RIMECAST_FAA_URL", "https://nfdc.faa.gov")
NOMADS_URL = env.feed_address("RIMECAST_NOMADS_URL", "https://nomads.ncep.noaa.gov/pub/data/nccf/com")
WATCH_FOLDER = env.folder("RIMECAST_WATCH_FOLDER", HOME) if env.text("RIMECAST_WATCH_FOLDER") else None
CONTACT = env.matching("RIMECAST_CONTACT", "", r"[ -~]*", "plain ASCII, such as an email address")

SATELLITES = env.choices("RIMECAST_SATELLITES", "east,west", ("east", "west"))
SECTORS = env.choices("RIMECAST_SECTORS", "conus", ("conus", "full-disk", "mesoscale"))
CLOUD_SOURCE = env.choice("RIMECAST_CLOUD_SOURCE", "retrieval", ("retrieval", "noaa"))
WEATHER_MODELS = env.choices("RIMECAST_WEATHER_MODELS", "rap,gfs", ("rap", "gfs", "hrrr"))
GUIDANCE = env.choices("RIMECAST_GUIDANCE", "cip,ifi", ("cip", "ifi"))
FORECAST_HOURS = env.number("RIMECAST_FORECAST_HOURS", 18, maximum=18)
FORECAST_EVERY_HOURS = int(env.choice("RIMECAST_FORECAST_EVERY_HOURS", "1", ("1", "2", "3", "6")))
POLL_SECONDS = env.number("RIMECAST_POLL_SECONDS", 30, minimum=1, maximum=3600)
BAND_WAIT_SECONDS = env.number("RIMECAST_BAND_WAIT_SECONDS", 120, maximum=3600)
CATCH_UP_MINUTES = env.number("RIMECAST_CATCH_UP_MINUTES", 60, minimum=15, maximum=1440)

# Each satellite's bucket, by its first day in that position.
GOES_BUCKETS = {
    "east": {
        "2017-01-01": "noaa-goes16",
        "2025-04-07": env.text("RIMECAST_GOES_EAST_BUCKET", "noaa-goes19"),
    },
    "west": {
        "2018-01-01": "noaa-goes17",
        "2023-01-04": env.text("RIMECAST_GOES_WEST_BUCKET", "noaa-goes18"),
    },
}
GOES_FOLDER = "{product}{sector}/{hour:%Y/%j/%H}/"
# Each model's bucket and key, by the first day of that layout.
MODEL_KEYS = {
    "rap": {
        "2000-01-01": env.key_pattern(
            "RIMECAST_RAP_KEY", "noaa-rap-pds/rap.{cycle:%Y%m%d}/rap.t{cycle:%H}z.awp130pgrbf{step:02}.grib2"
        )
    },
    "hrrr": {
        "2000-01-01": env.key_pattern(
            "RIMECAST_HRRR_KEY",
            "noaa-hrrr-bdp-pds/hrrr.{cycle:%Y%m%d}/conus/hrrr.t{cycle:%H}z.wrfprsf{step:02}.grib2",
        )
    },
    "gfs": {
        "2000-01-01": "noaa-gfs-bdp-pds/gfs.{cycle:%Y%m%d/%H}/gfs.t{cycle:%H}z.pgrb2.0p25.f{step:03}",
        "2021-03-23": env.key_pattern(
            "RIMECAST_GFS_KEY",
            "noaa-gfs-bdp-pds/gfs.{cycle:%Y%m%d/%H}/atmos/gfs.t{cycle:%H}z.pgrb2.0p25.f{step:03}",
        ),
    },
}
GUIDANCE_PATHS = {
    "cip": env.key_pattern("RIMECAST_CIP_PATH", "cip/prod/cip.{cycle:%Y%m%d}/cip.t{cycle:%H}z.3km.grib2"),
    "ifi": env.key_pattern(
        "RIMECAST_IFI_PATH", "dafs/prod/dafs.{cycle:%Y%m%d}/dafs.t{cycle:%H}z.ifi.3km.conus.f{step:03}.grib2"
    ),
}
AWC_ADVISORY_PATHS = {
    "gairmet": "/data/cache/gairmets.cache.xml.gz",
    "sigmet": "/data/cache/airsigmets.cache.xml.gz",
}
AWC_REPORTS_PATH = "/data/cache/aircraftreports.cache.xml.gz"
FAA_NASR_PATH = "/webContent/28DaySub/extra/{cycle:%d_%b_%Y}_CSV.zip"
AWC_METARS_PATH = "/data/cache/metars.cache.xml.gz"
IEM_REPORTS_PATH = "/cgi-bin/request/gis/pireps.py"

# Web server

PRODUCTION = env.flag("RIMECAST_PRODUCTION")
DEBUG = env.flag("RIMECAST_DEBUG")
SECRET_KEY = env.text("RIMECAST_SECRET_KEY") or env.kept_secret(HOME / "secret_key")
_public_hosts = env.host_names("RIMECAST_ALLOWED_HOSTS")
ALLOWED_HOSTS = [*_public_hosts, "localhost", "127.0.0.1", "[::1]"]
_proxy_count = env.count("RIMECAST_PROXY_COUNT", 0, minimum=0)
if _proxy_count:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = PRODUCTION
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = PRODUCTION
SECURE_HSTS_SECONDS = 30 * 86400 if PRODUCTION else 0
SECURE_REDIRECT_EXEMPT = [r"^healthz$", r"^metrics$"]
DATA_UPLOAD_MAX_MEMORY_SIZE = 10 * 2**20

# A server that answers only its own machine has one user, whose scripts may ask as fast as it answers.
REQUESTS_PER_MINUTE = env.count("RIMECAST_REQUESTS_PER_MINUTE", 1200 if _public_hosts else 60_000)

# The dispatch board

_first_host = next((host for host in _public_hosts if host[0] not in "*."), None)
PUBLIC_URL = env.matching(
    "RIMECAST_PUBLIC_URL",
    f"{'https' if PRODUCTION else 'http'}://{_first_host}" if _first_host else "http://127.0.0.1:8000",
    r"https?://[^\s/]+/?",
    "an address with no path, such as https://icing.example.org",
).rstrip("/")
FLIGHTS_PER_BOARD = env.count("RIMECAST_FLIGHTS_PER_BOARD", 500)
ALERT_QUIET_MINUTES = env.number("RIMECAST_ALERT_QUIET_MINUTES", 60, maximum=_century_minutes)
LOGIN_URL, LOGIN_REDIRECT_URL = "/dispatch/login/", "/dispatch/"

INSTALLED_APPS = [
    "frontend",  # first, because it extends a template of the admin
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
    "webapp.rasters",
    "webapp.scenes",
    "webapp.tiles",
    "webapp.downloads",
    "webapp.stac",
    "webapp.ancillary",
    "webapp.guidance",
    "webapp.advisories",
    "webapp.reports",
    "webapp.metars",
    "webapp.navigation",
    "webapp.outlook",
    "webapp.briefing",
    "webapp.verification",
    "webapp.alerts",
    "webapp.ingest",
    "webapp.feeds",
    "webapp.archive",
    "webapp.operations",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "webapp.operations.protection.content_security_policy",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "webapp.api.cors.PublicCorsMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "webapp.api.ignored.name_ignored_parameters",
    # Tiles pass through nothing below this.
    "webapp.tiles.shortcut.serve_tiles",
    "webapp.operations.throttle.limit_logins",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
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
    "DEFAULT_PARSER_CLASSES": ["webapp.api.parsers.BoundedJsonParser"],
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
    # Deep links are links inside buttons, which screen readers cannot work.
    "SWAGGER_UI_SETTINGS": {"deepLinking": False, "validatorUrl": None},
}

# Workers

CELERY_BROKER_URL = env.broker_address("CELERY_BROKER_URL", "filesystem://localhost")
# A Redis machine that vanishes closes no connection.
CELERY_BROKER_TRANSPORT_OPTIONS: dict[str, Any] = {
    "socket_connect_timeout": 5,
    "socket_timeout": 30,
    "socket_keepalive": True,
}
if CELERY_BROKER_URL.startswith("filesystem:"):
    CELERY_BROKER_TRANSPORT = "webapp.operations.folder_broker:Transport"
    _messages = HOME / "broker"
    _messages.mkdir(parents=True, exist_ok=True)
    CELERY_BROKER_TRANSPORT_OPTIONS = {
        "data_folder_in": str(_messages),
        "data_folder_out": str(_messages),
        "polling_interval": 0.2,
    }
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
# The database says what is owed and how it ended, so a message only wakes a worker.
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
# Among several workers, a busy one must not hoard messages. The filesystem broker has one worker
# to a queue, which dozes for two seconds whenever it holds its full share.
CELERY_WORKER_PREFETCH_MULTIPLIER = 32 if CELERY_BROKER_URL.startswith("filesystem:") else 1
CELERY_WORKER_PROC_ALIVE_TIMEOUT = 60
# A task that hangs would hold its worker for good.
CELERY_TASK_TIME_LIMIT = 3600

# Scenes have their own queue, so that a backlog of them delays no feed.
CELERY_TASK_QUEUES: dict[str, dict[str, str]] = {"scenes": {"routing_key": "scenes"}, "chores": {}}
CELERY_TASK_DEFAULT_QUEUE = "chores"
CELERY_TASK_ROUTES = {"webapp.scenes.tasks.process_scene": {"queue": "scenes"}}

# No schedule file, which a crash or a full disk would corrupt.
CELERY_BEAT_SCHEDULER = "celery.beat:Scheduler"
_periods_s = {
    "webapp.feeds.tasks.poll_due_feeds": min(POLL_SECONDS, 3),
    "webapp.scenes.tasks.sweep": min(JOB_LEASE_SECONDS / 2, 15),
    "webapp.operations.tasks.call_roll": 5,
    "webapp.operations.tasks.watch_flights": 4,
    "webapp.operations.tasks.send_alerts": 4,
    "webapp.reports.tasks.match_pending": 60,
    "webapp.verification.tasks.pair_pending": 20,
    "webapp.verification.tasks.learn_when_due": 1800,
    "webapp.scenes.tasks.prune": 600,
    "webapp.operations.tasks.prune_inputs": 600,
    "webapp.operations.tasks.check_newest_scenes": 30,
    "webapp.operations.tasks.check_all_scenes": 3600,
}
CELERY_BEAT_SCHEDULE = {
    task: {"task": task, "schedule": period_s, "options": {"expires": max(2 * period_s, 30)}}
    for task, period_s in _periods_s.items()
}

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
        "gunicorn.http": {"level": "ERROR"},
    },
}
