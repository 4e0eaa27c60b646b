"""The heights of each report's ice. They are filled in as the stored reports are decoded again."""

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("reports", "0004_known_at"),
    ]

    operations = [
        migrations.AddField(
            model_name="match",
            name="is_outdated",
            field=models.BooleanField(
                db_default=False, default=False, help_text="The report now reads otherwise."
            ),
        ),
        migrations.AddField(
            model_name="observation",
            name="ice_base_ft",
            field=models.IntegerField(null=True),
        ),
        migrations.AddField(
            model_name="observation",
            name="ice_top_ft",
            field=models.IntegerField(null=True),
        ),
    ]
