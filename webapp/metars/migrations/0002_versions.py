"""Keep each version of a report, and when it became known. Rows of before count as known from their time."""

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("metars", "0001_initial")]

    operations = [
        migrations.RemoveConstraint("metar", "one_metar_a_minute"),
        migrations.AddField("metar", "large_drops", models.BooleanField(default=False)),
        migrations.AddField("metar", "cloud_base_agl_ft", models.IntegerField(null=True)),
        migrations.AddField("metar", "correction", models.SmallIntegerField(default=0)),
        migrations.AddField(
            "metar",
            "text_key",
            models.CharField(max_length=32, default="", help_text="Tells corrections of one rank apart."),
        ),
        migrations.AddField("metar", "decoder_version", models.SmallIntegerField(default=0, db_index=True)),
        migrations.AddField("metar", "known_at", models.DateTimeField(null=True)),
        migrations.RunSQL(
            "UPDATE briefing_metar SET known_at = time, large_drops = freezing_precipitation",
            migrations.RunSQL.noop,
        ),
        migrations.AlterField(
            "metar",
            "known_at",
            models.DateTimeField(help_text="When a live feed brought it; for a file, its own time."),
        ),
        migrations.AddConstraint(
            "metar",
            models.UniqueConstraint(
                fields=("time", "station", "correction", "text_key"), name="metar_version_once"
            ),
        ),
    ]
