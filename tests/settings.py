"""The product's settings, cut off from the developer's own data, broker and feeds."""

import atexit
import os
import shutil
import tempfile

FEED_ADDRESSES = (
    "RIMECAST_NOAA_URL",
    "RIMECAST_AWC_URL",
    "RIMECAST_IEM_URL",
    "RIMECAST_NOMADS_URL",
    "RIMECAST_FAA_URL",
)

for _name in list(os.environ):
    if _name.startswith(("RIMECAST_", "CELERY_BROKER", "AWS_")) and not _name.startswith("RIMECAST_TEST_"):
        del os.environ[_name]
os.environ.setdefault("DATABASE_URL", os.environ.get("RIMECAST_TEST_DATABASE_URL", ""))
# Commands that tests start inherit these. A test that needs a feed names a server that it started.
os.environ.update(dict.fromkeys(FEED_ADDRESSES, "off"))
os.environ["NO_PROXY"] = os.environ["no_proxy"] = "127.0.0.1,localhost"
os.environ["RIMECAST_HOME"] = tempfile.mkdtemp(prefix="rimecast-tests-")
atexit.register(shutil.rmtree, os.environ["RIMECAST_HOME"], ignore_errors=True)

from webapp.settings import *  # noqa: E402, F403

# Django makes its own test database beside this one; a command that a test starts would use the real one.
# The copy under another name is for pytest's own worker processes.
os.environ["RIMECAST_TEST_DATABASE_URL"] = os.environ.pop("DATABASE_URL")
os.environ["DJANGO_SETTINGS_MODULE"] = "webapp.settings"

CELERY_BROKER_URL = "memory://"
CELERY_TASK_ALWAYS_EAGER = True
CELERY_TASK_EAGER_PROPAGATES = True
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
