"""Run in a process of its own, because a cluster's workers need a database that is a file."""

import itertools
import os
import signal
import sys

import django
import pytest


def main():
    django.setup()
    from django.conf import settings
    from django.core.management import CommandError
    from django.db import connection

    from webapp import schema_upgrade, urls  # noqa: F401

    assert not {"xarray", "dask", "zarr"} & sys.modules.keys(), "the web server must start without these"
    from distributed import LocalCluster

    from processing.core.region import parse_region
    from tests.export.conftest import export
    from tests.outlook.conftest import LON, drifting
    from webapp.downloads.export import formats

    schema_upgrade.migrate()
    drifting(0, 0, 0)
    settings.REGION = parse_region(f"-100,30,{LON},50")
    home, asked = settings.HOME, {"step_minutes": 20}
    connection.close()
    if not (child := os.fork()):
        # In the middle of the third piece's variables.
        written = itertools.count()
        formats.sync = lambda path: next(written) == 25 and os.kill(os.getpid(), signal.SIGKILL)
        export(home / "killed.zarr", **asked)
        os._exit(0)
    assert os.waitpid(child, 0)[1] == signal.SIGKILL
    assert not (home / "killed.zarr").exists()
    export(home / "here.nc", **asked, threads=2)

    # An existing cluster was not started with these.
    del os.environ["RIMECAST_HOME"], os.environ["DJANGO_SETTINGS_MODULE"]
    os.environ["XDG_DATA_HOME"] = str(home / "unused")
    with LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    ) as cluster:
        asked |= {"threads": None, "scheduler": cluster.scheduler_address}
        assert "Resuming: 2 pieces" in export(home / "killed.zarr", **asked)
        export(home / "cluster.nc", **asked)
        settings.SEAM_LONGITUDE = 0
        with pytest.raises(CommandError, match="another RIMECAST_SEAM_LONGITUDE"):
            export(home / "other.nc", **asked)


if __name__ == "__main__":
    main()
