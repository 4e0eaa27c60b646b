"""Draw docs/images/accuracy.png from the pixel table of the test data, and count the misses.

python -m tools.plot_accuracy DATA_FOLDER
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from processing.core.pixels import DAY_MAX_SOLAR_ZENITH
from tools.score_accuracy import LIQUID, PIXEL_TABLE, retrieved_rows, well_lit_liquid

PICTURE = Path(__file__).resolve().parents[1] / "docs/images/accuracy.png"
KINDS = ("clear", "warm", "supercooled", "ice")
# A miss looks bare if it has the spectrum of snow by day, or no sign of droplets by night.
SNOW_MAX_1_6_TO_VISIBLE, BARE_3_9_MINUS_11_K = 0.6, -1.0
# A miss has a twin if CLAVR-x calls a row of the same site clear that is this close in every band.
TWIN_K, TWIN_REFLECTANCE = 0.5, 0.05
TWIN_LIMITS = dict.fromkeys(("bt_3_9", "bt_8_5", "bt_11", "bt_12", "bt_13_3"), TWIN_K) | dict.fromkeys(
    ("refl_0_64", "refl_1_6"), TWIN_REFLECTANCE
)


def draw_classes(axes: Axes, rows: pd.DataFrame, title: str) -> None:
    counts = pd.crosstab(rows.theirs, rows.ours).reindex(index=KINDS, columns=KINDS, fill_value=0).to_numpy()
    shares = counts / np.maximum(counts.sum(axis=1, keepdims=True), 1)
    axes.imshow(shares, cmap="Blues", vmin=0, vmax=1)
    for (row, column), count in np.ndenumerate(counts):
        axes.text(
            column, row, str(count), ha="center", va="center", color="w" if shares[row, column] > 0.5 else "k"
        )
    axes.set(title=title, xlabel="Rimecast", ylabel="CLAVR-x")
    axes.set_xticks(range(len(KINDS)), KINDS)
    axes.set_yticks(range(len(KINDS)), KINDS)


def draw_values(axes: Axes, rows: pd.DataFrame, ours: str, theirs: str, title: str) -> None:
    axes.scatter(rows[theirs], rows[ours], s=10)
    limits = rows[[ours, theirs]].min().min(), rows[[ours, theirs]].max().max()
    axes.plot(limits, limits, color="grey", linewidth=0.8)
    axes.set(title=title, xlabel="CLAVR-x", ylabel="Rimecast")


def draw_misses(axes: Axes, supercooled: pd.DataFrame) -> None:
    for found, rows in supercooled.groupby(supercooled.ours == "supercooled"):
        axes.scatter(rows.refl_0_64, rows.refl_1_6, s=10, label="found" if found else "missed")
    axes.set(title="CLAVR-x's supercooled cloud, by day", xlabel="0.64 um", ylabel="1.6 um")
    axes.legend()


def count_twins(misses: pd.DataFrame, their_clear: pd.DataFrame) -> int:
    """A band that either row lacks, as the solar bands by night, does not tell them apart."""
    bands, limits = list(TWIN_LIMITS), np.array(list(TWIN_LIMITS.values()))
    differs = np.abs(misses[bands].to_numpy()[:, None] - their_clear[bands].to_numpy()) > limits
    same_site = misses.site.to_numpy()[:, None] == their_clear.site.to_numpy()
    return int((same_site & ~differs.any(axis=2)).any(axis=1).sum())


def describe_misses(rows: pd.DataFrame, name: str) -> None:
    supercooled = rows[rows.theirs == "supercooled"]
    clear = supercooled[supercooled.ours == "clear"]
    by_day = clear.solar_zenith < DAY_MAX_SOLAR_ZENITH
    like_snow = clear.refl_1_6 < SNOW_MAX_1_6_TO_VISIBLE * clear.refl_0_64
    bare = like_snow.where(by_day, clear.bt_3_9 - clear.bt_11 > BARE_3_9_MINUS_11_K)
    print(f"{name}: {len(supercooled)} rows, called {supercooled.ours.value_counts().to_dict()}")
    print(f"  of the clear, {bare.sum()} look bare, at {clear[bare].site.value_counts().to_dict()}")
    print(f"  and {count_twins(clear, rows[rows.theirs == 'clear'])} have a twin that CLAVR-x calls clear")


def main() -> None:
    rows = retrieved_rows(Path(sys.argv[1]) / PIXEL_TABLE)
    day, supercooled = rows.solar_zenith < DAY_MAX_SOLAR_ZENITH, rows.theirs == "supercooled"
    liquid, lit = rows[rows.theirs.isin(LIQUID)], well_lit_liquid(rows)

    figure = Figure(figsize=(13, 8), layout="constrained")
    panels = [figure.add_subplot(2, 3, place) for place in range(1, 7)]
    draw_classes(panels[0], rows[day], "Day")
    draw_classes(panels[1], rows[~day], "Night and twilight")
    draw_misses(panels[2], rows[day & supercooled])
    draw_values(panels[3], lit, "optical_depth", "ref_optical_depth", "Liquid optical depth")
    draw_values(panels[4], lit, "effective_radius", "ref_effective_radius_um", "Drop radius, um")
    draw_values(panels[5], liquid, "top_pressure", "ref_top_pressure_hpa", "Liquid top, hPa")
    figure.savefig(PICTURE, dpi=80)

    describe_misses(rows[day], "Day")
    describe_misses(rows[~day], "Night")
    errors_hpa = (liquid.top_pressure - liquid.ref_top_pressure_hpa).abs().dropna()
    print(f"Top: {len(errors_hpa)} of {len(liquid)} rows; median error {errors_hpa.median():.0f} hPa")


if __name__ == "__main__":
    main()
