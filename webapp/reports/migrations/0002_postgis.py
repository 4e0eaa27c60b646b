"""On PostgreSQL, give observations a geography column with a GiST index. Other databases use lat and lon."""

from django.apps.registry import Apps
from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor


def add_position(apps: Apps, schema_editor: BaseDatabaseSchemaEditor) -> None:
    if schema_editor.connection.vendor != "postgresql":
        return
    schema_editor.execute("CREATE EXTENSION IF NOT EXISTS postgis")
    schema_editor.execute(
        "ALTER TABLE reports_observation ADD COLUMN position geography(Point, 4326) "
        "GENERATED ALWAYS AS (ST_SetSRID(ST_MakePoint(lon, lat), 4326)::geography) STORED"
    )
    schema_editor.execute("CREATE INDEX observation_position ON reports_observation USING gist (position)")


def remove_position(apps: Apps, schema_editor: BaseDatabaseSchemaEditor) -> None:
    if schema_editor.connection.vendor == "postgresql":
        schema_editor.execute("ALTER TABLE reports_observation DROP COLUMN position")


class Migration(migrations.Migration):
    dependencies = (("reports", "0001_initial"),)
    operations = (migrations.RunPython(add_position, remove_position),)
