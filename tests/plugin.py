"""Rules for every test: its own home and store, and in CI no skipping."""

import os

import pytest

# Before NumPy loads. On cores that other tests share, BLAS threads spend their time waiting for each other.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(autouse=True)
def _own_home(request, settings, tmp_path_factory):
    """Classes and modules that keep one store for all their tests opt out with the ``keeps_store`` mark."""
    if not request.node.get_closest_marker("keeps_store"):
        settings.HOME = tmp_path_factory.mktemp("home")
        settings.STORE_URL = (settings.HOME / "store").as_uri()


def pytest_itemcollected(item):
    """Under ``--dist loadgroup`` the browser's tests keep to one worker, where they share servers."""
    if item.get_closest_marker("browser"):
        item.add_marker(pytest.mark.xdist_group("browser"))


def _refuse_skip(report):
    if report.skipped and os.environ.get("CI") and not hasattr(report, "wasxfail"):
        report.outcome = "failed"
        report.longrepr = f"In CI a skipped test is a failure. {report.longrepr[-1]}"
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    # A logged file name that is not valid Unicode would crash xdist, which sends reports as UTF-8.
    report.sections = [
        (name, text.encode(errors="backslashreplace").decode()) for name, text in report.sections
    ]
    return _refuse_skip(report)


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _refuse_skip((yield))
