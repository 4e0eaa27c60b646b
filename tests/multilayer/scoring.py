"""Scores the methods on simulated and real cloud. `python -m tests.multilayer.scoring` prints all."""

import csv
from dataclasses import dataclass
from typing import get_args

import numpy as np

from processing.options import MultilayerMethod, Options
from processing.readers.imagery import read_scene
from processing.retrieval import pipeline
from processing.retrieval.api import retrieve_table
from tests.conftest import SHARED_DATA
from tests.multilayer.simulation import (
    PLACES,
    Column,
    at_patch_centres,
    random_skies,
    scene_of,
    supercooled_over_warm_skies,
)

IMAGER_METHODS = [method for method in get_args(MultilayerMethod) if method != "mvi"]
SURELY_SUPERCOOLED_K = 271.0


@dataclass(frozen=True)
class Simulated:
    column: Column
    skies: list
    observations: list

    @classmethod
    def of(cls, place, skies):
        column = Column(place)
        return cls(column, skies, [column.observe(sky) for sky in skies])

    def retrieved(self, method="combined", open_deck=True):
        """One value a sky, of the truth and of some layers."""
        scene = scene_of(self.column, self.observations, open_deck)
        product = pipeline.process(scene, options=Options(multilayer=method))
        names = ("multilayer", "lower_optical_depth", "lower_temperature", "icing_threat", "blended_threat")
        return {name: at_patch_centres(product.values(name), len(self.skies)) for name in names} | {
            "has_two": np.array([len(sky) == 2 for sky in self.skies]),
            "true_depth": np.array([sky[-1].depth for sky in self.skies]),
            "true_k": np.array([self.column.temperature_k(sky[-1].height_m) for sky in self.skies]),
        }


def simulate(count, first_seed):
    """At each place, `count` of cirrus over water and as many single layers."""
    return [Simulated.of(place, random_skies(place, count, first_seed + i)) for i, place in enumerate(PLACES)]


def simulated_scores(simulations, method="combined", open_deck=True):
    results = [simulation.retrieved(method, open_deck) for simulation in simulations]
    sky = {name: np.concatenate([result[name] for result in results]) for name in results[0]}
    has_two, flagged = sky["has_two"], sky["multilayer"] == 1
    supercooled = has_two & (sky["true_k"] < SURELY_SUPERCOOLED_K)
    return {
        "detected": flagged[has_two].mean(),
        "single flagged": flagged[~has_two].mean(),
        "depth error": np.nanmedian(np.abs(sky["lower_optical_depth"] / sky["true_depth"] - 1)[has_two]),
        "kelvin error": np.nanmedian(np.abs(sky["lower_temperature"] - sky["true_k"])[has_two]),
        "icing": (sky["blended_threat"][supercooled] > 1).mean(),
        "icing if detected": (sky["blended_threat"][supercooled & flagged] > 1).mean(),
        "no icing": (sky["blended_threat"][supercooled] == 0).mean(),
        "no icing as published": (sky["icing_threat"][supercooled] == 0).mean(),
    }


def surprise_scores(count, under_cirrus):
    """Supercooled cloud where all the low cloud in view is warm, so that the prior misleads."""
    place = PLACES[1]
    sky = Simulated.of(place, supercooled_over_warm_skies(place, count, under_cirrus)).retrieved()
    return {name: (sky[name] == 0).mean() for name in ("icing_threat", "blended_threat")}


def california_scores(data, method="combined"):
    product = pipeline.process(read_scene([data / "abi/california-day"]), options=Options(multilayer=method))
    with (data / "abi/landmarks.csv").open() as file:
        boxes = {
            row["name"]: tuple(
                slice(int(row[f"{axis}_start"]), int(row[f"{axis}_stop"])) for axis in ("row", "column")
            )
            for row in csv.DictReader(file)
        }
    classes, published, blended = map(product.values, ("multilayer", "icing_threat", "blended_threat"))
    over_warm = (classes == 1) & (product.values("lower_temperature") > 273.15)
    nevada = boxes["supercooled cloud over Nevada"]
    return {
        "cirrus over warm": over_warm[boxes["cirrus over stratocumulus"]].mean(),
        "stratocumulus single": (classes[boxes["warm stratocumulus"]] == 0).mean(),
        "unknown resolved": 1 - (blended == 1).sum() / (published == 1).sum(),
        "Nevada's icing kept": (blended[nevada] > 1).sum() / (published[nevada] > 1).sum(),
    }


def table_counts(data, method):
    """Rows called multilayer and all rows, by NOAA's cloud type and by day or night."""
    path = data / "pixels/goes16-january-2019.csv"
    with path.open() as file:
        rows = list(csv.DictReader(file))
    answers = csv.DictReader(retrieve_table(path, None, None, Options(multilayer=method)))
    flagged = np.array([answer["multilayer"] == "1" for answer in answers])
    kind = np.array([row["ref_type"] for row in rows])
    is_day = np.array([float(row["solar_zenith"]) < 82 for row in rows])
    groups = {
        "overlapping, day": (kind == "overlapping") & is_day,
        "overlapping, night": (kind == "overlapping") & ~is_day,
        "other cloud, day": ~np.isin(kind, ("overlapping", "clear", "probably_clear")) & is_day,
        "of which cirrus": (kind == "cirrus") & is_day,
    }
    return {name: f"{flagged[group].sum()} of {group.sum()}" for name, group in groups.items()}


def main():
    def show(title, scores):
        print(
            title,
            *(f"{name}: {v if isinstance(v, str) else f'{v:.3f}'}" for name, v in scores.items()),
            sep=" | ",
        )

    simulations = simulate(count=60, first_seed=100)
    show("simulated, no deck in view", simulated_scores(simulations, open_deck=False))
    show("no icing, water over warm deck", surprise_scores(40, under_cirrus=False))
    show("no icing, cirrus over water unlike the deck", surprise_scores(40, under_cirrus=True))
    for method in IMAGER_METHODS:
        show(f"simulated, {method}", simulated_scores(simulations, method))
        if SHARED_DATA.is_dir():
            show(f"California, {method}", california_scores(SHARED_DATA, method))
            show(f"pixel table, {method}", table_counts(SHARED_DATA, method))


if __name__ == "__main__":
    main()
