"""Retrieve the test data, and print the figures of docs/accuracy.md as JSON.

python -m tools.score_accuracy DATA_FOLDER      against CLAVR-x, radiometers and weather stations
python -m tools.score_accuracy TABLE.csv        any pixel table that has the same ref_ columns
"""

import argparse
import io
import json
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

import processing
from processing.core.geodesy import distance_km
from processing.core.pixels import DAY_MAX_SOLAR_ZENITH
from processing.errors import InputError
from processing.options import Options
from processing.retrieval.api import retrieve_table

PIXEL_TABLE = "pixels/goes16-january-2019.csv"
SUNNY_MOMENTS = "truth/sunny-moments-january-2019.csv"
STATION_REPORTS = "truth/synop-2013-11-12.csv"
STATION_SCENE = "imagers/Meteosat-10-seviri-*.nc"

REFERENCE_COLUMNS = ("ref_type", "ref_optical_depth", "ref_effective_radius_um", "ref_top_pressure_hpa")
OUR_KIND = {0: "clear", 1: "warm", 2: "supercooled", 3: "supercooled", 4: "ice"}
THEIR_KIND = {"probably_clear": "clear", "fog": "warm", "water": "warm"} | dict.fromkeys(
    ("cirrus", "opaque_ice", "overshooting"), "ice"
)
LIQUID = ("warm", "supercooled")
# Under a lower sun, over snow or in thinner cloud, neither retrieval can size a cloud.
WELL_LIT_MAX_SOLAR_ZENITH, WELL_LIT_MIN_OPTICAL_DEPTH = 72, 3
# One okta and seven. Cover above 100 is a code for a sky that cannot be seen.
CLEAR_COVER_PERCENT, OVERCAST_COVER_PERCENT = (0, 13), (87, 100)
# A station's highest class of base also stands for all higher cloud, and for none.
MAX_REPORTED_BASE_M = 2500

Scores = dict[str, float]


def retrieved(table: Path) -> pd.DataFrame:
    return pd.read_csv(io.StringIO("".join(retrieve_table(table, None, None, Options()))))


def retrieved_rows(table: Path) -> pd.DataFrame:
    """The table beside our layers, with each side's kind of cloud in `ours` and `theirs`."""
    layers, rows = retrieved(table), pd.read_csv(table)
    if absent := [name for name in (*REFERENCE_COLUMNS, "solar_zenith", "snow") if name not in rows]:
        raise InputError(f"{table}: has no column {', '.join(absent)}")
    rows = rows.join(layers.drop(columns=rows.columns, errors="ignore"))
    return rows.assign(ours=rows.cloud_phase.map(OUR_KIND), theirs=rows.ref_type.replace(THEIR_KIND))


def well_lit_liquid(rows: pd.DataFrame) -> pd.DataFrame:
    lit = (rows.solar_zenith < WELL_LIT_MAX_SOLAR_ZENITH) & (rows.snow == 0)
    return rows[rows.theirs.isin(LIQUID) & lit & (rows.ref_optical_depth >= WELL_LIT_MIN_OPTICAL_DEPTH)]


def table_scores(rows: pd.DataFrame) -> Scores:
    """Against the table's reference. A row that we leave without an answer counts as wrong."""
    rows = rows[rows.theirs.notna()]
    is_day, lit = rows.solar_zenith < DAY_MAX_SOLAR_ZENITH, well_lit_liquid(rows)
    liquid = rows[rows.theirs.isin(LIQUID)]
    return {
        **_kind_scores("day", rows[is_day]),
        **_kind_scores("night", rows[~is_day]),
        "liquid_optical_depth_error": _median_error(lit.optical_depth, lit.ref_optical_depth, relative=True),
        "liquid_radius_error_um": _median_error(lit.effective_radius, lit.ref_effective_radius_um),
        "liquid_top_error_hpa": _median_error(liquid.top_pressure, liquid.ref_top_pressure_hpa),
    }


