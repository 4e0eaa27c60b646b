"""Takes over the table that `reports` made."""

from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [("reports", "0002_postgis")]

    operations = [
        migrations.SeparateDatabaseAndState(
            state_operations=[
                migrations.CreateModel(
                    name="PlaceTable",
                    fields=[
                        ("kind", models.CharField(max_length=10, primary_key=True, serialize=False)),
                        ("effective", models.DateField(null=True)),
                        ("imported_at", models.DateTimeField(auto_now=True)),
                        ("places", models.JSONField(help_text="The fields of each `Place`, by name.")),
                    ],
                    options={"db_table": "reports_placetable"},
                ),
            ]
        )
    ]
