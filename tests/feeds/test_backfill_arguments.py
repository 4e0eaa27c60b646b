import pytest
from django.core.management import CommandError, call_command


@pytest.mark.django_db
@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--start 2024-01-15 --end 2024-01-14", "before --start"),
        ("--start 2999-01-01 --end 2999-01-02", "future"),
        ("--start 2005-01-01 --end 2005-01-02", "archive"),
        ("--start 2024-01-14 --end 2024-01-15 --every 0", "--every"),
    ],
)
def test_an_impossible_period_is_bad_input(arguments, cause):
    with pytest.raises(CommandError, match=cause) as refusal:
        call_command("backfill", *arguments.split())
    assert refusal.value.returncode == 2