def _kind_scores(period: str, rows: pd.DataFrame) -> Scores:
    our_cloud = rows.ours.isin([*LIQUID, "ice"])
    # Where CLAVR-x sees two layers, either phase is right.
    one_layer = rows.theirs != "overlapping"
    both = rows[our_cloud & one_layer & (rows.theirs != "clear")]
    ours, theirs = rows.ours == "supercooled", rows.theirs == "supercooled"
    return {
        f"{period}_mask": our_cloud.where(rows.theirs != "clear", rows.ours == "clear").mean(),
        f"{period}_phase": (both.ours.isin(LIQUID) == both.theirs.isin(LIQUID)).mean(),
        f"{period}_supercooled_found": ours[theirs].mean(),
        f"{period}_supercooled_false": 1 - theirs[ours & one_layer].mean(),
    }


def _median_error(ours: pd.Series, theirs: pd.Series, relative: bool = False) -> float:
    errors = (ours - theirs).abs() / (theirs if relative else 1)
    return float(errors[theirs.notna()].fillna(np.inf).median())


def sunny_scores(rows: pd.DataFrame, moments: pd.DataFrame) -> Scores:
    """At moments when a radiometer saw the sun nearly undimmed, so that no thick cloud covered its site."""
    sunny = rows.merge(moments, on=["site", "time"])
    return {
        "sunny_count": len(sunny),
        "sunny_clear": (sunny.ours == "clear").mean(),
        "sunny_supercooled_count": (sunny.ours == "supercooled").sum(),
        "sunny_clear_in_reference": (sunny.theirs == "clear").mean(),
        "sunny_supercooled_count_in_reference": (sunny.theirs == "supercooled").sum(),
    }


def station_scores(scene: xr.Dataset, reports: pd.DataFrame) -> Scores:
    """At each station's nearest pixel. Its reports before and after the scan must agree on the cover."""
    cover, base_m = reports.cloud_cover_percent, reports.lowest_base_agl_m
    by_station = reports.assign(
        clear=cover.between(*CLEAR_COVER_PERCENT),
        overcast=cover.between(*OVERCAST_COVER_PERCENT),
        base_m=base_m.where(base_m < MAX_REPORTED_BASE_M),
    ).groupby(["lat", "lon"])
    stations = by_station.agg({"clear": "all", "overcast": "all", "base_m": "mean"})[by_station.size() > 1]
    nearest = [
        np.nanargmin(distance_km(lat, lon, scene.lat.values, scene.lon.values)) for lat, lon in stations.index
    ]
    phase, our_base_m = (
        pd.Series(layer.values.ravel()[nearest], stations.index)
        for layer in (scene.cloud_phase, scene.base_height - scene.terrain_height)
    )
    errors_m = (our_base_m - stations.base_m)[stations.overcast & phase.map(OUR_KIND).isin(LIQUID)].dropna()
    return {
        "station_clear_count": stations.clear.sum(),
        "station_clear": (phase[stations.clear] == 0).mean(),
        "station_overcast_count": stations.overcast.sum(),
        "station_overcast": (phase[stations.overcast] > 0).mean(),
        "station_base_count": len(errors_m),
        "station_base_error_m": errors_m.abs().median(),
        "station_base_bias_m": errors_m.median(),
    }


def all_scores(data: Path, rows: pd.DataFrame) -> Scores:
    scene = processing.retrieve(list(data.glob(STATION_SCENE)))
    return (
        table_scores(rows)
        | sunny_scores(rows, pd.read_csv(data / SUNNY_MOMENTS))
        | station_scores(scene, pd.read_csv(data / STATION_REPORTS))
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("path", type=Path, help="the folder of test data, or one pixel table")
    path = parser.parse_args().path
    try:
        if path.is_dir():
            scores = all_scores(path, retrieved_rows(path / PIXEL_TABLE))
        else:
            scores = table_scores(retrieved_rows(path))
    except (InputError, OSError) as error:
        parser.error(str(error))
    # JSON has no word for the score of no rows, or for an endless error.
    shown = {
        name: np.round(value, 3).item() if np.isfinite(value) else None for name, value in scores.items()
    }
    print(json.dumps(shown, indent=1))


if __name__ == "__main__":
    main()
