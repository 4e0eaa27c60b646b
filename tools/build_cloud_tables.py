"""Rebuild processing/optics/data/cloud_tables.npz from Mie theory and discrete ordinates."""

import argparse
import os
import sys
from pathlib import Path

from processing.optics.tables import TABLES_PATH


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=TABLES_PATH, help="where to write (default: in place)")
    arguments = parser.parse_args()

    # miepython chooses its compiled backend when it is imported.
    os.environ.setdefault("MIEPYTHON_USE_JIT", "1")
    from processing.optics.building.assemble import write_tables

    write_tables(arguments.out, report=lambda step: print(step, file=sys.stderr))
    print(f"{arguments.out}: {arguments.out.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    main()
