"""Reading a file of advisories."""

from dataclasses import dataclass, field
from datetime import datetime

from processing.errors import InputError
from processing.observations.advisories.decoding import decode_advisory, kind_of, period_of
from processing.observations.advisories.forms import advisory_rows
from processing.observations.advisories.records import Advisory, AdvisoryProduct

MAX_ADVISORY_BYTES = 32 * 2**20  # AWC's whole G-AIRMET file has about 1 MB
MAX_ADVISORY_ROWS = 20_000


@dataclass
class AdvisoryFile:
    # For each product, the issue time, start and end of each row. Rows of other hazards count, as they show
    # that the time has been forecast for.
    periods: dict[AdvisoryProduct, set[tuple[datetime, datetime, datetime]]]
    advisories: list[Advisory] = field(default_factory=list)
    other_hazards: int = 0
    faults: list[str] = field(default_factory=list)  # of advisories that could not be read


def read_advisories(text: str, name: str) -> AdvisoryFile:
    """One bad row does not cost the others, but a file of nothing else is refused."""
    rows, products = advisory_rows(text, name)
    if len(rows) > MAX_ADVISORY_ROWS:
        raise InputError(f"{name}: {len(rows):,} advisories are over the limit of {MAX_ADVISORY_ROWS:,}")
    contents = AdvisoryFile({product: set() for product in products})
    for number, row in enumerate(rows, 1):
        kind = kind_of(row)
        try:
            if kind:
                contents.advisories.append(decode_advisory(row, kind))
            elif row.hazard:
                contents.other_hazards += 1
            else:
                raise ValueError("it names no hazard")
            if row.sigmet_type.upper() != "OUTLOOK":
                contents.periods[row.product].add(period_of(row))
        except ValueError as error:
            if kind or not row.hazard:
                contents.faults.append(f"advisory {number}: {error}")
    if contents.faults and not contents.advisories:
        raise InputError(f"{name}: {contents.faults[0]}")
    return contents
