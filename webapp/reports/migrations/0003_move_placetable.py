"""The table stays, and belongs to `navigation`."""

from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("reports", "0002_postgis"), ("navigation", "0001_initial")]

    operations = [
        migrations.SeparateDatabaseAndState(state_operations=[migrations.DeleteModel("PlaceTable")])
    ]
