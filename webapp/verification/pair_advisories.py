"""What the advisories said at points, as each point's own `known_at_s` allows: 1 or 0, or no answer."""

from datetime import UTC, datetime

import numpy as np

from processing.core.arrays import Booleans, Integers
from processing.observations.advisories.decoding import LONGEST_PERIOD
from processing.observations.advisories.records import AdvisoryProduct
from processing.outlook.contract import Points
from processing.verification.advisory_area import has_gairmets
from processing.verification.chances import CERTAIN
from webapp.advisories.models import AdvisoryListing, StoredAdvisory
from webapp.advisories.queries import in_force
from webapp.verification.pair_layout import CODE, EVENTS, NO_DATA_CODE


def advisory_codes(points: Points) -> Integers:
    """[event, place]. No advisory is a "no" only where G-AIRMETs are issued, and that time's were in hand."""
    start, end = (
        datetime.fromtimestamp(time_s, UTC) for time_s in (points.time_s.min(), points.time_s.max())
    )
    is_listed = _is_listed(points, start, end) & has_gairmets(points.lat, points.lon)
    codes = np.tile(np.where(is_listed, 0, NO_DATA_CODE).astype(CODE), (len(EVENTS), 1))
    stored = StoredAdvisory.objects.filter(start__range=(start - LONGEST_PERIOD, end + LONGEST_PERIOD))
    times = stored.values_list("known_at", "withdrawals__withdrawn_at", "withdrawals__listed_again_at")
    changes = sorted({time for row in times for time in row if time})
    # Between two changes, the same advisories are known.
    seen = np.searchsorted([time.timestamp() for time in changes], points.known_at_s, side="right")
    for count in np.unique(seen[seen > 0]):
        index = np.flatnonzero(seen == count)
        some = points.take(index)
        for advisory in in_force(start, end, changes[count - 1]):
            if advisory.is_icing:
                warned = index[advisory.covers(some.lat, some.lon, some.time_s, some.altitude_ft[0])]
                codes[: 1 if advisory.severity == "light" else None, warned] = CERTAIN
    return codes


def _is_listed(points: Points, start: datetime, end: datetime) -> Booleans:
    listings = AdvisoryListing.objects.filter(product=AdvisoryProduct.GAIRMET, start__lte=end, end__gt=start)
    is_listed = np.zeros(len(points.lat), bool)
    for row in listings.values_list("start", "end", "known_at", "fresh_until"):
        first_s, stop_s, known_at_s, fresh_until_s = (time.timestamp() for time in row)
        is_fresh = (known_at_s <= points.known_at_s) & (points.known_at_s <= fresh_until_s)
        is_listed |= is_fresh & (first_s <= points.time_s) & (points.time_s < stop_s)
    return is_listed
