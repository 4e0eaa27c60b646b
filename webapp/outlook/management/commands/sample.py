"""`rimecast sample`: the outlook along a flight track."""

import argparse
from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np

from processing.core.whole_files import require_writable, written_whole
from processing.errors import InputError
from processing.outlook.answers import SOURCE_NAMES
from processing.outlook.track import ALTITUDE_NAMES, answered_lines, read_track
from webapp.commands import RimecastCommand, utc_time
from webapp.outlook.answering import Limits, answers_for

ROWS_PER_PROGRESS_LINE = 20_000


def source_list(text: str) -> list[str]:
    names = [name.strip().lower() for name in text.split(",") if name.strip()]
    if not names or not set(names) <= set(SOURCE_NAMES):
        raise argparse.ArgumentTypeError(f"{text!r}: choose from {', '.join(SOURCE_NAMES)}, with commas")
    return names


class Command(RimecastCommand):
    help = "Give the outlook's answer for each row of a table with time, lat, lon and altitude_ft."
    needs_database = True

    def add_arguments(self, parser: argparse.ArgumentParser) -> None:
        parser.add_argument("track", type=Path, help="a CSV file; its other columns are carried through")
        parser.add_argument("--out", type=Path, required=True, help="the CSV file to write")
        parser.add_argument("--sources", type=source_list, help=f"some of {','.join(SOURCE_NAMES)}")
        parser.add_argument("--known-at", type=utc_time, help="use only what was known by then")

    def handle(self, *args: Any, **options: Any) -> None:
        out: Path = options["out"]
        require_writable(out)
        if out.resolve() == options["track"].resolve():
            raise InputError(f"{out}: the result would replace the track; choose another name")
        track, limits = read_track(options["track"]), Limits(options["known_at"], options["sources"])
        for lacking, outcome in (
            (~track.is_complete, "no time or position, which get no_data"),
            (
                track.is_complete & np.isnan(track.altitude_ft),
                f"no {ALTITUDE_NAMES[0]}, which get the column's worst",
            ),
        ):
            if lacking.any():
                line = track.table.line_numbers[lacking.argmax()]
                self.progress(f"Rows with {outcome}: {lacking.sum():,}, the first on line {line}")
        told = 0

        def progress(done: int) -> None:
            nonlocal told
            if done - told >= ROWS_PER_PROGRESS_LINE:
                self.progress(f"{(told := done):,} of {len(track.lat):,} rows")

        records = answers_for(
            limits.points(track.time_s, track.lat, track.lon, track.altitude_ft), limits, progress
        )
        with written_whole(out) as draft, draft.open("w", encoding="utf-8", newline="") as file:
            file.writelines(answered_lines(track, records))
        counts = Counter(record["status"] for record in records)
        self.stdout.write(
            f"{out}: {len(records):,} rows{''.join(f', {count:,} {name}' for name, count in counts.items())}"
        )
