"""When each report became known. Rows of before count as known from their own time."""

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("reports", "0003_move_placetable")]

    operations = [
        migrations.AddField(
            "observation",
            "posted",
            models.BooleanField(default=False, help_text="Whether it has come only by POST."),
        ),
        migrations.AddField(
            "observation", "decoder_version", models.SmallIntegerField(default=0, db_index=True)
        ),
        migrations.AddField("observation", "known_at", models.DateTimeField(null=True)),
        migrations.RunSQL("UPDATE reports_observation SET known_at = listed_time", migrations.RunSQL.noop),
        migrations.AlterField(
            "observation",
            "known_at",
            models.DateTimeField(
                help_text="When a live feed or a post brought it; for a file, its own time."
            ),
        ),
    ]
