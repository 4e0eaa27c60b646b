"""Takes over the table that `briefing` made."""

from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [("briefing", "0001_initial")]

    operations = [
        migrations.SeparateDatabaseAndState(
            state_operations=[
                migrations.CreateModel(
                    name="Metar",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("station", models.CharField(max_length=4)),
                        ("time", models.DateTimeField()),
                        ("lat", models.FloatField()),
                        ("lon", models.FloatField()),
                        ("elevation_m", models.FloatField()),
                        ("ceiling_agl_ft", models.IntegerField(null=True)),
                        ("freezing_precipitation", models.BooleanField()),
                        ("raw", models.TextField()),
                        ("received_at", models.DateTimeField(auto_now_add=True, db_index=True)),
                    ],
                    options={
                        "db_table": "briefing_metar",
                        "constraints": [
                            models.UniqueConstraint(fields=("time", "station"), name="one_metar_a_minute")
                        ],
                    },
                ),
            ]
        )
    ]
