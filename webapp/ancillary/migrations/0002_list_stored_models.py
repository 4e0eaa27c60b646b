"""Gives a row to each model that 0.1.0 stored. Its cube is derived when it is first needed."""

import re
from datetime import UTC, datetime

from django.apps.registry import Apps
from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor

from webapp import store

KEY = re.compile(r"models/(\d{8}/(\d{8}T\d{6})_((?!sounding).+)_(\d{8}T\d{6}))\.npz")


def list_models(apps: Apps, schema_editor: BaseDatabaseSchemaEditor) -> None:
    cubes = apps.get_model("ancillary", "ModelCube")
    rows = []
    for entry in store.listing("models"):
        if parts := KEY.fullmatch(entry.key):
            valid_time, cycle = (datetime.fromisoformat(parts[group]).replace(tzinfo=UTC) for group in (2, 4))
            rows.append(
                cubes(
                    source=parts[3],
                    valid_time=valid_time,
                    cycle=cycle,
                    known_at=cycle,
                    key=f"model-cubes/{parts[1]}.cube",
                    archive_key=entry.key,
                    stored_at=entry.modified,
                )
            )
    cubes.objects.bulk_create(rows, ignore_conflicts=True)


class Migration(migrations.Migration):
    dependencies = (("ancillary", "0001_initial"),)
    operations = (migrations.RunPython(list_models, migrations.RunPython.noop),)
