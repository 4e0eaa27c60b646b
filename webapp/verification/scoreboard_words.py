"""The scoreboard's answer in a sentence, and its caveats."""

from datetime import datetime, timedelta
from typing import Any

from django.utils import timezone

from processing.verification.rivals import MIN_DAYS, MIN_REPORTS_OF_EACH_KIND

RIVAL_NAMES = {"cip": "CIP", "ifi": "IFI", "advisory": "the G-AIRMETs"}
# A period that ended this recently is called the last so many days.
RECENT = timedelta(days=1)
CIP_NOTE = (
    "CIP takes in pilot reports, so it may already have seen a report that it is scored on here, or one "
    "from the same flight. That favours CIP, and the outlook, which uses it."
)
SAMPLE_NOTE = (
    "Pilots report ice far more often than its absence. These are scores on reports, and a calibrated "
    "chance is the chance that a pilot who reports there reports ice."
)


def headline(board: dict[str, Any], start: datetime | None, end: datetime | None, days: int | None) -> str:
    if not board["reports"] or start is None or end is None:
        return "There are no scored pilot reports, so the outlook's skill is not known."
    if days and end - start == timedelta(days=days) and abs(timezone.now() - end) < RECENT:
        opening = f"Over the last {_counted(days, 'day')}"
    elif start.date() == end.date():
        opening = f"On {start:%Y-%m-%d}"
    else:
        opening = f"From {start:%Y-%m-%d} to {end:%Y-%m-%d}"
    duels = {duel["rival"]: duel for duel in board["rivals"] if duel["rival"] in RIVAL_NAMES}
    judged = [_verdict(duels[name]) for name in RIVAL_NAMES if duels[name]["enough"]]
    lacking = _listed([words for name, words in RIVAL_NAMES.items() if not duels[name]["enough"]], "or")
    if not judged:
        return (
            f"{opening}, there are too few reports to say whether the outlook was better than {lacking}: "
            f"{_counted(board['reports'], 'report')} on {_counted(board['days'], 'day')}."
        )
    event = "moderate or greater ice" if board["event"] == "moderate" else "ice"
    ahead = f" {lead_words(board['lead_minutes'])} ahead" if board["lead_minutes"] else ""
    rest = f" Too few reports compare it with {lacking}." if lacking else ""
    return (
        f"{opening}, at finding {event}{ahead}, the outlook was {_listed(judged, 'and')}, "
        f"in area under the ROC curve.{rest}"
    )


def _verdict(duel: dict[str, Any]) -> str:
    name, difference = RIVAL_NAMES[duel["rival"]], duel["auc_difference"]["value"]
    if duel["winner"] is None:
        return f"not clearly different from {name} ({difference:+.3f})"
    return f"{'better' if duel['winner'] == 'outlook' else 'worse'} than {name} by {abs(difference):.3f}"


def notes(board: dict[str, Any]) -> list[str]:
    found = [CIP_NOTE, SAMPLE_NOTE]
    if not board["together"]["enough"]:
        found.insert(
            0,
            f"Too few reports to name a winner. That takes {MIN_DAYS} days, with {MIN_REPORTS_OF_EACH_KIND} "
            f"reports of the event and {MIN_REPORTS_OF_EACH_KIND} without it that the sources all answered.",
        )
    if board["owed"]:
        found.append(f"Still to be scored, or scored again: {_counted(board['owed'], 'report')}.")
    return found


def lead_words(minutes: int) -> str:
    return _counted(minutes, "minute") if minutes < 120 else _counted(minutes // 60, "hour")


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _listed(parts: list[str], last_word: str) -> str:
    return f"{', '.join(parts[:-1])} {last_word} {parts[-1]}" if len(parts) > 1 else "".join(parts)
