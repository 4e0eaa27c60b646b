"""The scoreboard and the fits as tables for a terminal."""

from collections.abc import Iterator, Sequence
from typing import Any

from webapp.verification.pair_layout import LEADS_MIN, PAIR_SOURCES
from webapp.verification.scoreboard_words import lead_words

_EVENT_TITLES = {"any": "Any ice", "moderate": "Moderate or greater"}
_COLUMNS = {
    "auc": "ROC area", "brier": "Brier", "brier_skill": "Brier skill",
    "pody": "PODY", "podn": "PODN", "tss": "TSS", "volume": "Air warned",
}  # fmt: skip


def scoreboard_lines(board: dict[str, Any], splits: Sequence[str], *, with_notes: bool) -> Iterator[str]:
    yield f"{_EVENT_TITLES[board['event']]}, at a lead of {lead_words(board['lead_minutes'])}"
    yield from (board["headline"], "")
    if board["reports"]:
        yield "The outlook against each, on the reports that both answered"
        yield from _aligned(
            ["", "Reports", "ROC area", "Rival's", "Difference", "Better"],
            [
                [
                    duel["rival"],
                    str(duel["reports"]),
                    *(_value(duel[name]) for name in ("auc", "rival_auc")),
                    _with_interval(duel["auc_difference"]),
                    _winner(duel),
                ]
                for duel in board["rivals"]
            ],
        )
        yield from _together_lines(board["together"], board["threshold"])
        for split in dict.fromkeys(["lead", *splits]):
            yield f"ROC area by {split}, each row on the reports that all its sources answered"
            yield from _split_lines(board["splits"][split])
        shares = {(each["source"], each["lead_minutes"]): each["share"] for each in board["no_answer"]}
        yield "No answer, by lead in minutes"
        yield from _aligned(
            ["", *map(str, LEADS_MIN)],
            [[name, *(f"{shares[name, lead]:.0%}" for lead in LEADS_MIN)] for name in PAIR_SOURCES],
        )
    if with_notes:
        yield f"Intervals are at {board['confidence']:.0%}, from resampling whole days."
        yield from board["notes"]


def _together_lines(table: dict[str, Any], threshold: float) -> Iterator[str]:
    yield f"On the {table['reports']:,} reports that all of these answered; {threshold:.0%} is a warning"
    yield from _aligned(
        ["", *_COLUMNS.values()],
        [
            [row["source"], _with_interval(row["auc"]), *(_value(row[name]) for name in list(_COLUMNS)[1:])]
            for row in table["scores"]
        ],
    )


def _split_lines(groups: list[dict[str, Any]]) -> Iterator[str]:
    areas = [{row["source"]: _value(row["auc"]) for row in group["scores"]} for group in groups]
    names = [name for name in PAIR_SOURCES if any(name in each for each in areas)]
    yield from _aligned(
        ["", "Reports", *names, "Best"],
        [
            [group["group"], str(group["reports"]), *(area.get(name, "-") for name in names), _winner(group)]
            for group, area in zip(groups, areas, strict=True)
        ],
    )


def fit_lines(summary: dict[str, Any]) -> Iterator[str]:
    in_use = (
        f"Fit {summary['fit']} is in use" if summary["fit"] else "No fit is in use: chances are estimates"
    )
    yield f"{in_use}.{' This is pinned, so learning adopts nothing.' if summary['pinned'] else ''}"
    if summary["fits"]:
        yield from _aligned(
            ["Fit", "Trained on", "Tested on", "Brier", "Before", "Outcome"],
            [
                [
                    str(fit["id"]),
                    *(
                        f"{fit[f'{part}_start'][:10]} to {fit[f'{part}_end'][:10]}"
                        for part in ("train", "test")
                    ),
                    *(_value(fit["scores"][name]) for name in ("brier", "current_brier")),
                    f"{'Adopted' if fit['adopted'] else 'Not adopted'}. {fit['reason']}",
                ]
                for fit in summary["fits"]
            ],
        )


def _winner(table: dict[str, Any]) -> str:
    return str(table["winner"] or ("not clear" if table["enough"] else "too few reports"))


def _value(score: dict[str, Any]) -> str:
    return "-" if score["value"] is None else f"{score['value']:.3f}"


def _with_interval(score: dict[str, Any]) -> str:
    return _value(score) + ("" if score["low"] is None else " ({low:.3f} to {high:.3f})".format(**score))


def _aligned(header: list[str], rows: list[list[str]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
    for row in (header, *rows):
        yield "  " + "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip()
    yield ""
