"""Which fit is in use, and changing that."""

from datetime import datetime

from processing.errors import InputError
from processing.outlook.outlook import Outlook
from webapp.outlook.models import Fit, FitChange
from webapp.rasters.changes import note_change


def last_fit_change(known_at: datetime | None = None) -> FitChange | None:
    changes = FitChange.objects.filter(time__lte=known_at) if known_at else FitChange.objects.all()
    return changes.select_related("fit").order_by("time", "pk").last()


def in_use(known_at: datetime | None = None) -> Fit | None:
    """A fit knows the reports that it was trained on, so it serves no time before its adoption."""
    change = last_fit_change(known_at)
    return change.fit if change else None


def is_pinned() -> bool:
    change = last_fit_change()
    return bool(change and change.is_pinned)


def named(outlook: Outlook) -> dict[str, bool | int | None]:
    """What an answer says of its fit."""
    calibration = outlook.calibration
    return {"calibrated": calibration is not None, "fit": calibration.number if calibration else None}


def use(fit: Fit | None, *, pinned: bool = False) -> None:
    FitChange.objects.create(fit=fit, is_pinned=pinned)
    note_change()


def undo() -> None:
    """Go back to what was in use before this fit first was. It is pinned, or learning would redo it."""
    current = in_use()
    if current is None:
        raise InputError("No fit is in use, so there is nothing to undo.")
    first = FitChange.objects.filter(fit=current).earliest("pk")
    before = FitChange.objects.filter(pk__lt=first.pk).order_by("pk").last()
    use(before.fit if before else None, pinned=True)
