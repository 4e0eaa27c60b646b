"""Pixels given by hand, through the same door as a user's pixel table."""

import csv

from processing.options import Options
from processing.products.layers import LAYERS
from processing.retrieval.api import retrieve_table


def retrieved(folder, *rows, nwp=None):
    """A dict of layers for each row. Empty cells become NaN."""
    rows = [{"platform": "GOES-16", **row} for row in rows]
    with (folder / "rows.csv").open("w", newline="") as file:
        table = csv.DictWriter(file, list({name: None for row in rows for name in row}))
        table.writeheader()
        table.writerows(rows)
    lines = csv.DictReader(retrieve_table(folder / "rows.csv", nwp, None, Options()))
    return [{name: float(text or "nan") for name, text in line.items() if name in LAYERS} for line in lines]
