import re
import runpy
import stat
from types import SimpleNamespace

import pytest
from django.core.exceptions import ImproperlyConfigured

from tests.system.stacks import ROOT


@pytest.fixture
def load(monkeypatch, tmp_path):
    def load(**environment):
        for name, value in {"RIMECAST_HOME": str(tmp_path), **environment}.items():
            monkeypatch.setenv(name, value)
        return SimpleNamespace(**runpy.run_path(ROOT / "webapp/settings.py"))

    return load


def test_the_defaults_are_safe(load, tmp_path):
    settings = load()
    assert not settings.DEBUG
    assert not settings.LIVE
    assert settings.ALLOWED_HOSTS == ["localhost", "127.0.0.1", "[::1]"]
    assert stat.S_IMODE((tmp_path / "secret_key").stat().st_mode) == 0o600


def test_the_secret_is_kept_and_differs_between_homes(load, tmp_path):
    first, again, other = load(), load(), load(RIMECAST_HOME=str(tmp_path / "other"))
    assert first.SECRET_KEY == again.SECRET_KEY != other.SECRET_KEY


def test_a_home_may_have_any_name(load, tmp_path):
    home = tmp_path / "José's 100% #1 map?"
    assert load(RIMECAST_HOME=str(home)).DATABASES["default"]["NAME"] == str(home / "rimecast.sqlite3")


def test_a_postgis_address_does_not_bring_in_geodjango(load):
    database = load(DATABASE_URL="postgis://user@127.0.0.1/icing").DATABASES["default"]
    assert database["ENGINE"] == "django.db.backends.postgresql"


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("RIMECAST_SEAM_LONGITUDE", "99W"),
        ("RIMECAST_SEAM_LONGITUDE", "261"),
        ("RIMECAST_RETENTION_DAYS", "nan"),
        ("RIMECAST_JOB_MAX_ATTEMPTS", "2.5"),
        ("RIMECAST_DEBUG", "maybe"),
        ("RIMECAST_SECTORS", "conus,alaska"),
        ("RIMECAST_ICING_FORMULA", "2012"),
        ("RIMECAST_STORE_URL", "ftp://127.0.0.1/store"),
        ("RIMECAST_AWC_URL", "127.0.0.1"),
        ("RIMECAST_GFS_KEY", "bucket/{cycle}/{hour}"),
        ("RIMECAST_HOME", "/dev/null/home"),
        ("DATABASE_URL", "mysql://127.0.0.1/icing"),
        ("DATABASE_URL", "icing"),
        ("CELERY_BROKER_URL", "127.0.0.1:6379"),
        ("RIMECAST_ALLOWED_HOSTS", "https://icing.example.org"),
        ("RIMECAST_RETENTION_DAYS", "0"),
        ("RIMECAST_MAX_IMAGE_AGE_MINUTES", "1e30"),
    ],
)
def test_a_bad_value_is_refused_by_name(load, name, value):
    with pytest.raises(ImproperlyConfigured, match=name):
        load(**{name: value})


def test_the_manual_lists_exactly_the_variables_that_exist():
    def variables(name):
        return set(re.findall(r"RIMECAST_(?!TEST_)[A-Z0-9_]+", (ROOT / name).read_text()))

    assert variables("docs/deployment.md") == variables("webapp/settings.py")
    assert variables("docker/compose.yaml") | variables("docker/example.env") <= variables(
        "webapp/settings.py"
    )
