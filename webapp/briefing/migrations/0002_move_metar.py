"""The table stays, and belongs to `metars`."""

from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("briefing", "0001_initial"), ("metars", "0001_initial")]

    operations = [migrations.SeparateDatabaseAndState(state_operations=[migrations.DeleteModel("Metar")])]
