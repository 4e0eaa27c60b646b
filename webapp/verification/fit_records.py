"""The stored fits, as the API and the command give them."""

from typing import Any

from processing.textfiles import format_time
from webapp.outlook.fits import last_fit_change
from webapp.outlook.models import Fit

LISTED_FITS = 10
_TIMES = ("made_at", "train_start", "train_end", "test_start", "test_end")
_PLAIN = ("version", "train_reports", "test_reports", "scores", "parameters", "reason")


def fit_summary(newest: int | None = LISTED_FITS) -> dict[str, Any]:
    """The newest fits, and the one in use however old it is."""
    change = last_fit_change()
    current, listed = change.fit if change else None, list(Fit.objects.order_by("-pk")[:newest])
    if current and current not in listed:
        listed.append(current)
    return {
        "fit": current.pk if current else None,
        "pinned": bool(change and change.is_pinned),
        "fits": [
            {
                "id": fit.pk,
                "adopted": fit.is_adopted,
                **{name: format_time(getattr(fit, name)) for name in _TIMES},
                **{name: getattr(fit, name) for name in _PLAIN},
            }
            for fit in listed
        ],
    }
