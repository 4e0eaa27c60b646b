"""Scores of one result against another on the same grid. Neither is taken to be the truth."""

from dataclasses import asdict
from typing import Any

import numpy as np
import xarray as xr
from scipy.stats import spearmanr

from processing.core.arrays import Floats
from processing.core.geodesy import distance_km
from processing.errors import InputError
from processing.products.layers import LAYERS
from processing.retrieval.box_scores import score_boxes

Scores = dict[str, Any]

# Pixels of two grids are the same pixel within this share of their spacing, and this far on the ground.
SAME_PIXEL_SHARE = 0.25
SAME_PLACE_KM = 1.0
# Layers whose errors grow with their size, so that a ratio says more than a difference.
_RATIO_LAYERS = ("optical_depth", "effective_radius", "ice_diameter", "_water_path")


def compare(result: xr.Dataset, reference: xr.Dataset) -> dict[str, Scores]:
    """Scores by layer, for every class or continuous layer that both hold, over the pixels they share."""
    names = [
        name
        for name, layer in LAYERS.items()
        if name in result and name in reference and layer.kind in ("classes", "continuous")
    ]
    if not names:
        raise InputError("they have no layer in common")
    result, reference = _on_shared_pixels(result[names], reference[names])
    scores = {}
    for name in names:
        values, other = (np.asarray(dataset[name].values, np.float32) for dataset in (result, reference))
        if LAYERS[name].kind == "classes":
            # Negative codes mean no data, on which two results cannot be said to agree.
            values, other = (np.where(codes < 0, np.nan, codes) for codes in (values, other))
            scores[name] = class_scores(values, other)
        else:
            scores[name] = value_scores(values, other, with_ratio=name.endswith(_RATIO_LAYERS))
        if name == "cloud_mask":
            scores[name] |= _mask_scores(values, other, result if "lat" in result.coords else reference)
    return scores


def class_scores(values: Floats, reference: Floats) -> Scores:
    """Agreement, Cohen's kappa, and `counts[reference's class][result's class]`."""
    scores, values, reference = _paired(values, reference)
    if not values.size:
        return scores
    classes = np.union1d(np.unique(values), np.unique(reference))
    cells = np.searchsorted(classes, reference) * len(classes) + np.searchsorted(classes, values)
    counts = np.bincount(cells, minlength=len(classes) ** 2).reshape(len(classes), -1)
    shares = counts / values.size
    agreement, by_chance = float(np.trace(shares)), float(shares.sum(axis=0) @ shares.sum(axis=1))
    labels = [str(int(code)) for code in classes]
    return scores | {
        "agreement": agreement,
        "kappa": _share(agreement - by_chance, 1 - by_chance),
        "counts": {
            label: dict(zip(labels, row, strict=True))
            for label, row in zip(labels, counts.tolist(), strict=True)
        },
    }


def value_scores(values: Floats, reference: Floats, with_ratio: bool = True) -> Scores:
    """Differences are the result minus the reference; the rank correlation is Spearman's."""
    scores, values, reference = _paired(values, reference)
    if not values.size:
        return scores
    difference = values.astype(np.float64) - reference
    varies = np.ptp(values) > 0 and np.ptp(reference) > 0
    scores |= {
        "bias": float(difference.mean()),
        "median_absolute_difference": float(np.median(np.abs(difference))),
        "rms_difference": float(np.sqrt(np.mean(difference**2))),
        "rank_correlation": float(spearmanr(values, reference).statistic) if varies else None,
    }
    if with_ratio and (positive := reference > 0).any():
        scores["median_ratio"] = float(np.median(values[positive] / reference[positive]))
    return scores


def _paired(values: Floats, reference: Floats) -> tuple[Scores, Floats, Floats]:
    both = np.isfinite(values) & np.isfinite(reference)
    scores = {"pixels": int(both.sum()), "coverage": _share(both.sum(), np.isfinite(reference).sum())}
    return scores, values[both], reference[both]


def _mask_scores(mask: Floats, reference: Floats, placed: xr.Dataset) -> Scores:
    hits = np.sum((mask == 1) & (reference == 1))
    misses, extra = np.sum((mask == 0) & (reference == 1)), np.sum((mask == 1) & (reference == 0))
    scores = {"cloud_found": _share(hits, hits + misses), "cloud_false": _share(extra, hits + extra)}
    if (
        "lat" in placed.coords
        and (boxes := score_boxes(mask, reference, placed.lat.values, placed.lon.values)).boxes
    ):
        scores |= {
            name if name == "boxes" else f"boxes_{name}": value for name, value in asdict(boxes).items()
        }
    return scores


def _share(part: float, whole: float) -> float | None:
    return float(part / whole) if whole else None


def _on_shared_pixels(result: xr.Dataset, reference: xr.Dataset) -> tuple[xr.Dataset, xr.Dataset]:
    """One may be a cut of the other. Neither is resampled."""
    if any(set(dataset[name].dims) != {"y", "x"} for dataset in (result, reference) for name in dataset):
        raise InputError("their layers are not images with dimensions y and x")
    result, reference = result.transpose("y", "x"), reference.transpose("y", "x")
    for axis in ("y", "x"):
        if axis in result.coords and axis in reference.coords:
            own, other = _shared_indices(result[axis].values, reference[axis].values)
            result, reference = result.isel({axis: own}), reference.isel({axis: other})
        elif result.sizes[axis] != reference.sizes[axis]:
            raise InputError("they are not on one grid: their sizes differ")
    if all(name in dataset.coords for dataset in (result, reference) for name in ("lat", "lon")):
        apart_km = distance_km(
            result.lat.values, result.lon.values, reference.lat.values, reference.lon.values
        )
        if np.isfinite(apart_km).any() and np.nanmedian(apart_km) > SAME_PLACE_KM:
            raise InputError(
                f"they are not on one grid: their pixels lie {np.nanmedian(apart_km):.0f} km apart"
            )
    return result, reference


def _shared_indices(own: Floats, other: Floats) -> tuple[Any, Any]:
    steps = [abs(float(axis[1] - axis[0])) for axis in (own, other) if len(axis) > 1] or [1.0]
    if not np.isclose(steps[0], steps[-1], rtol=0.01):
        raise InputError("they are not on one grid: their pixel sizes differ")
    order = np.argsort(other)
    nearest = order[np.rint(np.interp(own, other[order], np.arange(len(other)))).astype(int)]
    shared = np.abs(other[nearest] - own) <= SAME_PIXEL_SHARE * steps[0]
    if not shared.any():
        raise InputError("they are not on one grid: they share no pixel")
    return np.flatnonzero(shared), nearest[shared]
