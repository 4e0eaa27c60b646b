"""The verification answer as tables for a terminal."""

from collections.abc import Iterator
from typing import Any

from django.template.defaultfilters import pluralize

from processing.observations.reports.types import IcingClass

NO_MATCHES = (
    "No reports are matched yet. Ingest scenes and pilot reports of the same time, "
    "or fetch both with `rimecast backfill`."
)
_LABEL_WIDTH = 28
_CELL_WIDTH = 34
_VIEWS = ("column", "altitude")
_TABLE_ROWS = (
    ("Satellite: icing", "yy", "yn"),
    ("Satellite: no icing", "ny", "nn"),
    ("Satellite: unknown", "unknown_yes", "unknown_no"),
)


def score_lines(answer: dict[str, Any]) -> Iterator[str]:
    if not answer["matches"]:
        yield from (NO_MATCHES, "")
    for result in answer["results"]:
        yield from _result_lines(result)
    yield f"Each score is followed by its {answer['confidence']:.0%} interval and its count."
    yield from _water_path_lines(answer["water_path"]["bins"])
    if best := answer["water_path"]["best_threshold"]:
        yield (
            f"Best water path threshold: {best['threshold_g_m2']} g m-2 "
            f"(PODL {best['podl']:.3f}, PODM {best['podm']:.3f}, n={best['count']})"
            + (
                ""
                if answer["water_path"]["threshold_splits"]
                else ". It does not clearly split light from moderate."
            )
        )
    for size in answer["particle_size"]:
        in_situ, satellite = (
            "{mean:.1f} +/- {sd:.1f}".format(**size[key]) for key in ("in_situ_um", "satellite_um")
        )
        name = size["instrument"] or "unnamed instrument"
        yield f"Diameter, {name}: in situ {in_situ} um, satellite {satellite} um, n={size['count']}"


def _result_lines(result: dict[str, Any]) -> Iterator[str]:
    group = "".join(f", {name} {value}" for name, value in result["group"].items())
    views = [result[view] for view in _VIEWS]
    yield f"{result['layer']}{group}: {result['matches']} match{pluralize(result['matches'], 'es')}"
    yield _row("", ["Column", "By altitude"])
    yield _row("Reported", [f"{'ice':>7}{'no ice':>8}"] * len(views))
    for label, yes, no in _TABLE_ROWS:
        yield _row(label, [f"{view['table'][yes]:>7}{view['table'][no]:>8}" for view in views])
    for name in views[0]["without_unknown"]:
        yield _row(name.upper(), [_score(view["without_unknown"][name]) for view in views])
    for name in ("pody", "podn", "ss", "tss"):
        yield _row(
            f"{name.upper()}, unknown as miss", [_score(view["unknown_as_miss"][name]) for view in views]
        )
    for label, name in (("PODL", "podl"), ("PODM", "podm"), ("Share of unknown", "unknown_share")):
        yield _row(label, [_score(view[name]) for view in views])
    yield ""


def _water_path_lines(bins: list[dict[str, Any]]) -> Iterator[str]:
    if any(each[name] for each in bins for name in IcingClass):
        yield from ("", "Reports by the satellite's liquid water path")
        yield _row("g m-2", [f"{'none':>7}{'light':>8}{'moderate+':>11}"])
        for each in bins:
            none, light, moderate = (each[name] for name in IcingClass)
            label = (
                f"{each['min_g_m2']} to {each['max_g_m2']}"
                if each["max_g_m2"]
                else f"over {each['min_g_m2']}"
            )
            yield _row(label, [f"{none:>7}{light:>8}{moderate:>11}"])


def _row(label: str, cells: list[str]) -> str:
    return (f"  {label:<{_LABEL_WIDTH}}" + "".join(f"{cell:<{_CELL_WIDTH - 1}} " for cell in cells)).rstrip()


def _score(score: dict[str, Any]) -> str:
    if score["value"] is None:
        return "null"
    return "{value:.3f} ({low:.3f} to {high:.3f}) n={count}".format(**score)
